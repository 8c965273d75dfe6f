import { areaOf, extentOf, option, reachOfPoints, readCurve, ScenarioError } from "@wakeset/model";
import type { Part } from "./part";
import type { Values } from "./values";

/** Targets and sites to the length of a sensor's reach. Closer targets leave smaller gaps, and closer sites need fewer sensors. */
const [TARGETS_IN_REACH, SITES_IN_REACH] = [7, 4];
/** In an area that is small beside the reach, it is walls and corners that leave gaps. */
const [FEWEST_TARGETS, FEWEST_SITES] = [3000, 200];

function leastOf(own: Values | undefined, shared: unknown): number {
  const numbers = [...Array.from((own ?? []) as ArrayLike<unknown>), shared].filter((value) => Number(value) > 0);
  return numbers.length > 0 ? extentOf(Float64Array.from(numbers as number[]))[0] : Infinity;
}

/** The spacings at which a plan for an outline's points covers nearly all of it. `stretch` is its own units to one of the scenario's. */
export function spacingsFor(
  { range, alpha, curve, pMin = 0.2 }: Record<string, unknown>,
  sensors: Record<string, Values> | undefined,
  { polygons, values }: Part,
  stretch: number,
): { sensorSpacing: number; targetSpacing: number } {
  const size = polygons.reduce((sum, rings) => sum + areaOf(rings, values.lon !== undefined), 0) / stretch ** 2;
  const shape = readCurve(curve);
  const steepest = Math.max(
    Number(alpha ?? 0),
    extentOf(Float64Array.from((sensors?.alpha ?? [0]) as number[]))[1] || 0,
  );
  const reach = Math.min(
    leastOf(sensors?.range, range),
    typeof shape === "string" ? -Math.log(Number(pMin)) / steepest : reachOfPoints(shape, Number(pMin)),
  );
  if (!(reach > 0 && reach < Infinity))
    throw new ScenarioError(
      `The points of an area are spaced by how far a sensor detects. Give that distance, as in ${option("range", 100)}.`,
      { code: "missing" },
    );
  return {
    sensorSpacing: Math.min(reach / SITES_IN_REACH, Math.sqrt(size / FEWEST_SITES)),
    targetSpacing: Math.min(reach / TARGETS_IN_REACH, Math.sqrt(size / FEWEST_TARGETS)),
  };
}
