import type { Algorithm } from "wakeset";
import type { Experiment, Setting } from "./experiments";
import { drawSample, marginOf, meanOf, solveAll } from "./sample";

export interface Result {
  panel: string;
  sweep: string;
  x: number;
  algorithm: Algorithm;
  /** Of awake sensors. For "exact" it is of the lower bound, which is the optimum where that is proved. */
  mean: number;
  margin: number;
  /** Of the draws: where it was proved optimal, and where it woke fewer or more than MVMFA. */
  proved: number;
  fewerThanMvmfa: number;
  moreThanMvmfa: number;
  unsolvable: number;
}

async function measurePoint(
  setting: Setting,
  algorithms: Algorithm[],
): Promise<Omit<Result, "panel" | "sweep" | "x">[]> {
  const { fields, unsolvable } = await drawSample(setting);
  const byMvmfa = await solveAll(fields, "mvmfa");
  const results = [];
  for (const algorithm of algorithms) {
    const plans = algorithm === "mvmfa" ? byMvmfa : await solveAll(fields, algorithm);
    const counts = plans.map(({ cost, lowerBound }) => (algorithm === "exact" ? (lowerBound ?? 0) : cost));
    results.push({
      algorithm,
      mean: Number(meanOf(counts).toFixed(3)),
      margin: Number(marginOf(counts).toFixed(3)),
      proved: plans.filter(({ status }) => status === "optimal").length,
      fewerThanMvmfa: counts.filter((count, draw) => count < byMvmfa[draw].cost).length,
      moreThanMvmfa: counts.filter((count, draw) => count > byMvmfa[draw].cost).length,
      unsolvable,
    });
  }
  return results;
}

export async function measure({ panel, algorithms, sweeps }: Experiment, onPoint: () => void): Promise<Result[]> {
  const results: Result[] = [];
  for (const { label, points } of sweeps) {
    // Side by side, so that one slow proof does not leave the other cores idle.
    const measured = await Promise.all(points.map(({ setting }) => measurePoint(setting, algorithms).finally(onPoint)));
    points.forEach(({ x }, index) =>
      results.push(...measured[index].map((result) => ({ panel, sweep: label, x, ...result }))),
    );
  }
  return results;
}
