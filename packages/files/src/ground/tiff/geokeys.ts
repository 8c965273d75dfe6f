// The coordinate system of a GeoTIFF, from the keys that the OGC GeoTIFF standard defines.
import { metresOfSystem } from "@wakeset/model";
import { metresOfVerticalCode } from "../../systems/heights";
import type { Raster } from "../raster";
import { type Directory, TAG } from "./directory";

const KEY = {
  modelType: 1024,
  rasterType: 1025,
  citation: 1026,
  geographicSystem: 2048,
  geographicCitation: 2049,
  datum: 2050,
  primeMeridian: 2051,
  angularUnit: 2054,
  majorAxis: 2057,
  minorAxis: 2058,
  inverseFlattening: 2059,
  primeMeridianLongitude: 2061,
  toWgs84: 2062,
  projectedSystem: 3072,
  projectedCitation: 3073,
  projection: 3074,
  method: 3075,
  linearUnit: 3076,
  linearUnitSize: 3077,
  verticalSystem: 4096,
  verticalUnit: 4099,
} as const;

const USER_DEFINED = 32767;
const [MODEL_IS_GEOGRAPHIC, PIXEL_IS_POINT, GREENWICH] = [2, 2, 8901];
const DEGREES = [9102, 9122];
/** A vertical key with this code says only that heights are above the WGS 84 ellipsoid. */
const WGS84_3D = 4979;
const NAMED_DATUMS: Record<number, string | undefined> = {
  4326: "+datum=WGS84",
  4269: "+datum=NAD83",
  4267: "+datum=NAD27",
};
/** By EPSG's codes for units. */
const METRES: Record<number, number> = {
  9001: 1,
  9002: 0.3048,
  9003: 1200 / 3937,
  9036: 1000,
  1033: 0.01,
  1025: 0.001,
};

/** For each term of a PROJ string, the keys that may hold it. Writers differ in which they use. */
const TERMS = {
  lon_0: [3080, 3084, 3088, 3095],
  lat_0: [3081, 3085, 3089],
  lat_1: [3078],
  lat_2: [3079],
  k_0: [3092, 3093],
  x_0: [3082, 3086, 3090],
  y_0: [3083, 3087, 3091],
};
type Terms = Partial<Record<keyof typeof TERMS, number>>;

/** By the code of its method, a projection's name in PROJ and the terms that it takes otherwise than they are stored. */
const METHODS: Record<number, ((terms: Terms) => Record<string, string | number | undefined>) | undefined> = {
  1: () => ({ proj: "tmerc" }),
  7: ({ lat_1 }) => ({ proj: "merc", lat_ts: lat_1, lat_1: undefined }),
  8: () => ({ proj: "lcc" }),
  9: ({ lat_0 }) => ({ proj: "lcc", lat_1: lat_0 }),
  10: () => ({ proj: "laea" }),
  11: () => ({ proj: "aea" }),
  12: () => ({ proj: "aeqd" }),
  13: () => ({ proj: "eqdc" }),
  15: ({ lat_0 = 90 }) => ({ proj: "stere", lat_0: 90 * Math.sign(lat_0), lat_ts: lat_0 }),
  16: () => ({ proj: "sterea" }),
  18: () => ({ proj: "cass" }),
  22: () => ({ proj: "poly" }),
  24: () => ({ proj: "sinu" }),
};

export class GeoKeys {
  private readonly values = new Map<number, number[]>();
  private readonly texts = new Map<number, string>();

  constructor(directory: Directory) {
    const entries = directory.numbers(TAG.geoKeys, 400);
    const numbers = directory.numbers(TAG.geoNumbers, 400);
    for (let at = 4; at + 4 <= Math.min(entries.length, 4 + 4 * entries[3]); at += 4) {
      const [key, tag, count, value] = entries.slice(at, at + 4);
      if (tag === TAG.geoText) this.texts.set(key, directory.text(tag, value, count) ?? "");
      else this.values.set(key, tag === TAG.geoNumbers ? numbers.slice(value, value + count) : [value]);
    }
  }

  private number(...keys: number[]): number | undefined {
    return keys.map((key) => this.values.get(key)?.[0]).find((value) => value !== undefined);
  }

  /** Undefined where the key is absent, or says that the file defines the thing itself. */
  private code(key: number): number | undefined {
    const code = this.number(key);
    return code && code !== USER_DEFINED ? code : undefined;
  }

  /** Whether the tie point is the centre of a cell, and not its corner. */
  get isPixelPoint(): boolean {
    return this.number(KEY.rasterType) === PIXEL_IS_POINT;
  }

