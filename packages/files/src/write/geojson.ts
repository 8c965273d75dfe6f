import { hasAimed, type Problem } from "@wakeset/model";
import type { Labels } from "../labels";
import { withTrueAuthority } from "../systems/names";
import { furtherColumns } from "./columns";
import { type Entry, locate, positionOf, type TableEntry } from "./entries";
import { lineThrough, pointAt, polygonOf } from "./shapes";
import { coordinatesOf as outlineOf, MOST_VIEWS, viewOf } from "./site";

function feature(geometry: object | null, properties: object): string {
  return JSON.stringify({ type: "Feature", geometry, properties });
}

/** Only a site has them: a field with walls, areas or aiming. */
function siteFeatures(problem: Problem, entries: TableEntry[], isGeographic: boolean): string[] {
  const { chains, areas } = problem;
  if (chains.length + areas.length === 0 && !hasAimed(problem)) return [];
  const sensing = entries.filter((entry): entry is Entry => entry.role === "sense");
  return [
    ...chains.map((chain) => feature(lineThrough(outlineOf(chain), isGeographic), { role: "wall" })),
    ...areas.map((rings) => feature(polygonOf(rings.map(outlineOf), isGeographic), { role: "area" })),
    ...(sensing.length > 10 * MOST_VIEWS ? [] : sensing).flatMap((entry) => {
      const view = viewOf(problem, entry);
      return view ? feature(polygonOf([outlineOf(view)], isGeographic), { id: entry.id, role: "view" }) : [];
    }),
  ];
}

/** A point for each awake sensor, sink and target, and a line for each hop. Places on a plane are written as they are. */
export function planAsGeoJson(labels: Labels, entries: TableEntry[]): string {
  const { problem } = labels;
  const isGeographic = Boolean(problem.sensors.places?.globe ?? problem.targets.places?.globe);
  const further = furtherColumns(labels);
  const points: string[] = [];
  const hops: string[] = [];
  for (const entry of entries) {
    const { group, row, device: _device, cost: _cost, ...own } = entry;
    const { id, next } = own;
    const properties = { ...own, ...Object.fromEntries(further.map(([name, valueOf]) => [name, valueOf(entry)])) };
    const coordinates = positionOf({ group, row });
    const onward = next ? positionOf(locate(problem, next)) : [];
    points.push(feature(coordinates.length > 0 ? pointAt(coordinates, isGeographic) : null, properties));
    if (coordinates.length > 0 && onward.length > 0)
      hops.push(feature(lineThrough([coordinates, onward], isGeographic), { id, role: "route", next }));
  }
  const name = problem.crs && withTrueAuthority(problem.crs).replace(/^(EPSG|ESRI):/, "urn:ogc:def:crs:$1::");
  const crs = name && !isGeographic ? `"crs":${JSON.stringify({ type: "name", properties: { name } })},` : "";
  return `{"type":"FeatureCollection",${crs}"features":[\n${points.concat(hops, siteFeatures(problem, entries, isGeographic)).join(",\n")}\n]}\n`;
}
