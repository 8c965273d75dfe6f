import { type Flat, isRecord } from "@wakeset/model";
import { isMissing } from "./numbers";

/** Positions are x and y, and perhaps z. A polygon is its outline followed by its holes. */
export interface Shapes {
  points: unknown[][];
  lines: Flat[];
  polygons: Flat[][];
}

const DEEPEST = 8;
const WKT = /^(?:SRID=\d+;)?\s*((?:MULTI)?(?:POINT|LINESTRING|POLYGON))\s*(ZM?|M)?\s*(\([-+\d\s.,()e]*\)|EMPTY)$/i;
const NUMBER = /[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?/gi;
const LAT_LON = /^[([]?\s*([-+]?\d+\.\d+)°?\s*[,;]\s*([-+]?\d+\.\d+)°?\s*[)\]]?$/;

function listOf(value: unknown): unknown[] {
  if (!Array.isArray(value)) throw new TypeError("no list");
  return value;
}

function lineOf(value: unknown): Flat {
  const [x, y] = [0, 1].map((axis) =>
    Float64Array.from(listOf(value), (position) => Number(listOf(position)[axis] ?? NaN)),
  );
  if (x.length < 2 || !x.every(Number.isFinite) || !y.every(Number.isFinite)) throw new TypeError("no line");
  return { x, y };
}

function collect(geometry: unknown, shapes: Shapes, depth: number): void {
  if (!isRecord(geometry) || depth > DEEPEST) throw new TypeError("no geometry");
  const type = String(geometry.type).toLowerCase();
  if (type === "geometrycollection")
    return listOf(geometry.geometries).forEach((part) => collect(part, shapes, depth + 1));
  for (const part of type.startsWith("multi") ? listOf(geometry.coordinates) : [geometry.coordinates]) {
    if (type.endsWith("point")) shapes.points.push(listOf(part));
    else if (type.endsWith("linestring")) shapes.lines.push(lineOf(part));
    else if (type.endsWith("polygon") && listOf(part).length > 0) shapes.polygons.push(listOf(part).map(lineOf));
    else throw new TypeError("no such type");
  }
}

/** Of a GeoJSON geometry. One that is absent has no shapes, and one that is malformed gives null. */
export function shapesOf(geometry: unknown): Shapes | null {
  const shapes: Shapes = { points: [], lines: [], polygons: [] };
  try {
    if (geometry !== null && geometry !== undefined) collect(geometry, shapes, 0);
    return shapes;
  } catch {
    return null;
  }
}

export function isWkt(text: string): boolean {
  return WKT.test(text);
}

/** Whether a cell holds well-known text or GeoJSON. */
export function isGeometry(text: string): boolean {
  return isWkt(text) || isGeoJson(text);
}

export function isGeoJson(text: string): boolean {
  return text.startsWith("{") && /["']type["']/.test(text) && /["']coordinates["']/.test(text);
}

/** Python prints a dictionary with single quotes. */
function parseGeoJson(text: string): unknown {
  try {
    const value = JSON.parse(text.includes('"') ? text : text.replaceAll("'", '"')) as Record<string, unknown>;
    return value.type === "Feature" ? value.geometry : value;
  } catch {
    return text;
  }
}

function latLonIn(text: string, isLonFirst: boolean): string[] {
  const pair = LAT_LON.exec(text)?.slice(1) ?? [];
  return isLonFirst ? pair.reverse() : pair;
}

export function isLatLon(text: string, isLonFirst = false): boolean {
  const [lat, lon] = latLonIn(text, isLonFirst);
  return Math.abs(Number(lat)) <= 90 && Math.abs(Number(lon)) <= 180;
}

/** A cell of well-known text, of GeoJSON or of "(lat, lon)", as GeoJSON. Other text comes back as it is. */
export function geometryIn(text: string, isLonFirst: boolean): unknown {
  if (isGeoJson(text)) return parseGeoJson(text);
  const [lat, lon] = latLonIn(text, isLonFirst);
  if (lat) return { type: "Point", coordinates: [Number(lon), Number(lat)] };
  const [, type, axes = "", body = ""] = WKT.exec(text) ?? [];
  if (isMissing(text) || /^empty$/i.test(body)) return null;
  const position = (numbers: string): string =>
    JSON.stringify((numbers.match(NUMBER) ?? []).slice(0, /^m$/i.test(axes) ? 2 : 3).map(Number));
  try {
    const nested = JSON.parse(
      body
        .replace(/[^(),\s][^(),]*/g, position)
        .replaceAll("(", "[")
        .replaceAll(")", "]"),
    ) as number[][][];
    const positions = nested.map((part) => (Array.isArray(part[0]) ? part[0] : part));
    return { type, coordinates: /^point$/i.test(type) ? nested[0] : /point$/i.test(type) ? positions : nested };
  } catch {
    return text;
  }
}
