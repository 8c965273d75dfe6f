import { blank, Bytes, filled, Floats, Ints, zeros } from "../base/arrays";
import { Marks } from "../base/lists";
import { Pause } from "../base/pauses";
import { Vector } from "../base/vector";
import { quorumOf } from "../coverage/quorum";
import { Field } from "../field/field";
import { CUT_MARKUP, PAIR_SPEED, PLAIN_SPEED, TARGET_SPEED, TINY, WAIVED_TARGET_SPEED } from "../parameters";
import { Cuts } from "./cuts";
import { Knapsack } from "./knapsack";
import { Program } from "./program";
import { Ties, TIES_EACH } from "./ties";

/**
 * In `lendSpare`, a pair asks for this fraction of its worth even if its multiplier has already reached that worth. A
 * higher value spreads the slack more evenly.
 */
const EVEN_LOAN: f64 = 0.2;
/**
 * A new cover joins the pool if it costs less than this share of the target's cheapest pooled cover. A lower value
 * keeps the pool smaller, but the bound stalls sooner.
 */
const NEW_COVER: f64 = 0.999;
/**
 * An unused cover leaves the pool once it costs more than this many times the multiplier of its target's row. A higher
 * value keeps more covers for later, but slows each round.
 */
const STALE_COVER: f64 = 1.1;
/**
 * With waivers, `chargeSpare` raises a pair's multiplier to at most this share of its target's multiplier. A higher
 * value leaves less slack for the dual ascent.
 */
const MOST_CHARGED: f64 = 0.7;
/**
 * The pair rows keep their initial speed for this many rounds. After that the speed is proportional to the number of
 * rounds: twice the initial speed after 20 rounds, three times after 30.
 */
const SLOW_ROUNDS: f64 = 10;
/** With fewer pairs than this, rounds are so cheap that only convergence matters, and the rows start at full speed. */
const FEW_PAIRS = 600;
/**
 * The speed-up of a sensor's pair rows is capped at this value times the square root of their number. A higher value
 * converges sooner, but oscillates more.
 */
const MOST_BOOST: f64 = 1.5;
const LEAST_SPEED: f64 = 1e-3;

/**
 * Rows (1) and (2) of the relaxation. A target with a quorum k is *plain*, and gets a single row: at least k of its
 * sensors must sense. Other targets use column generation: their covers are columns in a pool, and a knapsack finds new
 * ones. When routes are part of the relaxation, only targets with the quorum 1 are plain.
 */
@final
export class Covers {
  readonly firstRow: i32;
  /**
   * For each view: its slack, which is how far its pairs' multipliers could rise in total without lowering the bound.
   */
  readonly spare: Floats;
  readonly isInKnapsack: Bytes;
  /** After `markPooled`: the sensors that pooled covers use. */
  readonly isPooled: Marks;
  /** For each target: the offset from a pair's index to that pair's row, or `i32.MIN_VALUE` for a plain target. */
  private readonly rowOffset: Ints;
  /** Each pair's cost in the knapsack: its multiplier plus its part of the view's slack. */
  readonly pairCost: Floats;
  private readonly wanted: Floats;
  private readonly cheapestPooled: Floats;
  private readonly knapsack: Knapsack = new Knapsack();
  /** Null until the routes are added to the relaxation. */
  ties: Ties | null = null;
  /**
   * The first row after the pair rows. A pooled cover lists its target's row, its pairs' rows, and then its ties' rows,
   * which are numbered from here up.
   */
  endRow: i32 = 0;
  private readonly oldRows: Vector<i32> = new Vector<i32>();

  /** A view's column is its number plus `sensing`. */
  constructor(
    private readonly program: Program,
    private readonly field: Field,
    private readonly sensing: i32,
    unit: f64,
    hasRoutes: bool,
  ) {
    const targetCount = field.sensorsOf.ownerCount;
    this.firstRow = program.rowCount;
    this.spare = zeros<f64>(field.seenBy.ownerCount);
    this.isInKnapsack = zeros<u8>(field.nodeCount);
    this.wanted = blank<f64>(field.seenBy.ownerCount);
    this.pairCost = blank<f64>(field.sensorsOf.count);
    this.isPooled = new Marks(field.nodeCount);
    this.rowOffset = filled<i32>(targetCount, i32.MIN_VALUE);
    this.cheapestPooled = blank<f64>(targetCount);
    this.addRows(unit, hasRoutes);
    this.endRow = program.rowCount;
  }

