import { hasAimed, type Plan, type Problem } from "@wakeset/model";
import { entriesOf, type Entry, locate, positionOf } from "./entries";
import { coordinatesOf as outlineOf, MOST_VIEWS, viewOf } from "./site";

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

/** Only a site has them: a field with walls, areas or aiming. */
function siteFeatures(problem: Problem, entries: Entry[]): string[] {
  const { chains, areas } = problem;
  if (chains.length + areas.length === 0 && !hasAimed(problem)) return [];
  const closed = (ring: number[][]): number[][] => (`${ring[0]}` === `${ring.at(-1)}` ? ring : [...ring, ring[0]]);
  const sensing = entries.filter(({ role }) => role === "sense");
  return [
    ...chains.map((chain) => feature({ type: "LineString", coordinates: outlineOf(chain) }, { role: "wall" })),
    ...areas.map((rings) =>
      feature({ type: "Polygon", coordinates: rings.map(outlineOf).map(closed) }, { role: "area" }),
    ),
    ...(sensing.length > 10 * MOST_VIEWS ? [] : sensing).flatMap((entry) => {
      const view = viewOf(problem, entry);
      return view ? feature({ type: "Polygon", coordinates: [outlineOf(view)] }, { id: entry.id, role: "view" }) : [];
    }),
  ];
}

/** A point for each awake sensor, sink and target, and a line for each hop. Places on a plane are written as they are. */
export function planAsGeoJson(problem: Problem, plan: Plan): string {
  const isGeographic = Boolean(problem.sensors.places?.globe ?? problem.targets.places?.globe);
  const coordinatesOf = (at: Parameters<typeof positionOf>[0]): number[] =>
    positionOf(at).map((value, axis) => (isGeographic && axis === 0 && value > 180 ? value - 360 : value));
  const entries = entriesOf(problem, plan);
  const points: string[] = [];
  const hops: string[] = [];
  for (const { group, row, ...properties } of entries) {
    const { id, next } = properties;
    const coordinates = coordinatesOf({ group, row });
    const onward = next ? coordinatesOf(locate(problem, next)) : [];
    points.push(feature(coordinates.length > 0 ? { type: "Point", coordinates } : null, properties));
    if (coordinates.length > 0 && onward.length > 0)
      hops.push(feature(lineBetween(coordinates, onward, isGeographic), { id, role: "route", next }));
  }
  const name = problem.crs?.replace(/^EPSG:/, "urn:ogc:def:crs:EPSG::");
  const crs = name && !isGeographic ? `"crs":${JSON.stringify({ type: "name", properties: { name } })},` : "";
  return `{"type":"FeatureCollection",${crs}"features":[\n${points.concat(hops, siteFeatures(problem, entries)).join(",\n")}\n]}\n`;
}
