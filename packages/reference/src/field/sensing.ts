import { type Problem, valueAt } from "@wakeset/model";
import { distance, type Point, pointAt, Space } from "./space";

/** A target is covered when its gains fall short of its need by no more than this. */
export const TOLERANCE = 1e-9;

const DEGREES = 180 / Math.PI;

export function rowsUpTo(count: number): number[] {
  return Array.from({ length: count }, (_, row) => row);
}

export function liveSensors({ sensors }: Problem): number[] {
  return rowsUpTo(sensors.count).filter((sensor) => valueAt(sensors.force, sensor) >= 0);
}

export function needOf({ targets }: Problem, target: number): number {
  return -Math.log1p(-valueAt(targets.epsilon, target));
}

/** The way from a sensor to a point, as so far east and so far north. */
function offsetOf({ sensors }: Problem, sensor: number, to: Point): [number, number] {
  const [dx, dy, dz] = pointAt(sensors.places, sensor).map((from, axis) => to[axis] - from);
  const globe = sensors.places?.globe;
  if (!globe) return [dx, dy];
  const lon = globe.lon[sensor] / DEGREES;
  const lat = globe.lat[sensor] / DEGREES;
  return [
    dy * Math.cos(lon) - dx * Math.sin(lon),
    dz * Math.cos(lat) - (dx * Math.cos(lon) + dy * Math.sin(lon)) * Math.sin(lat),
  ];
}

function isInView(problem: Problem, sensor: number, point: Point, away: number): boolean {
  const fov = valueAt(problem.sensors.fov, sensor);
  if (fov === 360) return true;
  const [east, north] = offsetOf(problem, sensor, point);
  if (Math.hypot(east, north) <= 1e-6 * away) return true;
  const turn = Math.abs(Math.atan2(east, north) * DEGREES - valueAt(problem.sensors.heading, sensor)) % 360;
  return Math.min(turn, 360 - turn) <= fov / 2 + 1e-7;
}

/** Calls back with every pair that counts among these sensors and targets. A certain detection's gain is infinite. */
export function forEachPair(
  problem: Problem,
  sensorRows: number[],
  targetRows: number[],
  visit: (sensor: number, target: number, gain: number) => void,
): void {
  const { sensors, targets, detections, decayLimit } = problem;
  if (detections) {
    const [isSensor, isTarget] = [new Set(sensorRows), new Set(targetRows)];
    detections.p.forEach((p, i) => {
      if (isSensor.has(detections.sensor[i]) && isTarget.has(detections.target[i]))
        visit(detections.sensor[i], detections.target[i], -Math.log1p(-p));
    });
    return;
  }
  if (sensorRows.length === 0 || targetRows.length === 0) return;
  const reaches = Float64Array.from(sensorRows, (sensor) =>
    Math.min(valueAt(sensors.range, sensor), decayLimit / valueAt(sensors.alpha, sensor)),
  );
  const space = new Space(
    targetRows,
    (target) => pointAt(targets.places, target),
    2 * reaches.slice().sort()[reaches.length >> 1],
  );
  sensorRows.forEach((sensor, index) => {
    const centre = pointAt(sensors.places, sensor);
    for (const cell of space.cellsAround(centre, reaches[index])) {
      for (const target of cell) {
        const point = pointAt(targets.places, target);
        const away = distance(centre, point);
        const decay = valueAt(sensors.alpha, sensor) * away;
        if (decay < decayLimit && away <= valueAt(sensors.range, sensor) && isInView(problem, sensor, point, away)) {
          visit(sensor, target, -Math.log(-Math.expm1(-decay)));
        }
      }
    }
  });
}

/** What each target gets from these sensors; 0 for the targets not listed. */
export function gainsFrom(problem: Problem, sensorRows: number[], targetRows: number[]): Float64Array {
  const gains = new Float64Array(problem.targets.count);
  forEachPair(problem, sensorRows, targetRows, (_, target, gain) => (gains[target] += gain));
  return gains;
}
