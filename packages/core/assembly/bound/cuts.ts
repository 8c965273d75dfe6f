import { blank, copyInto, copyOf, Floats, Ints, zeros } from "../base/arrays";
import { Bundle } from "../base/bundle";
import { Graph } from "../base/graph";
import { List, Marks } from "../base/lists";
import { Vector } from "../base/vector";
import { CUT_SPEED } from "../parameters";
import { HopLimit } from "./hop-limit";
import { Program } from "./program";
import { Ties } from "./ties";

/** A cut is dropped once its multiplier has been 0 for this many rounds. */
const IDLE_ROUNDS = 3;

/**
 * Rows (4) of the relaxation. Each cut says that an arc must enter a set of sensors. If every plan wakes a sensor in
 * the set, the set is *needed*, and its entering arcs must sum to at least 1. Otherwise the arcs must sum to the value
 * of one sensor in the set, or to the total value of one target's covers that intersect the set (see `Ties`).
 *
 * Arc e leads from vertex `parents.to[e]`. The vertex whose number equals the sensor count stands for all sinks.
 */
@final
export class Cuts {
  /** The set that is being built. */
  readonly members: List;
  readonly isMember: Marks;
  /** For each sensor: the highest load that an arc into the sensor can carry without lowering the bound. */
  readonly room: Floats;
  readonly firstRow: i32;
  private readonly hashes: Vector<i32> = new Vector<i32>();
  /** Each row's tie, or -1. */
  readonly tieOf: Vector<i32> = new Vector<i32>();
  /** For certificates: each row's source. */
  readonly sourceOf: Vector<i32> = new Vector<i32>();
  private readonly idleRounds: Vector<i32> = new Vector<i32>();
  /** A hash table that detects duplicate cuts. A collision overwrites the older hash, which at worst repeats a row. */
  private readonly known: Ints;

  /** Distinguishes cuts that have the same set but different sources, and so omit different arcs under a hop limit. */
  private sourceHash: i32 = 0;
  private source: i32 = 0;

  /** Arc e is column `firstArc + e`, in the program and in `load`. */
  constructor(
    readonly program: Program,
    readonly parents: Graph,
    readonly firstArc: i32,
    readonly load: Floats,
    private readonly ties: Ties,
    /** Null if there is no hop limit. */
    private readonly hopLimit: HopLimit | null,
  ) {
    const count = parents.start.length - 1;
    this.members = new List(count + 1);
    this.isMember = new Marks(count + 1);
    this.room = blank<f64>(count);
    this.firstRow = program.rowCount;
    this.known = zeros<i32>(8 << (32 - clz(count)));
  }

  @inline get sink(): i32 {
    return this.room.length;
  }

  clear(): void {
    this.members.size = 0;
    this.isMember.clear();
  }

  @inline enrol(sensor: i32): void {
    this.members.push(sensor);
    this.isMember.add(sensor);
  }

  @inline get hasHopLimit(): bool {
    return QUESTIONS ? this.hopLimit != null : false;
  }

  /** Makes the current set that of a *source*: the sensors of target `source`, or the sensor `source - targetCount`. */
  enrolSource(source: i32): void {
    const pairs = this.ties.sensorsOf;
    this.clear();
    if (source >= pairs.ownerCount) this.enrol(source - pairs.ownerCount);
    else for (let e = pairs.start[source]; e < pairs.start[source + 1]; e++) this.enrol(pairs.other[e]);
  }

  /** Enrols a source. The cuts that are added next apply to a route that starts at one of its sensors. */
  startAt(source: i32): void {
    this.enrolSource(source);
    this.source = source;
    if (!this.hasHopLimit) return;
    this.hopLimit!.startFrom(this.members, this.members.size);
    this.sourceHash = 31 * this.hashOfMembers();
  }

  private hashOfMembers(): i32 {
    let hash = 0;
    for (let i = 0; i < this.members.size; i++) hash += rotl((this.members.at(i) + 1) * 0x2c1b3c6d, 15) * 0x297a2d39;
    return hash;
  }

  /** Whether a route from the sources can use an arc without exceeding the hop limit. */
  @inline isUsable(tail: i32, head: i32): bool {
    return this.hasHopLimit ? this.hopLimit!.allows(tail, this.hopLimit!.deepestTailOf(head)) : true;
  }

  /**
   * Adds the cut for the current set. The cut is conditional on `sensor` or tied to `target`. If both are -1, the set
   * is needed, and the cut starts at the highest multiplier that its arcs have room for. Other cuts start at 0.
   */
  add(sensor: i32, target: i32 = -1): void {
    const program = this.program;
    const parents = this.parents;
    const entries = program.entries;
    const hash = (sensor < 0 ? 2 + target : 0) + this.hashOfMembers() + this.sourceHash;
    if (this.known[this.slotOf(hash)] == hash) return;

    const tie = target < 0 ? -1 : this.ties.claim(target, this.isMember);
    if (target >= 0 && tie < 0) return;
    const first = entries.size;
    let multiplier: f64 = sensor < 0 && target < 0 ? Infinity : 0;
    for (let i = 0; i < this.members.size; i++) {
      const head = this.members.at(i);
      const before = entries.size;
      this.listArcsInto(head, entries);
      for (let e = before; e < entries.size && multiplier > 0; e++) {
        const left = this.room[head] - this.load[entries.items[e]];
        if (left < multiplier) multiplier = left;
      }
      program.work += 2 * (parents.start[head + 1] - parents.start[head]);
    }
    if (!(multiplier > 0 && multiplier < Infinity)) multiplier = 0;
    for (let e = first; e < entries.size && multiplier > 0; e++) this.load[entries.items[e]] += multiplier;
    if (sensor >= 0) entries.push(~sensor);
    this.endRow(hash, tie, multiplier);
  }

