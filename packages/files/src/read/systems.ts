import { ScenarioError, show } from "@wakeset/model";
import { horizontalPart, withTrueAuthority } from "../systems/names";

/** "EPSG:32632", or a PROJ string or well-known text. */
export type System = string;

export const WGS84: System = "EPSG:4326";

/** Between a system and WGS 84. */
export interface Converter {
  toDegrees(x: number, y: number): [number, number];
  fromDegrees(lon: number, lat: number): [number, number];
}

/** What is known of coordinate systems. */
export interface Projector {
  /** False where degrees on another datum are better left as they are than refused. */
  convertsDegrees: boolean;
  isGeographic(system: System): boolean;
  /** The metres in its unit, where they are known, and whether its x and y are true lengths around a place. */
  planeOf(system: System, at?: [number, number]): { metres?: number; isTrue: boolean };
  converter(system: System): Converter;
}

/** Asks `loadScenario` to try again with the table of systems. */
export class NeedsProjector extends ScenarioError {
  constructor(system: System) {
    super(`Places in ${show(system)} must be converted, which readScenario cannot do. Call loadScenario instead.`, {
      code: "unsupported",
    });
  }
}

const MERCATOR = /^EPSG:(3857|3785|900913|102100|102113|3395|4087|32662)$/;
const UTM = /^EPSG:32[67]([0-5]\d|60)$/;
/** These are within a metre or two of WGS 84. */
const LIKE_WGS84 = /^EPSG:(4326|4979|4258|4269|4283)$/;

/** Knows WGS 84 and its UTM zones. It judges any other system by its name if it `guesses`, and else asks for the table. */
export function plainProjector(guesses: boolean): Projector {
  const need = (system: System, isKnown: boolean): void => {
    if (!isKnown) throw new NeedsProjector(system);
  };
  return {
    convertsDegrees: !guesses,
    isGeographic(system): boolean {
      need(system, guesses || system === WGS84 || UTM.test(system));
      return /^EPSG:4(?!087)[0-3]\d\d$|^EPSG:4(?!647)[6-8]\d\d$|\+proj=(longlat|latlong)|^GEOG/.test(system);
    },
    planeOf(system, [easting] = [5e5, 0]): { metres?: number; isTrue: boolean } {
      // Far from its meridian, a zone is not to scale.
      need(system, guesses || (UTM.test(system) && Math.abs(easting - 5e5) < 5e5));
      return UTM.test(system) ? { metres: 1, isTrue: true } : { isTrue: !MERCATOR.test(system) };
    },
    converter(system): Converter {
      need(system, system === WGS84);
      return { toDegrees: (...place) => place, fromDegrees: (...place) => place };
    },
  };
}

/** Null for a plane of no known system. */
export function systemNamed(given: string | undefined): System | null {
  const name = given && horizontalPart(given);
  if (name === undefined || /^\s*(LOCAL_CS|ENGCRS)\[/.test(name)) return null;
  if (/^\s*(\+|[A-Z_]+\[)/.test(name)) return name.trim();
  if (/^(local|none|plane)$|undefined|unknown/i.test(name.trim())) return null;
  if (/CRS:?8[34]$/i.test(name)) return WGS84;
  const code = /(?:^|[:/])(\d{4,6})\s*$/.exec(name)?.[1];
  return code === undefined ? name : LIKE_WGS84.test(`EPSG:${code}`) ? WGS84 : `EPSG:${code}`;
}

export function nameOf(system: System): string {
  return system === WGS84
    ? "WGS 84"
    : /^EPSG:\d+$/.test(system)
      ? withTrueAuthority(system)
      : show(/^\w+\["([^"]*)"/.exec(system)?.[1] ?? system);
}

/** As in "17N", "17 south" or "33T". A bare S may be the south or a latitude band in the north, so it is null at a northing that fits both. */
export function systemOfZone(zone: string, northing: number): System | null {
  const [, number, letters] = /^(\d{1,2})\s*(north|south|[c-x])?$/i.exec(zone) ?? [];
  if (!letters || !(Number(number) >= 1 && Number(number) <= 60)) return null;
  if (/^s$/i.test(letters) && northing > 3.54e6 && northing < 4.44e6) return null;
  return `EPSG:${(/^(south|s|[c-m])$/i.test(letters) ? 32700 : 32600) + Number(number)}`;
}