  @inline isPlain(target: i32): bool {
    return this.rowOffset[target] == i32.MIN_VALUE;
  }

  /** An aimed sensor is assumed able to face any way, even if its view is fixed. That can only weaken the bound. */
  @inline private maySense(sensor: i32): bool {
    return this.program.upper[this.field.isAimed(sensor) ? sensor : this.sensing + this.field.firstView(sensor)] != 0;
  }

  private addRows(unit: f64, hasRoutes: bool): void {
    const meanDegree = max(1, f64(this.field.seenBy.count) / this.field.seenBy.ownerCount);
    const program = this.program;
    const field = this.field;
    const pairs = field.sensorsOf;
    const views = field.viewsOf;
    for (let target = 0; target < pairs.ownerCount; target++) {
      let multiplier: f64 = Infinity;
      const quorum = quorumOf(field, target);
      // Cuts can be tied to a target only through its covers. With routes, covers therefore give a stronger bound than
      // a plain row whenever a cover needs several sensors.
      if (quorum == 0 || (quorum > 1 && hasRoutes)) this.rowOffset[target] = 0;
      for (let e = views.start[target]; e < views.start[target + 1] && this.isPlain(target); e++) {
        const view = views.other[e];
        program.entries.push(this.sensing + view);
        multiplier = min(multiplier, field.costs[field.nodeOf(view)] / field.seenBy.degree(view));
      }
      program.endRow(
        this.isPlain(target) ? quorum : 1,
        multiplier < Infinity ? multiplier : 0,
        this.isPlain(target)
          ? (PLAIN_SPEED * multiplier) / unit + LEAST_SPEED
          : (field.hasWaivers ? WAIVED_TARGET_SPEED : TARGET_SPEED) / meanDegree,
      );
    }
    for (let target = 0; target < pairs.ownerCount; target++) {
      if (this.isPlain(target)) continue;
      this.rowOffset[target] = program.rowCount - pairs.start[target];
      for (let e = pairs.start[target], k = views.start[target]; e < pairs.start[target + 1]; e++) {
        this.isInKnapsack[pairs.other[e]] = 1;
        for (; k < views.start[target + 1] && field.nodeOf(views.other[k]) == pairs.other[e]; k++)
          program.entries.push(this.sensing + views.other[k]);
        program.endRow(0, 0, 0);
      }
    }
  }

  /**
   * Sets the speed of the pair rows. All n pairs of a sensor change its reduced cost together, so each row starts at a
   * speed proportional to 1/n, which gives the best early bound. Over the rounds the speed rises to about 1/√n, which
   * converges much sooner.
   */
  pace(rounds: i32): void {
    const field = this.field;
    const pairs = field.sensorsOf;
    const speed = this.program.speed.items;
    const boost = pairs.count < FEW_PAIRS ? Infinity : max(1, rounds / SLOW_ROUNDS);
    for (let target = 0; target < pairs.ownerCount; target++) {
      for (let e = pairs.start[target]; e < pairs.start[target + 1] && !this.isPlain(target); e++) {
        const degree = f64(field.targetsOf.degree(pairs.other[e]));
        speed[this.rowOffset[target] + e] = (PAIR_SPEED * min(boost, MOST_BOOST * sqrt(degree))) / degree;
      }
    }
  }