  @inline private slotOf(hash: i32): i32 {
    return (hash >>> 3) & (this.known.length - 1);
  }

  private endRow(hash: i32, tie: i32, multiplier: f64): void {
    const program = this.program;
    const length = program.entries.size - program.start.items[program.rowCount];
    const isNeeded = tie < 0 && (length == 0 || program.entries.items[program.entries.size - 1] >= 0);
    if (tie >= 0) this.ties.rowOf[tie] = program.rowCount;
    program.endRow(f64(isNeeded), multiplier, CUT_SPEED / Math.cbrt(f64(length + 1)));
    this.known[this.slotOf(hash)] = hash;
    this.hashes.push(hash);
    this.tieOf.push(tie);
    if (QUESTIONS) this.sourceOf.push(this.source);
    this.idleRounds.push(0);
  }

  /** Writes the rows to the memo, in the order in which `resume` reads them. */
  save(): void {
    this.program.start.toArray();
    this.program.entries.toArray();
    this.hashes.toArray();
    this.tieOf.toArray();
    if (QUESTIONS) this.sourceOf.toArray();
    copyOf<i32>(this.ties.maskOf);
  }

  resume(memo: Bundle): void {
    const start = memo.next<i32>();
    const entries = this.program.entries;
    entries.adopt(memo.next<i32>());
    const hashes = memo.next<i32>();
    const tieOf = memo.next<i32>();
    const sourceOf = QUESTIONS ? memo.next<i32>() : tieOf;
    copyInto<i32>(this.ties.maskOf, memo.next<i32>());
    for (let cut = 0; cut < hashes.length; cut++) {
      entries.size = start[this.firstRow + cut + 1];
      if (QUESTIONS) this.source = sourceOf[cut];
      this.endRow(hashes[cut], tieOf[cut], 0);
    }
  }

  /** Appends the columns of the usable arcs that lead from outside the set to the member `head`. */
  @inline listArcsInto(head: i32, columns: Vector<i32>): void {
    const tails = this.parents.to;
    const isMember = this.isMember;
    const first = this.parents.start[head];
    const end = this.parents.start[head + 1];
    if (columns.size + end - first > columns.items.length) columns.reserve(columns.size + end - first);
    const items = columns.items;
    let size = columns.size;
    const hopLimit = changetype<HopLimit>(this.hopLimit);
    const deepest = this.hasHopLimit ? hopLimit.deepestTailOf(head) : 0;
    for (let e = first; e < end; e++) {
      items[size] = this.firstArc + e;
      size += i32(!isMember.has(tails[e])) & i32(!this.hasHopLimit || hopLimit.allows(tails[e], deepest));
    }
    columns.size = size;
    if (!this.hasHopLimit) return;
    this.program.work += hopLimit.work;
    hopLimit.work = 0;
  }

  /** For each needed set with a positive multiplier, lists the nodes at which arcs enter the set, followed by -1. */
  separators(nodes: List): Ints {
    const program = this.program;
    const found = new Vector<i32>();
    const headOf = blank<i32>(this.parents.start[this.sink]);
    for (let sensor = 0; sensor < this.sink; sensor++)
      for (let e = this.parents.start[sensor]; e < this.parents.start[sensor + 1]; e++) headOf[e] = nodes.at(sensor);
    for (let row = this.firstRow; row < program.rowCount; row++) {
      if (program.multiplier.items[row] == 0 || program.least.items[row] == 0) continue;
      for (let e = program.start.items[row], last = -1; e < program.start.items[row + 1]; e++) {
        const head = headOf[program.entries.items[e] - this.firstArc];
        if (head != last) found.push((last = head));
      }
      found.push(-1);
    }
    return found.toArray();
  }

  dropIdle(): void {
    const program = this.program;
    const start = program.start.items;
    const entries = changetype<usize>(program.entries.items);
    let kept = this.firstRow;
    for (let row = kept, first = start[row]; row < program.rowCount; row++) {
      const cut = row - this.firstRow;
      const end = start[row + 1];
      const idle = program.multiplier.items[row] > 0 ? 0 : this.idleRounds.items[cut] + 1;
      const tie = this.tieOf.items[cut];
      if (tie >= 0) this.ties.rowOf[tie] = idle < IDLE_ROUNDS ? kept : -1;
      if (idle < IDLE_ROUNDS) {
        if (kept < row)
          memory.copy(entries + 4 * usize(start[kept]), entries + 4 * usize(first), 4 * usize(end - first));
        start[kept + 1] = start[kept] + end - first;
        program.least.items[kept] = program.least.items[row];
        program.speed.items[kept] = program.speed.items[row];
        program.multiplier.items[kept] = program.multiplier.items[row];
        this.tieOf.items[kept - this.firstRow] = tie;
        if (QUESTIONS) this.sourceOf.items[kept - this.firstRow] = this.sourceOf.items[cut];
        this.hashes.items[kept - this.firstRow] = this.hashes.items[cut];
        this.idleRounds.items[kept++ - this.firstRow] = idle;
      } else {
        this.known[this.slotOf(this.hashes.items[cut])] = 0;
      }
      first = end;
    }
    program.entries.size = start[kept];
    program.start.size = kept + 1;
    program.speed.size = program.least.size = program.multiplier.size = kept;
    this.hashes.size = this.tieOf.size = this.sourceOf.size = this.idleRounds.size = kept - this.firstRow;
  }
}
