import { blank, copyInto, filled, Floats, Ints, zeros } from "../base/arrays";
import { List, Marks } from "../base/lists";
import { Vector } from "../base/vector";
import { Entry } from "../wire";
import { Cuts } from "./cuts";
import { ProofLog } from "./proof-log";
import { Relaxation } from "./relaxation";
import { TIES_EACH } from "./ties";

/** A row of a relaxation that stands for one entry of the log, such as a group's. */
@final
class NamedRow {
  multiplier: f64 = 0;

  constructor(
    readonly row: i32,
    readonly entry: Entry,
    readonly index: i32,
  ) {}
}

/**
 * A copy of the multipliers from which a relaxation computed a bound. Taking it is quick, so it can be done in every
 * round that raises the bound.
 *
 * The log has *routes* in place of cuts. All the cuts from one source become one route, in which a node's height is the
 * sum of the multipliers of the cuts whose sets hold the node. An arc then descends by no more than the load that those
 * cuts put on it, so the bound can only rise. A tied cut is a route of its own.
 */
@final
export class Snapshot {
  private readonly namedRows: Vector<NamedRow> = new Vector<NamedRow>();
  private readonly targetMultiplier: Floats;
  private readonly pairCost: Floats;
  private readonly tieMask: Ints;
  // The cuts with a positive multiplier. Cut c has the entries from `start[c]` up to `start[c + 1]`.
  private readonly start: Vector<i32> = new Vector<i32>();
  private readonly entries: Vector<i32> = new Vector<i32>();
  private readonly multiplier: Vector<f64> = new Vector<f64>();
  private readonly tie: Vector<i32> = new Vector<i32>();
  /** The cuts from each source form a list through `nextCut`. */
  private readonly firstCut: Ints;
  private readonly nextCut: Vector<i32> = new Vector<i32>();
  // The route that is being written.
  private readonly starts: List;
  private readonly raised: List;
  private readonly height: Floats;
  private readonly isInCut: Marks;
  private readonly arcs: Vector<i32> = new Vector<i32>();

  /** `nodeRows` and `targetRows` are the numbers by which the log names the relaxation's nodes and targets. */
  constructor(
    private readonly relaxation: Relaxation,
    private readonly nodeRows: Ints,
    private readonly targetRows: Ints,
  ) {
    const field = relaxation.field;
    this.targetMultiplier = zeros<f64>(field.targetCount);
    this.pairCost = zeros<f64>(field.sensorsOf.count);
    this.tieMask = blank<i32>(field.sensorsOf.count);
    this.firstCut = filled<i32>(field.targetCount + field.nodeCount, -1);
    this.starts = new List(field.nodeCount);
    this.raised = new List(field.nodeCount);
    this.height = zeros<f64>(field.nodeCount);
    this.isInCut = new Marks(relaxation.program.cost.length);
  }

  nameRow(row: i32, entry: Entry, index: i32): void {
    this.namedRows.push(new NamedRow(row, entry, index));
  }

  /** The relaxation must just have been evaluated. */
  take(): void {
    const covers = this.relaxation.covers;
    const multiplier = this.relaxation.program.multiplier.items;
    for (let i = 0; i < this.namedRows.size; i++)
      this.namedRows.items[i].multiplier = multiplier[this.namedRows.items[i].row];
    for (let target = 0; target < this.targetRows.length; target++)
      this.targetMultiplier[target] = multiplier[covers.firstRow + target];
    copyInto<f64>(this.pairCost, covers.pairCost);
    if (this.relaxation.cuts) this.takeCuts(this.relaxation.cuts!);
  }

  private takeCuts(cuts: Cuts): void {
    const program = cuts.program;
    const start = program.start.items;
    const entries = this.entries;
    copyInto<i32>(this.tieMask, this.relaxation.covers.ties!.maskOf);
    for (let source = 0; source < this.firstCut.length; source++) this.firstCut[source] = -1;
    this.start.size = entries.size = this.multiplier.size = this.tie.size = this.nextCut.size = 0;
    this.start.push(0);
    entries.reserve(program.entries.size);
    for (let row = cuts.firstRow; row < program.rowCount; row++) {
      if (program.multiplier.items[row] == 0) continue;
      const source = cuts.sourceOf.items[row - cuts.firstRow];
      const length = start[row + 1] - start[row];
      memory.copy(
        changetype<usize>(entries.items) + 4 * usize(entries.size),
        changetype<usize>(program.entries.items) + 4 * usize(start[row]),
        4 * usize(length),
      );
      this.start.push((entries.size += length));
      this.multiplier.push(program.multiplier.items[row]);
      this.tie.push(cuts.tieOf.items[row - cuts.firstRow]);
      this.nextCut.push(this.firstCut[source]);
      this.firstCut[source] = this.tie.size - 1;
    }
  }

