import { blank, copyInto, copyOf, filled, Floats, Ints, shorten, zeros } from "../base/arrays";
import { endOfBlock } from "../base/bundle";
import { Graph } from "../base/graph";
import { Heap } from "../base/heap";
import { List } from "../base/lists";
import { Vector } from "../base/vector";
import { Selection } from "../coverage/selection";
import { FORCED, SINK, UNUSABLE } from "../field/field";
import { UNLIMITED } from "../field/limits";
import { CORE_ROUNDS, MOST_PARENTS } from "../parameters";
import { isOn } from "../steps";
import { Clusters } from "../subproblem/clusters";
import { Cutter } from "../subproblem/cutter";
import { Parcel, Part, Term } from "../subproblem/parcel";
import { Job, unpackTile } from "../subproblem/tile";
import { SearchStep } from "../step-names";
import { Entry } from "../wire";
import { Branching } from "./branching";
import { markOutsideCore } from "./core";
import { HopLimit } from "./hop-limit";
import { KnownSolution } from "./known-solution";
import { Recorder } from "./recorder";
import { Relaxation } from "./relaxation";
import { roundedRoleOf } from "./rounding";
import { withWaivers } from "./waivers";

/** A small cluster may use this many times its proportional share of the work, since most clusters finish early. */
const OVERDRAFT: f64 = 3;
/** The dual ascent may take this share of the work. More gives a higher first bound, but less time to converge. */
const ASCENT_SHARE: f64 = 0.6;
/** A tile may have this many arcs in total beyond `MOST_PARENTS` per sensor, which mostly benefits small tiles. */
const SPARE_ARCS = 30_000;
/** For a certificate, a tree may take half of what is left of this many numbers, which come to some 10 MB of JSON. */
const MOST_LOGGED = 2_000_000;

/**
 * Computes a tile's lower bound, one *part* at a time. Without a radio, each cluster is a part, and the smallest comes
 * first. With a radio, the whole tile is one part, whose covers and routes are bounded together. The last part, which
 * is the largest, resumes from the memo of the tile's previous job.
 */
@final
export class BoundJob extends Job {
  private readonly plan: Selection;
  private readonly base: Selection;
  private readonly cutter: Cutter;
  private readonly clusters: Clusters;
  private readonly waiting: Heap;
  private nodesLeft: i32 = 0;
  private readonly result: Parcel = new Parcel();
  /** The nodes of the current part. */
  private nodes!: List;
  private branching: Branching | null = null;
  /** Null unless a certificate is wanted. */
  private recorder: Recorder | null = null;
  private began: f64 = 0;
  private share: f64 = 0;
  /** The current part's bound when half of its work was done. */
  private halfwayBound: f64 = 0;
  private mark: usize = 0;

  constructor(private readonly parcel: Parcel) {
    super();
    const plan = unpackTile(parcel);
    const field = plan.field;
    const clusters = new Clusters(field, filled<u8>(field.targetCount, 1));
    const waiting = new Heap(clusters.count + 2);
    this.plan = plan;
    this.base = new Selection(field);
    this.cutter = new Cutter(field);
    this.clusters = clusters;
    this.waiting = waiting;
    if (field.radio) waiting.push(field.nodeCount, -1);
    else for (let cluster = 0; cluster < clusters.count; cluster++) waiting.push(clusters.size(cluster), cluster);
    this.nodesLeft = field.radio ? field.nodeCount : clusters.nodes.size;
    this.result.set<u16>(Part.role, copyOf<u16>(plan.role));
    if (QUESTIONS) this.result.set<u16>(Part.suggestedRole, zeros<u16>(field.nodeCount));
    this.result.set<f64>(Part.proved, zeros<f64>(field.nodeCount));
    this.result.set<u8>(Part.isUnpromising, zeros<u8>(field.nodeCount));
    this.result.set<u8>(Part.isRuledOut, zeros<u8>(field.nodeCount));
    this.result.setTerm(Term.spent, 0);
    this.countUnpacking(field);
    if (QUESTIONS) this.result.set<f64>(Part.proofLog, blank<f64>(0));
    this.mark = markArena();
  }

