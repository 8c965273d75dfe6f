import { blank, Bytes, filled, Floats, Ints, zeros } from "../base/arrays";
import { Marks } from "../base/lists";
import { CUT_MARKUP, PAIR_SPEED, PLAIN_SPEED, TARGET_SPEED } from "../parameters";
import { Patch } from "../patch/patch";
import { Cuts } from "./cuts";
import { Knapsack } from "./knapsack";
import { Program } from "./program";

/**
 * The rows by which each target buys a whole cover. Where any one of its sensors will do, that is a plain covering
 * row. Otherwise its covers are pooled columns, found by a knapsack, and a row for each pair keeps the sensor's value
 * above those of the covers that use it.
 */
@final
export class Covers {
  readonly firstRow: i32;
  /** What a sensor could still be charged without lowering the bound. */
  readonly spare: Floats;
  readonly isInKnapsack: Bytes;
  /** After `markPooled`: the sensors that pooled covers use. */
  readonly isPooled: Marks;
  /** A pair's row is its place among the pairs plus this; `i32.MIN_VALUE` for a plain target. */
  private readonly rowOffset: Ints;
  /** Each pair's price, with its part of the spare. */
  private readonly asked: Floats;
  private readonly wanted: Floats;
  private readonly cheapestPooled: Floats;
  private readonly knapsack: Knapsack = new Knapsack();

  /** A sensor's column is its number plus `sensing`. */
  constructor(
    private readonly program: Program,
    private readonly patch: Patch,
    private readonly sensing: i32,
    unit: f64,
  ) {
    const targetCount = patch.sensorsOf.ownerCount;
    this.firstRow = program.rowCount;
    this.spare = zeros<f64>(patch.sensorCount);
    this.isInKnapsack = zeros<u8>(patch.sensorCount);
    this.wanted = blank<f64>(patch.sensorCount);
    this.asked = blank<f64>(patch.sensorsOf.count);
    this.isPooled = new Marks(patch.sensorCount);
    this.rowOffset = filled<i32>(targetCount, i32.MIN_VALUE);
    this.cheapestPooled = blank<f64>(targetCount);
    this.addRows(unit);
  }

  @inline isPlain(target: i32): bool {
    return this.rowOffset[target] == i32.MIN_VALUE;
  }

