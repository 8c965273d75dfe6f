import { type Column, type Places, type Problem, valueAt } from "@wakeset/model";
import type { Request } from "../../core/request";

/** Discs with more pairs than this, which would take about 1 GB, are solved through coarser tables. */
const MOST_DISC_PAIRS = 20_000_000;
/** Pairs are counted between this many places of either kind. A field with fewer possible pairs than that is not counted. */
const [FEW, MANY] = [48, 4000];

/** About how many pairs of places are closer than the range of the second of them. */
function pairsWithin(from: Places | null, to: Places | null, range: Column): number {
  if (!from || !to || from.x.length * to.x.length <= FEW * MANY) return 0;
  const [fromStep, toStep] = [Math.max(1, from.x.length / FEW), Math.max(1, to.x.length / MANY)];
  const rows = Int32Array.from({ length: Math.min(FEW, from.x.length) }, (_, at) => at * fromStep);
  let count = 0;
  for (let at = toStep / 2; at < to.x.length; at += toStep) {
    const other = Math.floor(at);
    const limit = valueAt(range, other) ** 2;
    for (let i = 0; i < rows.length; i++) {
      const dx = from.x[rows[i]] - to.x[other];
      const dy = from.y[rows[i]] - to.y[other];
      const dz = from.z && to.z ? from.z[rows[i]] - to.z[other] : 0;
      if (dx * dx + dy * dy + dz * dz < limit) count++;
    }
  }
  return count * fromStep * toStep;
}

function isAll(column: Column, value: number): boolean {
  return typeof column === "number" ? column === value : column.every((own) => own === value);
}

/**
 * Whether the problem is a plain cover by discs with too many pairs to write out. Sensors whose detection fades are left
 * to the core: their rows cannot be merged, and thinning alone makes the plan dearer and the gap wider.
 */
export function isDenseWithDiscs(problem: Problem, request: Request): boolean {
  const { sensors, targets, sinks, detections, walls, ground } = problem;
  const { algorithm, isQuestion, start, mostPairs = MOST_DISC_PAIRS } = request;
  if (algorithm === "mvmfa" || isQuestion || start || sinks.count > 0 || (detections ?? walls ?? ground)) return false;
  if (sensors.count * targets.count <= mostPairs || !isAll(sensors.alpha, 0) || !isAll(sensors.followsCurve, 0))
    return false;
  return (
    isAll(sensors.fov, 360) &&
    isAll(sensors.force, 0) &&
    pairsWithin(targets.places, sensors.places, sensors.range) > mostPairs
  );
}
