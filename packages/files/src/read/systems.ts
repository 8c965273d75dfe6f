import { ScenarioError, show } from "@wakeset/model";

/** "EPSG:32632", or a PROJ string or well-known text. */
export type System = string;

export const WGS84: System = "EPSG:4326";

/** What proj4 gives. It is loaded only for a file that needs it. */
export interface Projector {
  /** From a system to longitude and latitude. */
  toDegrees(system: System): (x: number, y: number) => [number, number];
  /** Null for a system of degrees. `isTrue` is false where its unit is no length on the ground, as in Web Mercator. */
  planeOf(system: System): { metres: number; isTrue: boolean } | null;
}

/** Asks `loadScenario` to try again with a projector. */
export class NeedsProjector extends ScenarioError {
  constructor(system: System) {
    super(`Places in ${show(system)} must be converted, which readScenario cannot do. Call loadScenario instead.`);
  }
}

const MERCATOR = /^EPSG:(3857|3785|900913|102100|102113|3395|4087|32662)$/;
const UTM = /^EPSG:32[67]\d\d$/;
/** These are within a metre or two of WGS 84. */
const LIKE_WGS84 = /^EPSG:(4326|4979|4258|4269|4283)$/;

/** Null for a plane of no known system. */
export function systemNamed(name: string | undefined): System | null {
  if (name === undefined || /^(local|none|plane)$|undefined|unknown/i.test(name.trim())) return null;
  if (/^\s*(\+|[A-Z_]+\[)/.test(name)) return name.trim();
  if (/CRS:?8[34]$/i.test(name)) return WGS84;
  const code = /(?:^|[:/])(\d{4,6})\s*$/.exec(name)?.[1];
  return code === undefined ? name : LIKE_WGS84.test(`EPSG:${code}`) ? WGS84 : `EPSG:${code}`;
}

export function isGeographic(system: System | null): boolean {
  return system !== null && /^EPSG:4(?!087)[0-8]\d\d$|\+proj=(longlat|latlong)|^GEOG/.test(system);
}

/** Whether a plane's x and y can serve as they are. Without a projector, only the known exceptions are found. */
export function isTruePlane(system: System, projector: Projector | null): boolean {
  return !MERCATOR.test(system) && (projector?.planeOf(system)?.isTrue ?? !projector);
}

export function isUtm(system: System): boolean {
  return UTM.test(system);
}

/** As in "17N", "17 south" or "33T". A bare S may be the south or a latitude band in the north, so it is null at a northing that fits both. */
export function systemOfZone(zone: string, northing: number): System | null {
  const [, number, letters] = /^(\d{1,2})\s*(north|south|[c-x])?$/i.exec(zone) ?? [];
  if (!letters || !(Number(number) >= 1 && Number(number) <= 60)) return null;
  if (/^s$/i.test(letters) && northing > 3.54e6 && northing < 4.44e6) return null;
  return `EPSG:${(/^(south|s|[c-m])$/i.test(letters) ? 32700 : 32600) + Number(number)}`;
}
