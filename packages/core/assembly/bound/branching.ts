import { blank, copyInto, Floats, Ints } from "../base/arrays";
import { List } from "../base/lists";
import { Roles } from "../coverage/selection";
import { LEAST_COST_SHARE, WIDEST_BRANCHED_GAP } from "../parameters";
import { isOn } from "../steps";
import { SearchStep } from "../step-names";
import { KnownSolution } from "./known-solution";
import { Recorder } from "./recorder";
import { Relaxation } from "./relaxation";
import { Rounding } from "./rounding";

/** The multipliers count as converged after this many rounds without progress: at the root, and in the tree. */
const ROOT_PATIENCE = 6;
const TREE_PATIENCE = 2;
/**
 * A round makes progress if it closes this share of the gap to the cutoff: at the root, and in the tree. A higher value
 * gives up sooner.
 */
const ROOT_PROGRESS: f64 = 0.01;
const TREE_PROGRESS: f64 = 0.3;
/** When progress is measured at the root, the gap is capped at this share of the bound. */
const MAX_GAP_SHARE: f64 = 0.05;
/**
 * The next goal lies a third of the gap above the bound, and at least this many mean sensor costs. A lower value raises
 * the bound more often, in smaller steps.
 */
const MIN_GOAL_STEP: f64 = 0.2;
/** The multipliers count as stuck after this many rounds without progress. A wide gap then ends the search. */
const STUCK_ROUNDS = 120;
/** The most sensors of a part in which a certificate fixes any. A higher value fills its trees sooner. */
const MOST_FIXED_BY_SPLITS = 150;

/**
 * Branch and bound on a relaxation. It raises the bound at the root, and fixes sensors by their reduced costs. Once the
 * multipliers have converged and the gap is small, it searches a tree depth first. Each tree proves only an
 * intermediate `goal` rather than the whole gap, so the bound still rises if the work runs out early.
 */
@final
export class Branching {
  /** The proved lower bound. */
  bound: f64 = 0;
  /** The roles whose cost is `best`. Valid only if `hasImproved`, that is, once the given cost has been beaten. */
  readonly bestRole: Roles;
  hasImproved: bool = false;
  isOver: bool = false;
  /** Debug builds only. */
  known: KnownSolution | null = null;
  /** Null unless a certificate is wanted. */
  recorder: Recorder | null = null;

  private readonly isWhole: bool;
  private readonly rounding: Rounding;
  /** The fixed columns, in order. For each tree level, `choices` holds the trail index of the column branched on. */
  private readonly trail: List;
  private readonly choices: Ints;
  private depth: i32 = 0;
  /** How many of the trail's columns are fixed for every plan cheaper than `best`. */
  private rootFixed: i32 = 0;
  private goal: f64 = Infinity;
  private isInTree: bool = false;
  private highest: f64 = -Infinity;
  private stalled: i32 = 0;

  /** `best` may be any number, and need not be the cost of a known plan. Only cheaper plans are searched for. */
  constructor(
    readonly relaxation: Relaxation,
    public best: f64,
    private readonly slack: f64,
  ) {
    const field = relaxation.field;
    this.isWhole = Branching.areWhole(field.costs) && Branching.areWhole(field.relayCosts);
    this.bestRole = blank<u16>(field.nodeCount);
    this.rounding = new Rounding(relaxation);
    this.trail = new List(relaxation.firstArc);
    this.choices = blank<i32>(relaxation.firstArc);
  }

  private static areWhole(costs: Floats): bool {
    for (let i = 0; i < costs.length; i++) if (costs[i] != floor(costs[i])) return false;
    return true;
  }

  /** A tree node whose bound is above this value holds no plan cheaper than the goal, and is pruned. */
  private get cutoff(): f64 {
    return min(this.goal, this.best) - (this.isWhole ? 1 : this.slack);
  }

  @inline private get isRecorded(): bool {
    return QUESTIONS ? this.recorder != null : false;
  }

