import { blank, Floats } from "../base/arrays";
import { Graph } from "../base/graph";
import { LEAST_MARGIN, MOST_MISSED, PRICE_STEP, SEPARATION_SHARE, SWEEPS } from "../parameters";
import { Patch } from "../patch/patch";
import { Ascent } from "./ascent";
import { Covers } from "./covers";
import { Cuts } from "./cuts";
import { Program } from "./program";
import { Separator } from "./separator";

/** The share of all that was summed which may be rounding error. */
const ROUNDING: f64 = 1e-11;
/** The covers are priced for this many rounds before routes come in. */
const COVER_ROUNDS = 4;
const MOST_ENTRIES = 8_000_000;

/**
 * The linear relaxation of a patch: each target buys a cover, and each awake sensor has one parent arc.
 * Column v says that sensor v is awake, `sensing + v` that it senses, and the arcs follow. At any prices on the
 * covers' rows and the cuts, each sensor's best choice by itself sums to a bound, so the work can stop at any time.
 */
@final
export class Relaxation {
  readonly program: Program;
  readonly covers: Covers;
  /** 0 where every awake sensor senses. */
  readonly sensing: i32;
  /** After `evaluate`: what waking each sensor would add to the bound, or letting it sleep if that is negative. */
  readonly reduced: Floats;
  cuts: Cuts | null = null;
  rounds: i32 = 0;

  private readonly load: Floats;
  /** Columns whose reduced cost is above this share of their cost sit out a round. */
  private margin: f64 = 0.5;
  private readonly firstArc: i32;
  private separator: Separator | null = null;
  private ascent: Ascent | null = null;

  /** `unit` is the cost of a typical awake sensor. */
  constructor(
    readonly patch: Patch,
    readonly parents: Graph | null,
    readonly unit: f64,
  ) {
    const count = patch.sensorCount;
    let sensing = 0;
    for (let sensor = 0; parents && sensor < count; sensor++)
      if (patch.relayCost[sensor] < patch.cost[sensor]) sensing = count;
    const program = new Program(sensing + count + (parents ? parents.start[count] : 0));
    for (let sensor = 0; parents && sensor < count; sensor++) {
      program.entries.push(sensor);
      for (let e = parents.start[sensor]; e < parents.start[sensor + 1]; e++)
        program.entries.push(~(sensing + count + e));
      program.endRow(0, 0, 1);
    }
    program.firstRow = program.rowCount;
    for (let sensor = 0; sensor < count; sensor++) {
      program.cost[sensor] = sensing ? patch.relayCost[sensor] : patch.cost[sensor];
      if (!sensing) continue;
      program.cost[count + sensor] = patch.cost[sensor] - patch.relayCost[sensor];
      program.entries.push(sensor);
      program.entries.push(~(count + sensor));
      program.endRow(0, 0, 1);
    }
    this.program = program;
    this.sensing = sensing;
    this.firstArc = sensing + count;
    this.reduced = blank<f64>(count);
    this.load = blank<f64>(program.cost.length);
    this.covers = new Covers(program, patch, sensing, unit);
    program.work += 4 * program.entries.size + 500;
  }

  /** The rows of the parents are equations. Shifting the costs by this lets their prices be negative that far. */
  @inline private get shift(): f64 {
    return 4 * this.unit;
  }

  get isStarting(): bool {
    return this.parents != null && this.rounds <= COVER_ROUNDS + 1;
  }

  /** Improves the prices, and returns their bound. The ascent stops when the work has come to `patience`. */
  round(patience: i64): f64 {
    const program = this.program;
    const ascent = this.ascent;
    if (ascent) {
      for (const end = program.work + 500_000; !ascent.isOver && program.work < end;) ascent.step();
      if (!ascent.isOver && program.work < patience && program.entries.size < MOST_ENTRIES) return 0;
      this.ascent = null;
    } else if (this.rounds > 0) {
      const began = program.work;
      const cuts = this.cuts;
      if (cuts) cuts.dropIdle();
      program.solve(SWEEPS, PRICE_STEP * this.unit);
      if (cuts && program.entries.size < MOST_ENTRIES) {
        this.priceSensors();
        this.separator!.run(i64(f64(program.work - began) * SEPARATION_SHARE));
      }
    }
    const bound = this.evaluate();
    if (++this.rounds == COVER_ROUNDS + 1 && this.parents) this.beginRoutes();
    return bound;
  }

