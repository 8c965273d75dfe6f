// Repairs polygons as people draw them, with Clipper2.
import type { Flat } from "@wakeset/model";
// The package's index would also bundle its offsetting and triangulation, at more than twice the size.
import { ClipType, FillRule, type Path64, type Paths64 } from "clipper2-ts/dist/Core.js";
import { Clipper64 } from "clipper2-ts/dist/Engine.js";
import Flatbush from "flatbush";
import { type Box, boxOf } from "../box";
import { closed, nestRings, signedArea } from "./rings";

/** Clipper2 works in whole numbers. On a grid of this many steps, the product of two differences is still exact in a double. */
const STEPS = 2 ** 25;

function clip(type: ClipType, subject: Paths64, others: Paths64 = [], rule = FillRule.NonZero): Paths64 {
  const [clipper, result]: [Clipper64, Paths64] = [new Clipper64(), []];
  clipper.addSubject(subject);
  clipper.addClip(others);
  clipper.execute(type, rule, result);
  return result;
}

function flatOf(path: Path64): Flat {
  return { x: Float64Array.from(path, ({ x }) => x), y: Float64Array.from(path, ({ y }) => y) };
}

/** Of paths whose outlines run anticlockwise and whose holes run clockwise. */
function sizeOf(paths: Paths64): number {
  return paths.reduce((sum, path) => sum + signedArea(flatOf(path)), 0);
}

/** The most by which rounding to the grid can change the size of these paths. */
function slackOf(paths: Paths64): number {
  const steps = paths.flatMap((path) =>
    path.map(({ x, y }, i) => Math.hypot(x - path[(i + 1) % path.length].x, y - path[(i + 1) % path.length].y)),
  );
  return steps.reduce((sum, step) => sum + step, 0);
}

/** Carries polygons to Clipper2's grid and back. Its results are nested here, as its own PolyTree has known faults. */
class Grid {
  private readonly box: Box;
  private readonly step: number;

  constructor(rings: Flat[]) {
    const box = (this.box = boxOf(rings));
    this.step = Math.max(box.right - box.left, box.top - box.bottom) / STEPS || 1;
  }

  /** The first ring runs anticlockwise, and the others clockwise. */
  pathsOf(polygon: Flat[]): Paths64 {
    const { box, step } = this;
    return polygon.map((ring, index) => {
      const path = Array.from(ring.x, (x, i) => ({
        x: Math.round((x - box.left) / step),
        y: Math.round((ring.y[i] - box.bottom) / step),
      }));
      return signedArea(ring) < 0 === (index === 0) ? path.reverse() : path;
    });
  }

  polygonsOf(paths: Paths64): Flat[][] {
    const { box, step } = this;
    const rings = paths.filter((path) => Math.abs(sizeOf([path])) > slackOf([path])).map(flatOf);
    return nestRings(rings, (ring) => signedArea(ring) < 0).map((polygon) =>
      polygon.map(({ x, y }) =>
        closed({ x: x.map((at) => box.left + at * step), y: y.map((at) => box.bottom + at * step) }),
      ),
    );
  }
}

export interface Repair {
  polygons: Flat[][];
  /** What was wrong, as a clause. */
  fault: string;
}

/**
 * Null for a sound polygon, whose rings then enclose what their corners say. Otherwise each ring is filled, and from the
 * largest down, it is a hole if it overlaps the area so far, and else a further part.
 */
export function repairPolygon(polygon: Flat[]): Repair | null {
  const grid = new Grid(polygon);
  const paths = grid.pathsOf(polygon);
  const isAsDrawn = (own: Paths64): boolean =>
    Math.abs(sizeOf(clip(ClipType.Union, own, [], FillRule.EvenOdd)) - Math.abs(sizeOf(own))) <= slackOf(own);
  if (sizeOf(paths) > 0 && isAsDrawn(paths)) return null;
  const distinct = [...new Map(paths.map((path) => [`${boxKey(path)} ${Math.abs(sizeOf([path]))}`, path])).values()];
  const filled = distinct.map((path) => clip(ClipType.Union, [path])).sort((a, b) => sizeOf(b) - sizeOf(a));
  const whole = filled.reduce((area, ring) => {
    const isHole = sizeOf(clip(ClipType.Intersection, area, ring)) > slackOf(ring);
    return clip(isHole ? ClipType.Difference : ClipType.Union, area, ring);
  });
  const polygons = grid.polygonsOf(whole);
  const fault =
    polygons.length === 0
      ? "a polygon encloses nothing"
      : paths.every((path) => isAsDrawn([path]))
        ? "a polygon's rings overlap, or its outline is not the first of them"
        : "a polygon's ring crosses itself";
  return { polygons, fault };
}

function boxKey(path: Path64): string {
  return Object.values(boxOf([flatOf(path)])).join();
}

export interface Cut {
  /** What is left of the polygon. */
  polygons: Flat[][];
  /** The position of a smaller polygon that it has lost a part to, and whether that one lies wholly inside it. */
  other: number;
  isInside: boolean;
}

/** Makes sound polygons disjoint. Where two overlap, the smaller keeps that part. Null stands for a polygon that loses nothing. */
export function cutOverlaps(polygons: Flat[][]): (Cut | null)[] {
  if (polygons.length < 2) return polygons.map(() => null);
  const grid = new Grid(polygons.flat());
  const paths = polygons.map((polygon) => grid.pathsOf(polygon));
  const sizes = paths.map(sizeOf);
  const boxes = polygons.map(boxOf);
  const index = new Flatbush(polygons.length);
  for (const { left, bottom, right, top } of boxes) index.add(left, bottom, right, top);
  index.finish();
  return paths.map((own, at) => {
    const { left, bottom, right, top } = boxes[at];
    const smaller = index.search(left, bottom, right, top, (other) => (sizes[other] - sizes[at] || other - at) < 0);
    if (smaller.length === 0) return null;
    const rest = clip(
      ClipType.Difference,
      own,
      smaller.flatMap((other) => paths[other]),
    );
    if (sizes[at] - sizeOf(rest) <= slackOf(own)) return null;
    const sharedWith = (other: number): number => sizeOf(clip(ClipType.Intersection, own, paths[other]));
    const other = smaller.find((candidate) => sharedWith(candidate) > slackOf(paths[candidate])) ?? smaller[0];
    const isInside = sizes[other] - sharedWith(other) <= slackOf(paths[other]) && sizes[other] < sizes[at];
    return { polygons: grid.polygonsOf(rest), other, isInside };
  });
}

/** For each sound polygon, the parts of it that are outside the solids. One that loses nothing is returned as it is. */
export function outsideOf(polygons: Flat[][], solids: Flat[][]): Flat[][][] {
  if (solids.length === 0) return polygons.map((polygon) => [polygon]);
  const index = new Flatbush(solids.length);
  for (const { left, bottom, right, top } of solids.map(boxOf)) index.add(left, bottom, right, top);
  index.finish();
  return polygons.map((polygon) => {
    const { left, bottom, right, top } = boxOf(polygon);
    const near = index.search(left, bottom, right, top).map((at) => solids[at]);
    if (near.length === 0) return [polygon];
    const grid = new Grid([polygon, ...near].flat());
    const own = grid.pathsOf(polygon);
    const filled = near.flatMap((solid) => clip(ClipType.Union, grid.pathsOf(solid), [], FillRule.EvenOdd));
    const rest = clip(ClipType.Difference, own, filled);
    return sizeOf(own) - sizeOf(rest) <= slackOf(own) ? [polygon] : grid.polygonsOf(rest);
  });
}