  step(patience: i64): void {
    const relaxed = this.relaxation.round(patience);
    if (this.isRecorded && !this.isInTree) this.recorder!.noteRoot(relaxed);
    this.relaxation.endRound();
    const value = max(relaxed, this.fixedCost() * (1 - 1e-13));
    if (CHECKED && this.known) this.checkRelaxation(this.known!, value);
    if (!this.isInTree) this.raiseBound(this.isWhole ? ceil(value) : value);
    if (this.relaxation.isStarting && value <= this.cutoff) return;
    if (value <= this.cutoff && this.relaxation.rounds > 1 && (this.isInTree || !this.relaxation.parents))
      this.tryRounding();
    if (value > this.cutoff) {
      if (this.isRecorded && this.isInTree) this.recorder!.noteLeaf(relaxed > this.cutoff);
      this.backtrack();
      return;
    }
    const progress = this.isInTree
      ? TREE_PROGRESS * (this.cutoff - value)
      : ROOT_PROGRESS * min(this.cutoff - value, MAX_GAP_SHARE * value);
    this.stalled = value > this.highest + progress ? 0 : this.stalled + 1;
    if (this.stalled == 0) this.highest = value;
    if (this.isRecorded && this.isInTree && this.pruneByBrokenRow(this.cutoff - relaxed)) return;
    // Reduced costs are valid only against the bound of the same multipliers, so use `relaxed` and not `value`.
    const isKnownWanted = this.isKnownWanted;
    if (!this.isRecorded) this.fixByReducedCost(this.cutoff - relaxed);
    else if (this.isInTree) this.fixBySplits(this.cutoff - relaxed);
    if (CHECKED) assert(this.isKnownWanted == isKnownWanted);
    if (this.stalled < (this.isInTree ? TREE_PATIENCE : ROOT_PATIENCE)) return;
    const isNarrow = this.best - this.bound <= WIDEST_BRANCHED_GAP * this.relaxation.unit;
    const mayBranch = !this.isRecorded || this.recorder!.room > 0;
    if (this.isInTree || (isNarrow && mayBranch && isOn(SearchStep.branching))) this.branch();
    else this.isOver = this.stalled > STUCK_ROUNDS;
  }

  /**
   * Fixing a column discards plans that cost `best` or more. So once any column is fixed, the bound is capped at
   * `best`. Until then the value holds for every plan and is left uncapped, so that an unsound value shows up as a
   * bound above a plan's cost.
   */
  private raiseBound(value: f64): void {
    const most = this.trail.size == 0 ? Infinity : this.best - (this.isWhole ? 0 : this.slack);
    this.bound = max(this.bound, min(most, value));
  }

  private checkRelaxation(known: KnownSolution, value: f64): void {
    known.checkRows();
    if (known.isAllowed) known.checkBound(value);
  }

  @inline private get isKnownWanted(): bool {
    return CHECKED ? this.known != null && this.known!.isWanted(this.cutoff, this.isWhole) : false;
  }

  /** Undoes all branching, and keeps only the fixings that hold for every plan cheaper than `best`. */
  returnToRoot(): void {
    this.unfix(this.rootFixed);
    this.depth = 0;
    this.isInTree = false;
    this.goal = Infinity;
  }

  private fixedCost(): f64 {
    const relaxation = this.relaxation;
    const field = relaxation.field;
    const lower = relaxation.program.lower;
    let cost: f64 = 0;
    for (let column = 0; column < relaxation.firstArc; column++) {
      const sensor = this.sensorOf(column);
      if (!lower[column]) continue;
      if (column >= field.nodeCount) cost += field.costs[sensor] - field.relayCosts[sensor];
      else cost += relaxation.sensing ? field.relayCosts[sensor] : field.costs[sensor];
    }
    return cost;
  }

  @inline private sensorOf(column: i32): i32 {
    const field = this.relaxation.field;
    return column < field.nodeCount ? column : field.nodeOf(column - field.nodeCount);
  }

  /** Fixes a column and applies what follows: a sleeping sensor takes no view, and a sensor takes at most one view. */
  private fix(column: i32, value: u8): void {
    const relaxation = this.relaxation;
    const program = relaxation.program;
    const sensor = this.sensorOf(column);
    this.fixOne(column, value);
    for (let view = relaxation.field.firstView(sensor); view < relaxation.field.firstView(sensor + 1); view++) {
      const other = relaxation.sensing + view;
      if (column == sensor && !value) program.value[other] = 0;
      else if (column != sensor && value && other != column && program.upper[other]) this.fixOne(other, 0);
    }
  }

  private fixOne(column: i32, value: u8): void {
    const program = this.relaxation.program;
    program.value[column] = program.lower[column] = program.upper[column] = value;
    program.isActive[column] = value;
    this.trail.push(column);
    if (!this.isInTree) this.rootFixed = this.trail.size;
  }

  private unfix(size: i32): void {
    const program = this.relaxation.program;
    while (this.trail.size > size) {
      const column = this.trail.pop();
      program.lower[column] = 0;
      program.upper[column] = 1;
    }
  }

  private fixByReducedCost(room: f64): void {
    const relaxation = this.relaxation;
    const program = relaxation.program;
    for (let sensor = 0; sensor < relaxation.reduced.length; sensor++) {
      const reduced = relaxation.reduced[sensor] * (1 - 1e-9);
      if (abs(reduced) <= room || program.lower[sensor] == program.upper[sensor]) continue;
      // A sensor in a knapsack cannot be fixed asleep, because `Covers` has already spent its positive reduced cost.
      if (reduced < 0) this.fix(sensor, 1);
      else if (!relaxation.covers.isInKnapsack[sensor]) this.fix(sensor, 0);
    }
  }