  get hasVerticalSystem(): boolean {
    return ![undefined, 0, WGS84_3D].includes(this.number(KEY.verticalSystem, KEY.verticalUnit));
  }

  /** Surveys often pair the code of a metric system with a unit of feet, or the reverse. Either way feet are meant. */
  private verticalMetres(): number | undefined {
    const code = this.code(KEY.verticalSystem);
    const stated = [METRES[this.number(KEY.verticalUnit) ?? 0], code && metresOfVerticalCode(code)].filter(Boolean);
    return stated.find((metres) => metres !== 1) ?? stated[0];
  }

  /** The terms of a PROJ string for the datum. */
  private datum(): string | undefined {
    const datum = this.code(KEY.datum) ?? 0;
    // EPSG numbered its first datums 2,000 above their geographic systems.
    const code = this.code(KEY.geographicSystem) ?? (datum > 6000 && datum < 7000 ? datum - 2000 : undefined);
    if (code) return NAMED_DATUMS[code] ?? `+init=epsg:${code}`;
    const [major, flattening, shift] = [
      this.number(KEY.majorAxis),
      this.number(KEY.inverseFlattening),
      this.values.get(KEY.toWgs84),
    ];
    if (!major || this.number(KEY.primeMeridianLongitude) || (this.code(KEY.primeMeridian) ?? GREENWICH) !== GREENWICH)
      return undefined;
    const shape = flattening ? `+rf=${flattening}` : `+b=${this.number(KEY.minorAxis) ?? major}`;
    return `+a=${major} ${shape}${shift ? ` +towgs84=${shift.join()}` : ""}`;
  }

  /** The terms of a PROJ string for the projection. */
  private projection(): string | undefined {
    const metres = METRES[this.number(KEY.linearUnit) ?? 9001] ?? this.number(KEY.linearUnitSize);
    if (!metres) return undefined;
    const unit = metres === 1 ? "" : ` +to_meter=${metres}`;
    const [, hemisphere, zone] = /^16([01])(0[1-9]|[1-5]\d|60)$/.exec(String(this.code(KEY.projection))) ?? [];
    if (zone) return `+proj=utm +zone=${Number(zone)}${hemisphere === "1" ? " +south" : ""}${unit}`;
    const stored: Terms = Object.fromEntries(Object.entries(TERMS).map(([term, keys]) => [term, this.number(...keys)]));
    const { proj, ...special } = METHODS[this.number(KEY.method) ?? 0]?.(stored) ?? {};
    const terms = { proj, ...stored, ...special, x_0: (stored.x_0 ?? 0) * metres, y_0: (stored.y_0 ?? 0) * metres };
    const written = Object.entries(terms).flatMap(([term, value]) => (value === undefined ? [] : `+${term}=${value}`));
    return proj === undefined ? undefined : written.join(" ") + unit;
  }

  /** A file may keep a projected system's code and count in another unit. As in GDAL, that unit then holds. */
  private async projectedSystem(code: number): Promise<string> {
    const [system, metres] = [`EPSG:${code}`, METRES[this.number(KEY.linearUnit) ?? 0]];
    if (!metres) return system;
    const own = metresOfSystem(system) ?? (await import("../../systems/lookup")).definitionOf(system).projection.metres;
    return own && Math.abs(own / metres - 1) > 1e-7 ? `+init=epsg:${code} +to_meter=${metres}` : system;
  }

  private async horizontal(): Promise<string | undefined> {
    const isProjected = this.number(KEY.projectedSystem, KEY.method) !== undefined;
    const isGeographic =
      (this.number(KEY.modelType) ?? (isProjected ? 1 : MODEL_IS_GEOGRAPHIC)) === MODEL_IS_GEOGRAPHIC;
    const code = this.code(isGeographic ? KEY.geographicSystem : KEY.projectedSystem);
    if (code) return isGeographic ? `EPSG:${code}` : this.projectedSystem(code);
    const esri = /ESRI PE String = ([^|]*)/.exec([...this.texts.values()].join("|"))?.[1];
    const parts = [isGeographic ? "+proj=longlat" : this.projection(), this.datum()];
    const isInDegrees = DEGREES.includes(this.number(KEY.angularUnit) ?? DEGREES[0]);
    return esri ?? (isInDegrees && parts.every(Boolean) ? parts.join(" ") : undefined);
  }

  async describe(): Promise<Pick<Raster, "crs" | "verticalMetres" | "hasForeignSystem">> {
    const crs = await this.horizontal();
    const hasSystem = this.number(KEY.projectedSystem, KEY.geographicSystem, KEY.method) !== undefined;
    return { crs, verticalMetres: this.verticalMetres(), hasForeignSystem: hasSystem && crs === undefined };
  }
}
