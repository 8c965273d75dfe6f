import proj4 from "proj4";

export type Pair = [number, number];

/** Between a system's own numbers and degrees from Greenwich. A place that has no counterpart gives NaN. */
export interface Projection {
  inverse(x: number, y: number): Pair;
  forward(lon: number, lat: number): Pair;
  /** In its unit of length. Null for a system of degrees. */
  metres: number | null;
  /** Whether x and y are meant as lengths east and north, which they are not in Web Mercator or a grid that faces south. */
  isUpright: boolean;
  /** In metres. */
  falseOrigin: Pair;
  ellipsoid: string;
  /** The prime meridian of its datum, in degrees east of Greenwich. */
  meridian: number;
}

interface Parsed {
  projName?: string;
  to_meter?: number;
  axis?: string;
  x0?: number;
  y0?: number;
  from_greenwich?: number;
  a: number;
  b: number;
}

const CYLINDRICAL = /^(merc|webmerc|eqc|mill|popular|equirect|equidistant_cyl)/i;

function orNowhere(convert: () => Pair): Pair {
  try {
    return convert();
  } catch {
    return [NaN, NaN];
  }
}

/** Of a PROJ string or well-known text. The degrees stay on its own datum, unless it says how to leave that. It throws if proj4 cannot read it. */
export function projectionOf(definition: string): Projection {
  const {
    projName = "",
    to_meter: metres = 1,
    axis = "enu",
    x0 = 0,
    y0 = 0,
    from_greenwich: meridian = 0,
    a,
    b,
  } = new proj4.Proj(definition) as unknown as Parsed;
  const isGeographic = /longlat|identity/.test(projName);
  const converter = proj4(definition, "WGS84");
  const ownUnit =
    /\+to_degree=(\S+)/.exec(definition)?.[1] ?? (/^GEOG[^]*UNIT\["(grad|gon)/i.test(definition) ? 0.9 : 1);
  // GIS files put the easting first, whatever the order in the definition. Only a grid that faces south or west keeps its own.
  const signs = [/w/.test(axis) ? -1 : 1, /s/.test(axis) ? -1 : 1].map((sign) => sign * Number(ownUnit));
  const ordered = ([first, second]: Pair): Pair => (axis.startsWith("sw") ? [second, first] : [first, second]);
  return {
    inverse: (...given) =>
      orNowhere(() => converter.forward(ordered(given).map((value, i) => value * signs[i]) as Pair)),
    forward: (...given) =>
      orNowhere(() => ordered(converter.inverse<Pair>(given).map((value, i) => value / signs[i]) as Pair)),
    metres: isGeographic ? null : metres,
    isUpright: !CYLINDRICAL.test(projName) && !/[ws]/.test(axis),
    falseOrigin: [x0, y0],
    meridian: (meridian * 180) / Math.PI,
    // A map that is drawn from a sphere, as Web Mercator is, still takes its degrees from WGS 84.
    ellipsoid: a === b ? "+a=6378137 +rf=298.257223563" : `+a=${a} +b=${b}`,
  };
}
