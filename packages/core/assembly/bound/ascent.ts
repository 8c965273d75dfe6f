import { blank, Bytes, filled, Ints } from "../base/arrays";
import { Heap } from "../base/heap";
import { Vector } from "../base/vector";
import { Field } from "../field/field";
import { Cuts } from "./cuts";

/**
 * A terminal gets the next cut if its set has at most this many times the fewest entering arcs of any terminal. A
 * higher value is faster, but gives a weaker bound.
 */
const ASCENT_LAZINESS: f64 = 1.25;

/**
 * Wong's dual ascent, which quickly finds the first cuts and their multipliers, even over long distances. A *terminal*
 * is either the set of a target's sensors or a forced sensor. Each terminal's set grows along saturated arcs, whose
 * load has reached `Cuts.room`. The terminal with the fewest arcs into its set gets the next cut.
 */
@final
export class Ascent {
  private readonly queue: Heap;
  private readonly isDone: Bytes;
  /** For each sensor: one of the terminals that contain the sensor, or -1. */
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
      cuts.enrolSource(terminal);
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

  /**
   * Grows a terminal's set along saturated arcs, and returns roughly how many arcs enter the set. Returns 0 if the set
   * reaches a sink, or reaches another active terminal whose ascent can serve both. Terminals cannot share an ascent if
   * the other terminal may be waived, or if its route may break this terminal's hop limit.
   */
  private grow(terminal: i32): i32 {
    const cuts = this.cuts;
    const parents = cuts.parents;
    const entering = this.entering;
    let arcs = 0;
    cuts.startAt(terminal);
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
