import { blank, Bytes, Floats } from "../base/arrays";
import { Bundle } from "../base/bundle";
import { Graph } from "../base/graph";
import { Field } from "../field/field";
import { Groups } from "../field/groups";
import {
  LEAST_COST_SHARE,
  LEAST_MARGIN,
  MOST_INACTIVE_LOSS,
  MULTIPLIER_STEP,
  SEPARATION_SHARE,
  SWEEPS,
  VIEWS_SPEED,
} from "../parameters";
import { isOn } from "../steps";
import { SearchStep } from "../step-names";
import { Ascent } from "./ascent";
import { Covers } from "./covers";
import { Cuts } from "./cuts";
import { HopLimit } from "./hop-limit";
import { Program } from "./program";
import { Separator } from "./separator";
import { Ties } from "./ties";

/** The allowance for rounding error, as a share of the total magnitude of the bound's terms. */
const ROUNDING: f64 = 1e-11;
/** The relaxation runs this many rounds on the covers alone before the routes are added. */
const COVER_ROUNDS = 4;
const MOST_ENTRIES = 8_000_000;
/** The value of `shift`, as a multiple of the cost of a typical sensor. */
const SHIFT: f64 = 4;

/** The initial `margin`, and the factors by which it widens or narrows after a round. */
const FIRST_MARGIN: f64 = 0.5;
const WIDER: f64 = 1.5;
const NARROWER: f64 = 0.85;
/** The dual ascent yields after this much work. */
const ASCENT_SLICE = 500_000;

/**
 * The Lagrangian relaxation. With y_s for "sensor s is awake", x_v for "view v is taken", z_C for "target t uses its
 * cover C", and a_e for "arc e leads from a sensor's next hop to that sensor", every plan is a 0-1 solution of
 *
 *     minimise   Σ relayCost_s y_s + Σ (cost_s - relayCost_s) x_v
 *     (1)  Σ {z_C : C covers t} ≥ 1                           for each target t
 *     (2)  Σ {x_v : v of s sees t} ≥ Σ {z_C : s in C}         for each sensing pair (s, t)     multiplier μ
 *     (3)  Σ {y_s : s in g} ≤ most_g                          for each group g                 multiplier γ
 *     (4)  Σ {a_e : e enters S} ≥ 1,                          for sets S that hold no sink     multiplier π
 *            or ≥ y_s for an s in S, or ≥ Σ {z_C : C covers t and meets S} for a t that S is *tied* to
 *     (5)  Σ {x_v : v of s} ≤ y_s  and  Σ {a_e : e into s} = y_s
 *
 * Rows (2) to (4) are dualised. The remaining problem decomposes into a knapsack for each target and a choice for each
 * sensor: the sensor wakes, with its best view and arc, if that has a negative reduced cost. So for any non-negative
 * multipliers,
 *
 *     L(μ, γ, π) = Σ_t min_C (μ(C) + π(C)) + Σ_s min(0, reduced cost of s)
 *                  - Σ γ_g most_g + Σ {π_S : S is always needed}
 *
 * is a lower bound, where π(C) is the sum over the tied sets that C meets. The work can therefore stop at any time.
 *
 * Rows (1) and (2) are a Dantzig-Wolfe form of the covering knapsacks, and (4) is the directed cut model of Steiner
 * trees (Wong, 1984). See Fisher (1981) for the method.
 *
 * If the plan must survive a failure, a cover must hold without its strongest sensor. With a budget, each waiver is one
 * more sensor, linked directly to a sink. Under a hop limit, each row (4) omits the arcs that lie on no route within
 * the limit: see `HopLimit`.
 *
 * Column s is y_s, column `sensing + v` is x_v, and the arcs' columns follow.
 */
@final
export class Relaxation {
  readonly program: Program;
  readonly covers: Covers;
  /**
   * The column of view 0. It is 0 if every awake sensor senses in its only view, so that x and y share their columns.
   */
  readonly sensing: i32;
  /**
   * After `evaluate`: each sensor's reduced cost. Waking the sensor would add a positive value to the bound, and
   * putting it to sleep would add the magnitude of a negative value.
   */
  readonly reduced: Floats;
  cuts: Cuts | null = null;
  rounds: i32 = 0;