  private beginRoutes(): void {
    const program = this.program;
    const cuts = new Cuts(program, this.parents!, this.firstArc, this.load);
    this.cuts = cuts;
    this.separator = new Separator(cuts, this.patch);
    this.ascent = new Ascent(cuts, this.patch);
    program.firstRow = 0;
    for (let sensor = 0; sensor < this.patch.sensorCount; sensor++) {
      program.cost[sensor] += this.shift;
      program.price.items[sensor] = this.shift;
    }
    for (let arc = this.firstArc; arc < program.cost.length; arc++) program.cost[arc] = -this.shift;
    this.priceSensors();
    this.covers.chargeSpare();
    if (!this.sensing) this.covers.turnIntoCuts(cuts);
    this.priceSensors();
  }

  /** The bound of the present prices. It also chooses the columns of the next solve. */
  evaluate(): f64 {
    const bound = this.priceSensors() + this.covers.buy();
    let missed: f64 = 0;
    for (let sensor = 0; sensor < this.reduced.length; sensor++)
      if (this.reduced[sensor] < 0 && !this.program.isActive[sensor] && this.program.upper[sensor])
        missed -= this.reduced[sensor];
    this.margin = max(LEAST_MARGIN, min(1, this.margin * (missed > MOST_MISSED * bound ? 1.5 : 0.85)));
    this.covers.markPooled();
    for (let sensor = 0; sensor < this.patch.sensorCount; sensor++) this.activate(sensor);
    return bound;
  }

  @inline private sensingReduced(sensor: i32): f64 {
    const column = this.sensing + sensor;
    return this.sensing ? this.program.cost[column] - this.load[column] : 0;
  }

  /** The bound, with each target's bill taken to be its row's price. */
  private priceSensors(): f64 {
    const program = this.program;
    const load = this.load;
    const cuts = this.cuts;
    const cost = this.sensing ? this.patch.relayCost : this.patch.cost;
    let bound = program.sumLoads(this.covers.firstRow, load);
    let magnitude = bound;
    for (let sensor = 0; sensor < cost.length; sensor++) {
      const column = this.sensing + sensor;
      const ofSensing = this.sensingReduced(sensor);
      const ofArc = cuts ? this.bestArc(cuts.parents, sensor) : 0;
      const senses = program.lower[column] || (program.upper[column] && ofSensing < 0);
      const reduced = cost[sensor] - load[sensor] - ofArc + (senses ? ofSensing : 0);
      const isAwake = program.lower[sensor] || (program.upper[sensor] && reduced < 0);
      this.reduced[sensor] = reduced;
      this.covers.spare[sensor] = (isAwake ? 0 : max(0, reduced)) + (senses ? 0 : max(0, ofSensing));
      if (cuts) cuts.room[sensor] = program.upper[sensor] ? ofArc + (isAwake ? 0 : reduced) : Infinity;
      if (!isAwake) continue;
      bound += reduced;
      magnitude += cost[sensor] + abs(load[sensor]) + ofArc + load[column];
    }
    program.work += 8 * cost.length + ((load.length - this.firstArc) >> 1);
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
    const column = this.sensing + sensor;
    const margin = this.margin * (this.patch.cost[sensor] + 0.01 * this.unit);
    const isUsed = program.value[sensor] > 0 || program.value[column] > 0;
    const isPooled = this.covers.isPooled.has(sensor);
    const isActive = program.upper[sensor] != 0 && (isUsed || isPooled || this.reduced[sensor] < margin);
    const wasActive = program.isActive[sensor];
    program.isActive[sensor] = u8(isActive);
    if (this.sensing) {
      const ofSensing = this.sensingReduced(sensor);
      const isWanted = program.value[column] > 0 || isPooled || ofSensing < margin;
      program.isActive[column] = u8(isActive && isWanted && program.upper[column] != 0);
      if (!isUsed) program.price.items[this.reduced.length + sensor] = max(0, -ofSensing);
    }
    const parents = this.parents;
    if (!parents || !this.cuts || !(isActive || wasActive)) return;
    const best = this.bestArc(parents, sensor);
    if (!isUsed) program.price.items[sensor] = isActive ? this.shift + best : 0;
    for (let e = parents.start[sensor], end = parents.start[sensor + 1]; e < end; e++) {
      const arc = this.firstArc + e;
      const isOpen = isActive && (parents.to[e] == this.reduced.length || program.upper[parents.to[e]] != 0);
      if (!isOpen) program.value[arc] = 0;
      program.isActive[arc] = u8(isOpen && (program.value[arc] > 0 || this.load[arc] >= best - margin));
    }
    program.work += 2 * (parents.start[sensor + 1] - parents.start[sensor]);
  }
}
