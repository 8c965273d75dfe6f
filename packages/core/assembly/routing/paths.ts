import { blank, Ints } from "../base/arrays";
import { Heap } from "../base/heap";
import { List, Marks } from "../base/lists";
import { Random } from "../base/random";
import { Selection } from "../coverage/selection";
import { UNUSABLE } from "../field/field";
import { BLOCKED_MARKUP } from "../parameters";
import { Network } from "./network";

/** Finds relays that lead from one piece of a network to any other. */
@final
export class Paths {
  /** The vertices to start from, and which they are. */
  private readonly piece: List;
  readonly isReached: Marks;
  /** The last path found, from the awake vertex at its `end` backward. */
  readonly relays: List;
  end: i32 = 0;
  private readonly cameFrom: Ints;
  private readonly frontier: Heap;
  private readonly fresh: Ints;

  constructor(
    private readonly plan: Selection,
    private readonly network: Network,
    private readonly random: Random,
  ) {
    const count = network.heard.length;
    this.piece = new List(count);
    this.isReached = new Marks(count);
    this.relays = new List(count);
    this.cameFrom = blank<i32>(count);
    this.frontier = new Heap(count);
    this.fresh = blank<i32>(count);
  }

  clear(): void {
    this.isReached.clear();
    this.piece.size = 0;
  }

  @inline startAt(vertex: i32): void {
    this.isReached.add(vertex);
    this.piece.push(vertex);
  }

  /** The path may neither pass this vertex nor end at it. */
  @inline avoid(vertex: i32): void {
    this.isReached.add(vertex);
  }

  /** Starts from all that is connected to an awake vertex, short of those avoided. Returns how many. */
  startAtPieceOf(vertex: i32): i32 {
    const network = this.network;
    this.startAt(vertex);
    for (let head = 0; head < this.piece.size; head++) {
      const from = this.piece.at(head);
      for (let e = network.links.start[from], end = e + network.heard[from]; e < end; e++)
        if (!this.isReached.has(network.peers[e])) this.startAt(network.peers[e]);
    }
    network.work += 8 * this.piece.size;
    return this.piece.size;
  }

  /** Dijkstra's search, with each cost raised at random by up to `noise` of itself. False if no way is within the limit. */
  find(noise: f64, limit: f64, mostSources: i32): bool {
    const frontier = this.frontier;
    frontier.size = this.relays.size = 0;
    for (let i = 0; i < min(this.piece.size, mostSources); i++) {
      this.cameFrom[this.piece.at(i)] = -1;
      if (this.expand(this.piece.at(i), 0, noise, limit)) return true;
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
    const fresh = this.fresh;
    const plan = this.plan;
    const relayCosts = plan.field.relayCosts;
    for (
      let i = 0, count = this.isReached.listOthers(links.to, links.start[from], links.start[from + 1], fresh);
      i < count;
      i++
    ) {
      const vertex = fresh[i];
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
