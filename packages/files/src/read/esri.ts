import { isRecord } from "@wakeset/model";
import { nestRings, signedArea } from "./rings";

type Item = Record<string, unknown>;

function numbersIn(value: unknown): number[] {
  return Array.isArray(value) ? value.map(Number) : [];
}

/** Esri's outlines go clockwise and its holes the other way, in any order. */
function polygonsOf(rings: unknown[]): unknown {
  if (!rings.every((ring) => Array.isArray(ring))) return null;
  const flat = (rings as number[][][]).map((ring) => ({
    x: Float64Array.from(ring, ([x]) => x),
    y: Float64Array.from(ring, ([, y]) => y),
    ring,
  }));
  return nestRings(flat, (ring) => signedArea(ring) > 0).map((polygon) => polygon.map(({ ring }) => ring));
}

/** Turns the geometries of one feature set into GeoJSON. */
class GeometryReader {
  private readonly isQuantized: boolean;
  private readonly scale: number[];
  private readonly origin: number[];

  constructor(private readonly set: Item) {
    const transform = isRecord(set.transform) ? set.transform : null;
    const [across = 1, down = 1, up = 1] = numbersIn(transform?.scale);
    const isDownward = transform !== null && transform.originPosition !== "lowerLeft";
    this.isQuantized = transform !== null;
    this.scale = [across, isDownward ? -down : down, up || 1];
    this.origin = numbersIn(transform?.translate);
  }

  read(shape: unknown): unknown {
    if (!isRecord(shape) || shape.x === null || shape.x === "NaN") return null;
    // A third number is a measure, and no height, where the shape has measures and no heights.
    const hasHeight = (shape.hasZ ?? this.set.hasZ) === true || (shape.hasM ?? this.set.hasM) !== true;
    const each = (paths: unknown): unknown[] =>
      Array.isArray(paths) ? paths.map((path) => this.path(path, hasHeight)) : [null];
    if ("x" in shape) return { type: "Point", coordinates: this.path([[shape.x, shape.y, shape.z]], true)?.[0] };
    if ("points" in shape) return { type: "MultiPoint", coordinates: this.path(shape.points, hasHeight) };
    if ("paths" in shape) return { type: "MultiLineString", coordinates: each(shape.paths) };
    if ("rings" in shape) return { type: "MultiPolygon", coordinates: polygonsOf(each(shape.rings)) };
    return { type: Object.keys(shape).find((key) => !/^(has[ZM]|spatialReference)$/.test(key)) };
  }

  /** In a quantized path, each x and y after the first is a step from the one before. */
  private path(positions: unknown, hasHeight: boolean): unknown[][] | null {
    if (!Array.isArray(positions) || !positions.every(Array.isArray)) return null;
    const sums = [0, 0];
    return positions.map((position) => {
      const kept = position.slice(0, hasHeight && typeof position[2] === "number" ? 3 : 2);
      if (!this.isQuantized) return kept;
      return kept.map(
        (value, axis) => (this.origin[axis] ?? 0) + this.scale[axis] * (axis < 2 ? (sums[axis] += value) : value),
      );
    });
  }
}

export function isEsriJson(value: Item): boolean {
  const [first] = Array.isArray(value.features) ? value.features : [];
  return Array.isArray(value.features) && ("geometryType" in value || (isRecord(first) && "attributes" in first));
}

/** An ArcGIS feature set as GeoJSON features, with its system as GeoJSON would name it. */
export function fromEsriJson(value: Item): { features: Item[]; crs: unknown } {
  const items = (value.features as unknown[]).map((feature) => (isRecord(feature) ? feature : {}));
  const reference =
    value.spatialReference ?? (isRecord(items[0]?.geometry) ? items[0].geometry.spatialReference : null);
  const name = isRecord(reference) ? (reference.latestWkid ?? reference.wkid ?? reference.wkt) : undefined;
  const geometries = new GeometryReader(value);
  return {
    features: items.map(({ attributes, geometry }) => ({
      type: "Feature",
      properties: attributes,
      geometry: geometries.read(geometry),
    })),
    crs: name === undefined ? null : { properties: { name } },
  };
}
