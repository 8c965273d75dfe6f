import { earthCentred, type Places, type Problem, stepsFor, valueAt } from "@wakeset/model";
import { type Entry, positionOf } from "./entries";

/** The probability of detection at the points of a grid over the scenario's areas. */
export interface Shading {
  places: Places;
  probability: Float64Array;
  /** The least that any target needs. */
  required: number;
  /** Between neighbouring points. */
  spacing: number;
  /** For each of the scenario's areas, the position after its last point. */
  ends: number[];
}

/** With more sensing sensors than this, their ranges would only hide the map. */
export const MOST_VIEWS = 400;
const ARC_STEP = 10;

/** The outline of what a sensing sensor could see if no wall stood in the way, or null where distance does not decide. */
export function viewOf({ sensors, detections, decayLimit }: Problem, entry: Entry): Places | null {
  const reach = Math.min(valueAt(sensors.range, entry.row), decayLimit / valueAt(sensors.alpha, entry.row));
  if (entry.role !== "sense" || detections || !(reach < 1e6)) return null;
  const [x, y] = positionOf(entry);
  const fov = valueAt(sensors.fov, entry.row);
  const heading = fov < 360 ? (entry.heading ?? valueAt(sensors.heading, entry.row)) : 0;
  const [east, north] = stepsFor(reach, sensors.places?.globe ? y : null);
  const steps = Math.ceil(fov / ARC_STEP);
  // Anticlockwise, as GeoJSON wants its outlines.
  const arc = Array.from(
    { length: steps + 1 },
    (_, step) => ((heading + fov / 2 - (fov * step) / steps) * Math.PI) / 180,
  );
  const points = arc.map((angle) => [x + east * Math.sin(angle), y + north * Math.cos(angle)]);
  const ring = fov < 360 ? [[x, y], ...points, [x, y]] : [...points.slice(0, -1), points[0]];
  const [across, down] = [0, 1].map((axis) => Float64Array.from(ring, (point) => point[axis]));
  return sensors.places?.globe ? earthCentred(across, down, null) : { x: across, y: down, z: null, globe: null };
}

export function coordinatesOf({ x, y, globe }: Places): number[][] {
  return Array.from(globe?.lon ?? x, (across, i) => [across, (globe?.lat ?? y)[i]]);
}
