// Walls and the outlines of areas.
import type { Place } from "@wakeset/library";
import { changed } from "./edits";
import type { Field, Point, Project } from "./field";

export function withWall(field: Field, corners: Point[]): Project {
  const points = corners.map((corner) => field.placeAt(corner));
  return changed(field, { obstacles: [...(field.scenario.obstacles ?? []), { points }] });
}

export function withArea(field: Field, corners: Point[]): Project {
  const ring = [...corners, corners[0]].map((corner) => field.placeAt(corner));
  return changed(field, { areas: [...(field.scenario.areas ?? []), { rings: [ring] }] });
}

function distanceToSegment([x, y]: Point, from: Point, to: Point): number {
  const [east, north] = [to[0] - from[0], to[1] - from[1]];
  const along = ((x - from[0]) * east + (y - from[1]) * north) / (east * east + north * north) || 0;
  const share = Math.max(0, Math.min(1, along));
  return Math.hypot(from[0] + share * east - x, from[1] + share * north - y);
}

/** Without the last wall, or else outline, that passes within reach of a point. Null if none does. */
export function withoutLineAt(field: Field, point: Point, reach: number): Project | null {
  const obstacles = field.scenario.obstacles ?? [];
  const areas = field.scenario.areas ?? [];
  const isNear = (places: readonly Place[]): boolean =>
    places.slice(1).some((to, i) => distanceToSegment(point, field.pointAt(places[i]), field.pointAt(to)) <= reach);
  const wall = obstacles.filter(({ points }) => isNear(points)).at(-1);
  if (wall) return changed(field, { obstacles: obstacles.filter((other) => other !== wall) });
  const area = areas.filter(({ rings }) => rings.some((ring) => isNear([...ring, ring[0]]))).at(-1);
  return area ? changed(field, { areas: areas.filter((other) => other !== area) }) : null;
}
