import { earthCentred, option } from "@wakeset/model";
import { type Converter, nameOf, type Projector, type System } from "../read/systems";
import type { Warn } from "../read/text";
import { type Definition, definitionOf, differingSuccessorOf } from "./lookup";
import { type Pair, type Projection, projectionOf } from "./projection";
import type { Shift } from "./table";

/** A plane whose lengths are further off than this share is converted. */
const MOST_DISTORTION = 0.005;
/** The user is told of a datum shift that may be further off than this, in metres. */
const HARMLESS_ERROR = 3;
/** And of a place that is this many degrees outside the area of its system. */
const FAR_OUTSIDE = 5;

function metresBetween(a: Pair, b: Pair): number {
  const { x, y, z } = earthCentred(Float64Array.of(a[0], b[0]), Float64Array.of(a[1], b[1]), null);
  return Math.hypot(x[0] - x[1], y[0] - y[1], z ? z[0] - z[1] : 0);
}

/** In degrees; 0 inside. An area may cross the date line. */
function distanceOutside([west, south, east, north]: number[], [lon, lat]: Pair): number {
  const [past, width] = [lon, east].map((side) => (side - west + 720) % 360);
  return Math.max(0, south - lat, lat - north, width > 0 && past > width ? Math.min(past - width, 360 - past) : 0);
}

function sizeOf([west, south, east, north]: Shift): number {
  return ((east - west + 360) % 360 || 360) * (north - south);
}

/** As PROJ does, it takes the most accurate of the shifts that hold at a place. The error also counts how far the others differ. */
function chooseShift(shifts: Shift[], { ellipsoid }: Projection, place: Pair): { shift: Projection; error: number } {
  const nearest = Math.min(...shifts.map((shift) => distanceOutside(shift, place)));
  const fitting = shifts
    .filter((shift) => distanceOutside(shift, place) === nearest)
    .sort((a, b) => a[4] - b[4] || sizeOf(a) - sizeOf(b));
  const [shift, ...others] = fitting.map((own) =>
    projectionOf(`+proj=longlat ${ellipsoid} +towgs84=${own.slice(5).join()}`),
  );
  const moved = shift.inverse(...place);
  const doubts = others.map((other, i) => metresBetween(moved, other.inverse(...place)) - fitting[i + 1][4]);
  return { shift, error: Math.max(fitting[0][4], ...doubts, nearest > 0 ? metresBetween(moved, place) : 0) };
}

/** Knows the systems of the table, and any that proj4 can read. It tells of every doubt. */
export function projectorWith(warn: Warn): Projector {
  const known = new Map<System, Definition>();
  const lookUp = (system: System): Definition => {
    known.set(system, known.get(system) ?? definitionOf(system));
    return known.get(system) as Definition;
  };
  const checkArea = (system: System, place: Pair): void => {
    const { area } = lookUp(system);
    const successor = differingSuccessorOf(system);
    if (successor)
      warn(
        `${system} is withdrawn, and GDAL reads it as ${successor}, which is defined otherwise. If that is meant, save the file under that code.`,
        { code: "assumed" },
      );
    if (area && distanceOutside(area, place) > FAR_OUTSIDE)
      warn(
        `The places lie near latitude ${Math.round(place[1])}, longitude ${Math.round(place[0])}, far from where ${nameOf(system)} is used. Check the system, and that x is the easting.`,
        { code: "suspicious-value" },
      );
  };
  const shiftAt = (system: System, place: Pair): Projection | null => {
    const { projection, shifts } = lookUp(system);
    if (!shifts || !Number.isFinite(place[0] + place[1])) return null;
    const { shift, error } =
      shifts.length > 0 ? chooseShift(shifts, projection, place) : { shift: null, error: Infinity };
    if (error > HARMLESS_ERROR)
      warn(
        shift
          ? `The datum shift from ${nameOf(system)} to WGS 84 may put places ${Math.ceil(error)} m off. For better, convert the file with its country's grid of shifts.`
          : `No datum shift from ${nameOf(system)} to WGS 84 is known, so places may be up to about 1,000 m off. Give ${option("crs")} a PROJ string with +towgs84.`,
        { code: "approximate" },
      );
    return shift;
  };
  return {
    convertsDegrees: true,
    isGeographic: (system) => lookUp(system).projection.metres === null,
    planeOf(system, at): { metres: number; isTrue: boolean } {
      const { metres, isUpright, inverse } = lookUp(system).projection;
      const here = at ? inverse(...at) : [NaN, NaN];
      if (!at || !Number.isFinite(here[0] + here[1])) return { metres: metres ?? 1, isTrue: isUpright };
      checkArea(system, here as Pair);
      const stretches = [inverse(at[0] + 1, at[1]), inverse(at[0], at[1] + 1)].map(
        (next) => metresBetween(here as Pair, next) / (metres ?? 1),
      );
      return {
        metres: metres ?? 1,
        isTrue: isUpright && stretches.every((stretch) => Math.abs(stretch - 1) <= MOST_DISTORTION),
      };
    },
    converter(system): Converter {
      const { projection } = lookUp(system);
      // One shift serves all places, lest two neighbours be pulled apart.
      let shift: Projection | null | undefined;
      return {
        toDegrees(x, y): Pair {
          const place = projection.inverse(x, y);
          if (shift === undefined) checkArea(system, place);
          if (shift === undefined) shift = shiftAt(system, place);
          return shift ? shift.inverse(...place) : place;
        },
        fromDegrees(lon, lat): Pair {
          if (shift === undefined) shift = shiftAt(system, [lon, lat]);
          return projection.forward(...(shift ? shift.forward(lon, lat) : ([lon, lat] as Pair)));
        },
      };
    },
  };
}
