import { extentOf, type Flat, stepsFor } from "@wakeset/model";
import { closed, signedArea } from "./rings";
import { Segments } from "./segments";

/** Points on a plane, by the unit square that each lies in. */
class Squares {
  private readonly points = new Map<number, [number, number]>();

  constructor(private readonly width: number) {}

  add(x: number, y: number): void {
    this.points.set(Math.floor(y) * this.width + Math.floor(x), [x, y]);
  }

  /** Whether a point is nearer than 1. */
  hasNear(x: number, y: number): boolean {
    for (let around = 0; around < 9; around++) {
      const point = this.points.get(
        (Math.floor(y) + Math.floor(around / 3) - 1) * this.width + Math.floor(x) + (around % 3) - 1,
      );
      if (point && Math.hypot(point[0] - x, point[1] - y) < 1) return true;
    }
    return false;
  }
}

/** Visits places on a closed ring at most half a unit apart, each with the ring's direction there. */
function walk({ x, y }: Flat, visit: (x: number, y: number, dx: number, dy: number) => void): void {
  const lengths = x.subarray(1).map((next, i) => Math.hypot(next - x[i], y[i + 1] - y[i]));
  const total = lengths.reduce((sum, length) => sum + length, 0);
  const step = total / Math.max(3, Math.ceil(2 * total));
  let ahead = step / 2;
  lengths.forEach((length, i) => {
    const [dx, dy] = [(x[i + 1] - x[i]) / length, (y[i + 1] - y[i]) / length];
    for (; ahead < length; ahead += step) visit(x[i] + ahead * dx, y[i] + ahead * dy, dx, dy);
    ahead -= length;
  });
}

/**
 * Points for the parts of a polygon that its grid misses, such as a corridor that is narrower than the spacing. It walks
 * along the rings, and adds the middle between the two sides wherever that is a whole spacing away from every other point.
 */
export function pointsInThinParts(
  polygon: Flat[],
  grid: number[][],
  spacing: number,
  isGeographic: boolean,
): number[][] {
  const [[left, right], [bottom, top]] = [extentOf(polygon[0].x), extentOf(polygon[0].y)];
  const [stepX, stepY] = stepsFor(spacing, isGeographic ? (bottom + top) / 2 : null);
  // From here on the spacing is 1 along both axes.
  const rings = polygon
    .map(closed)
    .map(({ x, y }) => ({ x: x.map((at) => (at - left) / stepX), y: y.map((at) => (at - bottom) / stepY) }));
  const taken = new Squares(Math.ceil((right - left) / stepX) + 3);
  for (const [x, y] of grid) taken.add((x - left) / stepX, (y - bottom) / stepY);
  const sides = Segments.of(rings);
  const points: number[][] = [];
  rings.forEach((ring, index) => {
    const inward = Math.sign(signedArea(ring)) * (index === 0 ? 1 : -1);
    walk(ring, (x, y, dx, dy) => {
      if (inward === 0 || taken.hasNear(x, y)) return;
      const depth = (inward * sides.clearance(x, y, -inward * dy, inward * dx, 1)) / 2;
      const [middleX, middleY] = [x - depth * dy, y + depth * dx];
      if (taken.hasNear(middleX, middleY)) return;
      taken.add(middleX, middleY);
      points.push([left + middleX * stepX, bottom + middleY * stepY]);
    });
  });
  return points;
}
