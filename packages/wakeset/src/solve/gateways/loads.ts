import type { Pace } from "../../base/pace";
import { sampleOf } from "../cover/cover";
import { where } from "../cover/lists";
import type { Links } from "./links";

/** When a further sink is needed, this many of those in a node's range are compared. */
const COMPARED = 32;

/** Some nodes that outnumber the room of all the sinks in their range, and one of them. */
export interface Crowd {
  node: number;
  count: number;
  room: number;
}

/** Gives each node a sink that is linked to it and has room. This is a maximum matching, found by augmenting paths. */
export class Loads {
  /** Each node's sink, or -1. */
  readonly sinkOf: Int32Array;
  readonly loads: Int32Array;
  readonly isOpen: Uint8Array;
  /** The sinks from which no chain leads to a node without a sink. Serving more nodes never changes that. */
  private readonly isDeadEnd: Uint8Array;
  private unserved: number;

  constructor(
    private readonly links: Links,
    private readonly costs: Float64Array,
    private readonly capacities: Float64Array | null,
    private readonly pace: Pace,
  ) {
    this.unserved = links.rows.length;
    this.sinkOf = new Int32Array(this.unserved).fill(-1);
    this.loads = new Int32Array(costs.length);
    this.isOpen = new Uint8Array(costs.length);
    this.isDeadEnd = new Uint8Array(costs.length);
  }

  /** Opens these sinks. Each node takes the nearest that is linked to it, as far as there is room. */
  async open(sinks: number[]): Promise<void> {
    const { links, pace } = this;
    const nearest = new Int32Array(this.sinkOf.length).fill(-1);
    const least = new Float64Array(this.sinkOf.length).fill(Infinity);
    for (const sink of sinks) {
      this.isOpen[sink] = 1;
      for (const node of links.nodesOfSink(sink)) {
        const square = this.squaredDistance(node, sink);
        if (square >= least[node]) continue;
        least[node] = square;
        nearest[node] = sink;
      }
      if (pace.shouldYield) await pace.breathe();
    }
    await pace.forEach(nearest.length, (node) => {
      if (nearest[node] >= 0 && this.roomOf(nearest[node]) > 0) this.move(node, nearest[node]);
    });
    for (const sink of this.capacities ? sinks : []) await this.fill(sink);
  }

  /** Opens further sinks until every node has one. If that is impossible, returns the proof. */
  async serveAll(): Promise<Crowd | null> {
    const { sinkOf, links } = this;
    for (let node = 0; node < sinkOf.length; node++) {
      while (sinkOf[node] < 0) {
        const closed = where(links.sinksOfNode(node), (sink) => !this.isOpen[sink]);
        if (closed.length === 0) break;
        await this.fill(this.bestOf(sampleOf(closed.length, COMPARED).map((at) => closed[at])));
      }
    }
    // A sink that is out of range of the remaining nodes can still make room for them.
    const closed = this.unserved > 0 ? [...this.costs.keys()].filter((sink) => !this.isOpen[sink]) : [];
    for (const sink of closed.sort((a, b) => this.costs[a] - this.costs[b]))
      if (this.unserved > 0) await this.fill(sink);
    if (this.unserved === 0) return null;
    const isTrapped = (sink: number): boolean => sink < 0 || !this.isDeadEnd[sink];
    const count = sinkOf.filter(isTrapped).length;
    return { node: sinkOf.indexOf(-1), count, room: count - this.unserved };
  }

  /** The closed sink with the lowest cost for each node that it could take. Nodes of dead ends cannot make room elsewhere. */
  private bestOf(sinks: number[]): number {
    const priceOf = (sink: number, nodes: number): number =>
      this.costs[sink] / Math.min(nodes, this.unserved, this.roomOf(sink));
    const isUseful = (node: number): boolean => this.sinkOf[node] < 0 || !this.isDeadEnd[this.sinkOf[node]];
    let [best, least] = [sinks[0], Infinity];
    for (const sink of sinks) {
      if (priceOf(sink, Infinity) >= least) continue;
      const price = priceOf(sink, where(this.links.nodesOfSink(sink), isUseful).length);
      if (price < least) [best, least] = [sink, price];
    }
    return best;
  }

  private roomOf(sink: number): number {
    return (this.capacities?.[sink] ?? Infinity) - this.loads[sink];
  }

  private squaredDistance(node: number, sink: number): number {
    if (!this.links.places) return 0;
    const { nodes, sinks } = this.links.places;
    return (nodes.across[node] - sinks.across[sink]) ** 2 + (nodes.down[node] - sinks.down[sink]) ** 2;
  }

  private move(node: number, sink: number): void {
    if (this.sinkOf[node] < 0) this.unserved--;
    else this.loads[this.sinkOf[node]]--;
    this.loads[(this.sinkOf[node] = sink)]++;
  }

  /** Opens a sink, and moves nodes along chains until it is full or no further node can be served. */
  private async fill(sink: number): Promise<void> {
    this.isOpen[sink] = 1;
    while (this.unserved > 0 && this.roomOf(sink) > 0) {
      const chain = await this.findChain(sink);
      if (!chain) return;
      // Each sink takes nodes from the next, and the last takes nodes that have no sink.
      const offers = chain.map((own, at) =>
        where(this.links.nodesOfSink(own), (node) => this.sinkOf[node] === (chain[at + 1] ?? -1)),
      );
      const amount = offers.reduce((least, { length }) => Math.min(least, length), this.roomOf(sink));
      offers.forEach((nodes, at) => {
        for (const node of this.nearestOf(nodes, chain[at], amount)) this.move(node, chain[at]);
      });
    }
  }

  private nearestOf(nodes: Int32Array, sink: number, amount: number): Int32Array {
    const squares = new Float64Array(nodes.length).map((_, at) => this.squaredDistance(nodes[at], sink));
    const limit = squares.slice().sort()[amount - 1];
    return where(nodes, (_, at) => squares[at] <= limit).subarray(0, amount);
  }

  /** The shortest chain of sinks, each linked to a node of the next, whose last is linked to a node without a sink. */
  private async findChain(first: number): Promise<number[] | null> {
    const cameFrom = new Map([[first, -1]]);
    for (const sink of cameFrom.keys()) {
      await this.pace.breathe();
      let last = -1;
      for (const node of this.links.nodesOfSink(sink)) {
        const owner = this.sinkOf[node];
        if (owner >= 0) {
          if (owner !== last && !this.isDeadEnd[owner] && !cameFrom.has(owner)) cameFrom.set(owner, sink);
          last = owner;
          continue;
        }
        const chain: number[] = [];
        for (let at = sink; at >= 0; at = cameFrom.get(at) ?? -1) chain.push(at);
        return chain.reverse();
      }
    }
    for (const sink of cameFrom.keys()) this.isDeadEnd[sink] = 1;
    return null;
  }
}
