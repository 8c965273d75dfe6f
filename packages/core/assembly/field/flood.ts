import { Bytes, Ints } from "../base/arrays";
import { List } from "../base/lists";
import { UNUSABLE } from "./field";
import { Radio } from "./radio";

/** A walk over the radio that meets each node once. It begins a walk of the radio, and lasts until the next begins. */
@final
export class Flood {
  /** The nodes that were met. Breadth first, they stay listed in that order, and `asked` of them have been asked. */
  readonly met: List;
  asked: i32 = 0;

  constructor(private readonly radio: Radio) {
    this.met = new List(radio.nodeCount);
    this.restart();
  }

  restart(): void {
    this.radio.beginWalk();
    this.met.size = this.asked = 0;
  }

  /** Keeps the flood out of the nodes that no plan can use. */
  avoidUnusable(kind: Bytes): void {
    for (let node = 0; node < kind.length; node++) if (kind[node] == UNUSABLE) this.radio.claim(node);
  }

  @inline startAt(node: i32): void {
    this.radio.claim(node);
    this.met.push(node);
  }

  startAtAll(nodes: List): void {
    for (let i = 0; i < nodes.size; i++) this.startAt(nodes.at(i));
  }

  @inline get isOver(): bool {
    return this.asked == this.met.size;
  }

  /** The node to ask next for routes of fewest hops. */
  @inline oldest(): i32 {
    return this.met.at(this.asked++);
  }

  /** Quicker where order is no matter: it stays where the cache is warm. */
  @inline newest(): i32 {
    return this.met.pop();
  }

  /** Meets a node's new neighbours, which also stand in the radio's `found`. Returns how many. */
  @inline spreadFrom(node: i32): i32 {
    const radio = this.radio;
    const count = radio.claimAround(node);
    for (let i = 0; i < count; i++) this.met.push(radio.found[i]);
    return count;
  }

  /** Goes on breadth first, and writes from where each node was met. */
  spread(cameFrom: Ints): void {
    while (!this.isOver) {
      const node = this.oldest();
      for (let i = this.spreadFrom(node) - 1; i >= 0; i--) cameFrom[this.radio.found[i]] = node;
    }
  }
}
