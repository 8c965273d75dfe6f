import { type Group, type Problem, show, valueAt } from "@wakeset/model";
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
  );
}

function warnOfTotalRow(key: string, { count, ids }: Group, warn: Warn): void {
  if (count < 2 || !/^((grand )?totals?|sum|summe|average|mean):?$/i.test(ids.at(count - 1))) return;
  warn(
    `${key}[${count - 1}] (id ${show(ids.at(count - 1))}) looks like a spreadsheet's total. If it is one, delete it.`,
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
      "x and y look like degrees, but are taken as lengths. If they are degrees, name them lon and lat, or use --columns lon=x,lat=y.",
    );
  }
}

/** Warns of what is allowed but is probably a mistake. */
export function warnOfLikelyMistakes(problem: Problem, warn: Warn): void {
  warnOfDegrees(problem, warn);
  for (const key of ["sensors", "targets"] as const) {
    warnOfOrigin(key, problem[key], warn);
    warnOfTotalRow(key, problem[key], warn);
  }
}