  /**
   * Distributes each view's slack among its pairs, and writes the result to `pairCost`. A pair gets more if its
   * multiplier is low for the share that it gives. A pair that is in several views gets the smallest of their offers.
   */
  private lendSpare(): void {
    const pairs = this.field.sensorsOf;
    const multiplier = this.program.multiplier.items;
    const pairCost = this.pairCost;
    const wanted = this.wanted;
    const start = this.program.start.items;
    const columns = this.program.entries.items;
    memory.fill(changetype<usize>(wanted), 0, usize(wanted.length) << 3);
    for (let target = 0; target < pairs.ownerCount; target++) {
      if (this.isPlain(target)) continue;
      const offset = this.rowOffset[target];
      const demand = this.field.demand[target];
      const rate = (multiplier[this.firstRow + target] + 1e-30) / demand;
      for (let e = pairs.start[target], end = pairs.start[target + 1]; e < end; e++) {
        const worth = rate * (pairs.value[e] < demand ? pairs.value[e] : demand);
        const lack = worth - multiplier[offset + e];
        const claim = (pairCost[e] = 0.5 * (lack + abs(lack)) + EVEN_LOAN * worth + TINY);
        if (!this.field.hasViews) wanted[pairs.other[e]] += claim;
        else for (let k = start[offset + e]; k < start[offset + e + 1]; k++) wanted[columns[k] - this.sensing] += claim;
      }
    }
    for (let view = 0; view < wanted.length; view++) wanted[view] = (this.spare[view] * (1 - 1e-12)) / wanted[view];
    for (let target = 0; target < pairs.ownerCount; target++) {
      for (let e = pairs.start[target], end = pairs.start[target + 1]; e < end && !this.isPlain(target); e++) {
        const row = this.rowOffset[target] + e;
        let granted = this.field.hasViews ? Infinity : wanted[pairs.other[e]];
        for (let k = start[row]; this.field.hasViews && k < start[row + 1]; k++)
          granted = min(granted, wanted[columns[k] - this.sensing]);
        pairCost[e] = multiplier[row] + pairCost[e] * granted;
      }
    }
  }

  /**
   * Adds the slack to the pairs' multipliers, so that the cuts cannot spend the same slack. With waivers, some slack is
   * held back for the cuts.
   */
  chargeSpare(): void {
    const pairs = this.field.sensorsOf;
    const multiplier = this.program.multiplier.items;
    this.lendSpare();
    for (let target = 0; target < pairs.ownerCount; target++) {
      const most = this.field.hasWaivers ? MOST_CHARGED * multiplier[this.firstRow + target] : Infinity;
      for (let e = pairs.start[target]; e < pairs.start[target + 1] && !this.isPlain(target); e++) {
        const row = this.rowOffset[target] + e;
        multiplier[row] = max(multiplier[row], min(this.pairCost[e], most));
      }
    }
  }

  /**
   * Replaces each plain target's row by the cut around the target's sensors, which takes over the multiplier. The cut
   * is stronger than the row if every awake sensor senses.
   */
  turnIntoCuts(cuts: Cuts): void {
    const program = this.program;
    const pairs = this.field.sensorsOf;
    for (let target = 0; target < pairs.ownerCount; target++) {
      const multiplier = program.multiplier.items[this.firstRow + target];
      if (!this.isPlain(target) || multiplier == 0) continue;
      const row = program.rowCount;
      cuts.startAt(target);
      cuts.add(-1);
      if (program.rowCount == row) continue;
      program.multiplier.items[row] = CUT_MARKUP * multiplier;
      program.multiplier.items[this.firstRow + target] = 0;
    }
  }

  /**
   * Solves each target's knapsack, and adds new covers to the pool. Returns the sum, over targets, of the lowest
   * reduced cost of a cover.
   */
  chooseCovers(): f64 {
    const program = this.program;
    const pairs = this.field.sensorsOf;
    const knapsack = this.knapsack;
    let excess: f64 = 0;
    this.lendSpare();
    this.prunePool();
    for (let target = 0; target < pairs.ownerCount; target++) {
      if (this.isPlain(target)) continue;
      const demand = this.field.demand[target];
      // The pool already has a cover at this cost, so the knapsack can prune anything more expensive.
      const ceiling = this.cheapestPooled[target];
      const fees = this.findFees(target);
      knapsack.clear();
      for (let e = pairs.start[target], end = pairs.start[target + 1]; e < end; e++) {
        const multiplier = this.pairCost[e];
        const share = pairs.value[e];
        if (multiplier < ceiling && share > 0 && this.maySense(pairs.other[e]))
          knapsack.offer(e, multiplier, share < demand ? share : demand, fees ? fees & this.ties!.maskOf[e] : 0);
      }
      const cheapest = knapsack.solve(demand, ceiling, this.field.survives ? this.field.reserve![target] : Infinity);
      excess += cheapest - program.multiplier.items[this.firstRow + target];
      if (knapsack.bought && knapsack.paid < NEW_COVER * ceiling) this.pool(target, ceiling == Infinity);
      program.work += 4 * knapsack.branches + 14 * pairs.degree(target);
      Pause.after(50 * pairs.degree(target));
    }
    return excess;
  }

