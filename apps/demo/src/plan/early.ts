import type { Orders, Plan } from "@wakeset/library";
import { activeAfter } from "@wakeset/library/page";
import type { Site } from "../site/site";

/** What is known of a plan from the one before it and the orders. That leaves the targets' probabilities, which are NaN. */
export function planAfter(site: Site, before: Plan, orders: Orders): Plan {
  const target = { id: "", covered: true, probability: NaN, required: NaN };
  const targets = new Array<Plan["targets"][number]>(site.count("target")).fill(target);
  const regained = new Set(orders.regained);
  const missed = [...before.targets.filter(({ covered }) => !covered).map(({ id }) => id), ...orders.lost]
    .filter((id) => !regained.has(id))
    .map((id) => site.rowOf("target", id))
    .filter((row) => row >= 0);
  for (const row of missed) targets[row] = { ...target, covered: false };
  const status = missed.length > 0 ? "infeasible" : "feasible";
  const active = activeAfter(before.active, orders);
  return { version: 1, algorithm: before.algorithm, status, cost: orders.cost, lowerBound: null, active, targets };
}
