// Keeps sensors and gateways out of zones. The zones block nothing, and the targets in them remain.
import { counted, type Flat, idText, isRecord, option, type Place, ScenarioError, show } from "@wakeset/model";
import Flatbush from "flatbush";
import { keyAt } from "../annotations";
import { boxOf } from "../box";
import { type Source, type TableUse, useOf } from "./account";
import { Names } from "./names";
import { shapeTableIn } from "./obstacles";
import type { PartOptions } from "./part";
import { closed, contains } from "./rings";
import { Segments } from "./segments";
import { shapesIn } from "./shaped";
import { countOf } from "./sinks";
import { nameOf, type Projector, type System, systemNamed, WGS84 } from "./systems";
import type { Warn } from "./text";
import { linesAsOutlines, withSoundPolygons } from "./tidy";

type Draft = Record<string, unknown>;

export interface Zones {
  name: string;
  use: TableUse;
  system: System | null;
  /** In the scenario's own coordinates. */
  polygons: { id?: string; rings: Flat[] }[];
  isOnGlobe: boolean;
}

/** The zones are brought into the scenario's system, so that giving them never changes its coordinates. */
function converterFor(
  name: string,
  from: System | null,
  to: System | null,
  projector: Projector,
): (x: number, y: number) => [number, number] {
  if (from === to || (from === null && to !== WGS84)) return (x, y) => [x, y];
  if (from === null || to === null)
    throw new ScenarioError(
      `${from ? `${name} is in ${nameOf(from)}, but the sites` : `The sites are in degrees, but the places of ${name}`} are x and y of no known system. Name it with ${option("crs")}.`,
      { code: "unknown-system" },
    );
  const [source, target] = [from, to].map((system) => projector.converter(system));
  return (x, y) => target.fromDegrees(...source.toDegrees(x, y));
}

export function readZones(file: Source, draft: Draft, options: Pick<PartOptions, "crs" | "projector" | "warn">): Zones {
  const { name } = file;
  const { projector, warn } = options;
  const isOnGlobe = [draft.sensors, draft.sinks].some((rows) => keyAt(rows, "lon", 0) !== undefined);
  const system = isOnGlobe ? WGS84 : systemNamed(typeof draft.crs === "string" ? draft.crs : undefined);
  const table = shapeTableIn(file, "exclude", warn);
  // Beside sites in a known system, places that fit degrees are degrees, whatever system the tables of sites are in.
  const quietly = { projector, warn: (): void => undefined };
  const areDegrees = system !== null && shapesIn(name, table, "exclude", false, quietly)?.system === WGS84;
  const given = systemNamed(options.crs);
  const crs =
    areDegrees && !(given && projector.isGeographic(given))
      ? undefined
      : (options.crs ?? (system === null ? "local" : undefined));
  const shaped = shapesIn(name, table, "exclude", false, { crs, projector, warn });
  const outlined = shaped && linesAsOutlines(shaped.shapes);
  const shapes = withSoundPolygons(name, table, outlined?.shapes ?? shaped?.shapes ?? [], warn);
  if (!shaped || !shapes.some(({ polygons }) => polygons.length > 0))
    throw new ScenarioError(
      `${name} holds no polygon. Give ${option("exclude")} outlines, as GeoJSON, KML, a GeoPackage, a shapefile or a column of WKT.`,
      { code: "missing" },
    );
  const other = shapes.findIndex(({ points, lines }) => points.length + lines.length > 0);
  if (other >= 0)
    warn(`${name}, ${table.place(other)}: points and lines exclude nothing. Draw a polygon around them.`, {
      code: "ignored",
    });
  const convert = converterFor(name, shaped.system, system, projector);
  const converted = ({ x, y }: Flat): Flat => {
    const points = Array.from(x, (_, i) => convert(x[i], y[i]));
    return closed({ x: Float64Array.from(points, (at) => at[0]), y: Float64Array.from(points, (at) => at[1]) });
  };
  const [label] = new Names(table.header ?? []).usualFor("name");
  const polygons = shapes.flatMap(({ polygons: own }, row) => {
    const id = label === undefined ? "" : table.text(row, label);
    return own.map((rings) => ({ ...(id && { id }), rings: rings.map(converted) }));
  });
  const use = useOf(table, new Map(label === undefined ? [] : [["name", label]]), [shaped.column], table.rowCount, 0);
  use.notes = [...shaped.notes, ...(outlined?.notes ?? [])];
  return { name, use, system: shaped.system, polygons, isOnGlobe };
}

