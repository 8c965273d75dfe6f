import { type Steps, valueAt } from "@wakeset/model";
import type { Tables } from "../core/answer";
import type { Weights } from "./program";
import { forEach } from "./steps";

/** Targets with the same pairs and demand are covered together, so the first of them takes the weight of the others. */
export function* mergeTwins(
  tables: Tables,
  { cost, isWhole, slack }: Weights,
): Steps<{ tables: Tables; weights: Weights }> {
  const { targetRows, pairEnds, pairSensors, pairHeadings, pairShares } = tables;
  const demands = tables.demands.slice();
  const merged = new Float64Array(targetRows.length);
  const firstRows = new Map<string, number>();
  yield* forEach(targetRows.entries(), ([target, row]) => {
    const pairs = [pairSensors, pairHeadings, pairShares].map((column) =>
      column.subarray(pairEnds[target - 1] ?? 0, pairEnds[target]).join(),
    );
    const key = `${demands[target]} ${pairs.join(" ")}`;
    const first = firstRows.get(key) ?? row;
    firstRows.set(key, first);
    merged[first] += valueAt(cost, row);
    if (first !== row) demands[target] = 0;
  });
  return { tables: { ...tables, demands }, weights: { cost: merged, isWhole, slack } };
}
