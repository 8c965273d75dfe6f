import {
  areaOf,
  extentOf,
  type Flat,
  forEachGridPoint,
  LIMITS,
  option,
  ScenarioError,
  showCount,
  stepsFor,
} from "@wakeset/model";
import type { Shapes } from "./geometry";
import { pointsInThinParts } from "./thin-parts";

/** A grid of more rows than this is refused, however narrow the shape. */
const MOST_ROWS = 2_000_000;

function lengthsOf({ x, y }: Flat, isGeographic: boolean): Float64Array {
  return x.subarray(1).map((_, i) => {
    const [perX, perY] = stepsFor(1, isGeographic ? y[i] : null);
    return Math.hypot((x[i + 1] - x[i]) / perX, (y[i + 1] - y[i]) / perY);
  });
}

function total(values: Iterable<number>): number {
  let sum = 0;
  for (const value of values) sum += value;
  return sum;
}

/** A shape that crosses the date line is continued past 180 degrees. */
export function unwrapped(shapes: Shapes): Shapes {
  const all = [...shapes.lines, ...shapes.polygons.flat()];
  const crosses = all.some(({ x }) =>
    x.some((lon, i) => i > 0 && Math.abs(lon - x[i - 1]) > 180 && Math.abs(lon - x[i - 1]) < 360),
  );
  for (const line of crosses ? all : []) line.x = line.x.map((lon) => (lon < 0 ? lon + 360 : lon));
  return shapes;
}

/** The length of all the polygons' rings. */
export function outlineLength(polygons: Flat[][], isGeographic: boolean): number {
  return total(polygons.flat().map((ring) => total(lengthsOf(ring, isGeographic))));
}

/** Refuses a missing spacing, or one that would make too many points. */
export function checkSpacing(
  name: string,
  kind: "sensors" | "targets",
  all: Shapes[],
  spacing: number | undefined,
  isGeographic: boolean,
): number {
  const key = kind === "sensors" ? "sensorSpacing" : "targetSpacing";
  const polygons = all.flatMap(({ polygons: own }) => own);
  const area = total(polygons.map((rings) => areaOf(rings, isGeographic)));
  const length = total(all.flatMap(({ lines }) => lines.map((line) => total(lengthsOf(line, isGeographic)))));
  const fitting = Number(
    Math.max(Math.sqrt(area / (kind === "sensors" ? 300 : 1000)), length / 200, 1e-9).toPrecision(1),
  );
  if (spacing === undefined)
    throw new ScenarioError(
      `${name} has lines or polygons, and ${kind} are points. Turn them into points with a spacing, as in ${option(key, fitting)}.`,
      { code: "missing" },
    );
  if (!(spacing > 0 && spacing < Infinity))
    throw new ScenarioError(`${option(key)} is ${spacing}. Give a distance above 0, such as ${fitting}.`, {
      code: "out-of-range",
      path: [key],
    });
  const outline = outlineLength(polygons, isGeographic);
  const count = Math.round(Math.max(area / spacing ** 2, outline / 2 / spacing) + length / spacing);
  const rows = total(
    polygons.map(([{ y }]) => (extentOf(y)[1] - extentOf(y)[0]) / stepsFor(spacing, isGeographic ? 0 : null)[1]),
  );
  if (count > LIMITS[kind] || rows > MOST_ROWS)
    throw new ScenarioError(
      `${option(key, spacing)} would make about ${showCount(Math.max(count, Math.round(rows)))} ${kind} of ${name}, which is too many. Give a wider one, such as ${fitting}.`,
      { code: "too-large", path: [key] },
    );
  return spacing;
}

/** Evenly along each line with both its ends, and on a grid inside each polygon and along its thin parts. */
export function pointsOf({ lines, polygons }: Shapes, spacing: number, isGeographic: boolean): number[][] {
  const points: number[][] = [];
  for (const line of lines) {
    const { x, y } = line;
    const lengths = lengthsOf(line, isGeographic);
    const steps = Math.max(1, Math.ceil(total(lengths) / spacing - 1e-9));
    const step = total(lengths) / steps;
    const isClosed = x[0] === x.at(-1) && y[0] === y.at(-1);
    for (let i = 0, piece = 0, passed = 0; i <= steps - Number(isClosed); i++) {
      while (piece < lengths.length - 1 && passed + lengths[piece] < i * step) passed += lengths[piece++];
      const share = Math.min(1, (i * step - passed) / lengths[piece] || 0);
      points.push([x[piece] + share * (x[piece + 1] - x[piece]), y[piece] + share * (y[piece + 1] - y[piece])]);
    }
  }
  for (const rings of polygons) {
    const grid: number[][] = [];
    forEachGridPoint(rings, spacing, isGeographic, (x, y) => grid.push([x, y]));
    for (const point of grid.concat(pointsInThinParts(rings, grid, spacing, isGeographic))) points.push(point);
  }
  return points;
}
