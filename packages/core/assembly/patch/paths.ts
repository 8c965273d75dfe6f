import { blank, Ints } from "../base/arrays";
import { Heap } from "../base/heap";
import { List, Marks } from "../base/lists";
import { Random } from "../base/random";
import { Network } from "./network";
import { Trial } from "./trial";

/** Finds relays that lead from one piece of a patch's network to any other. */
@final
export class Paths {
  /** The vertices to start from, and which they are. */
  private readonly piece: List;
  private readonly isReached: Marks;
  /** The last path found, from the awake vertex at its `end` backward. */
  readonly relays: List;
  end: i32 = 0;
  private readonly cameFrom: Ints;
  private readonly frontier: Heap;

  constructor(
    private readonly trial: Trial,
    private readonly network: Network,
    private readonly random: Random,
  ) {
    const count = network.heard.length;
    this.piece = new List(count);
    this.isReached = new Marks(count);
    this.relays = new List(count);
    this.cameFrom = blank<i32>(count);
    this.frontier = new Heap(count);
  }

  clear(): void {
    this.isReached.clear();
    this.piece.size = 0;
  }

  @inline startAt(vertex: i32): void {
    this.isReached.add(vertex);
    this.piece.push(vertex);
  }

  /** Dijkstra's search, with each price raised at random by up to `noise` of itself. False if no way is within the limit. */
  find(noise: f64, limit: f64, mostSources: i32): bool {
    const frontier = this.frontier;
    frontier.size = this.relays.size = 0;
    for (let i = 0; i < min(this.piece.size, mostSources); i++) {
      this.cameFrom[this.piece.at(i)] = -1;
      if (this.expand(this.piece.at(i), 0, noise, limit)) return true;
    }
    while (frontier.size > 0) {
      const distance = frontier.leastKey;
      this.trial.moveWork += 20;
      if (this.expand(frontier.pop(), distance, noise, limit)) return true;
    }
    return false;
  }

  private expand(from: i32, distance: f64, noise: f64, limit: f64): bool {
    const links = this.network.links;
    this.trial.moveWork += 3 * (links.start[from + 1] - links.start[from]);
    for (let e = links.start[from], end = links.start[from + 1]; e < end; e++) {
      const vertex = links.to[e];
      if (this.isReached.has(vertex)) continue;
      if (this.network.isAwake[vertex]) {
        this.end = vertex;
        for (let relay = from; this.cameFrom[relay] >= 0; relay = this.cameFrom[relay]) this.relays.push(relay);
        return true;
      }
      this.isReached.add(vertex);
      this.cameFrom[vertex] = from;
      const further = distance + this.trial.patch.relayCost[vertex] * (1 + noise * this.random.fraction());
      if (further <= limit) this.frontier.push(further, vertex);
    }
    return false;
  }
}