  /** Writes the entries of a sum, without its end. */
  write(log: ProofLog): void {
    for (let i = 0; i < this.namedRows.size; i++) {
      const named = this.namedRows.items[i];
      if (named.multiplier > 0) log.pushEntry(named.entry, named.index, named.multiplier);
    }
    for (let source = 0; source < this.firstCut.length; source++) {
      if (source < this.targetRows.length) this.writeTarget(log, source);
      if (this.firstCut[source] >= 0) this.writeRoutes(log, this.relaxation.cuts!, source);
    }
  }

  /** One price is not paid to a sensor that must sense. An aimed one still has a choice, so views need a list. */
  private writeTarget(log: ProofLog, target: i32): void {
    const field = this.relaxation.field;
    const pairs = field.sensorsOf;
    const isPlain = this.relaxation.covers.isPlain(target);
    const price = this.targetMultiplier[target];
    if (isPlain && price == 0 && this.firstCut[target] < 0) return;
    if (isPlain && !field.hasViews) return log.pushEntry(Entry.onePrice, this.targetRows[target], price);
    log.pushEntry(Entry.prices, this.targetRows[target], 0);
    const list = log.begin();
    for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++) {
      log.push(this.nodeRows[pairs.other[e]]);
      log.push(isPlain ? price : this.pairCost[e]);
    }
    log.end(list);
  }

  private writeRoutes(log: ProofLog, cuts: Cuts, source: i32): void {
    cuts.startAt(source);
    this.findStarts(source, -1);
    for (let cut = this.firstCut[source]; cut >= 0; cut = this.nextCut.items[cut])
      if (this.tie.items[cut] < 0) this.raiseSetOf(cuts, cut);
    this.writeRoute(log, source);
    for (let cut = this.firstCut[source]; cut >= 0; cut = this.nextCut.items[cut]) {
      if (this.tie.items[cut] < 0) continue;
      this.findStarts(source, this.tie.items[cut]);
      this.raiseSetOf(cuts, cut);
      this.writeRoute(log, source);
    }
  }

  /** Lists a source's sensors or, given a tie, those of them that are in the tie's set. */
  private findStarts(source: i32, tie: i32): void {
    const pairs = this.relaxation.field.sensorsOf;
    this.starts.size = 0;
    if (source >= pairs.ownerCount) return this.starts.push(source - pairs.ownerCount);
    for (let e = pairs.start[source]; e < pairs.start[source + 1]; e++)
      if (tie < 0 || this.tieMask[e] & (1 << (tie % TIES_EACH))) this.starts.push(pairs.other[e]);
  }

  /** A cut keeps only its arcs. Its set is found again as all that a route from the starts reaches without those arcs. */
  private raiseSetOf(cuts: Cuts, cut: i32): void {
    const arcs = this.arcs;
    this.isInCut.clear();
    for (let e = this.start.items[cut]; e < this.start.items[cut + 1]; e++)
      if (this.entries.items[e] >= 0) this.isInCut.add(this.entries.items[e]);
    cuts.clear();
    for (let i = 0; i < this.starts.size; i++) cuts.enrol(this.starts.at(i));
    for (let i = 0; i < cuts.members.size; i++) {
      const head = cuts.members.at(i);
      if (this.height[head] == 0) this.raised.push(head);
      this.height[head] += this.multiplier.items[cut];
      arcs.size = 0;
      cuts.listArcsInto(head, arcs);
      for (let k = 0; k < arcs.size; k++) {
        const tail = cuts.parents.to[arcs.items[k] - cuts.firstArc];
        if (!this.isInCut.has(arcs.items[k]) && !cuts.isMember.has(tail)) cuts.enrol(tail);
      }
    }
  }

  private writeRoute(log: ProofLog, source: i32): void {
    if (this.raised.size == 0) return;
    log.pushEntry(source < this.targetRows.length ? Entry.targetRoute : Entry.sensorRoute, 0, 0);
    const starts = log.begin();
    for (let i = 0; i < this.starts.size; i++) log.push(this.nodeRows[this.starts.at(i)]);
    log.end(starts);
    const heights = log.begin();
    while (this.raised.size > 0) {
      const node = this.raised.pop();
      log.push(this.nodeRows[node]);
      log.push(this.height[node]);
      this.height[node] = 0;
    }
    log.end(heights);
  }
}