  private readonly load: Floats;
  /** A column whose reduced cost is above this share of its cost is left out of the next solve. */
  private margin: f64 = FIRST_MARGIN;
  readonly firstArc: i32;
  private separator: Separator | null = null;
  private ascent: Ascent | null = null;
  /** If the ascent ran out of work, no memo is saved: a longer ascent from scratch does better than resuming. */
  private wasAscentCutShort: bool = false;
  /**
   * The rows that give each awake sensor one parent are equations, but `Program` has only non-negative multipliers.
   * Shifting the costs by this amount lets the true multipliers go as low as -shift.
   */
  private shift: f64 = 0;
  private fingerprint: i32 = 0;

  /** `unit` is the cost of a typical awake sensor. */
  constructor(
    readonly field: Field,
    readonly parents: Graph | null,
    readonly hopLimit: HopLimit | null,
    readonly unit: f64,
  ) {
    const count = field.nodeCount;
    let sensing = field.hasViews ? count : 0;
    for (let sensor = 0; parents && sensor < count; sensor++)
      if (field.relayCosts[sensor] < field.costs[sensor]) sensing = count;
    const firstArc = sensing + field.seenBy.ownerCount;
    const program = new Program(firstArc + (parents ? parents.start[count] : 0));
    for (let sensor = 0; parents && sensor < count; sensor++) {
      program.entries.push(sensor);
      for (let e = parents.start[sensor]; e < parents.start[sensor + 1]; e++) program.entries.push(~(firstArc + e));
      program.endRow(0, 0, 1);
    }
    program.firstRow = program.rowCount;
    for (let sensor = 0; sensor < count; sensor++) {
      program.cost[sensor] = sensing ? field.relayCosts[sensor] : field.costs[sensor];
      if (!sensing) continue;
      program.entries.push(sensor);
      for (let view = field.firstView(sensor); view < field.firstView(sensor + 1); view++) {
        program.cost[count + view] = field.costs[sensor] - field.relayCosts[sensor];
        program.entries.push(~(count + view));
      }
      program.endRow(0, 0, field.isAimed(sensor) ? VIEWS_SPEED : 1);
    }
    this.program = program;
    this.sensing = sensing;
    this.firstArc = firstArc;
    this.reduced = blank<f64>(count);
    this.load = blank<f64>(program.cost.length);
    this.covers = new Covers(program, field, sensing, unit, parents != null);
    if (field.hasGroups) this.addGroups(field.groups!);
    for (let i = 0; i < field.forced.size; i++) {
      const sensor = field.forced.at(i);
      const column = field.isAimed(sensor) ? sensor : sensing + field.firstView(sensor);
      program.value[sensor] = program.value[column] = program.lower[sensor] = program.lower[column] = 1;
    }
    program.work += 4 * program.entries.size + 500;
  }

  private addGroups(groups: Groups): void {
    const members = groups.membersOf;
    for (let group = 0; group < groups.most.length; group++) {
      for (let e = members.start[group]; e < members.start[group + 1]; e++)
        this.program.entries.push(~members.other[e]);
      this.program.endRow(-groups.most[group], 0, 1.0 / groups.most[group]);
    }
  }

  /** The column of the view that is fixed to 1, or else of the allowed view with the lowest reduced cost, or -1. */
  @inline private bestViewColumn(sensor: i32): i32 {
    const program = this.program;
    let best = -1;
    for (let view = this.field.firstView(sensor); view < this.field.firstView(sensor + 1); view++) {
      const column = this.sensing + view;
      if (program.lower[column]) return column;
      if (program.upper[column] && (best < 0 || this.load[column] > this.load[best])) best = column;
    }
    return best;
  }

  get isAscending(): bool {
    return this.ascent != null;
  }

  get isStarting(): bool {
    return this.parents != null && this.rounds <= COVER_ROUNDS + 1;
  }

