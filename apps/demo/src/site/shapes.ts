// Walls and outlines: which of them the edits leave standing, and where a point lies among them.
import type { Place, Scenario } from "@wakeset/library";
import { linearRingContainsXY } from "ol/geom/flat/contains.js";
import { closestOnSegment, distance } from "ol/coordinate.js";
import type { Edit, Shape } from "../project/project";

export type Line = readonly Place[];
export type Point = [x: number, y: number];

export interface Drawing {
  shape: Shape;
  points: Line;
  name?: string;
}

const IDENTIFYING_POINTS = 3;
/** A wall that was traced by hand misses the outline by up to this share of the outline's size. */
const NEAR_WALL = 0.02;
/** A bend of under 10° is taken for a straight side. */
const SINE_OF_CORNER = 0.17;

export function pointOf({ x, y, lon, lat }: Place): Point {
  return [lon ?? x ?? NaN, lat ?? y ?? NaN];
}

export function isInDegrees(place: Place): boolean {
  return place.lon !== undefined;
}

export function isSamePlace(a: Place, b: Place | undefined): boolean {
  return b !== undefined && a.x === b.x && a.y === b.y && a.lon === b.lon && a.lat === b.lat;
}

/** A ring's corners, without the repeat of the first one that some files end with. */
export function cornersOf(ring: Line): Line {
  return isSamePlace(ring[0], ring.at(-1)) ? ring.slice(0, -1) : ring;
}

/** The larger of the distances east and north, in the units of y or of latitude. */
export function stepsApart(a: Place, b: Place): number {
  const [[x, y], [otherX, otherY]] = [a, b].map(pointOf);
  return Math.max(Math.abs(y - otherY), Math.abs(x - otherX) * (isInDegrees(a) ? Math.cos((y * Math.PI) / 180) : 1));
}

export function eraserOf({ shape, points }: Drawing): Edit {
  return { type: "erase", shape, points: points.slice(0, IDENTIFYING_POINTS) };
}

export function erases(edit: Edit, { shape, points }: Drawing): boolean {
  return (
    edit.type === "erase" && edit.shape === shape && edit.points.every((place, at) => isSamePlace(place, points[at]))
  );
}

/** The shapes that were drawn and not erased since. */
export function drawingsIn(edits: readonly Edit[]): Drawing[] {
  return edits.reduce<Drawing[]>(
    (drawn, edit) =>
      edit.type === "draw"
        ? [...drawn, { shape: edit.shape, points: edit.points, ...(edit.name && { name: edit.name }) }]
        : drawn.filter((drawing) => !erases(edit, drawing)),
    [],
  );
}

/** The polygons that grids fill: the scenario's areas, and the areas of sites that were drawn. */
export function outlinesOf({ areas = [] }: Scenario, drawings: Drawing[]): (readonly Line[])[] {
  return [
    ...areas.map(({ rings }) => rings),
    ...drawings.flatMap(({ shape, points }) => (shape === "sites" ? [[points]] : [])),
  ];
}

export function drawnZonesIn(edits: readonly Edit[]): Line[] {
  return drawingsIn(edits).flatMap(({ shape, points }) => (shape === "zone" ? [points] : []));
}

/** Returns a test for being inside an outline and outside its holes. */
export function insideOf(rings: readonly Line[]): (point: Point) => boolean {
  const flat = rings.map((ring) => ring.flatMap(pointOf));
  return ([x, y]) => flat.filter((ring) => linearRingContainsXY(ring, 0, ring.length, 2, x, y)).length % 2 === 1;
}

/**
 * Moves a place to `clearance` from each wall that is nearer, since a sensor exactly on a wall sees both sides of it.
 * It stays on its own side, unless only the other side is to be covered.
 */
export function offWalls(place: Place, clearance: number, walls: Line[], isCovered: (point: Point) => boolean): Place {
  const start = pointOf(place);
  let point = start;
  for (const wall of walls)
    for (let corner = 1; corner < wall.length; corner++) {
      const [from, to] = [pointOf(wall[corner - 1]), pointOf(wall[corner])];
      const [footX, footY] = closestOnSegment(point, [from, to]);
      const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
      if (length === 0 || Math.hypot(point[0] - footX, point[1] - footY) >= clearance) continue;
      const [normalX, normalY] = [(from[1] - to[1]) / length, (to[0] - from[0]) / length];
      const offset = (point[0] - footX) * normalX + (point[1] - footY) * normalY;
      const [own, other] = [1, -1].map((sign): Point => {
        const step = sign * (offset < 0 ? -clearance : clearance) - offset;
        return [point[0] + step * normalX, point[1] + step * normalY];
      });
      point = isCovered(other) && !isCovered(own) ? other : own;
    }
  if (point === start) return place;
  return isInDegrees(place) ? { lon: point[0], lat: point[1] } : { x: point[0], y: point[1] };
}

/** Whether an outline has an inward corner with a side that no wall runs along. A sensor could then see from one part into another across the outside. */
export function hasOpenCorner(outline: Line, walls: readonly Line[]): boolean {
  const corners = cornersOf(outline).map(pointOf);
  const at = (index: number): Point => corners[(index + corners.length) % corners.length];
  const turnOf = (a: Point, b: Point, c: Point): number =>
    (b[0] - a[0]) * (c[1] - b[1]) - (b[1] - a[1]) * (c[0] - b[0]);
  const twiceArea = corners.reduce((sum, corner, index) => sum + turnOf(corners[0], corner, at(index + 1)), 0);
  const near = NEAR_WALL * Math.sqrt(Math.abs(twiceArea));
  const isWalled = (point: Point): boolean =>
    walls.some((wall) =>
      wall
        .slice(1)
        .some((end, index) => distance(point, closestOnSegment(point, [wall[index], end].map(pointOf))) < near),
    );
  return corners.some((corner, index) => {
    const [before, after] = [at(index - 1), at(index + 1)];
    const sine = turnOf(before, corner, after) / (distance(before, corner) * distance(corner, after));
    const middles = [before, after].map(([x, y]): Point => [(x + corner[0]) / 2, (y + corner[1]) / 2]);
    return -Math.sign(twiceArea) * sine > SINE_OF_CORNER && !middles.every(isWalled);
  });
}
