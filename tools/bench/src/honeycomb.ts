// The layout that a planner draws by hand: devices on a hexagonal grid, which is the best cover of an endless plain.

export interface Points {
  x: Float64Array;
  y: Float64Array;
}

/** The spacing as a multiple of the range, the rotation in radians, and the offsets as fractions of the spacing. */
export interface Honeycomb {
  spacing: number;
  angle: number;
  east: number;
  north: number;
}

/** The rows of the points within `range` of a place. */
export function pointsNear({ x, y }: Points, east: number, north: number, range: number): number[] {
  return [...x.keys()].filter((point) => (x[point] - east) ** 2 + (y[point] - north) ** 2 <= range ** 2);
}

/** For each hexagon that meets the area, the point nearest its centre. So a device outside the area moves to its edge. */
function devicesOf({ x, y }: Points, range: number, { spacing, angle, east, north }: Honeycomb): number[] {
  const step = spacing * range;
  const rowHeight = (step * Math.sqrt(3)) / 2;
  const nearest = new Map<string, { point: number; distance: number }>();
  for (const point of x.keys()) {
    const across = x[point] * Math.cos(angle) + y[point] * Math.sin(angle) + east * step;
    const up = y[point] * Math.cos(angle) - x[point] * Math.sin(angle) + north * step;
    const [{ hexagon, distance }] = [Math.floor(up / rowHeight), Math.floor(up / rowHeight) + 1]
      .map((row) => {
        const column = Math.round(across / step - row / 2);
        const distance = Math.hypot(across - (column + row / 2) * step, up - row * rowHeight);
        return { hexagon: `${column} ${row}`, distance };
      })
      .sort((a, b) => a.distance - b.distance);
    if (distance < (nearest.get(hexagon)?.distance ?? Infinity)) nearest.set(hexagon, { point, distance });
  }
  return [...nearest.values()].map(({ point }) => point);
}

/** How many devices cover `wanted` of the points, once the least useful are removed. Null if the whole grid covers fewer. */
export function countOnHoneycomb(area: Points, range: number, honeycomb: Honeycomb, wanted: number): number | null {
  const devices = devicesOf(area, range, honeycomb).map((at) => pointsNear(area, area.x[at], area.y[at], range));
  const seenBy = new Int32Array(area.x.length);
  for (const point of devices.flat()) seenBy[point]++;
  let spare = seenBy.filter(Boolean).length - wanted;
  if (spare < 0) return null;
  for (;;) {
    const losses = devices.map((points) => points.filter((point) => seenBy[point] === 1).length);
    const least = Math.min(...losses);
    spare -= least;
    if (spare < 0) return devices.length;
    for (const point of devices.splice(losses.indexOf(least), 1)[0]) seenBy[point]--;
  }
}
