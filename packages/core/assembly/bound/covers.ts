import { blank, Bytes, filled, Floats, Ints, zeros } from "../base/arrays";
import { Marks } from "../base/lists";
import { Vector } from "../base/vector";
import { quorumOf } from "../coverage/quorum";
import { Field } from "../field/field";
import {
  AIMED_PAIR_SPEED,
  CUT_MARKUP,
  PAIR_SPEED,
  PLAIN_SPEED,
  TARGET_SPEED,
  TINY,
  WAIVED_TARGET_SPEED,
} from "../parameters";
import { Cuts } from "./cuts";
import { Knapsack } from "./knapsack";
import { Program } from "./program";
import { Ties, TIES_EACH } from "./ties";

/** How much of its worth a pair is lent even if its multiplier already comes to that. More spreads the slack more evenly. */
const EVEN_LOAN: f64 = 0.2;
/** A new cover is pooled if it costs less than this share of the cheapest there. Less keeps the pool small, and stalls sooner. */
const NEW_COVER: f64 = 0.999;
/** An unused cover leaves the pool above this many times its row's multiplier. More keeps it for later, and slows each round. */
const STALE_COVER: f64 = 1.1;
/** With waivers, a pair is charged at most this share of its target's multiplier. More leaves the dual ascent less room. */
const MOST_CHARGED: f64 = 0.7;
/** The pairs' rows keep their first speed for this many rounds, and then gain as much again in each as many. */
const SLOW_ROUNDS: f64 = 10;
/** With fewer pairs than this the rounds are so cheap that only convergence counts. */
const FEW_PAIRS = 600;
/** Their last speed, in roots of their number. More converges sooner, and jitters more. */
const MOST_BOOST: f64 = 1.5;
const LEAST_SPEED: f64 = 1e-3;

/**
 * Rows (1) and (2) of the relaxation. A target with a quorum k gets the *plain* row: at least k of its sensors.
 * Otherwise its covers are columns in a pool, which a knapsack adds to: column generation.
 */
