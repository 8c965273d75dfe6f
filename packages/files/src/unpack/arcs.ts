/** An arc gets a point at least every 4 degrees, as in GDAL. The chords then stray from it by 0.06% of its radius. */
const STEP = (4 * Math.PI) / 180;
const TURN = 2 * Math.PI;

/** The points after `start` on the arc through three positions. Those between keep the height of the middle one. */
function arcThrough(start: number[], middle: number[], end: number[]): number[][] {
  const [[ax, ay], [bx, by]] = [middle, end].map(([x, y]) => [x - start[0], y - start[1]]);
  const [cross, a, b] = [ax * by - ay * bx, ax * ax + ay * ay, bx * bx + by * by];
  // An arc that ends where it starts is a whole circle, with its middle point opposite.
  const isCircle = b === 0;
  if (!isCircle && !(Math.abs(cross) > 1e-9 * Math.sqrt(a * b))) return [middle, end];
  const [x, y] = isCircle ? [ax / 2, ay / 2] : [(by * a - ay * b) / (2 * cross), (ax * b - bx * a) / (2 * cross)];
  const from = Math.atan2(-y, -x);
  const anticlockwise = (Math.atan2(by - y, bx - x) - from + TURN) % TURN;
  const sweep = isCircle ? TURN : cross > 0 ? anticlockwise : anticlockwise - TURN;
  const [steps, radius] = [Math.ceil(Math.abs(sweep) / STEP), Math.hypot(x, y)];
  const between = Array.from({ length: steps - 1 }, (_, index) => {
    const angle = from + (sweep * (index + 1)) / steps;
    return [start[0] + x + radius * Math.cos(angle), start[1] + y + radius * Math.sin(angle), ...middle.slice(2)];
  });
  return [...between, end];
}

/** A line that follows a circular string, in which each arc is given by its start, a point on it and its end. */
export function alongArcs(positions: number[][]): number[][] {
  const line = positions.slice(0, 1);
  for (let end = 2; end < positions.length; end += 2)
    line.push(...arcThrough(positions[end - 2], positions[end - 1], positions[end]));
  return line;
}
