// Adds up inequalities that every plan satisfies, and finds the lower bound that their sum gives for an objective.
import { type Amounts, type CoverTerm, isAimed, type Priced, type RouteTerm, valueAt } from "@wakeset/model";
import { bearingOf } from "../field/sensing";
import { ASLEEP, AWAKE, type Demand, type Facts, SENSING } from "./facts";
import { cheapestChoice, type Item, suffices } from "./knapsack";

/** In degrees. It is more than the verifier allows on both edges of a view together. */
const VIEW_TOLERANCE = 3e-7;
/** More than all that can be lost in products too small for full precision. */
const UNDERFLOW = 1e-200;

/** What some nodes pay for being awake, and on top of that for sensing. No amount is negative. */
export interface Objective {
  nodes: number[];
  awake: Amounts;
  sensing: Amounts;
}

export function amountAt(amounts: Amounts, index: number): number {
  return typeof amounts === "number" ? amounts : amounts[index];
}

/** What a node pays in the objective, less what the inequalities pay it. */
class Account {
  awake = 0;
  sensing = 0;
  /** What it is paid for the link to each of its parents, if that is its next hop. */
  links: Float64Array | null = null;
  /** For a sensor that the plan aims: what it is paid for each target that it faces. */
  aimed: { bearing: number; price: number }[] | null = null;
}

/**
 * Each inequality says that the payments which a plan's nodes receive from it add up to at least some value. So a plan's
 * objective is at least the sum of those values, plus for each node the least that its account can come to in any state.
 */
export class Ledger {
  private readonly accounts = new Map<number, Account>();
  private total = 0;
  /** The number of amounts that were added and the sum of their sizes, which together limit the rounding error. */
  private count = 0;
  private magnitude = 0;
  /** By node, and 0 between uses: a price or a height, and one more than the hops from a route's start. */
  private readonly amountOf: Float64Array;
  private readonly visitOf: Int32Array;

  constructor(private readonly facts: Facts) {
    this.amountOf = new Float64Array(facts.root + 1);
    this.visitOf = new Int32Array(facts.root + 1);
  }

  begin({ nodes, awake, sensing }: Objective): void {
    this.accounts.clear();
    this.total = this.count = this.magnitude = 0;
    nodes.forEach((node, i) => {
      const account = this.accountOf(node);
      account.awake = amountAt(awake, i);
      account.sensing = amountAt(sensing, i);
    });
  }

  /** Adds a multiple of "the objective is at least `least`". A negative multiplier makes that "at most". */
  addInequality({ nodes, awake, sensing }: Objective, least: number, multiplier: number): void {
    if (multiplier === 0) return;
    this.total += this.noted(multiplier * least);
    nodes.forEach((node, i) => {
      const account = this.accountOf(node);
      account.awake -= this.noted(multiplier * amountAt(awake, i));
      account.sensing -= this.noted(multiplier * amountAt(sensing, i));
    });
  }

  /** The sensors that cover a target, with their routes, are paid at least as much as the cheapest cover is. */
  addCover(term: CoverTerm): void {
    const { problem } = this.facts;
    const demand = this.facts.coverOf(term.target);
    const items = this.itemsOf(demand, term, SENSING);
    const fees: number[] = [];
    for (const route of term.routes ?? []) {
      const fee = this.addRoute(route);
      const starts = new Set(route.from);
      const others = [...items].filter(([node]) => !starts.has(node)).map(([, { gain }]) => gain);
      this.facts.spend(10 * items.size);
      if (!suffices(others, demand.need, demand.survives)) this.total += this.noted(fee);
      else if (fees.push(fee)) for (const node of starts) items.get(node)?.fees.push(fees.length - 1);
    }
    this.addChoice(items, fees, demand);
    for (const [node, { price }] of items) {
      if (price === 0) continue;
      const account = this.accountOf(node);
      const bearing =
        node < problem.sensors.count && isAimed(problem, node) ? bearingOf(problem, node, term.target) : NaN;
      if (Number.isNaN(bearing)) account.sensing -= this.noted(price);
      else (account.aimed ??= []).push({ bearing, price: this.noted(price) });
    }
  }

  /** The sinks in use are paid at least as much as the cheapest sinks that meet the demand. */
  addReach(term: Priced, demand: Demand): void {
    const items = this.itemsOf(demand, term, AWAKE);
    this.addChoice(items, [], demand);
    for (const [node, { price }] of items) this.accountOf(node).awake -= this.noted(price);
  }

