import { blank, filled, Floats, Ints, zeros } from "../../base/arrays";
import { List } from "../../base/lists";
import { Pause } from "../../base/pauses";
import { Vector } from "../../base/vector";
import { ASLEEP, Selection } from "../../coverage/selection";
import { Field, FORCED, FREE, UNUSABLE } from "../../field/field";
import { Flood } from "../../field/flood";
import { Pairs } from "../../field/pairs";
import { OUT_OF_REACH, Reach } from "../../field/reach";
import { bareCover } from "../../moves/complete";
import { coverByScore, dropSpareSensors } from "../../moves/cover";

/** The number of sinks sampled to estimate the work of searching from all sinks. */
const SAMPLES = 16;
/**
 * The searches from all sinks may visit this many nodes in total: an amount per node of the field, plus a constant.
 * Beyond that, the covering problem has only one row per connected component.
 */
const VISITS_PER_NODE: f64 = 200;
const BASE_VISITS: f64 = 3e7;
/**
 * The rows are subsampled to about this many nonzeros, again an amount per node plus a constant. Targets and forced
 * sensors have separate limits. More nonzeros give a stronger bound.
 */
const TARGET_PAIRS_PER_NODE: f64 = 1;
const BASE_TARGET_PAIRS: f64 = 50_000;
const FORCED_PAIRS_PER_NODE: f64 = 25;
const BASE_FORCED_PAIRS: f64 = 1e7;
/** Space is reserved up front for this many times the estimated nonzeros, as a growing list never frees old storage. */
const PAIR_ROOM: f64 = 1.3;
/** A share is a whole number of steps, of which this many make 1. See `exactlySummable`. */
const SHARE_STEPS: f64 = f64(i64(1) << 44);

/**
 * Expresses the choice of sinks as a covering problem, which the ordinary search can solve and bound. The sinks play
 * the part of sensors. A sink gives a target the shares of all the target's sensors within the hop limit of that sink,
 * and covers each forced sensor within that limit. The problem is a relaxation: the sinks of every valid plan form a
 * cover, however many rows are left out. If each sensor needs k sinks, each share counts for 1/k.
 */
@final
export class Sites {
  readonly field: Field = new Field();
  /** Each sink's node in the outer field. */
  private readonly sinks: List;
  /** The row of the covering problem for each target and for each node, or -1. */
  private readonly targetRow: Ints;
  private readonly nodeRow: Ints;
  private readonly demand: Vector<f64> = new Vector<f64>();
  /** For each row, the index by which a proof log names its target or sensor. */
  private readonly subjects: Vector<i32> = new Vector<i32>();
  private readonly start: Vector<i32> = new Vector<i32>();
  private readonly rows: Vector<i32> = new Vector<i32>();
  private readonly shares: Vector<f64> = new Vector<f64>();
  private readonly reach: Reach;
  /** The share that each row gets from the sink being processed. */
  private readonly gathered: Floats;

  constructor(private readonly outer: Field) {
    const limits = outer.limits!;
    const sinks = new List(outer.nodeCount);
    this.sinks = sinks;
    this.targetRow = blank<i32>(outer.targetCount);
    this.nodeRow = blank<i32>(outer.nodeCount);
    this.reach = new Reach(limits, outer.radio!, outer.kind);
    this.gathered = zeros<f64>(outer.targetCount + outer.nodeCount);
    for (let node = 0; node < outer.nodeCount; node++) if (limits.isRoot(node)) sinks.push(node);
    if (this.chooseRows()) for (let i = 0; i < sinks.size; i++) this.addReachOf(sinks.at(i));
    else this.addPieces();
    if (limits.minSinks > 1) this.divideShares(limits.minSinks);
    this.buildField();
  }

  greedyCover(): Selection {
    const swept = bareCover(this.field);
    const byScore = new Selection(this.field);
    coverByScore(byScore, zeros<f64>(byScore.field.targetCount), filled<u8>(byScore.field.nodeCount, 1));
    dropSpareSensors(byScore);
    return byScore.cost < swept.cost ? byScore : swept;
  }