  advance(work: f64): bool {
    for (const pause = this.spent + work; this.spent < pause;) {
      const branching = this.branching;
      if (!branching) {
        if (this.waiting.size == 0) return true;
        this.open();
        continue;
      }
      const program = branching.relaxation.program;
      const length = this.share * (this.allowance - this.began);
      branching.step(i64(min(ASCENT_SHARE * length, 1e15)));
      this.spent = this.began + f64(program.work);
      if (f64(program.work) < length / 2 || this.halfwayBound == 0) this.halfwayBound = branching.bound;
      if (branching.isOver || f64(program.work) >= length) this.close(branching);
    }
    return false;
  }

  private open(): void {
    const tile = this.plan.field;
    const size = this.waiting.leastKey;
    const cluster = this.waiting.pop();
    const isAll = size == tile.nodeCount;
    const nodes = isAll ? this.listSensors() : this.clusters.list(cluster);
    const isCut = !isAll || cluster < 0;
    let field = isCut ? this.cutter.cut(this.base, nodes).field : tile;
    let cost: f64 = 0;
    let awake = 0;
    for (let i = 0; i < nodes.size; i++) {
      cost += this.plan.costOf(nodes.at(i));
      awake += i32(this.plan.costOf(nodes.at(i)) > 0);
    }
    let unit = cost > 0 ? cost / awake : 1;
    if (QUESTIONS && tile.weights) {
      const price = this.parcel.term(Term.price);
      cost += price * Selection.withRoles(field, nodes.gather<u16>(this.plan.role)).missed;
      if (awake == 0 && cost > 0) unit = cost / field.targetCount;
      field = withWaivers(field, price);
    }
    const parents = cluster < 0 ? this.parentsOf(nodes, field.nodeCount) : null;
    const relaxation = new Relaxation(field, parents, parents ? this.hopLimitOf(nodes, parents) : null, unit);
    this.recorder = QUESTIONS && this.parcel.has(Part.nodeRows) ? this.recorderFor(relaxation, nodes, isCut) : null;
    if (cluster < 0 && this.parcel.has(Part.fewest)) this.requireFewest(relaxation, nodes);
    if (QUESTIONS && this.parcel.term(Term.fewestSinks) > 0) this.requireSinks(relaxation, nodes);
    relaxation.begin(this.waiting.size == 0 ? this.parcel.get<u8>(Part.memo) : blank<u8>(0));
    this.nodes = nodes;
    this.branching = new Branching(relaxation, cost, tile.slack);
    if (QUESTIONS) this.branching!.recorder = this.recorder;
    if (CHECKED && this.parcel.has(Part.knownRole))
      this.branching!.known = new KnownSolution(relaxation, nodes.gather<u16>(this.parcel.get<u16>(Part.knownRole)));
    this.halfwayBound = 0;
    this.began = this.spent + 10.0 * field.seenBy.count;
    const even = size / this.nodesLeft;
    this.share = min(OVERDRAFT * even, (1 + even) / 2);
    this.nodesLeft -= i32(size);
  }

  /** `isCut` says whether the relaxation's field is the cutter's latest, and not the tile's own. */
  private recorderFor(relaxation: Relaxation, nodes: List, isCut: bool): Recorder {
    const rowsOf = (parcel: Parcel, part: Part, kept: List | null): Ints =>
      kept ? kept.gather<i32>(parcel.get<i32>(part)) : parcel.get<i32>(part);
    const targetRows = rowsOf(this.parcel, Part.targetRows, isCut ? this.cutter.targets : null);
    const groupRows = rowsOf(this.parcel, Part.groupRows, isCut ? this.cutter.groups : null);
    const nodeRows = copyInto<i32>(blank<i32>(relaxation.field.nodeCount), rowsOf(this.parcel, Part.nodeRows, nodes));
    for (let waiver = nodes.size; waiver < nodeRows.length; waiver++)
      nodeRows[waiver] = ~targetRows[waiver - nodes.size];
    const logged = this.result.get<f64>(Part.proofLog).length;
    const room = this.parcel.term(Term.allowsSplits) ? (MOST_LOGGED - logged) / 2 : 0;
    const recorder = new Recorder(relaxation, nodeRows, targetRows, room);
    for (let group = 0; group < groupRows.length; group++)
      recorder.nameRow(relaxation.covers.endRow + group, Entry.group, groupRows[group]);
    return recorder;
  }

