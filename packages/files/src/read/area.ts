import { areaOf, extentOf, LIMITS, option, reachOfPoints, readCurve, ScenarioError, showCount } from "@wakeset/model";
import type { Device } from "./catalogue";
import type { Part } from "./part";
import { outlineLength } from "./spacing";
import type { Values } from "./values";

/** Targets and sites to the length of a sensor's reach. Closer targets leave smaller gaps, and closer sites need fewer sensors. */
const [TARGETS_IN_REACH, SITES_IN_REACH] = [7, 4];
/** In an area that is small beside the reach, it is walls and corners that leave gaps. */
const [FEWEST_TARGETS, FEWEST_SITES] = [3000, 200];

function leastOf(own: Values | undefined, shared: unknown): number {
  const numbers = [...Array.from((own ?? []) as ArrayLike<unknown>), shared].filter((value) => Number(value) > 0);
  return numbers.length > 0 ? extentOf(Float64Array.from(numbers as number[]))[0] : Infinity;
}

interface Grids {
  sensorSpacing: number;
  targetSpacing: number;
  /** How far a sensor detects. */
  reach: number;
  /** The area, and a lower bound on its part that is further than the reach from any edge. */
  size: number;
  innerSize: number;
}

/** The spacings at which a plan for an outline's points covers nearly all of it. `stretch` is its own units to one of the scenario's. */
export function spacingsFor(
  { range, alpha, curve, pMin = 0.2 }: Record<string, unknown>,
  sensors: Record<string, Values> | undefined,
  devices: Device[],
  { polygons, values }: Part,
  stretch: number,
): Grids {
  const size = polygons.reduce((sum, rings) => sum + areaOf(rings, values.lon !== undefined), 0) / stretch ** 2;
  const shape = readCurve(curve);
  const steepest = Math.max(
    Number(alpha ?? 0),
    ...devices.map(({ keys }) => Number(keys.alpha ?? 0)),
    extentOf(Float64Array.from((sensors?.alpha ?? [0]) as number[]))[1] || 0,
  );
  const reach = Math.min(
    leastOf(sensors?.range, range),
    ...devices.map(({ keys }) => Number(keys.range ?? Infinity)),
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
    reach,
    size,
    innerSize: size - (reach * outlineLength(polygons, values.lon !== undefined)) / stretch,
  };
}

/** Refuses grids of sites and targets that would have too many pairs in range, before their points take any memory. */
export function checkPairs(name: string, { sensorSpacing, targetSpacing, reach, size, innerSize }: Grids): void {
  const pairsFor = (area: number): number => (area * Math.PI * reach ** 2) / (sensorSpacing * targetSpacing) ** 2;
  if (!(sensorSpacing > 0 && targetSpacing > 0 && pairsFor(innerSize) > LIMITS.pairs)) return;
  // The remedy aims at half the limit, which leaves room for rounding.
  const widening = ((2 * pairsFor(size)) / LIMITS.pairs) ** 0.25;
  const [sites, targets] = [sensorSpacing, targetSpacing].map((own) => Number((own * widening).toPrecision(2)));
  const wider = ` Or give wider spacings, as in ${option("sensorSpacing", sites)} ${option("targetSpacing", targets)}.`;
  throw new ScenarioError(
    `${name} would have about ${showCount(Number(pairsFor(size).toPrecision(2)))} pairs of site and target in range, and the limit is ${showCount(LIMITS.pairs)}. Split the area into parts.${sites <= reach ? wider : ""}`,
    { code: "too-large" },
  );
}
