import type { Problem, Reason } from "@wakeset/model";
import { forEachPair, liveSensors, needOf, TOLERANCE } from "./sensing";

export interface Prospect {
  /** Why no plan can cover the target, if none can. */
  reason?: Reason;
  bestGain: number;
}

/** What any plan could do for each of these targets. */
export function prospectsOf(problem: Problem, targets: number[], routable: number[]): Prospect[] {
  const hasRoute = new Uint8Array(problem.sensors.count);
  for (const sensor of routable) hasRoute[sensor] = 1;
  const [pairCount, fromAll, fromRoutable] = [0, 1, 2].map(() => new Float64Array(problem.targets.count));
  forEachPair(problem, liveSensors(problem), targets, (sensor, target, gain) => {
    pairCount[target]++;
    fromAll[target] += gain;
    if (hasRoute[sensor]) fromRoutable[target] += gain;
  });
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