  /** Improves the multipliers, and returns their bound. The ascent stops once the total work reaches `patience`. */
  round(patience: i64): f64 {
    const program = this.program;
    const ascent = this.ascent;
    if (ascent) {
      for (const end = program.work + ASCENT_SLICE; !ascent.isOver && program.work < end;) ascent.step();
      if (!ascent.isOver && program.work < patience && program.entries.size < MOST_ENTRIES) return 0;
      this.wasAscentCutShort = !ascent.isOver && program.work >= patience;
      this.ascent = null;
    } else if (this.rounds > 0) {
      const began = program.work;
      const cuts = this.cuts;
      this.covers.pace(this.rounds);
      program.solve(SWEEPS, MULTIPLIER_STEP * this.unit);
      if (cuts) cuts.dropIdle();
      if (cuts && program.entries.size < MOST_ENTRIES) {
        this.chooseSensors();
        this.separator!.run(i64(f64(program.work - began) * SEPARATION_SHARE));
      }
    }
    const bound = this.evaluate();
    this.rounds++;
    return bound;
  }

  /** Call this after each `round`. Until then, the multipliers are those that gave the round's bound. */
  endRound(): void {
    if (this.rounds > COVER_ROUNDS && this.parents && !this.cuts) this.beginRoutes();
  }

  /** Resumes from a memo that `save` wrote for the same rows, and ignores any other. Call it after adding all rows. */
  begin(saved: Bytes): void {
    const memo = new Bundle(changetype<usize>(saved));
    this.fingerprint = this.program.fingerprint;
    if (saved.length == 0) return;
    const head = memo.next<f64>();
    if (head[0] != this.fingerprint) return;
    this.rounds = i32(head[1]);
    this.margin = head[2];
    if (this.parents) this.addRoutes(head[3]).resume(memo);
    this.program.resume(memo);
    this.evaluate();
  }

  /** Returns a memo of the multipliers, values, covers and cuts. The memo is empty if a fresh start would do better. */
  save(): Bytes {
    const memo = Bundle.open();
    if (this.isStarting || this.wasAscentCutShort) return memo;
    const head = blank<f64>(4);
    head[0] = this.fingerprint;
    head[1] = this.rounds;
    head[2] = this.margin;
    head[3] = this.shift;
    if (this.cuts) this.cuts!.save();
    this.program.save();
    return Bundle.close(memo);
  }

  private addRoutes(shift: f64): Cuts {
    const program = this.program;
    const ties = new Ties(this.field.sensorsOf);
    const cuts = new Cuts(program, this.parents!, this.firstArc, this.load, ties, this.hopLimit);
    this.covers.ties = ties;
    this.cuts = cuts;
    this.separator = new Separator(cuts, this.covers, this.field);
    this.shift = shift;
    program.firstRow = 0;
    for (let sensor = 0; sensor < this.field.nodeCount; sensor++) {
      program.cost[sensor] += shift;
      program.multiplier.items[sensor] = shift;
    }
    for (let arc = this.firstArc; arc < program.cost.length; arc++) program.cost[arc] = -shift;
    return cuts;
  }

  private beginRoutes(): void {
    const cuts = this.addRoutes(SHIFT * this.unit);
    if (isOn(SearchStep.ascent)) this.ascent = new Ascent(cuts, this.field);
    this.chooseSensors();
    this.covers.chargeSpare();
    if (!this.sensing) this.covers.turnIntoCuts(cuts);
    this.chooseSensors();
  }

  /** Returns the bound of the current multipliers, and chooses the active columns for the next solve. */
  evaluate(): f64 {
    const bound = this.chooseSensors() + this.covers.chooseCovers();
    let missed: f64 = 0;
    for (let sensor = 0; sensor < this.reduced.length; sensor++)
      if (this.reduced[sensor] < 0 && !this.program.isActive[sensor] && this.program.upper[sensor])
        missed -= this.reduced[sensor];
    this.margin = max(LEAST_MARGIN, min(1, this.margin * (missed > MOST_INACTIVE_LOSS * bound ? WIDER : NARROWER)));
    this.covers.markPooled();
    for (let sensor = 0; sensor < this.field.nodeCount; sensor++) this.activate(sensor);
    return bound;
  }

  @inline private sensingReduced(column: i32): f64 {
    return this.sensing ? this.program.cost[column] - this.load[column] : 0;
  }