@final
export class Covers {
  readonly firstRow: i32;
  /** How far the multipliers on a view's pairs could rise in all, without lowering the bound. */
  readonly spare: Floats;
  readonly isInKnapsack: Bytes;
  /** After `markPooled`: the sensors that pooled covers use. */
  readonly isPooled: Marks;
  /** A pair's row is its place among the pairs plus this; `i32.MIN_VALUE` for a plain target. */
  private readonly rowOffset: Ints;
  /** Each pair's multiplier, with its part of the spare. */
  private readonly asked: Floats;
  private readonly wanted: Floats;
  private readonly cheapestPooled: Floats;
  private readonly knapsack: Knapsack = new Knapsack();
  /** Null until routes come in. */
  ties: Ties | null = null;
  /** A pooled cover's rows are its target's, its pairs', and from this one on its ties'. */
  private endRow: i32 = 0;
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
    this.asked = blank<f64>(field.sensorsOf.count);
    this.isPooled = new Marks(field.nodeCount);
    this.rowOffset = filled<i32>(targetCount, i32.MIN_VALUE);
    this.cheapestPooled = blank<f64>(targetCount);
    this.addRows(unit, hasRoutes);
    this.endRow = program.rowCount;
  }

  @inline isPlain(target: i32): bool {
    return this.rowOffset[target] == i32.MIN_VALUE;
  }

  /** An aimed sensor is taken to be free to face any way, which only weakens the bound. */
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
      // Cuts are tied to a target through its covers, which says more than a row wherever a cover has several sensors.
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
   * A sensor's pairs move its reduced cost together, so at first each is as slow as they are many, which gives the best
   * early bound. As the rounds pass they speed up, to the root of their number, which converges far sooner.
   */
  pace(rounds: i32): void {
    const field = this.field;
    const pairs = field.sensorsOf;
    const speed = this.program.speed.items;
    const boost = pairs.count < FEW_PAIRS ? Infinity : max(1, rounds / SLOW_ROUNDS);
    for (let target = 0; target < pairs.ownerCount; target++) {
      for (let e = pairs.start[target]; e < pairs.start[target + 1] && !this.isPlain(target); e++) {
        const degree = f64(field.targetsOf.degree(pairs.other[e]));
        const usual = field.isAimed(pairs.other[e]) ? AIMED_PAIR_SPEED : PAIR_SPEED;
        speed[this.rowOffset[target] + e] = (usual * min(boost, MOST_BOOST * sqrt(degree))) / degree;
      }
    }
  }

  /** Lends each view's spare to its pairs, the more to those that are cheap for what they give. A pair in several views gets the least. */
  private lendSpare(): void {
    const pairs = this.field.sensorsOf;
    const multiplier = this.program.multiplier.items;
    const asked = this.asked;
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
        const claim = (asked[e] = 0.5 * (lack + abs(lack)) + EVEN_LOAN * worth + TINY);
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
        asked[e] = multiplier[row] + asked[e] * granted;
      }
    }
  }

  /** Writes the spare into the multipliers, so that nothing else spends it. A waiver keeps some back, for the cuts. */
  chargeSpare(): void {
    const pairs = this.field.sensorsOf;
    const multiplier = this.program.multiplier.items;
    this.lendSpare();
    for (let target = 0; target < pairs.ownerCount; target++) {
      const most = this.field.hasWaivers ? MOST_CHARGED * multiplier[this.firstRow + target] : Infinity;
      for (let e = pairs.start[target]; e < pairs.start[target + 1] && !this.isPlain(target); e++) {
        const row = this.rowOffset[target] + e;
        multiplier[row] = max(multiplier[row], min(this.asked[e], most));
      }
    }
  }

  /** Where all that are awake sense, the cut around a plain target's sensors says more than its row, and takes its multiplier. */
  turnIntoCuts(cuts: Cuts): void {
    const program = this.program;
    const pairs = this.field.sensorsOf;
    for (let target = 0; target < pairs.ownerCount; target++) {
      const multiplier = program.multiplier.items[this.firstRow + target];
      if (!this.isPlain(target) || multiplier == 0) continue;
      const row = program.rowCount;
      cuts.clear();
      for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++) cuts.enrol(pairs.other[e]);
      cuts.takeAsSources();
      cuts.add(-1);
      if (program.rowCount == row) continue;
      program.multiplier.items[row] = CUT_MARKUP * multiplier;
      program.multiplier.items[this.firstRow + target] = 0;
    }
  }

  /** Solves each target's knapsack, and pools new covers. Returns the sum of their least reduced costs. */
  chooseCovers(): f64 {
    const program = this.program;
    const pairs = this.field.sensorsOf;
    const knapsack = this.knapsack;
    let excess: f64 = 0;
    this.lendSpare();
    this.weedPool();
    for (let target = 0; target < pairs.ownerCount; target++) {
      if (this.isPlain(target)) continue;
      const demand = this.field.demand[target];
      // A cover at this cost is known, so nothing dearer is worth a look.
      const ceiling = this.cheapestPooled[target];
      const fees = this.findFees(target);
      knapsack.clear();
      for (let e = pairs.start[target], end = pairs.start[target + 1]; e < end; e++) {
        const multiplier = this.asked[e];
        const share = pairs.value[e];
        if (multiplier < ceiling && share > 0 && this.maySense(pairs.other[e]))
          knapsack.offer(e, multiplier, share < demand ? share : demand, fees ? fees & this.ties!.maskOf[e] : 0);
      }
      const cheapest = knapsack.solve(demand, ceiling, this.field.survives ? this.field.reserve![target] : Infinity);
      excess += cheapest - program.multiplier.items[this.firstRow + target];
      if (knapsack.bought && knapsack.paid < NEW_COVER * ceiling) this.pool(target, ceiling == Infinity);
      program.work += 4 * knapsack.branches + 14 * pairs.degree(target);
    }
    return excess;
  }

  /** Gives the knapsack the multipliers of a target's ties. Returns the mask of those above 0. */
  private findFees(target: i32): i32 {
    const ties = this.ties;
    let fees = 0;
    for (let k = 0; ties && k < TIES_EACH; k++) {
      const row = ties.rowOf[TIES_EACH * target + k];
      if (row >= 0 && (this.knapsack.fee[k] = this.program.multiplier.items[row]) > 0) fees |= 1 << k;
    }
    return fees;
  }

  /** Adds the rows of its ties to the cover whose pairs' rows end the pool's. Returns the sum of their multipliers. */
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
      program.multiplier.items[this.rowOffset[target] + pair] = this.asked[pair];
    }
    this.addTies(target, program.poolStart.items[program.poolValue.size]);
    program.poolStart.push(program.poolRows.size);
    program.poolValue.push(0);
  }

  /** Drops the covers that are unused and dear or forbidden, gives the others their present ties, and finds each target's cheapest. */
  private weedPool(): void {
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
        cost += this.maySense(this.sensorOf(target, old[e])) ? this.asked[old[e] - this.rowOffset[target]] : Infinity;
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
