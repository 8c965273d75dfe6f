import { blank, Ints } from "../../base/arrays";
import { Heap } from "../../base/heap";
import { List, Marks } from "../../base/lists";
import { UNUSABLE } from "../../field/field";
import { FlowGraph } from "./flow";

/**
 * Finds the *rivals* of a queue entry: the entries that FindPath's shortcuts left out, but that could close the entry's
 * node first, or close a node ahead of another rival on the way there.
 *
 * With each hop, an entry's count / flow rises by at least one *tick*, which is 1 / (the largest flow). So rivals can
 * only come from nearby. Each node gets a deadline in ticks, at most one tick earlier than a neighbour's. The entries
 * that meet their node's deadline are exactly those that the paper's search would produce.
 */
@final
export class Rivals {
  /** The targets sensed by the nodes that have a deadline. */
  readonly targets: List;
  private readonly isListed: Marks;
  private readonly deadline: Ints;
  private readonly hasDeadline: Marks;
  /** The nodes whose deadlines have not been propagated to their neighbours yet, latest deadline first. */
  private readonly pending: Heap;

  constructor(private readonly graph: FlowGraph) {
    const field = graph.field;
    this.targets = new List(field.targetCount);
    this.isListed = new Marks(field.targetCount);
    this.deadline = blank<i32>(field.nodeCount);
    this.hasDeadline = new Marks(field.nodeCount);
    this.pending = new Heap(2 * field.nodeCount + 1);
  }

  clear(): void {
    this.targets.size = 0;
    this.isListed.clear();
    this.hasDeadline.clear();
  }

  @inline private deadlineOf(node: i32): i32 {
    return this.hasDeadline.has(node) ? this.deadline[node] : 0;
  }

  /** Whether an entry meets its node's deadline. */
  @inline meets(flow: i64, count: i32, node: i32): bool {
    const deadline = this.deadlineOf(node);
    return deadline == i32.MAX_VALUE || count * this.graph.widestFlow <= deadline * flow;
  }

  /** Records a popped entry that a rival might have beaten, unless the search already included all its rivals. */
  doubt(flow: i64, count: i32, node: i32): void {
    if (this.meets(flow, count, node)) return;
    const ticks = (count * this.graph.widestFlow + flow - 1) / flow;
    this.extend(node, ticks < 1 << 24 ? i32(ticks) : i32.MAX_VALUE);
  }

  /** Propagates the deadlines of the entries recorded by `doubt`. Returns false if there were no such entries. */
  gather(): bool {
    const pending = this.pending;
    if (pending.size == 0) return false;
    const radio = this.graph.field.radio!;
    radio.beginWalk();
    while (pending.size > 0) {
      const deadline = i32(-pending.leastKey);
      const node = pending.pop();
      // The search never continues from a node that is next to an awake node.
      if (deadline < 2 || deadline < this.deadline[node] || this.graph.gap[node] == 0) continue;
      const earlier = deadline - i32(deadline < i32.MAX_VALUE);
      for (let i = radio.claimAround(node) - 1; i >= 0; i--) {
        const other = radio.found[i];
        if (earlier > this.deadlineOf(other) && this.graph.field.kind[other] != UNUSABLE) this.extend(other, earlier);
      }
    }
    return true;
  }

  private extend(node: i32, deadline: i32): void {
    const pairs = this.graph.field.targetsOf;
    for (let e = pairs.start[node]; e < pairs.start[node + 1] && !this.hasDeadline.has(node); e++) {
      if (this.isListed.has(pairs.other[e])) continue;
      this.isListed.add(pairs.other[e]);
      this.targets.push(pairs.other[e]);
    }
    this.hasDeadline.add(node);
    this.deadline[node] = deadline;
    this.pending.push(-f64(deadline), node);
  }
}