  private listSensors(): List {
    const field = this.plan.field;
    const nodes = new List(field.nodeCount);
    for (let node = 0; node < field.nodeCount; node++) if (field.kind[node] <= FORCED) nodes.push(node);
    return nodes;
  }

  /**
   * Lists each sensor's possible next hops. A sensor with a link to a sink needs no other parent. The same holds for a
   * link that leaves the tile, because everything outside counts as a sink. A sink that has a cost is attached to the
   * root by a free arc. The root is vertex `sink`, and any waivers are numbered between the nodes and the root.
   */
  private parentsOf(nodes: List, sink: i32): Graph {
    const field = this.plan.field;
    const radio = field.radio!;
    const hearsOutside = this.parcel.get<u8>(Part.hearsOutside);
    // If the links are given as a table and all fit within the tile's total, even a hub keeps all its arcs.
    const allFit = radio.table != null && radio.table!.start[field.nodeCount] <= MOST_PARENTS * nodes.size + SPARE_ARCS;
    const most = allFit ? field.nodeCount : MOST_PARENTS + SPARE_ARCS / (1 + nodes.size);
    const numberOf = blank<i32>(field.nodeCount);
    const start = zeros<i32>(sink + 1);
    const to = new Vector<i32>();
    for (let i = 0; i < nodes.size; i++) numberOf[nodes.at(i)] = i;
    for (let i = 0; i < sink; i++) {
      const isRoot = i >= nodes.size || hearsOutside[nodes.at(i)] != 0 || field.isRoot(nodes.at(i));
      const count = isRoot ? most + 1 : radio.neighbours(nodes.at(i));
      let isRooted = isRoot || (count > most && !field.hasLimits);
      for (let k = 0; k < count && !isRooted; k++) {
        const parent = radio.found[k];
        if (field.kind[parent] != UNUSABLE && !field.isLeaf(parent)) to.push(numberOf[parent]);
        isRooted = field.kind[parent] == SINK || to.size - start[i] > most;
      }
      if (isRooted) {
        to.size = start[i];
        to.push(sink);
      }
      start[i + 1] = to.size;
      this.spent += 30 + (isRoot ? 0 : 6 * min(count, 4 * most));
    }
    return new Graph(start, to.items);
  }

  /** Returns null unless the routes have a hop limit that is tight enough to strengthen the cuts. */
  private hopLimitOf(nodes: List, parents: Graph): HopLimit | null {
    const field = this.plan.field;
    if (!field.hasLimits || field.limits!.mostHops == UNLIMITED) return null;
    const isSink = zeros<u8>(parents.start.length - 1);
    for (let i = 0; i < nodes.size; i++) isSink[i] = u8(field.isRoot(nodes.at(i)));
    const hopLimit = new HopLimit(parents, isSink, field.limits!.mostHops);
    return nodes.size > 0 && hopLimit.isBinding && isOn(SearchStep.hopCuts) ? hopLimit : null;
  }

  /** Adds a row for each cluster: at least as many sensors must sense as its rounded-up cover bound has proved. */
  private requireFewest(relaxation: Relaxation, nodes: List): void {
    const clusters = this.clusters;
    const field = relaxation.field;
    const fewest = this.parcel.get<f64>(Part.fewest);
    const numberOf = blank<i32>(fewest.length);
    for (let i = 0; i < nodes.size; i++) numberOf[nodes.at(i)] = i;
    for (let cluster = 0; cluster < clusters.count; cluster++) {
      const first = clusters.nodes.at(clusters.start[cluster]);
      const least = fewest[first];
      if (QUESTIONS && this.recorder && least > 0)
        this.recorder!.nameRow(
          relaxation.program.rowCount,
          Entry.fewestSensors,
          this.parcel.get<i32>(Part.nodeRows)[first],
        );
      for (let i = clusters.start[cluster]; i < clusters.start[cluster + 1]; i++) {
        const sensor = numberOf[clusters.nodes.at(i)];
        for (let view = field.firstView(sensor); view < field.firstView(sensor + 1); view++)
          relaxation.program.entries.push(relaxation.sensing + view);
      }
      relaxation.program.endRow(least, 0, 1 / max(1, least));
    }
  }

