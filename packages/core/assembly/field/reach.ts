import { Bytes, filled, Ints } from "../base/arrays";
import { Heap } from "../base/heap";
import { List } from "../base/lists";
import { Pause } from "../base/pauses";
import { UNUSABLE } from "./field";
import { Flood } from "./flood";
import { Limits, UNLIMITED } from "./limits";
import { Radio } from "./radio";

export const OUT_OF_REACH = UNLIMITED + 1;

/**
 * Each node's fewest hops to a sink through a given set of roots (see `Limits`), assuming that all sensors are awake.
 * Nodes beyond the hop limit stay `OUT_OF_REACH`.
 */
@final
export class Reach {
  readonly hops: Ints;
  /** The sensors whose hop count the last `spread` reduced. */
  readonly met: List;
  /** The total number of nodes visited. */
  work: i64 = 0;
  private readonly flood: Flood;
  private readonly roots: Heap;

  /** Nodes beyond the end of `kind` count as usable. */
  constructor(
    private readonly limits: Limits,
    private readonly radio: Radio,
    private readonly kind: Bytes,
  ) {
    const flood = new Flood(radio);
    this.hops = filled<i32>(limits.count, OUT_OF_REACH);
    this.flood = flood;
    this.met = flood.met;
    this.roots = new Heap(limits.count + 1);
  }

  @inline reaches(node: i32): bool {
    return this.hops[node] != OUT_OF_REACH;
  }

  clear(): void {
    for (let node = 0; node < this.hops.length; node++) this.hops[node] = OUT_OF_REACH;
  }

  addRoot(root: i32): void {
    this.roots.push((this.hops[root] = this.limits.rootDepth[root]), root);
  }

  /** Updates `hops` by breadth-first search from the roots added since the last call. */
  spread(): void {
    this.search(true);
  }

  /** Like `spread`, for use within a move, which must not pause. */
  spreadAtOnce(): void {
    this.search(false);
  }

  /** After `spread`: puts out of reach each sensor that is linked to fewer of the added sinks than it must be. */
  requireMinSinks(): void {
    const minSinks = this.limits.minSinks;
    for (let i = 0; minSinks > 1 && i < this.met.size; i++) {
      let sinks = 0;
      for (let k = this.radio.neighbours(this.met.at(i)) - 1; k >= 0; k--)
        sinks += i32(this.hops[this.radio.found[k]] == 0);
      if (sinks < minSinks) this.hops[this.met.at(i)] = OUT_OF_REACH;
      Pause.after(100);
    }
  }

  @inline private search(mayPause: bool): void {
    const limits = this.limits;
    const flood = this.flood;
    const roots = this.roots;
    const hops = this.hops;
    flood.restart();
    while (!flood.isOver || roots.size > 0) {
      if (mayPause) Pause.after(50);
      const isRootNext = roots.size > 0 && (flood.isOver || roots.leastKey <= hops[this.met.at(flood.expanded)]);
      const from = isRootNext ? roots.pop() : flood.takeOldest();
      if (hops[from] >= limits.mostHops || limits.isLeaf[from]) continue;
      for (let i = this.radio.claimAround(from) - 1; i >= 0; i--) {
        const node = this.radio.found[i];
        if (hops[node] <= hops[from] + 1 || limits.isRoot(node)) continue;
        if (node < this.kind.length && this.kind[node] == UNUSABLE) continue;
        hops[node] = hops[from] + 1;
        this.met.push(node);
      }
    }
    this.work += this.met.size;
  }
}
