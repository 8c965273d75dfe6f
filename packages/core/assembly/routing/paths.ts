import { blank, Ints } from "../base/arrays";
import { Heap } from "../base/heap";
import { List, Marks } from "../base/lists";
import { Random } from "../base/random";
import { Selection } from "../coverage/selection";
import { UNUSABLE } from "../field/field";
import { BLOCKED_MARKUP } from "../parameters";
import { Network } from "./network";

/** Finds a cheap path of sleeping relays from one connected component (*piece*) of a network to any other. */
@final
export class Paths {
  /** The vertices from which the search starts. `isReached` marks them, and also the avoided and visited vertices. */
  private readonly sources: List;
  readonly isReached: Marks;
  /** The relays of the last path found, listed backward from `end`, the awake vertex at which the path arrived. */
  readonly relays: List;
  end: i32 = 0;
  private readonly cameFrom: Ints;
  private readonly frontier: Heap;
  private readonly unreached: Ints;

  constructor(
    private readonly plan: Selection,
    private readonly network: Network,
    private readonly random: Random,
  ) {
    const count = network.heard.length;
    this.sources = new List(count);
    this.isReached = new Marks(count);
    this.relays = new List(count);
    this.cameFrom = blank<i32>(count);
    this.frontier = new Heap(count);
    this.unreached = blank<i32>(count);
  }

  clear(): void {
    this.isReached.clear();
    this.sources.size = 0;
  }

  @inline startAt(vertex: i32): void {
    this.isReached.add(vertex);
    this.sources.push(vertex);
  }

  /** The path may neither pass through this vertex nor end at it. */
  @inline avoid(vertex: i32): void {
    this.isReached.add(vertex);
  }

  /**
   * Starts from every vertex that is connected to an awake vertex without passing through an avoided one. Returns the
   * number of start vertices.
   */
  startAtPieceOf(vertex: i32): i32 {
    const network = this.network;
    this.startAt(vertex);
    for (let head = 0; head < this.sources.size; head++) {
      const from = this.sources.at(head);
      for (let e = network.links.start[from], end = e + network.heard[from]; e < end; e++)
        if (!this.isReached.has(network.peers[e])) this.startAt(network.peers[e]);
    }
    network.work += 8 * this.sources.size;
    return this.sources.size;
  }

  /**
   * Runs Dijkstra's algorithm from the first `mostSources` start vertices. Each relay's cost is raised by a random
   * fraction of up to `noise`. Returns false if no path costs `limit` or less.
   */
  find(noise: f64, limit: f64, mostSources: i32): bool {
    const frontier = this.frontier;
    frontier.size = this.relays.size = 0;
    for (let i = 0; i < min(this.sources.size, mostSources); i++) {
      this.cameFrom[this.sources.at(i)] = -1;
      if (this.expand(this.sources.at(i), 0, noise, limit)) return true;
    }
    while (frontier.size > 0) {
      const distance = frontier.leastKey;
      this.network.work += 20;
      if (this.expand(frontier.pop(), distance, noise, limit)) return true;
    }
    return false;
  }

  private expand(from: i32, distance: f64, noise: f64, limit: f64): bool {
    const links = this.network.links;
    this.network.work += 3 * (links.start[from + 1] - links.start[from]);
    const unreached = this.unreached;
    const plan = this.plan;
    const relayCosts = plan.field.relayCosts;
    for (
      let i = 0, count = this.isReached.listOthers(links.to, links.start[from], links.start[from + 1], unreached);
      i < count;
      i++
    ) {
      const vertex = unreached[i];
      if (this.network.isAwake[vertex]) {
        this.end = vertex;
        for (let relay = from; this.cameFrom[relay] >= 0; relay = this.cameFrom[relay]) this.relays.push(relay);
        return true;
      }
      this.isReached.add(vertex);
      this.cameFrom[vertex] = from;
      if (QUESTIONS && plan.field.kind[vertex] == UNUSABLE) continue;
      const markup = plan.isBlocked(vertex) ? BLOCKED_MARKUP : 1;
      const further = distance + relayCosts[vertex] * (markup + noise * this.random.fraction());
      if (further <= limit) this.frontier.push(further, vertex);
    }
    return false;
  }
}
