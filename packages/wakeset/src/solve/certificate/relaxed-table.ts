// A lemma for a covering problem from the bound on a relaxed table, which has only some of its rows and candidates.
import { Entry, LemmaKind } from "@wakeset/core/wire";
import { valueAt } from "@wakeset/model";
import { Prices } from "../../base/prices";
import type { Logged, TableEvidence } from "../../core/evidence";

/** Rows whose prices are below this share of the mean are left out. Each has thousands of candidates to check. */
const NEGLIGIBLE = 0.1;

function sumOf(prices: Map<number, number>): number {
  return [...prices.values()].reduce((sum, price) => sum + price, 0);
}

/**
 * A column of the table stands for many candidates. If its rows are together priced above its cost, the bound falls
 * once for each of them. So the prices are first cut until no candidate is overloaded, and then raised where there is slack.
 */
function fitPrices({ costs, candidatesOf }: TableEvidence["cover"], prices: Map<number, number>): void {
  const loads = new Float64Array(costs.length);
  const charge = (candidates: Int32Array, amount: number): void => {
    for (let i = 0; i < candidates.length; i++) loads[candidates[i]] += amount;
  };
  const change = (row: number, limit: number, limitAt: (candidate: number) => number): void => {
    const candidates = candidatesOf(row);
    const amount = candidates.reduce((least, candidate) => Math.min(least, limitAt(candidate)), limit);
    charge(candidates, amount);
    prices.set(row, Math.max(0, (prices.get(row) ?? 0) + amount));
  };
  for (const [row, price] of prices) charge(candidatesOf(row), price);
  const first = loads.slice();
  for (const [row, price] of prices) change(row, 0, (at) => price * (costs[at] / first[at] - 1));
  for (const row of prices.keys()) change(row, Infinity, (at) => Math.max(0, costs[at] - loads[at]));
}

/**
 * `lemmas` are the table's, without splits, and `rows` gives the problem's row for each row of the table. Returns a lemma
 * on the problem's own rows and candidates, and its unit of cost.
 */
export function lemmaForProblem(table: TableEvidence, rows: number[], lemmas: Logged[]): [Logged, unit: number] {
  const { costs, quorum } = table.cover;
  const prices = new Map<number, number>();
  for (const { entries } of lemmas)
    for (let at = 0; entries[at] === Entry.onePrice; at += 3)
      prices.set(rows[entries[at + 1]], table.unit * entries[at + 2]);
  const least = (NEGLIGIBLE * sumOf(prices)) / prices.size;
  for (const [row, price] of prices) if (price < least) prices.delete(row);
  fitPrices(table.cover, prices);
  const own = new Prices({ cost: costs, relayCost: costs, count: costs.length });
  const nodes = new Float64Array(3 * costs.length);
  costs.forEach((_, candidate) => nodes.set([candidate, 0, valueAt(own.cost, candidate)], 3 * candidate));
  const terms = [...prices].flatMap(([row, price]) => [Entry.onePrice, row, own.toUnits(price)]);
  const bound = quorum * own.toUnits(sumOf(prices));
  const entries = Float64Array.from([...terms, Entry.endOfSum, 0, 0]);
  return [{ kind: LemmaKind.cover, bound, price: 0, sinkDiscount: 0, nodes, entries }, own.fromUnits(1)];
}
