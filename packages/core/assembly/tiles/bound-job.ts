import { blank, filled, zeros } from "../base/arrays";
import { Graph } from "../base/graph";
import { Heap } from "../base/heap";
import { List } from "../base/lists";
import { Vector } from "../base/vector";
import { Branching } from "../bound/branching";
import { Relaxation } from "../bound/relaxation";
import { FORCED, SINK, UNUSABLE } from "../field/field";
import { CORE_ROUNDS, MOST_PARENTS } from "../parameters";
import { Patch, PatchCutter } from "../patch/patch";
import { Clusters } from "../plan/clusters";
import { markOutsideCore } from "../plan/core";
import { Selection } from "../plan/selection";
import { Parcel, Part } from "./parcel";
import { Job, unpackTile } from "./tile";

/** A small cluster may use this many times its even share of the work, since most need less. */
const OVERDRAFT: f64 = 3;

/** A tile's lower bound: of each cluster's cover, the smallest first, or with a radio of covers and routes together. */
@final
export class BoundJob extends Job {
  private readonly plan: Selection;
  private readonly base: Selection;
  private readonly cutter: PatchCutter;
  private readonly clusters: Clusters;
  private readonly waiting: Heap;
  private nodesLeft: i32 = 0;
  private readonly result: Parcel = new Parcel();
  private branching: Branching | null = null;
  private began: f64 = 0;
  private share: f64 = 0;
  private mark: usize = 0;

