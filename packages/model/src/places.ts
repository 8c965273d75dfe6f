import { ScenarioError } from "./errors";
import type { Places } from "./problem";
import type { Rows } from "./rows";

const RADIANS = Math.PI / 180;
/** The WGS 84 ellipsoid. */
const EQUATOR_RADIUS = 6378137;
const ECCENTRICITY_SQUARED = 6.69437999014e-3;

/** The straight line between two such places is within 0.002% of the geodesic up to 100 km, poles and date line included. */
export function earthCentred(lon: Float64Array, lat: Float64Array, height: Float64Array | null): Places {
  const [x, y, z] = [0, 1, 2].map(() => new Float64Array(lon.length));
  for (let row = 0; row < lon.length; row++) {
    const sine = Math.sin(lat[row] * RADIANS);
    const normal = EQUATOR_RADIUS / Math.sqrt(1 - ECCENTRICITY_SQUARED * sine * sine);
    const up = height ? height[row] : 0;
    const fromAxis = (normal + up) * Math.cos(lat[row] * RADIANS);
    x[row] = fromAxis * Math.cos(lon[row] * RADIANS);
    y[row] = fromAxis * Math.sin(lon[row] * RADIANS);
    z[row] = (normal * (1 - ECCENTRICITY_SQUARED) + up) * sine;
  }
  return { x, y, z, globe: { lon, lat, height } };
}

function isGeographic(groups: Rows[]): boolean {
  const onPlane = groups.find((rows) => rows.has("x") || rows.has("y"));
  const onGlobe = groups.find((rows) => rows.has("lon") || rows.has("lat"));
  if (onPlane && onGlobe) {
    const firstRow = (rows: Rows, a: string, b: string): number =>
      Array.from(rows.values(rows.has(a) ? a : b) ?? []).findIndex((value) => value !== undefined && value !== null);
    const row = firstRow(onGlobe, "lon", "lat");
    throw new ScenarioError(
      `${onPlane.place(firstRow(onPlane, "x", "y"))} has x and y, but ${onGlobe.place(row)} has lon and lat. Use one kind of place throughout.`,
      { code: "conflict", path: [onGlobe.key, row] },
    );
  }
  return onGlobe !== undefined;
}

/** The places of each group. Where they are not needed they are kept, for pictures, only if all are there. */
export function readPlaces(groups: Rows[], needed: boolean[]): (Places | null)[] {
  const geographic = isGeographic(groups);
  const hasHeight = groups.some((rows) => rows.has("z"));
  const [across, down] = geographic ? (["lon", "lat"] as const) : (["x", "y"] as const);
  return groups.map((rows, index) => {
    if (!needed[index] && rows.count > 0 && !rows.has(across)) return null;
    const fallback = needed[index] ? undefined : NaN;
    const x = rows.numbers(across, fallback);
    const y = rows.numbers(down, fallback);
    if (!needed[index] && (x.includes(NaN) || y.includes(NaN))) return null;
    const z = hasHeight ? rows.numbers("z", 0) : null;
    return geographic ? earthCentred(x, y, z) : { x, y, z, globe: null };
  });
}

/** In the scenario's own coordinates: longitude and latitude on the globe. */
export function asGiven({ x, y, globe }: Places): { x: Float64Array; y: Float64Array } {
  return globe ? { x: globe.lon, y: globe.lat } : { x, y };
}