  /** Returns the optional sinks that a cover uses, as nodes of the outer field. */
  chosenIn(cover: Selection): List {
    const chosen = new List(this.sinks.size);
    for (let i = 0; i < this.sinks.size; i++)
      if (cover.role[i] != ASLEEP && this.outer.hasChoice(this.sinks.at(i))) chosen.push(this.sinks.at(i));
    return chosen;
  }

  /** Gives a row to every `targetStride`-th target and every `forcedStride`-th forced sensor, and clears all pairs. */
  private numberRows(targetStride: f64, forcedStride: f64): void {
    const outer = this.outer;
    const left = new Selection(outer).left;
    this.start.size = this.rows.size = this.shares.size = this.demand.size = this.subjects.size = 0;
    this.start.push(0);
    for (let target = 0, untilNextRow: f64 = 0; target < outer.targetCount; target++) {
      const isRow = left[target] > 0 && --untilNextRow < 0;
      if (isRow) untilNextRow += targetStride;
      this.targetRow[target] = isRow ? this.addTargetRow(target, outer.demand[target]) : -1;
    }
    for (let node = 0, untilNextRow: f64 = 0; node < outer.nodeCount; node++) {
      const isRow = outer.kind[node] == FORCED && --untilNextRow < 0;
      if (isRow) untilNextRow += forcedStride;
      this.nodeRow[node] = isRow ? this.addSensorRow(node) : -1;
    }
  }

  private addTargetRow(target: i32, demand: f64): i32 {
    return this.addRow(~(2 * this.outer.targetRow[target]), demand);
  }

  private addSensorRow(node: i32): i32 {
    return this.addRow(~(2 * this.outer.nodeRow[node] + 1), 1);
  }

  private addRow(subject: i32, demand: f64): i32 {
    this.subjects.push(subject);
    this.demand.push(demand);
    return this.demand.size - 1;
  }

  /** Chooses the rows from a sample of the sinks. Returns false if a search from every sink would take too long. */
  private chooseRows(): bool {
    const count = this.outer.nodeCount;
    const samples = min(SAMPLES, this.sinks.size);
    const scale = f64(this.sinks.size) / samples;
    let forcedPairs = 0;
    this.numberRows(1, 1);
    for (let i = 0; i < samples; i++) this.addReachOf(this.sinks.at(i32((i + 0.5) * scale)));
    for (let e = 0; e < this.rows.size; e++)
      forcedPairs += i32(this.rows.items[e] >= this.demand.size - this.outer.forced.size);
    const ofTargets = scale * (this.rows.size - forcedPairs);
    const targetStride = max(1, ofTargets / (TARGET_PAIRS_PER_NODE * count + BASE_TARGET_PAIRS));
    const forcedStride = max(1, (scale * forcedPairs) / (FORCED_PAIRS_PER_NODE * count + BASE_FORCED_PAIRS));
    if (!(scale * f64(this.reach.work) <= VISITS_PER_NODE * count + BASE_VISITS)) return false;
    const room = i32(PAIR_ROOM * (ofTargets / targetStride + (scale * forcedPairs) / forcedStride));
    this.numberRows(targetStride, forcedStride);
    this.rows.reserve(room);
    this.shares.reserve(room);
    return true;
  }

  private addReachOf(sink: i32): void {
    const reach = this.reach;
    const pairs = this.outer.targetsOf;
    const first = this.rows.size;
    Pause.after(100);
    reach.addRoot(sink);
    reach.spread();
    for (let i = 0; i < reach.met.size; i++) {
      const node = reach.met.at(i);
      reach.hops[node] = OUT_OF_REACH;
      this.gather(this.nodeRow[node], 1);
      for (let e = pairs.start[node]; e < pairs.start[node + 1]; e++)
        this.gather(this.targetRow[pairs.other[e]], pairs.value[e]);
    }
    for (let e = first; e < this.rows.size; e++) {
      this.shares.push(this.gathered[this.rows.items[e]]);
      this.gathered[this.rows.items[e]] = 0;
    }
    this.start.push(this.rows.size);
  }