  /**
   * For a certificate, fixing a sensor asleep is a split, whose other side is a leaf with the current multipliers. Each
   * fixing repeats those, so this is done only in a small part.
   */
  private fixBySplits(room: f64): void {
    const relaxation = this.relaxation;
    const program = relaxation.program;
    const recorder = this.recorder!;
    const count = relaxation.reduced.length;
    for (let sensor = 0; sensor < count && count <= MOST_FIXED_BY_SPLITS; sensor++) {
      const isFree = program.lower[sensor] != program.upper[sensor] && !relaxation.covers.isInKnapsack[sensor];
      if (!isFree || relaxation.reduced[sensor] * (1 - 1e-9) <= room || !recorder.hasRoomAt(this.trail.size)) continue;
      recorder.noteSplit(sensor, false);
      recorder.noteLeaf(true);
      this.fix(sensor, 0);
    }
  }

  /**
   * For a certificate. If the fixed columns break a row, raising its multiplier raises the bound by at least as much.
   * The rounds would never do that for a row with no active column. Returns whether a row is broken.
   */
  private pruneByBrokenRow(gap: f64): bool {
    const relaxation = this.relaxation;
    const row = this.findBrokenRow();
    if (row < 0) return false;
    const multiplier = relaxation.program.multiplier.items;
    const before = multiplier[row];
    multiplier[row] += gap + relaxation.unit;
    // The knapsacks' costs shift with the multiplier. If the rise falls short for that reason, it stays for the next step.
    if (!(relaxation.evaluate() > this.cutoff)) return true;
    this.recorder!.noteLeaf(true);
    multiplier[row] = before;
    this.backtrack();
    return true;
  }

  /** A row of a plain target, a group or a count that no values within the columns' limits satisfy, or -1. */
  private findBrokenRow(): i32 {
    const relaxation = this.relaxation;
    const program = relaxation.program;
    const start = program.start.items;
    const end = relaxation.cuts ? relaxation.cuts!.firstRow : program.rowCount;
    for (let row = relaxation.covers.firstRow; row < end; row++) {
      const least = program.least.items[row];
      if (least == 0 || start[row] == start[row + 1]) continue;
      let most: f64 = 0;
      for (let e = start[row]; e < start[row + 1] && (most < least || least < 0); e++) {
        const column = program.entries.items[e];
        if (column < 0) most -= program.lower[~column];
        else most += program.upper[column] & program.upper[this.sensorOf(column)];
      }
      if (most < least) return row;
    }
    return -1;
  }

  private branch(): void {
    const relaxation = this.relaxation;
    const program = relaxation.program;
    const field = relaxation.field;
    let chosen = -1;
    let highest: f64 = -1;
    for (let column = 0; column < relaxation.firstArc; column++) {
      const sensor = this.sensorOf(column);
      if (program.lower[column] == program.upper[column] || (column != sensor && !program.lower[sensor])) continue;
      // A certificate cannot split on a sensor's heading.
      if (this.isRecorded && column != sensor && field.isAimed(sensor)) continue;
      const value = program.value[column];
      const score = value * (1 - value) * (field.costs[sensor] + LEAST_COST_SHARE * relaxation.unit);
      if (score > highest) chosen = column;
      highest = max(highest, score);
    }
    if (!this.isInTree) {
      const third = max((this.best - this.bound) / 3, MIN_GOAL_STEP * relaxation.unit);
      this.goal = this.bound + (this.isWhole ? max(1, floor(third)) : third + 2 * this.slack);
      this.isInTree = true;
    }
    // With every column fixed, only one plan is left, and the rounding evaluates that plan.
    if (chosen < 0) {
      this.tryRounding();
      // A certificate has only multipliers to show that such a plan is invalid, so further rounds must find them.
      if (!this.isRecorded) this.backtrack();
      else this.isOver = this.stalled > STUCK_ROUNDS;
      return;
    }
    if (this.isRecorded) {
      this.isOver = !this.recorder!.hasRoomAt(this.trail.size);
      this.recorder!.noteSplit(this.sensorOf(chosen), chosen >= field.nodeCount);
    }
    this.choices[this.depth++] = this.trail.size;
    this.fix(chosen, 1);
    this.beginNode();
  }

  private backtrack(): void {
    if (CHECKED) assert(!this.isKnownWanted);
    if (this.depth > 0) {
      const column = this.trail.at(this.choices[--this.depth]);
      this.unfix(this.choices[this.depth]);
      this.fix(column, 0);
    } else {
      this.bound = max(this.bound, this.isWhole ? this.cutoff + 1 : this.cutoff);
      this.isOver = this.goal >= this.best;
      if (this.isRecorded && this.isInTree) this.recorder!.noteTreeComplete(this.bound);
      this.returnToRoot();
    }
    if (!this.isOver) this.beginNode();
  }

  private beginNode(): void {
    this.highest = -Infinity;
    this.stalled = this.isInTree ? 0 : ROOT_PATIENCE;
    this.relaxation.evaluate();
  }

  private tryRounding(): void {
    const cost = this.rounding.run();
    if (cost >= this.best) return;
    this.best = cost;
    this.hasImproved = true;
    copyInto<u16>(this.bestRole, this.rounding.plan.role);
  }
}
