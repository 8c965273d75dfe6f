import { asGiven, counted, type Group, option, showCount, valueAt, type Warn } from "@wakeset/model";
import { boxOf } from "../../box";
import { GEOMETRY } from "../account";
import { isAwayFromZero, isFarFromOrigin, isNearZero, sizeOf, straysOnPlane } from "../no-place";
import { Segments } from "../segments";
import { systemNamed } from "../systems";
import { sampleOf } from "../table";
import { type Check, type Read, rowsNamed, rowsWhere, TABLES } from "./check";

/** Rows crowd if there are this many for each place, and at least so many in all. */
const [CROWD, FEWEST_CROWDING] = [4, 12];

function hasPlacesAwayFromZero({ places }: Group): boolean {
  const { lon = [], lat = [] } = places?.globe ?? {};
  return lon.some((_, row) => isAwayFromZero(lon[row], lat[row]));
}

function strayAtZero({ problem, draft, columnOf }: Read, warn: Warn): void {
  const isAway = TABLES.some((table) => hasPlacesAwayFromZero(problem[table]));
  // The candidate gateways of a list of nodes stand where the nodes do, and an area's points where the area is.
  const tables = TABLES.filter((table) => table !== "sinks" || columnOf(table, "lon")).filter(() => !draft.areas);
  for (const table of tables) {
    const group = problem[table];
    const globe = group.places?.globe;
    const rows = globe
      ? rowsWhere(isAway ? group.count : 0, (row) => isNearZero(globe.lon[row], globe.lat[row]))
      : group.places
        ? straysOnPlane(group.places)
        : [];
    if (rows.length === 0) continue;
    const canSkip = globe
      ? columnOf(table, "lon") && hasPlacesAwayFromZero(group)
      : columnOf(table, "x") && systemNamed(problem.crs ?? undefined);
    warn(
      `${rowsNamed(problem, table, rows)} ${rows.length > 1 ? "lie" : "lies"} at or near (0, 0), away from the rest. That often stands for an unknown place. Correct the place, or leave such rows out${canSkip ? ` with ${option("skipIncomplete", true)}` : ""}.`,
      { code: "suspicious-value", path: [table, rows[0]] },
    );
  }
}

/** Sensors on one mount that differ in their view, their range or their cost are alternatives, and do not crowd. */
function crowding({ problem, columnOf }: Read, warn: Warn): void {
  const { heading, range, alpha, cost } = problem.sensors;
  for (const table of ["sensors", "targets"] as const) {
    const { count, places } = problem[table];
    if (!places || count < 3 || (problem.detections && (problem.links || problem.sinks.count === 0))) continue;
    const columns = [places.x, places.y, places.z ?? 0, ...(table === "sensors" ? [heading, range, alpha, cost] : [])];
    const rows = sampleOf({ rowCount: count });
    const seen = new Set<string>();
    for (const row of rows)
      if (CROWD * (seen.size - 1) <= rows.length) seen.add(columns.map((column) => valueAt(column, row)).join());
    const { size } = seen;
    if (size > 1 && (count < FEWEST_CROWDING || CROWD * size > rows.length)) continue;
    const [across, down] = columnOf(table, "x") ? ["x", "y"] : ["lon", "lat"];
    const remedy =
      (columnOf(table, across) ?? GEOMETRY) === GEOMETRY
        ? "Check that each row has its own place, and delete repeated rows"
        : `If other columns hold each row's own place, choose them with ${option("columns", { [across]: "NAME", [down]: "NAME" })}`;
    warn(
      `${rows.length < count ? "A sample of " : ""}${showCount(rows.length)} ${table} ${rows.length < count ? "stands" : "stand"} at only ${counted(size, "place")}, as when a file gives the centres of districts or rounds its coordinates. ${remedy}.`,
      { code: "suspicious-value", path: [table] },
    );
  }
}

function rowOfTotals({ problem }: Read, warn: Warn): void {
  for (const table of ["sensors", "targets"] as const) {
    const { count, ids } = problem[table];
    if (count > 1 && /^((grand )?totals?|sum|summe|average|mean):?$/i.test(ids.at(count - 1)))
      warn(`${rowsNamed(problem, table, [count - 1])} looks like a spreadsheet's total. If it is one, delete it.`, {
        code: "suspicious-value",
        path: [table, count - 1],
      });
  }
}

