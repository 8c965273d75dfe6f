import { alongArcs } from "./arcs";

/** The GeoJSON type that each type becomes, by its code. */
const TYPES: Record<number, string | undefined> = {
  1: "Point",
  2: "LineString",
  3: "Polygon",
  4: "MultiPoint",
  5: "MultiLineString",
  6: "MultiPolygon",
  7: "GeometryCollection",
  8: "LineString", // CircularString
  9: "LineString", // CompoundCurve
  10: "Polygon", // CurvePolygon
  11: "MultiLineString", // MultiCurve
  12: "MultiPolygon", // MultiSurface
  15: "MultiPolygon", // PolyhedralSurface
  16: "MultiPolygon", // TIN
  17: "Polygon", // Triangle
};
const [POINT, LINE, POLYGON, COLLECTION, ARCS, COMPOUND_CURVE, TRIANGLE] = [1, 2, 3, 7, 8, 9, 17];
const DEEPEST = 8;
/** The bytes of a GeoPackage geometry's envelope, by the code in its flags. */
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];

interface Geometry {
  type: string;
  coordinates?: unknown;
  geometries?: Geometry[];
}

/** Reads well-known binary, as ISO 13249 has it. It throws a RangeError where the bytes run out. */
class WkbReader {
  constructor(
    private readonly view: DataView,
    private at: number,
  ) {}

  geometry(depth: number): Geometry {
    const isLittle = this.view.getUint8(this.at++) === 1;
    const whole = (): number => this.view.getUint32((this.at += 4) - 4, isLittle);
    const code = whole();
    const [kind, axes] = [code % 1000, Math.floor(code / 1000)];
    const many = <Item>(read: () => Item): Item[] => {
      const items: Item[] = [];
      for (let count = whole(); count > 0; count--) items.push(read());
      return items;
    };
    // Axes 1 has a height, 2 a measure, and 3 both.
    const position = (): number[] =>
      Array.from({ length: 2 + Math.ceil(axes / 2) }, () => this.view.getFloat64((this.at += 8) - 8, isLittle)).slice(
        0,
        2 + (axes % 2),
      );
    const type = TYPES[kind];
    if (!type || axes > 3 || depth > DEEPEST) throw new TypeError("an unknown type");
    if (kind === POINT) return { type, coordinates: position() };
    if (kind === LINE) return { type, coordinates: many(position) };
    if (kind === ARCS) return { type, coordinates: alongArcs(many(position)) };
    if (kind === POLYGON || kind === TRIANGLE) return { type, coordinates: many(() => many(position)) };
    const geometries = many(() => this.geometry(depth + 1));
    if (kind === COLLECTION) return { type, geometries };
    const parts = geometries.map(({ coordinates }) => coordinates as unknown[]);
    // Each piece of a compound curve starts where the last one ended.
    return {
      type,
      coordinates: kind === COMPOUND_CURVE ? parts.flatMap((part, index) => part.slice(index && 1)) : parts,
    };
  }
}

/** A GeoPackage's geometry as GeoJSON. One that cannot be read has only a type, which says so. */
export function geometryOfBlob(blob: unknown): Geometry | null {
  if (!(blob instanceof Uint8Array) || blob[3] & 0x10) return null;
  try {
    return new WkbReader(
      new DataView(blob.buffer, blob.byteOffset, blob.length),
      8 + ENVELOPE_BYTES[(blob[3] >> 1) & 7],
    ).geometry(0);
  } catch (error) {
    return { type: error instanceof RangeError ? "cut off" : (error as Error).message };
  }
}
