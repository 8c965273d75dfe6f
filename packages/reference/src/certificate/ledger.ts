// Adds up inequalities that every plan satisfies, and finds the lower bound that their sum gives for an objective.
import { type Amounts, type CoverTerm, isAimed, type Priced, type RouteTerm, valueAt } from "@wakeset/model";
import { bearingOf } from "../field/sensing";
import { ASLEEP, AWAKE, type Demand, type Facts, SENSING } from "./facts";
import { cheapestChoice, type Item, suffices } from "./knapsack";
import { productDown, sumDown, sumUp } from "./rounding";

/** In degrees. It is more than the verifier allows on both edges of a view together. */
const VIEW_TOLERANCE = 3e-7;

/** What some nodes pay for being awake, and on top of that for sensing. No amount is negative. */
export interface Objective {
  nodes: number[];
  awake: Amounts;
  sensing: Amounts;
}

export function amountAt(amounts: Amounts, index: number): number {
  return typeof amounts === "number" ? amounts : amounts[index];
}

/**
 * Each inequality says that the payments which a plan's nodes receive from it add up to at least some value. So a plan's
 * objective is at least the sum of those values, plus for each node the least that its account can come to in any state.
 * Payments are rounded up, and all else is rounded down.
 */
export class Ledger {
  /** Each node's *account*: what it pays in the objective for being awake and for sensing, less what it is paid. */
  private readonly awake: Float64Array;
  private readonly sensing: Float64Array;
  /** What a node is paid for the link to each of its parents, and an aimed sensor for each target that it faces. */
  private readonly links = new Map<number, number[]>();
  private readonly aimed = new Map<number, { bearing: number; price: number }[]>();
  /** The nodes whose accounts are in use. */
  private readonly opened: number[] = [];
  private readonly isOpen: Uint8Array;
  private total = 0;
  /** By node, and 0 between uses: a price or a height, and a mark or one more than the hops from a route's start. */
  private readonly amountOf: Float64Array;
  private readonly visitOf: Int32Array;

  constructor(private readonly facts: Facts) {
    this.awake = new Float64Array(facts.root);
    this.sensing = new Float64Array(facts.root);
    this.isOpen = new Uint8Array(facts.root);
    this.amountOf = new Float64Array(facts.root + 1);
    this.visitOf = new Int32Array(facts.root + 1);
  }

  begin({ nodes, awake, sensing }: Objective): void {
    for (const node of this.opened.splice(0)) this.awake[node] = this.sensing[node] = this.isOpen[node] = 0;
    this.links.clear();
    this.aimed.clear();
    this.total = 0;
    nodes.forEach((node, i) => this.book(node, amountAt(awake, i), amountAt(sensing, i)));
  }

  /** Adds a multiple of "the objective is at least `least`". A negative multiplier makes that "at most". */
  addInequality({ nodes, awake, sensing }: Objective, least: number, multiplier: number): void {
    const debit = (amounts: Amounts, i: number): number => productDown(-multiplier, amountAt(amounts, i));
    this.addValue(productDown(multiplier, least));
    nodes.forEach((node, i) => this.book(node, debit(awake, i), debit(sensing, i)));
  }

  /** The sensors that cover a target, with their routes, are paid at least as much as the cheapest cover is. */
  addCover(term: CoverTerm): void {
    const { facts, visitOf: isStart } = this;
    const { problem } = facts;
    const demand = facts.coverOf(term.target);
    const items = this.itemsOf(demand, term, SENSING);
    const fees: number[] = [];
    for (const route of term.routes ?? []) {
      const fee = this.addRoute(route);
      for (const node of route.from) isStart[node] = 1;
      const others = items.filter(({ node }) => !isStart[node]).map(({ gain }) => gain);
      // A fee that no cover avoids is best kept out of the knapsack, whose search does not see fees coming.
      if (suffices(others, demand.need, demand.survives)) {
        for (const item of items) if (isStart[item.node]) item.fees.push(fees.length);
        fees.push(fee);
      } else this.addValue(fee);
      for (const node of route.from) isStart[node] = 0;
      facts.spend(5 * items.length);
    }
    this.addValue(cheapestChoice(items, fees, demand, facts));
    for (const { node, price } of items) {
      if (price === 0) continue;
      const isTurned = node < problem.sensors.count && isAimed(problem, node);
      const bearing = isTurned ? bearingOf(problem, node, term.target) : NaN;
      if (Number.isNaN(bearing)) this.book(node, 0, -price);
      else this.entryOf(this.aimed, node, () => []).push({ bearing, price });
    }
  }

  /** The sinks in use are paid at least as much as the cheapest sinks that meet the demand. */
  addReach(term: Priced, demand: Demand): void {
    const items = this.itemsOf(demand, term, AWAKE);
    this.addValue(cheapestChoice(items, [], demand, this.facts));
    for (const { node, price } of items) this.book(node, -price, 0);
  }