  constructor(private readonly parcel: Parcel) {
    super();
    const plan = unpackTile(parcel);
    const field = plan.field;
    const clusters = new Clusters(field, filled<u8>(field.targetCount, 1));
    const waiting = new Heap(clusters.count + 2);
    this.plan = plan;
    this.base = new Selection(field);
    this.cutter = new PatchCutter(field);
    this.clusters = clusters;
    this.waiting = waiting;
    if (field.radio) waiting.push(field.nodeCount, -1);
    else for (let cluster = 0; cluster < clusters.count; cluster++) waiting.push(clusters.size(cluster), cluster);
    this.nodesLeft = field.radio ? field.nodeCount : clusters.nodes.size;
    this.result.set<u8>(Part.role, plan.role);
    this.result.set<f64>(Part.proved, zeros<f64>(field.nodeCount));
    this.result.set<u8>(Part.isUnpromising, zeros<u8>(field.nodeCount));
    this.result.set<u8>(Part.isRuledOut, zeros<u8>(field.nodeCount));
    this.spent = 20.0 * field.nodeCount + 6.0 * field.targetsOf.count;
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
      const length = this.share * (this.budget - this.began);
      branching.step(i64(min(0.6 * length, 1e15)));
      this.spent = this.began + f64(program.work);
      if (branching.isOver || f64(program.work) >= length) this.close(branching);
    }
    return false;
  }

  private open(): void {
    const field = this.plan.field;
    const size = this.waiting.leastKey;
    const cluster = this.waiting.pop();
    const isAll = size == field.nodeCount;
    const nodes = isAll ? this.listSensors() : this.clusters.list(cluster);
    const patch = isAll && cluster >= 0 ? Patch.ofWhole(this.base, nodes) : this.cutter.cut(this.base, nodes);
    let cost: f64 = 0;
    let awake = 0;
    for (let i = 0; i < nodes.size; i++) {
      cost += this.plan.price(nodes.at(i));
      awake += i32(this.plan.price(nodes.at(i)) > 0);
    }
    const relaxation = new Relaxation(patch, cluster < 0 ? this.parentsOf(nodes) : null, cost > 0 ? cost / awake : 1);
    for (let i = 0; i < nodes.size; i++) {
      if (field.kind[nodes.at(i)] != FORCED) continue;
      relaxation.program.value[i] = relaxation.program.lower[i] = 1;
      relaxation.program.value[relaxation.sensing + i] = relaxation.program.lower[relaxation.sensing + i] = 1;
    }
    if (cluster < 0) this.requireFewest(relaxation);
    this.branching = new Branching(relaxation, cost, field.slack);
    this.began = this.spent + 10.0 * patch.targetsOf.count;
    const even = size / this.nodesLeft;
    this.share = min(OVERDRAFT * even, (1 + even) / 2);
    this.nodesLeft -= i32(size);
  }

  private listSensors(): List {
    const field = this.plan.field;
    const nodes = new List(field.nodeCount);
    for (let node = 0; node < field.nodeCount; node++) if (field.kind[node] <= FORCED) nodes.push(node);
    return nodes;
  }

  /** A sensor that hears a sink needs no other parent. Nor does one that hears the outside, which is taken for a sink. */
  private parentsOf(nodes: List): Graph {
    const field = this.plan.field;
    const radio = field.radio!;
    const hearsOutside = this.parcel.get<u8>(Part.hearsOutside);
    const most = MOST_PARENTS + 30_000 / (1 + nodes.size);
    const numberOf = blank<i32>(field.nodeCount);
    const start = zeros<i32>(nodes.size + 1);
    const to = new Vector<i32>();
    for (let i = 0; i < nodes.size; i++) numberOf[nodes.at(i)] = i;
    for (let i = 0; i < nodes.size; i++) {
      const count = hearsOutside[nodes.at(i)] ? most + 1 : radio.neighbours(nodes.at(i));
      let isRooted = count > most;
      for (let k = 0; k < count && !isRooted; k++) {
        isRooted = field.kind[radio.found[k]] == SINK;
        if (field.kind[radio.found[k]] != UNUSABLE) to.push(numberOf[radio.found[k]]);
      }
      if (isRooted) {
        to.size = start[i];
        to.push(nodes.size);
      }
      start[i + 1] = to.size;
      this.spent += 30 + 6 * count;
    }
    return new Graph(start, to.items);
  }

  /** What was proved of each cluster's cover, rounding and all, goes in as a row. */
  private requireFewest(relaxation: Relaxation): void {
    const clusters = this.clusters;
    const fewest = this.parcel.get<f64>(Part.fewest);
    const nodes = relaxation.patch.nodes;
    const numberOf = blank<i32>(fewest.length);
    for (let i = 0; i < nodes.size; i++) numberOf[nodes.at(i)] = i;
    for (let cluster = 0; cluster < clusters.count; cluster++) {
      const least = fewest[clusters.nodes.at(clusters.start[cluster])];
      if (least <= 1) continue;
      for (let i = clusters.start[cluster]; i < clusters.start[cluster + 1]; i++)
        relaxation.program.entries.push(relaxation.sensing + numberOf[clusters.nodes.at(i)]);
      relaxation.program.endRow(least, 0, 1 / least);
    }
  }

  private close(branching: Branching): void {
    const relaxation = branching.relaxation;
    const patch = relaxation.patch;
    const isShared = this.parcel.get<u8>(Part.isShared);
    branching.returnToRoot();
    let isAlone = true;
    for (let i = 0; i < patch.sensorCount; i++) isAlone = isAlone && !isShared[patch.nodes.at(i)];
    for (let i = 0; i < patch.sensorCount; i++) {
      const node = patch.nodes.at(i);
      if (isAlone && branching.hasImproved) this.plan.role[node] = branching.bestRole[i];
      this.result.get<u8>(Part.isRuledOut)[node] = u8(isAlone && !relaxation.program.upper[i]);
    }
    if (patch.sensorCount > 0) this.result.get<f64>(Part.proved)[patch.nodes.at(0)] = branching.bound;
    this.branching = null;
    if (relaxation.parents) {
      this.result.set<i32>(Part.separators, relaxation.cuts ? relaxation.cuts!.separators(patch.nodes) : blank<i32>(0));
      return;
    }
    if (!branching.isOver && relaxation.rounds >= CORE_ROUNDS) this.chooseCore(relaxation, branching.best);
    rewindArena(this.mark);
  }

  private chooseCore(relaxation: Relaxation, cost: f64): void {
    const patch = relaxation.patch;
    const isOutside = markOutsideCore(
      patch.targetsOf,
      patch.demand.length,
      relaxation.reduced,
      relaxation.covers.isInKnapsack,
      cost / relaxation.unit,
    );
    for (let i = 0; i < patch.sensorCount; i++)
      this.result.get<u8>(Part.isUnpromising)[patch.nodes.at(i)] = isOutside[i];
  }

  finish(): Parcel {
    if (this.branching) this.close(this.branching!);
    return this.result;
  }
}
