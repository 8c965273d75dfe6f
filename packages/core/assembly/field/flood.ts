import { Bytes, Ints } from "../base/arrays";
import { List } from "../base/lists";
import { Pause } from "../base/pauses";
import { UNUSABLE } from "./field";
import { Radio } from "./radio";

/**
 * A graph traversal over the radio links that visits each node once. It starts a new walk on its `Radio`, and stays
 * valid only until another walk starts there.
 */
@final
export class Flood {
  /**
   * The nodes found so far, except those that `takeNewest` has taken. A breadth-first traversal keeps them in order, and
   * `expanded` counts the ones that it has taken.
   */
  readonly met: List;
  expanded: i32 = 0;

  constructor(private readonly radio: Radio) {
    this.met = new List(radio.nodeCount);
    this.restart();
  }

  restart(): void {
    this.radio.beginWalk();
    this.met.size = this.expanded = 0;
  }

  /** Excludes the nodes that no plan can use. */
  avoidUnusable(kind: Bytes): void {
    for (let node = 0; node < kind.length; node++) if (kind[node] == UNUSABLE) this.radio.claim(node);
  }

  /** The node must not have been visited yet. */
  @inline startAt(node: i32): void {
    this.radio.claim(node);
    this.met.push(node);
  }

  startAtAll(nodes: List): void {
    for (let i = 0; i < nodes.size; i++) this.startAt(nodes.at(i));
  }

  @inline get isOver(): bool {
    return this.expanded == this.met.size;
  }

  /** Takes the next node in breadth-first order, which gives routes with the fewest hops. */
  @inline takeOldest(): i32 {
    return this.met.at(this.expanded++);
  }

  /**
   * Takes the node that was found last. This is faster when the order does not matter, as it makes better use of the
   * cache.
   */
  @inline takeNewest(): i32 {
    return this.met.pop();
  }

  /** Adds a node's unvisited neighbours to `met`, and also leaves them in `radio.found`. Returns their count. */
  @inline spreadFrom(node: i32): i32 {
    const radio = this.radio;
    const count = radio.claimAround(node);
    for (let i = 0; i < count; i++) this.met.push(radio.found[i]);
    return count;
  }

  /** Completes the traversal breadth first, recording each node's predecessor in `cameFrom`. */
  spread(cameFrom: Ints): void {
    while (!this.isOver) {
      Pause.after(50);
      const node = this.takeOldest();
      for (let i = this.spreadFrom(node) - 1; i >= 0; i--) cameFrom[this.radio.found[i]] = node;
    }
  }
}