  /** If the route's first start is awake, the links of its route are paid at least the fee. */
  addOwnRoute(route: RouteTerm): void {
    if (route.from.length > 0) this.book(route.from[0], this.addRoute(route), 0);
  }

  /** The lower bound. It is infinite if some demand cannot be met. */
  end(): number {
    const { lowest, highest } = this.facts;
    for (const node of this.opened) {
      const bestLink = this.links.get(node)?.reduce((most, paid) => Math.max(most, paid), 0) ?? 0;
      const awake = sumDown(this.awake[node], -bestLink);
      const byState = [0, awake, sumDown(awake, sumDown(this.sensing[node], -this.bestView(node)))];
      let least = Infinity;
      for (let state = lowest[node]; state <= highest[node]; state++) least = Math.min(least, byState[state]);
      this.addValue(least);
    }
    return this.total;
  }

  /** The nodes that may be in the state that serves a demand. One price for all leaves out those that must be in it. */
  private itemsOf(demand: Demand, { nodes, prices }: Priced, state: number): Item[] {
    const { amountOf, facts } = this;
    const items: Item[] = [];
    nodes?.forEach((node, i) => (amountOf[node] = amountAt(prices, i)));
    demand.nodes.forEach((node, i) => {
      const price = nodes ? amountOf[node] : facts.lowest[node] < state ? amountAt(prices, 0) : 0;
      if (facts.highest[node] >= state) items.push({ node, gain: demand.gains[i], price, fees: [] });
    });
    nodes?.forEach((node) => (amountOf[node] = 0));
    facts.spend(20 * demand.nodes.length);
    return items;
  }

  /**
   * Pays each link as much as it descends, if a route from a start can use it within the hop limit before it first comes
   * to height 0. Returns the *fee*: the height of the lowest start, which every such route must descend.
   */
  private addRoute({ from, nodes, heights }: RouteTerm): number {
    const { facts, amountOf: heightOf, visitOf } = this;
    const { highest, depths } = facts;
    const { maxHops } = facts.problem.network;
    nodes.forEach((node, i) => (heightOf[node] = amountAt(heights, i)));
    const fee = from.reduce((least, node) => Math.min(least, heightOf[node]), heightOf[from[0] ?? facts.root]);
    const queue = [...from];
    for (const node of from) visitOf[node] = 1;
    for (const node of queue) {
      const parents = facts.parentsOf(node);
      const links = this.entryOf(this.links, node, () => parents.map(() => 0));
      // The link from a sink to the root is no hop.
      const deepest = facts.isSink(node) ? 0 : maxHops - visitOf[node];
      facts.spend(parents.length);
      for (let i = 0; i < parents.length; i++) {
        const parent = parents[i];
        if (highest[parent] === ASLEEP || depths[parent] > deepest) continue;
        if (heightOf[node] > heightOf[parent]) links[i] = sumUp(links[i], sumUp(heightOf[node], -heightOf[parent]));
        if (heightOf[parent] === 0 || visitOf[parent] > 0) continue;
        visitOf[parent] = visitOf[node] + 1;
        queue.push(parent);
      }
    }
    for (const node of queue) visitOf[node] = 0;
    for (const node of nodes) heightOf[node] = 0;
    return fee;
  }

  /** The most that an aimed sensor is paid for any one heading. Some best view has a target on its left edge. */
  private bestView(node: number): number {
    const aimed = this.aimed.get(node);
    if (!aimed) return 0;
    const fov = valueAt(this.facts.problem.sensors.fov, node) + VIEW_TOLERANCE;
    let best = 0;
    this.facts.spend(2 * aimed.length ** 2);
    for (const edge of aimed) {
      let paid = 0;
      for (const { bearing, price } of aimed)
        if ((bearing - edge.bearing + 360) % 360 <= fov) paid = sumUp(paid, price);
      best = Math.max(best, paid);
    }
    return best;
  }

  private book(node: number, awake: number, sensing: number): void {
    if (!this.isOpen[node]) this.opened.push(node);
    this.isOpen[node] = 1;
    this.awake[node] = sumDown(this.awake[node], awake);
    this.sensing[node] = sumDown(this.sensing[node], sensing);
    this.facts.spend(10);
  }

  /** A node's entry in one of the maps of payments, which `create` makes at its first use. */
  private entryOf<Entry>(entries: Map<number, Entry>, node: number, create: () => Entry): Entry {
    const entry = entries.get(node) ?? create();
    entries.set(node, entry);
    this.book(node, 0, 0);
    return entry;
  }

  private addValue(value: number): void {
    this.total = sumDown(this.total, value);
  }
}
