// The core loads a field and builds its first plan in one step, which cannot yield. This file estimates that step's time.
import { hasAimed, limitOn, type Places, type Problem, valueAt } from "@wakeset/model";

/** Milliseconds for each node: in any problem, more if the routes have limits, and more again if sinks can fill up. */
const [PER_NODE, PER_LIMITED_NODE, PER_CAPPED_NODE] = [4e-4, 5e-3, 0.02];
/** Milliseconds for each pair or link that is found by distance, for a measured pair, and for a link that is only searched. */
const [PER_PAIR, PER_MEASURED_PAIR, PER_SEARCHED_LINK] = [1.5e-4, 2.5e-4, 3e-5];
/** How many times as long a pair takes if it is traced over ground or past walls, or if its sensor is aimed. */
const [OVER_GROUND, PAST_WALLS, IF_AIMED] = [20, 3, 8];
/** Pairs are counted between this many places of either kind. A field with fewer possible pairs than that is not counted. */
const [FEW, MANY] = [48, 4000];

/** About how many pairs of places are closer than the range of the second of them. */
function pairsWithin(from: Places | null, to: Places | null, rangeOf: (row: number) => number): number {
  if (!from || !to || from.x.length * to.x.length <= FEW * MANY) return 0;
  const [fromStep, toStep] = [Math.max(1, from.x.length / FEW), Math.max(1, to.x.length / MANY)];
  const rows = Int32Array.from({ length: Math.min(FEW, from.x.length) }, (_, at) => at * fromStep);
  let count = 0;
  for (let at = toStep / 2; at < to.x.length; at += toStep) {
    const other = Math.floor(at);
    const limit = rangeOf(other) ** 2;
    for (let i = 0; i < rows.length; i++) {
      const dx = from.x[rows[i]] - to.x[other];
      const dy = from.y[rows[i]] - to.y[other];
      const dz = from.z && to.z ? from.z[rows[i]] - to.z[other] : 0;
      if (dx * dx + dy * dy + dz * dz < limit) count++;
    }
  }
  return count * fromStep * toStep;
}

/** About how many pairs of sensor and target are in range by distance. 0 for a small field. */
export function pairsInRange({ sensors, targets, decayLimit }: Problem): number {
  const reachOf = (row: number): number =>
    Math.min(valueAt(sensors.range, row), decayLimit / valueAt(sensors.alpha, row));
  return pairsWithin(targets.places, sensors.places, reachOf);
}

function sensingTime(problem: Problem): number {
  const { detections, ground, walls } = problem;
  if (detections) return PER_MEASURED_PAIR * detections.sensor.length;
  const factor =
    (ground?.blocksSensing ? OVER_GROUND : 1) + (walls ? PAST_WALLS : 0) + (hasAimed(problem) ? IF_AIMED : 0);
  return PER_PAIR * factor * pairsInRange(problem);
}

function linkTime(problem: Problem): number {
  const { sensors, sinks, links, network, radioRange, ground, walls } = problem;
  if (links || sinks.count === 0) return PER_PAIR * (links?.length ?? 0);
  const isListed =
    ground?.blocksRadio ||
    walls?.blocksRadio.includes(1) ||
    network.sinkRange ||
    typeof sensors.radioRange !== "number";
  if (!isListed && !limitOn(problem)) return 0;
  const ofSinks = pairsWithin(sensors.places, sinks.places, (sink) => network.sinkRange?.[sink] ?? radioRange);
  const ofSensors =
    network.maxHops === 1
      ? 0
      : pairsWithin(sensors.places, sensors.places, (row) => valueAt(sensors.radioRange, row)) / 2;
  return (isListed ? PER_PAIR * (ground?.blocksRadio ? OVER_GROUND : 1) : PER_SEARCHED_LINK) * (ofSinks + ofSensors);
}

/** A rough estimate in milliseconds. It decides only which thread solves the problem, and never the result. */
export function longestStepOf(problem: Problem): number {
  const { sensors, targets, sinks, network } = problem;
  const nodeCount = sensors.count + sinks.count;
  const perNode = PER_NODE + (limitOn(problem) ? PER_LIMITED_NODE : 0) + (network.sinkCapacity ? PER_CAPPED_NODE : 0);
  // Small problems are solved by the thousand, so they are spared the counting.
  const isSmall = nodeCount * (nodeCount + targets.count) < (problem.ground ? 1e5 : 1e7);
  return perNode * nodeCount + (isSmall ? 0 : sensingTime(problem) + linkTime(problem));
}
