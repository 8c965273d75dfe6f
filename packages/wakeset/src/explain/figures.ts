// Figures of a plan that both its summary and its report give.
import { asksOnlyForSinks, type Plan, type Problem, valueAt } from "@wakeset/model";
import { rowsUpTo } from "@wakeset/reference";
import { figure } from "./words";

/** The weight of the targets that a plan covers, and of all of them. */
export function weightsOf(
  { targets }: Problem,
  plan: Pick<Plan, "targets">,
): { covered: number; total: number; isEven: boolean } {
  const weights = { covered: 0, total: 0, isEven: true };
  plan.targets.forEach(({ covered }, row) => {
    const weight = valueAt(targets.weight, row);
    weights.total += weight;
    if (covered) weights.covered += weight;
    if (weight !== valueAt(targets.weight, 0)) weights.isEven = false;
  });
  return weights;
}

/** Of a table of nodes: the ids of those that no plan serves. */
export function leftOutOf(problem: Problem): string[] {
  const { count, force, ids } = problem.sensors;
  return asksOnlyForSinks(problem)
    ? rowsUpTo(count).flatMap((row) => (valueAt(force, row) < 0 ? ids.at(row) : []))
    : [];
}

/** For each sensor of a plan, how many others' routes pass it; and the hops of the longest route. */
export function forwardedBy({ active }: Pick<Plan, "active">): { carried: Int32Array; longest: number } {
  const indexOf = new Map(active.map(({ id }, index) => [id, index]));
  const parent = Int32Array.from(active, ({ next }) => indexOf.get(next ?? "") ?? -1);
  const [waiting, carried, hops] = [0, 1, 2].map(() => new Int32Array(active.length));
  for (const index of parent) if (index >= 0) waiting[index]++;
  // From the leaves toward the sinks.
  const order = rowsUpTo(active.length).filter((index) => waiting[index] === 0);
  for (const index of order) {
    if (parent[index] < 0) continue;
    carried[parent[index]] += carried[index] + 1;
    hops[parent[index]] = Math.max(hops[parent[index]], hops[index] + 1);
    if (--waiting[parent[index]] === 0) order.push(parent[index]);
  }
  return { carried, longest: 1 + hops.reduce((most, count) => Math.max(most, count), 0) };
}

/** The share that `coverShare` asks for, as it was typed. */
export function askedShare({ coverShare }: Problem): string {
  return `${figure(100 * (coverShare ?? 1))}%`;
}
