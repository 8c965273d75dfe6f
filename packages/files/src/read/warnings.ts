import { FIELDS, type Group, option, type Problem, show, valueAt } from "@wakeset/model";
import { type Box, boxOf } from "../box";
import type { Warn } from "./text";

/** A box that a plane's origin is this many of its sizes away from does not plausibly reach it. */
const FAR = 2;

function givenPlaces({ places }: Group): { x: Float64Array; y: Float64Array } | null {
  return places?.globe ? { x: places.globe.lon, y: places.globe.lat } : places;
}

function sizeOf({ left, right, bottom, top }: Box): number {
  return Math.max(right - left, top - bottom);
}

function isFarFromOrigin(box: Box): boolean {
  return Math.max(box.left, -box.right, box.bottom, -box.top) > FAR * sizeOf(box);
}

function warnOfOrigin(key: string, group: Group, warn: Warn): void {
  const places = givenPlaces(group);
  if (!places?.x.includes(0)) return;
  const { x, y } = places;
  const isElsewhere = (_: number, row: number): boolean => x[row] !== 0 || y[row] !== 0;
  if (x.every(isElsewhere)) return;
  const others = { x: x.filter(isElsewhere), y: y.filter(isElsewhere) };
  const strays = group.count - others.x.length;
  if (others.x.length < 2 || !(group.places?.globe || isFarFromOrigin(boxOf([others])))) return;
  const first = x.findIndex((value, row) => !isElsewhere(value, row));
  const more = strays > 1 ? ` and ${strays - 1} more lie` : " lies";
  warn(
    `${key}[${first}] (id ${show(group.ids.at(first))})${more} at (0, 0), away from the rest. That often stands for an unknown place.`,
    { code: "suspicious-value", path: [key, first] },
  );
}

function warnOfTotalRow(key: string, { count, ids }: Group, warn: Warn): void {
  if (count < 2 || !/^((grand )?totals?|sum|summe|average|mean):?$/i.test(ids.at(count - 1))) return;
  warn(
    `${key}[${count - 1}] (id ${show(ids.at(count - 1))}) looks like a spreadsheet's total. If it is one, delete it.`,
    { code: "suspicious-value", path: [key, count - 1] },
  );
}

/** Degrees taken for metres make a field that one sensor covers, or a speck far from the origin. */
function warnOfDegrees({ sensors, decayLimit, detections, radioRange }: Problem, warn: Warn): void {
  const { places } = sensors;
  if (!places || places.globe || sensors.count < 2) return;
  const fitsDegrees = places.x.every((x, row) => Math.abs(x) <= 180 && Math.abs(places.y[row]) <= 90);
  if (!fitsDegrees || !places.x.some((x) => Math.abs(x * 100 - Math.round(x * 100)) > 1e-6)) return;
  const box = boxOf([{ x: places.x.filter(Boolean), y: places.y.filter(Boolean) }]);
  const reach = detections ? radioRange : Math.min(valueAt(sensors.range, 0), decayLimit / valueAt(sensors.alpha, 0));
  if (reach > 2 * sizeOf(box) || isFarFromOrigin(box)) {
    warn(
      `x and y look like degrees, but are taken as lengths. If they are degrees, name them lon and lat, or use ${option("columns", { lon: "x", lat: "y" })}.`,
      { code: "suspicious-value" },
    );
  }
}

/** UTM eastings stay under 900,000, so larger ones with such northings are often from a web map. */
function warnOfMercator({ sensors: { places }, crs }: Problem, warn: Warn): void {
  if (!places || places.globe || crs || places.x.length === 0) return;
  if (
    places.x.every(
      (x, row) =>
        Math.abs(x) > 9e5 && Math.abs(x) < 2.004e7 && Math.abs(places.y[row]) > 1e6 && Math.abs(places.y[row]) < 1.3e7,
    )
  )
    warn(
      `x and y may be Web Mercator, whose units are not metres. If they are, give ${option("crs", "EPSG:3857")}; if not, name their system with ${option("crs")}.`,
      { code: "suspicious-value" },
    );
}

function warnOfOneSidedHeights({ sensors, targets, sinks }: Problem, warn: Warn): void {
  const heightsOf = ({ places }: Group): Float64Array | null | undefined =>
    places?.globe ? places.globe.height : places?.z;
  const flat = Object.entries({ sensors, targets, sinks }).filter(
    ([, group]) => group.count > 0 && heightsOf(group)?.every((height) => height === 0),
  );
  if (flat.length > 0 && [sensors, targets].some((group) => heightsOf(group)?.some(Boolean)))
    warn(
      `Some places have a height, but the ${flat.map(([key]) => key).join(" and ")} have none and are taken to be at 0. Give them one, or leave heights out with ${option("columns", { z: "none" })}.`,
      { code: "assumed" },
    );
}

function warnOfSwap({ sensors, ...others }: Problem, warn: Warn): void {
  const home = givenPlaces(sensors);
  if (!home?.x.length) return;
  const box = boxOf([home]);
  const gapTo = (x: number, y: number): number => Math.max(box.left - x, x - box.right, box.bottom - y, y - box.top, 0);
  for (const key of ["targets", "sinks"] as const) {
    const places = givenPlaces(others[key]);
    const isSwapped =
      places?.x.length &&
      places.x.every((x, row) => gapTo(x, places.y[row]) > 20 * (gapTo(places.y[row], x) + sizeOf(box)) + 0.01);
    const [across, down] = sensors.places?.globe ? ["lon", "lat"] : ["x", "y"];
    if (isSwapped && (sensors.places?.globe || isFarFromOrigin(box)))
      warn(
        `The ${key} lie far from the sensors, and would lie among them with ${across} and ${down} swapped. Check both tables, or use ${option("columns", { [`${key}.${across}`]: down, [`${key}.${down}`]: across })}.`,
        { code: "suspicious-value", path: [key] },
      );
  }
}

/** Other keys on a row are the user's own, but one that differs from a field only in its writing was hardly meant so. */
export function warnOfNearKeys(draft: Record<string, unknown>, warn: Warn): void {
  for (const kind of ["sensors", "targets", "sinks"] as const) {
    const source = draft[kind];
    const keys = new Set<string>();
    for (const row of Array.isArray(source) ? source : [source]) for (const key in row) keys.add(key);
    for (const key of keys) {
      const plain = key
        .toLowerCase()
        .replace(/[\s_-]/g, "")
        .replace(/^(azimuth|bearing)$/, "heading");
      const field = FIELDS[kind].find((name) => name.toLowerCase() === plain && !keys.has(name));
      if (field)
        warn(`The key ${show(key)} of the ${kind} is not read. If it is meant, write it as "${field}".`, {
          code: "ignored",
          path: [kind],
        });
    }
    if (
      kind === "sensors" &&
      (keys.has("heading") || draft.heading !== undefined) &&
      !keys.has("fov") &&
      draft.fov === undefined
    )
      warn(
        `A heading does nothing without an angle of view, so the sensors see all round. Give ${option("fov")}, or a fov to each.`,
        { code: "ignored" },
      );
  }
}

/** Warns of what is allowed but is probably a mistake. */
export function warnOfLikelyMistakes(problem: Problem, warn: Warn): void {
  for (const check of [warnOfDegrees, warnOfMercator, warnOfOneSidedHeights, warnOfSwap]) check(problem, warn);
  for (const key of ["sensors", "targets"] as const) {
    warnOfOrigin(key, problem[key], warn);
    warnOfTotalRow(key, problem[key], warn);
  }
}