  private addRows(unit: f64): void {
    const meanDegree = max(1, f64(this.patch.targetsOf.count) / this.patch.sensorCount);
    const program = this.program;
    const patch = this.patch;
    const pairs = patch.sensorsOf;
    for (let target = 0; target < pairs.ownerCount; target++) {
      let price: f64 = Infinity;
      if (!patch.isPlain(target)) this.rowOffset[target] = 0;
      for (let e = pairs.start[target]; e < pairs.start[target + 1] && this.isPlain(target); e++) {
        program.entries.push(this.sensing + pairs.other[e]);
        price = min(price, patch.cost[pairs.other[e]] / patch.targetsOf.degree(pairs.other[e]));
      }
      program.endRow(
        1,
        price < Infinity ? price : 0,
        this.isPlain(target) ? (PLAIN_SPEED * price) / unit + 1e-3 : TARGET_SPEED / meanDegree,
      );
    }
    for (let target = 0; target < pairs.ownerCount; target++) {
      if (this.isPlain(target)) continue;
      this.rowOffset[target] = program.rowCount - pairs.start[target];
      for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++) {
        this.isInKnapsack[pairs.other[e]] = 1;
        program.entries.push(this.sensing + pairs.other[e]);
        program.endRow(0, 0, PAIR_SPEED / patch.targetsOf.degree(pairs.other[e]));
      }
    }
  }

  /** Lends each sensor's spare to its pairs, the more to those that are cheap for what they give. */
  private lendSpare(): void {
    const pairs = this.patch.sensorsOf;
    const price = this.program.price.items;
    const asked = this.asked;
    const wanted = this.wanted;
    memory.fill(changetype<usize>(wanted), 0, usize(wanted.length) << 3);
    for (let target = 0; target < pairs.ownerCount; target++) {
      if (this.isPlain(target)) continue;
      const offset = this.rowOffset[target];
      const demand = this.patch.demand[target];
      const rate = (price[this.firstRow + target] + 1e-30) / demand;
      for (let e = pairs.start[target], end = pairs.start[target + 1]; e < end; e++) {
        const worth = rate * (pairs.value[e] < demand ? pairs.value[e] : demand);
        const lack = worth - price[offset + e];
        wanted[pairs.other[e]] += asked[e] = 0.5 * (lack + abs(lack)) + 0.2 * worth + 1e-100;
      }
    }
    for (let sensor = 0; sensor < wanted.length; sensor++)
      wanted[sensor] = (this.spare[sensor] * (1 - 1e-12)) / wanted[sensor];
    for (let target = 0; target < pairs.ownerCount; target++) {
      for (let e = pairs.start[target], end = pairs.start[target + 1]; e < end && !this.isPlain(target); e++)
        asked[e] = price[this.rowOffset[target] + e] + asked[e] * wanted[pairs.other[e]];
    }
  }

  /** Writes the spare into the prices, so that nothing else spends it. */
  chargeSpare(): void {
    const pairs = this.patch.sensorsOf;
    this.lendSpare();
    for (let target = 0; target < pairs.ownerCount; target++) {
      for (let e = pairs.start[target]; e < pairs.start[target + 1] && !this.isPlain(target); e++)
        this.program.price.items[this.rowOffset[target] + e] = this.asked[e];
    }
  }

  /** Where all that are awake sense, the cut around a plain target's sensors says more than its row, and takes its price. */
  turnIntoCuts(cuts: Cuts): void {
    const program = this.program;
    const pairs = this.patch.sensorsOf;
    for (let target = 0; target < pairs.ownerCount; target++) {
      const price = program.price.items[this.firstRow + target];
      if (!this.isPlain(target) || price == 0) continue;
      const row = program.rowCount;
      cuts.clear();
      for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++) cuts.enrol(pairs.other[e]);
      cuts.add(-1);
      if (program.rowCount == row) continue;
      program.price.items[row] = CUT_MARKUP * price;
      program.price.items[this.firstRow + target] = 0;
    }
  }

  /** Each target buys its cheapest cover, and new ones are pooled. Returns by how much the bills pass the rows' prices. */
  buy(): f64 {
    const program = this.program;
    const pairs = this.patch.sensorsOf;
    const knapsack = this.knapsack;
    let excess: f64 = 0;
    this.lendSpare();
    this.weedPool();
    for (let target = 0; target < pairs.ownerCount; target++) {
      if (this.isPlain(target)) continue;
      const demand = this.patch.demand[target];
      // A cover at this price is known, so nothing dearer is worth a look.
      const ceiling = this.cheapestPooled[target];
      knapsack.clear();
      for (let e = pairs.start[target], end = pairs.start[target + 1]; e < end; e++) {
        const price = this.asked[e];
        const share = pairs.value[e];
        if (price < ceiling && share > 0 && program.upper[this.sensing + pairs.other[e]])
          knapsack.offer(e, price, share < demand ? share : demand);
      }
      const bill = knapsack.solve(demand, ceiling);
      excess += bill - program.price.items[this.firstRow + target];
      if (knapsack.bought && knapsack.paid < 0.999 * ceiling) this.pool(target, ceiling == Infinity);
      program.work += 4 * knapsack.branches + 14 * pairs.degree(target);
    }
    return excess;
  }

  private pool(target: i32, isFirst: bool): void {
    const program = this.program;
    program.poolRows.push(this.firstRow + target);
    if (isFirst) program.price.items[this.firstRow + target] = this.knapsack.paid;
    for (let bought = this.knapsack.bought; bought; bought &= bought - 1) {
      const pair = this.knapsack.item[i32(ctz(bought))];
      program.poolRows.push(this.rowOffset[target] + pair);
      program.price.items[this.rowOffset[target] + pair] = this.asked[pair];
    }
    program.poolStart.push(program.poolRows.size);
    program.poolValue.push(0);
  }

  /** Drops the covers that are unused and dear or forbidden, and finds each target's cheapest. */
  private weedPool(): void {
    const program = this.program;
    const start = program.poolStart.items;
    const rows = program.poolRows.items;
    let kept = 0;
    for (let target = 0; target < this.cheapestPooled.length; target++) this.cheapestPooled[target] = Infinity;
    for (let cover = 0, first = 0; cover < program.poolValue.size; cover++) {
      const end = start[cover + 1];
      const target = rows[first] - this.firstRow;
      let price: f64 = 0;
      for (let e = first + 1; e < end; e++) {
        const pair = rows[e] - this.rowOffset[target];
        price += program.upper[this.sensing + this.patch.sensorsOf.other[pair]] ? this.asked[pair] : Infinity;
      }
      const isWanted = program.poolValue.items[cover] > 0 || price <= 1.1 * program.price.items[rows[first]];
      if (isWanted && price < Infinity) {
        if (price < this.cheapestPooled[target]) this.cheapestPooled[target] = price;
        for (let e = first; e < end; e++) rows[start[kept] + e - first] = rows[e];
        start[kept + 1] = start[kept] + end - first;
        program.poolValue.items[kept++] = program.poolValue.items[cover];
      }
      first = end;
    }
    program.work += 4 * program.poolRows.size;
    program.poolValue.size = kept;
    program.poolStart.size = kept + 1;
    program.poolRows.size = start[kept];
  }

  markPooled(): void {
    const program = this.program;
    this.isPooled.clear();
    for (let e = 0; e < program.poolRows.size; e++) {
      const row = program.poolRows.items[e];
      if (program.least.items[row] == 0)
        this.isPooled.add(program.entries.items[program.start.items[row]] - this.sensing);
    }
  }
}