  /** Passes the multipliers of a target's ties to the knapsack as fees. Returns the mask of the positive fees. */
  private findFees(target: i32): i32 {
    const ties = this.ties;
    let fees = 0;
    for (let k = 0; ties && k < TIES_EACH; k++) {
      const row = ties.rowOf[TIES_EACH * target + k];
      if (row >= 0 && (this.knapsack.fee[k] = this.program.multiplier.items[row]) > 0) fees |= 1 << k;
    }
    return fees;
  }

  /**
   * Appends the tie rows to the last cover in the pool, whose rows begin at `first`. Returns the sum of those ties'
   * multipliers.
   */
  private addTies(target: i32, first: i32): f64 {
    const ties = this.ties;
    const rows = this.program.poolRows;
    let mask = 0;
    let fees: f64 = 0;
    for (let e = first + 1; ties && e < rows.size; e++) mask |= ties.maskOf[rows.items[e] - this.rowOffset[target]];
    for (; mask; mask &= mask - 1) {
      const row = ties!.rowOf[TIES_EACH * target + ctz(mask)];
      if (row < 0) continue;
      rows.push(row);
      fees += this.program.multiplier.items[row];
    }
    return fees;
  }

  @inline isOfPair(row: i32): bool {
    return row < this.endRow;
  }

  @inline sensorOf(target: i32, pairRow: i32): i32 {
    return this.field.sensorsOf.other[pairRow - this.rowOffset[target]];
  }

  private pool(target: i32, isFirst: bool): void {
    const program = this.program;
    program.poolRows.push(this.firstRow + target);
    if (isFirst) program.multiplier.items[this.firstRow + target] = this.knapsack.paid;
    for (let bought = this.knapsack.bought; bought; bought &= bought - 1) {
      const pair = this.knapsack.item[i32(ctz(bought))];
      program.poolRows.push(this.rowOffset[target] + pair);
      program.multiplier.items[this.rowOffset[target] + pair] = this.pairCost[pair];
    }
    this.addTies(target, program.poolStart.items[program.poolValue.size]);
    program.poolStart.push(program.poolRows.size);
    program.poolValue.push(0);
  }

  /**
   * Drops the covers that contain a sensor which may not sense, and the covers that are both unused and expensive.
   * Updates the ties of the remaining covers, and finds each target's cheapest cover.
   */
  private prunePool(): void {
    const program = this.program;
    const start = program.poolStart.items;
    const rows = program.poolRows;
    const old = this.oldRows.reset(rows.size);
    let kept = 0;
    for (let e = 0; e < rows.size; e++) old[e] = rows.items[e];
    program.work += 4 * rows.size;
    rows.size = 0;
    for (let target = 0; target < this.cheapestPooled.length; target++) this.cheapestPooled[target] = Infinity;
    for (let cover = 0, first = 0; cover < program.poolValue.size; cover++) {
      const end = start[cover + 1];
      const target = old[first] - this.firstRow;
      let cost: f64 = 0;
      rows.push(old[first]);
      for (let e = first + 1; e < end && this.isOfPair(old[e]); e++) {
        rows.push(old[e]);
        cost += this.maySense(this.sensorOf(target, old[e]))
          ? this.pairCost[old[e] - this.rowOffset[target]]
          : Infinity;
      }
      cost += this.addTies(target, start[kept]);
      const isWanted = program.poolValue.items[cover] > 0 || cost <= STALE_COVER * program.multiplier.items[old[first]];
      if (isWanted && cost < Infinity) {
        if (cost < this.cheapestPooled[target]) this.cheapestPooled[target] = cost;
        start[kept + 1] = rows.size;
        program.poolValue.items[kept++] = program.poolValue.items[cover];
      }
      rows.size = start[kept];
      first = end;
    }
    program.poolValue.size = kept;
    program.poolStart.size = kept + 1;
  }

  markPooled(): void {
    const program = this.program;
    this.isPooled.clear();
    for (let e = 0; e < program.poolRows.size; e++) {
      const row = program.poolRows.items[e];
      if (program.least.items[row] == 0 && this.isOfPair(row))
        this.isPooled.add(this.field.nodeOf(program.entries.items[program.start.items[row]] - this.sensing));
    }
  }
}