/** Degrees taken for metres make a field that one sensor covers, or a speck far from the origin. */
function degreesAsLengths({ problem, options, columnOf }: Read, warn: Warn): void {
  const { sensors, decayLimit, detections, radioRange } = problem;
  const { places } = sensors;
  if (!places || places.globe || sensors.count < 2 || options.crs === "local") return;
  const fitsDegrees = places.x.every((x, row) => Math.abs(x) <= 180 && Math.abs(places.y[row]) <= 90);
  if (!fitsDegrees || !places.x.some((x) => Math.abs(x * 100 - Math.round(x * 100)) > 1e-6)) return;
  const box = boxOf([{ x: places.x.filter(Boolean), y: places.y.filter(Boolean) }]);
  const reach = detections ? radioRange : Math.min(valueAt(sensors.range, 0), decayLimit / valueAt(sensors.alpha, 0));
  if (!(reach > 2 * sizeOf(box) || isFarFromOrigin(box))) return;
  const hasColumns = (columnOf("sensors", "x") ?? GEOMETRY) !== GEOMETRY;
  warn(
    `x and y look like degrees, but are taken as lengths. If they are degrees, name them lon and lat${hasColumns ? `, or use ${option("columns", { lon: "x", lat: "y" })}` : ""}.`,
    { code: "suspicious-value", path: ["sensors"] },
  );
}

/** UTM eastings stay under 900,000, so larger ones with such northings are often from a web map. */
function webMercator({ problem: { sensors, crs }, options, columnOf }: Read, warn: Warn): void {
  const { places } = sensors;
  if (!places || places.globe || crs || options.crs !== undefined || places.x.length === 0) return;
  const fits = (x: number, y: number): boolean => x > 9e5 && x < 2.004e7 && y > 1e6 && y < 1.3e7;
  if (!places.x.every((x, row) => fits(Math.abs(x), Math.abs(places.y[row])))) return;
  const remedy = columnOf("sensors", "x")
    ? `give ${option("crs", "EPSG:3857")}; if not, name their system with ${option("crs")}`
    : "convert them to lon and lat";
  warn(`x and y may be Web Mercator, whose units are not metres. If they are, ${remedy}.`, {
    code: "suspicious-value",
    path: ["sensors"],
  });
}

function swappedAxes({ problem, columnOf }: Read, warn: Warn): void {
  const { places: own, count } = problem.sensors;
  if (!own || count === 0) return;
  const box = boxOf([asGiven(own)]);
  if (!own.globe && !isFarFromOrigin(box)) return;
  const gapTo = (x: number, y: number): number => Math.max(box.left - x, x - box.right, box.bottom - y, y - box.top, 0);
  for (const table of ["targets", "sinks"] as const) {
    const { places } = problem[table];
    if (!places?.x.length) continue;
    const { x, y } = asGiven(places);
    if (!x.every((_, row) => gapTo(x[row], y[row]) > 20 * (gapTo(y[row], x[row]) + sizeOf(box)) + 0.01)) continue;
    const [across, down] = own.globe ? ["lon", "lat"] : ["x", "y"];
    const [first = GEOMETRY, second = GEOMETRY] = [across, down].map((axis) => columnOf(table, axis));
    const swap = option("columns", { [`${table}.${across}`]: second, [`${table}.${down}`]: first });
    warn(
      `The ${table} lie far from the sensors, and would lie among them with ${across} and ${down} swapped. Check the places of both${first === GEOMETRY ? "" : `, or use ${swap}`}.`,
      { code: "suspicious-value", path: [table] },
    );
  }
}

/** A sensor with a fixed view of 180 degrees at most has been turned away from its wall by the user. */
function sensorOnWall({ problem }: Read, warn: Warn): void {
  const { walls, sensors, detections, targets } = problem;
  if (!walls || !sensors.places || detections || targets.count === 0) return;
  const { x, y } = sensors.places.flat ?? sensors.places;
  const segments = new Segments(walls.ends);
  const rows = rowsWhere(
    sensors.count,
    (row) =>
      valueAt(sensors.force, row) >= 0 &&
      (valueAt(sensors.fov, row) > 180 || !Number.isFinite(valueAt(sensors.heading, row))) &&
      segments.touches(x[row], y[row], walls.tolerance),
  );
  if (rows.length > 0)
    warn(
      `${rowsNamed(problem, "sensors", rows)} ${rows.length > 1 ? "stand" : "stands"} exactly on a wall, and can see both of its sides. Move such a sensor a few centimetres toward the side that it is mounted on.`,
      { code: "suspicious-value", path: ["sensors", rows[0]] },
    );
}

export const PLACE_CHECKS: Check[] = [
  degreesAsLengths,
  webMercator,
  swappedAxes,
  strayAtZero,
  crowding,
  rowOfTotals,
  sensorOnWall,
];