  /**
   * Solves each sensor's subproblem. Returns the bound that would hold if each target's cheapest cover cost exactly the
   * multiplier of the target's row. `Covers.chooseCovers` supplies the correction.
   */
  private chooseSensors(): f64 {
    const program = this.program;
    const load = this.load;
    const cuts = this.cuts;
    const cost = this.sensing ? this.field.relayCosts : this.field.costs;
    let bound = program.sumLoads(this.covers.firstRow, load);
    let magnitude = program.magnitude;
    for (let sensor = 0; sensor < cost.length; sensor++) {
      const column = this.field.hasViews ? this.bestViewColumn(sensor) : this.sensing + sensor;
      const ofSensing = column < 0 ? 0 : this.sensingReduced(column);
      const ofArc = cuts ? this.bestArc(cuts.parents, sensor) : 0;
      const senses = column >= 0 && (program.lower[column] != 0 || (program.upper[column] != 0 && ofSensing < 0));
      const reduced = cost[sensor] - load[sensor] - ofArc + (senses ? ofSensing : 0);
      const isAwake = program.lower[sensor] || (program.upper[sensor] && reduced < 0);
      this.reduced[sensor] = reduced;
      const spare = (isAwake ? 0 : max(0, reduced)) - (senses ? ofSensing : 0);
      for (let view = this.field.firstView(sensor); view < this.field.firstView(sensor + 1); view++)
        this.covers.spare[view] = max(0, spare + this.sensingReduced(this.sensing + view));
      if (cuts) cuts.room[sensor] = program.upper[sensor] ? ofArc + (isAwake ? 0 : reduced) : Infinity;
      if (!isAwake) continue;
      bound += reduced;
      magnitude += cost[sensor] + abs(load[sensor]) + ofArc + (senses ? abs(load[column]) : 0);
    }
    program.work += 6 * cost.length + 2 * this.field.seenBy.ownerCount + ((load.length - this.firstArc) >> 1);
    return bound - ROUNDING * magnitude;
  }

  @inline private bestArc(parents: Graph, sensor: i32): f64 {
    let best: f64 = 0;
    for (let e = parents.start[sensor], end = parents.start[sensor + 1]; e < end; e++) {
      const load = this.load[this.firstArc + e];
      if (load > best && (parents.to[e] == this.reduced.length || this.program.upper[parents.to[e]])) best = load;
    }
    return best;
  }

  private activate(sensor: i32): void {
    const program = this.program;
    const first = this.sensing + this.field.firstView(sensor);
    const end = this.sensing + this.field.firstView(sensor + 1);
    const margin = this.margin * (this.field.costs[sensor] + LEAST_COST_SHARE * this.unit);
    let isUsed = program.value[sensor] > 0;
    for (let column = first; column < end; column++) if (program.value[column] > 0) isUsed = true;
    const isPooled = this.covers.isPooled.has(sensor);
    const isActive = program.upper[sensor] != 0 && (isUsed || isPooled || this.reduced[sensor] < margin);
    const wasActive = program.isActive[sensor];
    program.isActive[sensor] = u8(isActive);
    if (this.sensing) {
      const best = this.bestViewColumn(sensor);
      const ofSensing = best < 0 ? 0 : this.sensingReduced(best);
      for (let column = first; column < end; column++) {
        const isNearBest = this.sensingReduced(column) < min(0, ofSensing) + margin || (isPooled && column == best);
        program.isActive[column] = u8(
          isActive && (program.value[column] > 0 || isNearBest) && program.upper[column] != 0,
        );
      }
      if (!isUsed) program.multiplier.items[(this.parents ? this.reduced.length : 0) + sensor] = max(0, -ofSensing);
    }
    const parents = this.parents;
    if (!parents || !this.cuts || !(isActive || wasActive)) return;
    const best = this.bestArc(parents, sensor);
    if (!isUsed) program.multiplier.items[sensor] = isActive ? this.shift + best : 0;
    for (let e = parents.start[sensor], end = parents.start[sensor + 1]; e < end; e++) {
      const arc = this.firstArc + e;
      const isOpen = isActive && (parents.to[e] == this.reduced.length || program.upper[parents.to[e]] != 0);
      if (!isOpen) program.value[arc] = 0;
      program.isActive[arc] = u8(isOpen && (program.value[arc] > 0 || this.load[arc] >= best - margin));
    }
    program.work += 2 * (parents.start[sensor + 1] - parents.start[sensor]);
  }
}
