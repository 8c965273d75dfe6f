import { type Problem, valueAt } from "@wakeset/model";
import type { Prices } from "./prices";

/** A share such as 7 / 100 is not exact in binary, so the covered weight may fall short of it by this fraction. */
const ROUNDING = 1e-12;

/** The total weight of the targets that pass a test, in the weights' units. */
export function weightWhere(
  { targets }: Problem,
  weights: Pick<Prices, "cost">,
  counts: (row: number) => unknown,
): number {
  let total = 0;
  for (let row = 0; row < targets.count; row++) if (counts(row)) total += valueAt(weights.cost, row);
  return total;
}

/** The weight that `coverShare` lets a plan leave uncovered, in the weights' units. NaN if no share is asked. */
export function spareWeight(problem: Problem, weights: Prices): number {
  const { coverShare } = problem;
  if (coverShare === null) return NaN;
  if (coverShare === 1) return 0;
  const total = weightWhere(problem, weights, () => true);
  const wanted = coverShare * total * (1 - ROUNDING);
  return total - (weights.isWhole ? Math.ceil(wanted) : wanted);
}
