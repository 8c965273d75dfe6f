import type { Plan, Problem } from "@wakeset/model";
import { entriesOf, locate, positionOf } from "./entries";

function feature(geometry: object | null, properties: object): string {
  return JSON.stringify({ type: "Feature", geometry, properties });
}

/** A hop across the date line is cut there, or maps would draw it round the world. */
function lineBetween(from: number[], to: number[], isGeographic: boolean): object {
  if (!isGeographic || Math.abs(to[0] - from[0]) <= 180) return { type: "LineString", coordinates: [from, to] };
  const edge = 180 * Math.sign(from[0]);
  const fraction = (edge - from[0]) / (to[0] + 2 * edge - from[0]) || 0;
  const crossing = from.slice(1).map((value, axis) => value + fraction * (to[axis + 1] - value));
  return {
    type: "MultiLineString",
    coordinates: [
      [from, [edge, ...crossing]],
      [[-edge, ...crossing], to],
    ],
  };
}

/** A point for each awake sensor, sink and target, and a line for each hop. Places on a plane are written as they are. */
export function planAsGeoJson(problem: Problem, plan: Plan): string {
  const isGeographic = Boolean(problem.sensors.places?.globe ?? problem.targets.places?.globe);
  const coordinatesOf = (at: Parameters<typeof positionOf>[0]): number[] =>
    positionOf(at).map((value, axis) => (isGeographic && axis === 0 && value > 180 ? value - 360 : value));
  const points: string[] = [];
  const hops: string[] = [];
  for (const { group, row, ...properties } of entriesOf(problem, plan)) {
    const { id, next } = properties;
    const coordinates = coordinatesOf({ group, row });
    const onward = next ? coordinatesOf(locate(problem, next)) : [];
    points.push(feature(coordinates.length > 0 ? { type: "Point", coordinates } : null, properties));
    if (coordinates.length > 0 && onward.length > 0)
      hops.push(feature(lineBetween(coordinates, onward, isGeographic), { id, role: "route", next }));
  }
  return `{"type":"FeatureCollection","features":[\n${points.concat(hops).join(",\n")}\n]}\n`;
}