  /** If the route's first start is awake, the links of its route are paid at least the fee. */
  addOwnRoute(route: RouteTerm): void {
    if (route.from.length > 0) this.accountOf(route.from[0]).awake += this.noted(this.addRoute(route));
  }

  /** The nodes that may be in the state that serves a demand. One price for all leaves out those that must be in it. */
  private itemsOf(demand: Demand, { nodes, prices }: Priced, state: number): Map<number, Item> {
    const { amountOf, facts } = this;
    const items = new Map<number, Item>();
    nodes?.forEach((node, i) => (amountOf[node] = amountAt(prices, i)));
    demand.nodes.forEach((node, i) => {
      const price = nodes ? amountOf[node] : facts.lowest[node] < state ? amountAt(prices, 0) : 0;
      if (facts.highest[node] >= state) items.set(node, { gain: demand.gains[i], price, fees: [] });
    });
    nodes?.forEach((node) => (amountOf[node] = 0));
    facts.spend(20 * demand.nodes.length);
    return items;
  }

  private addChoice(items: Map<number, Item>, fees: number[], { need, survives }: Demand): void {
    const spend = (work: number): void => this.facts.spend(work);
    this.count += items.size + fees.length;
    this.total += this.noted(cheapestChoice([...items.values()], fees, need, survives, spend));
  }

  /**
   * Pays each link as much as it descends, if a route from a start can use it within the hop limit before it first comes
   * to height 0. Returns the *fee*: the height of the lowest start, which every such route must descend.
   */
  private addRoute({ from, nodes, heights }: RouteTerm): number {
    const { facts, amountOf: heightOf, visitOf } = this;
    const { maxHops } = facts.problem.network;
    nodes.forEach((node, i) => (heightOf[node] = amountAt(heights, i)));
    const fee = from.reduce((least, node) => Math.min(least, heightOf[node]), heightOf[from[0] ?? facts.root]);
    const queue = [...from];
    for (const node of from) visitOf[node] = 1;
    for (const node of queue) {
      const parents = facts.parentsOf(node);
      const links = (this.accountOf(node).links ??= new Float64Array(parents.length));
      const height = this.noted(heightOf[node]);
      // The link from a sink to the root is no hop.
      const deepest = facts.isSink(node) ? 0 : maxHops - visitOf[node];
      facts.spend(parents.length);
      for (let i = 0; i < parents.length; i++) {
        const parent = parents[i];
        if (facts.highest[parent] === ASLEEP || facts.depthOf(parent) > deepest) continue;
        if (height > heightOf[parent]) links[i] += height - heightOf[parent];
        if (heightOf[parent] === 0 || visitOf[parent] > 0) continue;
        visitOf[parent] = visitOf[node] + 1;
        queue.push(parent);
      }
    }
    for (const node of queue) visitOf[node] = 0;
    for (const node of nodes) heightOf[node] = 0;
    return fee;
  }

  /** The lower bound, less an allowance for all rounding errors. It is infinite if some demand cannot be met. */
  end(): number {
    const { lowest, highest } = this.facts;
    for (const [node, account] of this.accounts) {
      const awake = account.awake - (account.links?.reduce((most, paid) => Math.max(most, paid), 0) ?? 0);
      const byState = [0, awake, awake + account.sensing - this.bestView(node, account)];
      this.total += this.noted(Math.min(...byState.slice(lowest[node], highest[node] + 1)));
    }
    if (this.total === Infinity) return Infinity;
    return this.total - 4 * Number.EPSILON * (this.count + 4) * this.magnitude - UNDERFLOW;
  }

  /** The most that an aimed sensor is paid for any one heading. Some best view has a target on its left edge. */
  private bestView(node: number, { aimed }: Account): number {
    if (!aimed) return 0;
    const fov = valueAt(this.facts.problem.sensors.fov, node) + VIEW_TOLERANCE;
    let best = 0;
    this.facts.spend(aimed.length ** 2);
    for (const edge of aimed) {
      let paid = 0;
      for (const { bearing, price } of aimed) if ((bearing - edge.bearing + 360) % 360 <= fov) paid += price;
      best = Math.max(best, paid);
    }
    return best;
  }

  private accountOf(node: number): Account {
    let account = this.accounts.get(node);
    if (!account) this.accounts.set(node, (account = new Account()));
    this.facts.spend(5);
    return account;
  }

  private noted(amount: number): number {
    this.count++;
    this.magnitude += Math.abs(amount);
    return amount;
  }
}
