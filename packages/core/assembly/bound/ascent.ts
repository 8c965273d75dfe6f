import { blank, Bytes, filled, Ints } from "../base/arrays";
import { Heap } from "../base/heap";
import { Vector } from "../base/vector";
import { Field } from "../field/field";
import { Cuts } from "./cuts";

/** A terminal is charged if it has at most this many times the fewest arcs. More is quicker, and proves less. */
const ASCENT_LAZINESS: f64 = 1.25;

/**
 * Wong's dual ascent, for a quick start over long distances. A *terminal* is a target's sensors or a forced sensor.
 * Its set grows over the arcs that have no room left, and the terminal with the fewest arcs into its set is charged next.
 */
@final
export class Ascent {
  private readonly queue: Heap;
  private readonly isDone: Bytes;
  /** One terminal that each sensor belongs to, or -1. */
  private readonly terminalOf: Ints;
  private readonly entering: Vector<i32> = new Vector<i32>();

  constructor(
    private readonly cuts: Cuts,
    private readonly field: Field,
  ) {
    const targetCount = field.sensorsOf.ownerCount;
    const count = targetCount + field.nodeCount;
    this.queue = new Heap(count);
    this.isDone = blank<u8>(count);
    this.terminalOf = filled<i32>(field.nodeCount, -1);
    for (let terminal = 0; terminal < count; terminal++) {
      if (terminal >= targetCount && !cuts.program.lower[terminal - targetCount]) continue;
      this.isDone[terminal] = 0;
      this.queue.push(0, terminal);
      this.startAt(terminal);
      for (let i = 0; i < cuts.members.size; i++) this.terminalOf[cuts.members.at(i)] = terminal;
    }
  }

  get isOver(): bool {
    return this.queue.size == 0;
  }

  step(): void {
    const terminal = this.queue.pop();
    const arcs = this.grow(terminal);
    if (arcs == 0) {
      this.isDone[terminal] = 1;
      return;
    }
    const rows = this.cuts.program.rowCount;
    const isNext = this.queue.size == 0 || arcs <= ASCENT_LAZINESS * this.queue.leastKey;
    if (isNext) this.cuts.add(-1);
    if (isNext && rows == this.cuts.program.rowCount) this.isDone[terminal] = 1;
    else this.queue.push(arcs, terminal);
  }

  private startAt(terminal: i32): void {
    const pairs = this.field.sensorsOf;
    this.cuts.clear();
    if (terminal >= pairs.ownerCount) this.cuts.enrol(terminal - pairs.ownerCount);
    else for (let e = pairs.start[terminal]; e < pairs.start[terminal + 1]; e++) this.cuts.enrol(pairs.other[e]);
  }

  /**
   * Returns about how many arcs enter the set, or 0 if it meets a sink or a terminal that will carry on for it. It cannot
   * count on another terminal that may be waived, or whose route may be too long for this one.
   */
  private grow(terminal: i32): i32 {
    const cuts = this.cuts;
    const parents = cuts.parents;
    const entering = this.entering;
    let arcs = 0;
    this.startAt(terminal);
    cuts.takeAsSources();
    const sharesRoutes = !this.field.hasWaivers && !cuts.hasHopLimit;
    for (let i = 0; i < cuts.members.size; i++) {
      const head = cuts.members.at(i);
      const other = head == cuts.sink ? -1 : this.terminalOf[head];
      if (head == cuts.sink || (other >= 0 && other != terminal && !this.isDone[other] && sharesRoutes)) return 0;
      const full = cuts.room[head] * (1 - 1e-9);
      entering.size = 0;
      cuts.listArcsInto(head, entering);
      for (let k = 0; k < entering.size; k++) {
        const column = entering.items[k];
        if (cuts.load[column] >= full) cuts.enrol(parents.to[column - cuts.firstArc]);
        else arcs++;
      }
      cuts.program.work += 4 + 2 * (parents.start[head + 1] - parents.start[head]);
    }
    return arcs;
  }
}