  /** Adds a row for the proved minimum number of sinks that have a cost. */
  private requireSinks(relaxation: Relaxation, nodes: List): void {
    const least = this.parcel.term(Term.fewestSinks);
    if (this.recorder) this.recorder!.nameRow(relaxation.program.rowCount, Entry.fewestSinks, 0);
    for (let i = 0; i < nodes.size; i++) if (this.plan.field.isRoot(nodes.at(i))) relaxation.program.entries.push(i);
    relaxation.program.endRow(least, this.parcel.term(Term.sinkMultiplier), 1 / least);
  }

  private close(branching: Branching): void {
    const relaxation = branching.relaxation;
    const nodes = this.nodes;
    const result = this.result;
    const isShared = this.parcel.get<u8>(Part.isShared);
    // An unfinished ascent has also raised the bound, so end the ascent and evaluate its multipliers.
    if (relaxation.isAscending) branching.step(0);
    for (let i = 0; QUESTIONS && i < nodes.size; i++)
      result.get<u16>(Part.suggestedRole)[nodes.at(i)] = roundedRoleOf(relaxation, i);
    branching.returnToRoot();
    if (CHECKED && branching.known) branching.known!.checkBound(branching.bound);
    let isAlone = true;
    for (let i = 0; i < nodes.size; i++) isAlone = isAlone && !isShared[nodes.at(i)];
    for (let i = 0; i < nodes.size && isAlone; i++) {
      if (branching.hasImproved) result.get<u16>(Part.role)[nodes.at(i)] = branching.bestRole[i];
      result.get<u8>(Part.isRuledOut)[nodes.at(i)] = u8(!relaxation.program.upper[i]);
    }
    if (nodes.size > 0) result.get<f64>(Part.proved)[nodes.at(0)] = branching.bound;
    this.branching = null;
    if (!branching.isOver) result.setTerm(Term.rise, result.term(Term.rise) + branching.bound - this.halfwayBound);
    if (relaxation.cuts && !this.plan.field.weights)
      result.set<i32>(Part.separators, relaxation.cuts!.separators(nodes));
    if (!relaxation.parents && !branching.isOver && relaxation.rounds >= CORE_ROUNDS)
      this.chooseCore(relaxation, branching.best);
    if (QUESTIONS && this.recorder)
      this.keep(
        this.recorder!.finish(branching.bound, this.parcel.term(Term.price), this.parcel.term(Term.sinkDiscount)),
      );
    if (this.waiting.size > 0) rewindArena(this.mark);
    else if (this.parcel.term(Term.series) > 0) result.set<u8>(Part.memo, relaxation.save());
  }

  /**
   * Appends a lemma to the result's log. The log is the last block below `mark`, so it grows over the memory of a part
   * that is about to be freed. The last part is not freed, and for that one the log is copied.
   */
  private keep(lemma: Floats): void {
    let log = this.result.get<f64>(Part.proofLog);
    const length = log.length;
    if (this.waiting.size == 0) log = copyInto<f64>(blank<f64>(length + lemma.length), log);
    this.result.set<f64>(Part.proofLog, shorten<f64>(log, length + lemma.length));
    memory.copy(changetype<usize>(log) + 8 * usize(length), changetype<usize>(lemma), 8 * usize(lemma.length));
    this.mark = endOfBlock(changetype<usize>(log));
  }

  private chooseCore(relaxation: Relaxation, cost: f64): void {
    const field = relaxation.field;
    const isInKnapsack = relaxation.covers.isInKnapsack;
    const isOutside = markOutsideCore(
      field.targetsOf,
      field.targetCount,
      relaxation.reduced,
      isInKnapsack,
      cost / relaxation.unit,
    );
    for (let i = 0; i < this.nodes.size; i++) this.result.get<u8>(Part.isUnpromising)[this.nodes.at(i)] = isOutside[i];
  }

  finish(): Parcel {
    if (this.branching) this.close(this.branching!);
    this.result.setTerm(Term.spent, this.spent);
    return this.result;
  }
}
