import type { Flat } from "./problem";

/** The radius of a sphere that is within half a per cent of the earth in every direction. */
const METRES_PER_DEGREE = (6371008.8 * Math.PI) / 180;

/** How far a length reaches along each axis: itself on a plane, and in degrees at a latitude. */
export function stepsFor(length: number, latitude: number | null): [number, number] {
  if (latitude === null) return [length, length];
  const degrees = length / METRES_PER_DEGREE;
  return [degrees / Math.max(1e-6, Math.cos((latitude * Math.PI) / 180)), degrees];
}

/** Where the line at a height crosses the rings, rising. It is inside from each even crossing to the next. */
export function crossingsAt(rings: Flat[], height: number): number[] {
  const crossings: number[] = [];
  for (const { x, y } of rings) {
    for (let i = 0, j = x.length - 1; i < x.length; j = i++)
      if (y[i] > height !== y[j] > height) crossings.push(x[i] + ((height - y[i]) / (y[j] - y[i])) * (x[j] - x[i]));
  }
  return crossings.sort((a, b) => a - b);
}

export function extentOf(values: Float64Array): [number, number] {
  let least = Infinity;
  let most = -Infinity;
  for (let at = 0; at < values.length; at++) {
    least = Math.min(least, values[at]);
    most = Math.max(most, values[at]);
  }
  return [least, most];
}

/** The first of the evenly spaced values that are centred in an extent. */
function firstOf([low, high]: [number, number], step: number): number {
  return (low + high - step * (Math.max(1, Math.round((high - low) / step)) - 1)) / 2;
}

/** Visits the points of a square grid that lie inside an outline and outside its holes. */
export function forEachGridPoint(
  rings: Flat[],
  spacing: number,
  isGeographic: boolean,
  visit: (x: number, y: number) => void,
): void {
  const [across, down] = [extentOf(rings[0].x), extentOf(rings[0].y)];
  const [stepX, stepY] = stepsFor(spacing, isGeographic ? (down[0] + down[1]) / 2 : null);
  const [left, bottom] = [firstOf(across, stepX), firstOf(down, stepY)];
  for (let row = 0; bottom + row * stepY < down[1]; row++) {
    const crossings = crossingsAt(rings, bottom + row * stepY);
    for (let i = 0; i + 1 < crossings.length; i += 2) {
      for (let column = Math.ceil((crossings[i] - left) / stepX); left + column * stepX < crossings[i + 1]; column++)
        visit(left + column * stepX, bottom + row * stepY);
    }
  }
}

/** In square units, or square metres. */
export function areaOf(rings: Flat[], isGeographic: boolean): number {
  const [outline, ...holes] = rings.map(({ x, y }) =>
    Math.abs(
      x.reduce((sum, _, i) => sum + (x[i] - x[0]) * (y[(i + 1) % x.length] - y[(i + x.length - 1) % x.length]), 0) / 2,
    ),
  );
  const [perX, perY] = stepsFor(1, isGeographic ? rings[0].y[0] : null);
  return (
    Math.max(
      0,
      holes.reduce((rest, hole) => rest - hole, outline),
    ) /
    (perX * perY)
  );
}