  @inline private gather(row: i32, share: f64): void {
    if (row < 0 || share == 0) return;
    if (this.gathered[row] == 0) this.rows.push(row);
    this.gathered[row] = min(1, this.gathered[row] + share);
  }

  /**
   * Adds a row for each connected component of the network that contains a forced sensor, or all the sensors of some
   * target. Any sink in the component covers that row.
   */
  private addPieces(): void {
    const outer = this.outer;
    const pairs = outer.sensorsOf;
    const pieceOf = filled<i32>(outer.nodeCount, -1);
    const rowOf = filled<i32>(outer.nodeCount, -1);
    const flood = new Flood(outer.radio!);
    flood.avoidUnusable(outer.kind);
    for (let i = 0; i < this.sinks.size; i++) {
      if (pieceOf[this.sinks.at(i)] < 0) flood.startAt(this.sinks.at(i));
      while (!flood.isOver) {
        const node = flood.takeNewest();
        Pause.after(50);
        pieceOf[node] = i;
        flood.spreadFrom(node);
      }
    }
    this.numberRows(1, 1);
    this.demand.size = this.subjects.size = 0;
    for (let node = 0; node < outer.nodeCount; node++)
      if (outer.kind[node] == FORCED && rowOf[pieceOf[node]] < 0) rowOf[pieceOf[node]] = this.addSensorRow(node);
    for (let target = 0; target < outer.targetCount; target++) {
      let piece = -1;
      let isOne = this.targetRow[target] >= 0;
      for (let e = pairs.start[target]; e < pairs.start[target + 1] && isOne; e++) {
        if (outer.kind[pairs.other[e]] == UNUSABLE) continue;
        isOne = piece < 0 || piece == pieceOf[pairs.other[e]];
        piece = pieceOf[pairs.other[e]];
      }
      if (isOne && rowOf[piece] < 0) rowOf[piece] = this.addTargetRow(target, 1);
    }
    for (let i = 0; i < this.sinks.size; i++) {
      const row = rowOf[pieceOf[this.sinks.at(i)]];
      if (row >= 0) this.rows.push(row);
      if (row >= 0) this.shares.push(1);
      this.start.push(this.rows.size);
    }
  }

  /** Rounds up, so that k whole shares still cover a row. */
  private divideShares(minSinks: f64): void {
    const shares = this.shares.items;
    for (let e = 0; e < this.shares.size; e++) shares[e] = ceil((shares[e] * SHARE_STEPS) / minSinks) / SHARE_STEPS;
  }

  private buildField(): void {
    const outer = this.outer;
    const field = this.field;
    const sinks = this.sinks;
    const kind = blank<u8>(sinks.size);
    let costs = sinks.gather<f64>(outer.costs);
    let isUniform = true;
    for (let i = 0; i < sinks.size; i++) {
      kind[i] = outer.hasChoice(sinks.at(i)) ? FREE : FORCED;
      isUniform = isUniform && costs[i] == costs[0];
    }
    if (isUniform) costs = filled<f64>(1, costs[0]);
    field.setNodes(kind, costs, costs);
    field.points = outer.points ? outer.points!.select(sinks.items, sinks.size) : null;
    field.nodeRow = sinks.gather<i32>(outer.nodeRow);
    field.targetRow = this.subjects.toArray();
    field.wholeCosts = outer.wholeCosts;
    field.slack = outer.slack;
    field.demand = this.demand.toArray();
    field.seenBy = new Pairs(this.start.toArray(), this.rows.items, this.shares.items);
    field.indexPairs();
    if (CHECKED && outer.knownRole) field.knownRole = sinks.gather<u16>(outer.knownRole!);
  }
}