/** Returns a test of whether a row lies in a zone or on its edge. */
function insideTest({ polygons, isOnGlobe }: Zones): (rows: unknown, row: number) => boolean {
  const index = new Flatbush(polygons.length);
  for (const { left, bottom, right, top } of polygons.map(({ rings }) => boxOf(rings)))
    index.add(left, bottom, right, top);
  index.finish();
  const edges = Segments.of(polygons.flatMap(({ rings }) => rings));
  const tolerance = 1e-12 * Math.max(...[index.minX, index.minY, index.maxX, index.maxY].map(Math.abs));
  const isInside = (x: number, y: number): boolean =>
    index.search(x, y, x, y).some((at) => contains(polygons[at].rings, x, y)) || edges.touches(x, y, tolerance);
  return (rows, row) => {
    const [x, y] = (isOnGlobe ? ["lon", "lat"] : ["x", "y"]).map((axis) => Number(keyAt(rows, axis, row)));
    return Number.isFinite(x + y) && (isInside(x, y) || (isOnGlobe && (isInside(x + 360, y) || isInside(x - 360, y))));
  };
}

/** Returns the ids of the sensors that are in a zone, by whether they were turned off or are forced on. */
function turnOffSensors(
  draft: Draft,
  isInside: (rows: unknown, row: number) => boolean,
): Record<"off" | "on", unknown[]> {
  const { sensors } = draft;
  const found: Record<"off" | "on", unknown[]> = { off: [], on: [] };
  const force = Array.from({ length: countOf(sensors) }, (_, row) => {
    const own = keyAt(sensors, "force", row);
    if (!isInside(sensors, row)) return own ?? null;
    found[own === "on" ? "on" : "off"].push(keyAt(sensors, "id", row) ?? row);
    return own ?? "off";
  });
  if (found.off.length === 0) return found;
  draft.sensors = Array.isArray(sensors)
    ? sensors.map((sensor, row) => (force[row] === "off" ? { ...sensor, force: "off" } : sensor))
    : { ...(sensors as object), force };
  return found;
}

/**
 * Turns off the sensors in the zones, and removes the candidate gateways there. What `stands` already stays, with a
 * warning. With `isOfNodes`, the sensors are the nodes to be served, which may be anywhere.
 */
export function excludeFrom(
  draft: Draft,
  zones: Zones,
  { stands, isOfNodes, warn }: { stands: (sink: Draft) => boolean; isOfNodes: boolean; warn: Warn },
): void {
  const { name, use } = zones;
  const isInside = insideTest(zones);
  const { off, on } = isOfNodes ? { off: [], on: [] } : turnOffSensors(draft, isInside);
  const sinks = Array.isArray(draft.sinks) ? draft.sinks : [];
  const inside = sinks.filter((sink, row) => isRecord(sink) && isInside(sinks, row));
  const gone = new Set(inside.filter((sink) => !stands(sink)).map(({ id }) => idText(id)));
  if (gone.size > 0) {
    const left = (draft.sinks = sinks.filter((sink) => !gone.has(idText(sink?.id))));
    // A scenario with no sinks would need no routes at all.
    if (left.length === 0)
      throw new ScenarioError(`${name} excludes every site for a gateway. Offer sites outside its zones.`, {
        code: "infeasible",
        option: "exclude",
      });
    if (Array.isArray(draft.links))
      draft.links = draft.links.filter((link) => !Array.isArray(link) || !link.some((id) => gone.has(idText(id))));
  }
  const standing = [...on, ...inside.filter(stands).map(({ id }) => id)];
  if (standing.length > 0)
    warn(
      `${name}: ${show(standing[0])}${standing.length > 1 ? ` and ${standing.length - 1} more are` : " is"} in an excluded zone, but ${standing.length > 1 ? "stay" : "stays"} in the plan. A forced sensor or a fixed sink is taken to stand already, so remove it yourself if it does not.`,
      { code: "ignored", option: "exclude" },
    );
  else if (off.length + gone.size === 0)
    warn(`${name} excludes no site. Check that the sites have places, and that its zones are in the same system.`, {
      code: "ignored",
      option: "exclude",
    });
  const counts = [off.length > 0 && counted(off.length, "site"), gone.size > 0 && counted(gone.size, "gateway site")];
  if (counts.some(Boolean)) use.notes?.push(`Excluded: ${counts.filter(Boolean).join(" and ")}`);
}

/** The zones as a scenario records them. */
export function asAnnotation({ polygons, isOnGlobe }: Zones): { id?: string; rings: Place[][] }[] {
  const placesOf = ({ x, y }: Flat): Place[] =>
    Array.from(x, (_, i) => (isOnGlobe ? { lon: x[i], lat: y[i] } : { x: x[i], y: y[i] }));
  return polygons.map((polygon) => ({ ...polygon, rings: polygon.rings.map(placesOf) }));
}
