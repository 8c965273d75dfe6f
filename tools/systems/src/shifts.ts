import type { Shift } from "@wakeset/files/systems/table";
import { AREA, type Area, inBaseUnit, type Query, withArea } from "./database";

const WGS84 = "EPSG:6326";
const ARC_SECONDS = (180 * 3600) / Math.PI;
/** Stands for an accuracy that is not stated, in metres. */
const UNSTATED_ACCURACY = 99;
/** A datum that is this near to WGS 84, in metres, serves as well to shift to. */
const NEAR = 2.5;

interface Step extends Area {
  from: string;
  to: string;
  accuracy: number;
  /** Three translations in metres, three rotations of the position vector in radians, and a difference of scale. */
  helmert: number[];
}

const datumOf = (end: string): string =>
  `(select datum_auth_name || ':' || datum_code from geodetic_crs where auth_name = ${end}_crs_auth_name and code = ${end}_crs_code)`;

/** Each of EPSG's Helmert transformations, in both directions. One about a pivot becomes one about the earth's centre. */
function stepsIn(query: Query): Step[] {
  const terms = { t: "translation", r: "rotation", p: "pivot" };
  const values = Object.entries(terms).flatMap(([letter, unit]) =>
    ["x", "y", "z"].map((axis) => `${inBaseUnit(letter + axis, `${unit}_uom`)} ${letter}${axis}`),
  );
  type Row = Omit<Step, "helmert"> &
    Record<`${"t" | "r" | "p"}${"x" | "y" | "z"}` | "scale", number> & { method: string };
  return query<Row>(
    `select ${datumOf("source")} "from", ${datumOf("target")} "to", coalesce(accuracy, ${UNSTATED_ACCURACY}) accuracy,
       method_name method, ${values.join()}, ${inBaseUnit("scale_difference", "scale_difference_uom")} scale, ${AREA}
     from helmert_transformation h ${withArea("helmert_transformation", "h")}
     where not h.deprecated and h.auth_name = 'EPSG' and method_name not like '%full matrix%' and not exists (select 1 from supersession
       where superseded_table_name = 'helmert_transformation' and superseded_code = h.code and replacement_table_name = 'helmert_transformation' and same_source_target_crs)
     order by h.code`,
  ).flatMap(({ method, tx, ty, tz, px, py, pz, scale, ...step }) => {
    const [rx, ry, rz] = [step.rx, step.ry, step.rz].map((turn) => (/Coordinate Frame|CF/.test(method) ? -turn : turn));
    const moved = [scale * px - rz * py + ry * pz, rz * px + scale * py - rx * pz, -ry * px + rx * py + scale * pz];
    const helmert = [tx - moved[0], ty - moved[1], tz - moved[2], rx, ry, rz, scale];
    return [
      { ...step, helmert },
      { ...step, from: step.to, to: step.from, helmert: helmert.map((term) => -term) },
    ];
  });
}

function overlap(a: Area, b: Area): boolean {
  return (
    a.south <= b.north &&
    b.south <= a.north &&
    (a.west > a.east || b.west > b.east || (a.west <= b.east && b.west <= a.east))
  );
}

function isSlight({ helmert }: Step): boolean {
  return helmert.every((term, i) => Math.abs(term) * (i < 3 ? 1 : 6.4e6) < NEAR);
}

/** The terms are small, so those of two steps add up. */
function chained(first: Step, second: Step): Step {
  return {
    ...first,
    accuracy: first.accuracy + second.accuracy,
    helmert: first.helmert.map((term, i) => term + second.helmert[i]),
  };
}

function asShift({ west, south, east, north, accuracy, helmert }: Step): Shift {
  const terms = helmert.map((term, i) => (i < 3 ? term : term * (i < 6 ? ARC_SECONDS : 1e6)));
  return [west, south, east, north, accuracy, ...terms].map((value) => Number(value.toFixed(4)));
}

/** Returns what lists a datum's shifts to WGS 84: direct ones, and ones by way of another datum. */
export function shiftFinder(query: Query): (datum: string) => Shift[] {
  const steps = stepsIn(query);
  const direct = (datum: string): Step[] => steps.filter(({ from, to }) => from === datum && to === WGS84);
  // A datum that differs from another only in its longitudes has that one's shifts. The projection applies a prime
  // meridian. Any other offset, such as the 10.4 seconds of Tokyo 1892, is a further rotation about the earth's axis.
  const rotations = new Map(
    query<{ from: string; to: string; turn: number }>(
      `select ${datumOf("source")} "from", ${datumOf("target")} "to", ${inBaseUnit("param1_value", "param1_uom")} *
         (select prime_meridian_code = 8901 from geodetic_datum where auth_name || ':' || code = ${datumOf("source")}) turn
       from other_transformation where method_code = 9601 and not deprecated`,
    ).map(({ from, ...rotation }) => [from, rotation]),
  );
  return (given) => {
    if (given === WGS84) return [[-180, -90, 180, 90, 0, 0, 0, 0, 0, 0, 0, 0]];
    const { to: datum, turn } = rotations.get(given) ?? { to: given, turn: 0 };
    const own = [...new Set([given, datum])].flatMap(direct);
    const indirect = steps
      .filter((step) => step.from === datum && step.to !== WGS84 && !own.some((other) => overlap(step, other)))
      .flatMap((step) => {
        const [onward] = direct(step.to)
          .filter((next) => overlap(step, next))
          .sort((a, b) => a.accuracy - b.accuracy);
        return onward ? [chained(step, onward)] : [];
      });
    // Of many that all change next to nothing, one is enough.
    const all = [...own, ...indirect].map((step) =>
      step.from === given ? step : { ...step, helmert: step.helmert.map((term, i) => (i === 5 ? term + turn : term)) },
    );
    return (
      all.length > 0 && all.every(isSlight) ? [{ ...all[0], west: -180, south: -90, east: 180, north: 90 }] : all
    ).map(asShift);
  };
}
