import type { Shading } from "@wakeset/files";
import {
  areaOf,
  asGiven,
  earthCentred,
  extentOf,
  forEachGridPoint,
  groundAt,
  standOn,
  type Places,
  type Plan,
  type Problem,
  type Scenario,
  validate,
  withPlane,
} from "@wakeset/model";
import { aimedAs, checkRoles, gainsFrom, rowsUpTo } from "@wakeset/reference";

/** The finer grid has this many points for each target, within these limits. */
const FINER = 6;
const [FEWEST_POINTS, MOST_POINTS] = [5000, 60_000];

/** The share of an area that counts as all of it. */
export const NEARLY_ALL = 0.99;

/** The sensing sensors' rows, in the problem as the plan aims it. */
export function asPlanned(problem: Problem, plan: Pick<Plan, "active">): { aimed: Problem; sensing: number[] } {
  const awake = checkRoles(problem, plan, () => undefined);
  return { aimed: aimedAs(problem, awake, () => undefined), sensing: awake.sensingRows() };
}

/** An outline has no heights, so each point takes the mean of the targets in the smallest square around it that holds any. */
function heightsAt(x: Float64Array, y: Float64Array, targets: Places | null): Float64Array | null {
  const [across, down, up] = targets?.globe
    ? [targets.globe.lon, targets.globe.lat, targets.globe.height]
    : [targets?.x, targets?.y, targets?.z];
  if (!across || !down || !up?.length) return null;
  const [[left, right], [bottom, top]] = [x, y].map((values) => [
    values.reduce((a, b) => Math.min(a, b), Infinity),
    values.reduce((a, b) => Math.max(a, b), -Infinity),
  ]);
  const heights = new Float64Array(x.length);
  for (let side = 1; side <= Math.max(1, 2 * Math.sqrt(up.length)); side *= 2) {
    const step = (value: number, low: number, high: number): number =>
      Math.max(0, Math.min(side - 1, Math.floor((side * (value - low)) / (high - low)) || 0));
    const squareOf = (east: number, north: number): number => side * step(north, bottom, top) + step(east, left, right);
    const [sums, counts] = [0, 1].map(() => new Float64Array(side * side));
    up.forEach((height, row) => {
      sums[squareOf(across[row], down[row])] += height;
      counts[squareOf(across[row], down[row])]++;
    });
    x.forEach((east, point) => {
      const square = squareOf(east, y[point]);
      if (counts[square] > 0) heights[point] = sums[square] / counts[square];
    });
  }
  return heights;
}

/** West, south, east and north of the walls and all places. */
function boxOf({ chains, sensors, targets }: Problem): number[] {
  const all = [...chains, sensors.places ?? [], targets.places ?? []].flat().filter(({ x }) => x.length > 0);
  const [[west, east], [south, north]] = (["x", "y"] as const).map((axis) =>
    extentOf(Float64Array.from(all.flatMap((places) => extentOf(asGiven(places)[axis])))),
  );
  return [west, south, east, north];
}

/** The probability of detection over the scenario's areas, or else over its ground or among its walls. With none of them it is null, unless `always`. `coarseness` multiplies the spacing. */
export function shadingOf(problem: Problem, plan: Plan, always = false, coarseness = 1): Shading | null {
  const isGeographic = Boolean(problem.sensors.places?.globe);
  const { ground } = problem;
  const outlines = problem.areas.map((rings) => rings.map(asGiven));
  const [west, south, east, north] = ground?.box ?? (always || problem.chains.length > 0 ? boxOf(problem) : []);
  const whole = [[{ x: Float64Array.of(west, east, east, west), y: Float64Array.of(south, south, north, north) }]];
  const areas = outlines.length === 0 && west !== undefined && problem.targets.count > 0 ? whole : outlines;
  const size = areas.reduce((sum, rings) => sum + areaOf(rings, isGeographic), 0);
  if (!(size > 0) || problem.detections) return null;
  const spacing =
    coarseness *
    Math.sqrt(
      size /
        Math.min(
          MOST_POINTS,
          Math.max(west === undefined ? FEWEST_POINTS : MOST_POINTS / 2, FINER * problem.targets.count),
        ),
    );
  const [across, down]: number[][] = [[], []];
  const hasGround = (x: number, y: number): boolean => !ground || !Number.isNaN(groundAt(ground, x, y)[2]);
  const ends = areas.map((rings) => {
    forEachGridPoint(rings, spacing, isGeographic, (x, y) => void (hasGround(x, y) && (across.push(x), down.push(y))));
    return across.length;
  });
  const [x, y] = [across, down].map((values) => Float64Array.from(values));
  const z = ground ? null : heightsAt(x, y, problem.targets.places);
  const flat = isGeographic ? earthCentred(x, y, z) : { x, y, z, globe: null };
  const places: Places = withPlane(problem, ground ? standOn(ground, flat, ground.targetHeight) : flat);
  const { aimed, sensing } = asPlanned(problem, plan);
  const gains = gainsFrom(
    { ...aimed, targets: { ...aimed.targets, count: x.length, places } },
    sensing,
    rowsUpTo(x.length),
  );
  const required = plan.targets.reduce((least, target) => Math.min(least, target.required), 1);
  return { places, spacing, ends, required, probability: gains.map((gain) => -Math.expm1(-gain)) };
}

/** The share of the points that reach ε. */
export function shareOf({ probability, required }: Pick<Shading, "probability" | "required">): number {
  return probability.filter((p) => p >= required - 1e-9).length / probability.length;
}

/** Rounded down, so that 100% means all. */
export function percentage(share: number): string {
  return `${Math.floor(1000 * share + 1e-9) / 10}%`;
}

/** What a plan detects at the points of a fine grid. */
export interface Coverage {
  /** Longitude and latitude, where the scenario is in degrees. */
  x: Float64Array;
  y: Float64Array;
  probability: Float64Array;
  /** Of the ground, in metres. */
  elevation: Float64Array | null;
  /** Between neighbouring points, in the scenario's unit. */
  spacing: number;
  /** The least that any target needs. */
  required: number;
}

/** Over the scenario's areas, or else the whole field, with walls and ground in the way. Null where distance does not decide. */
export function coverageOf(scenario: Scenario, plan: Plan): Coverage | null {
  const problem = validate(scenario);
  const shading = shadingOf(problem, plan, true);
  if (!shading) return null;
  const { places, ends: _, ...rest } = shading;
  const { x, y } = asGiven(places);
  const { ground } = problem;
  return { ...rest, x, y, elevation: ground && x.map((east, point) => groundAt(ground, east, y[point])[2]) };
}
