import type { Problem, Reason } from "@wakeset/model";
import { forEachPair, gainsFrom, liveSensors, needOf, TOLERANCE } from "./sensing";

export interface Prospect {
  /** Why no plan can cover the target, if none can. */
  reason?: Reason;
  bestGain: number;
}

/** What any plan could do for each of these targets. `routable` is asked about the sensors that see them, and may name more. */
export function prospectsOf(
  problem: Problem,
  targets: number[],
  routable: (sensors: number[]) => number[],
): Prospect[] {
  const [pairCount, fromAll] = [0, 1].map(() => new Float64Array(problem.targets.count));
  const isSeeing = new Uint8Array(problem.sensors.count);
  const seeing: number[] = [];
  forEachPair(problem, liveSensors(problem), targets, (sensor, target, gain) => {
    pairCount[target]++;
    fromAll[target] += gain;
    if (!isSeeing[sensor]) seeing.push(sensor);
    isSeeing[sensor] = 1;
  });
  const routed = routable(seeing).filter((sensor) => isSeeing[sensor]);
  const fromRoutable = routed.length === seeing.length ? fromAll : gainsFrom(problem, routed, targets);
  return targets.map((target) => {
    const enough = needOf(problem, target) - TOLERANCE;
    const bestGain = fromRoutable[target];
    if (bestGain >= enough) return { bestGain };
    return {
      bestGain,
      reason: pairCount[target] === 0 ? "out-of-range" : fromAll[target] < enough ? "too-weak" : "cut-off",
    };
  });
}
