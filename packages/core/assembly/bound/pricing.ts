import { blank, Bytes, copyOf, Floats, Ints, zeros } from "../base/arrays";
import { Patch } from "../patch/patch";
import { Knapsack } from "./knapsack";

/**
 * A bound on one cluster. Each sensor's cost is split among its targets, and each target buys its cheapest cover
 * at those prices. Any plan pays each target's bill at least, so their sum is a bound, whatever the split.
 * Each round moves the prices toward the targets that bought (a subgradient step).
 */
@final
export class Pricing {
  work: i64 = 0;
  /** For each pair in the targets' order, its place in the sensors' order. */
  private readonly placeOf: Ints;
  private readonly isBought: Bytes;

  /** The prices of the patch's pairs stand in `prices` from `first`, and last from one visit to the next. */
  constructor(
    private readonly patch: Patch,
    private readonly knapsack: Knapsack,
    private readonly prices: Floats,
    private readonly first: i32,
  ) {
    const pairs = patch.targetsOf;
    const cursor = copyOf<i32>(patch.sensorsOf.start);
    this.placeOf = blank<i32>(pairs.count);
    this.isBought = zeros<u8>(pairs.count);
    for (let e = 0; e < pairs.count; e++) this.placeOf[cursor[pairs.other[e]]++] = e;
  }

  splitByShares(): void {
    const pairs = this.patch.targetsOf;
    for (let sensor = 0; sensor < pairs.ownerCount; sensor++) {
      let total: f64 = 0;
      for (let e = pairs.start[sensor]; e < pairs.start[sensor + 1]; e++)
        total += this.prices[this.first + e] = pairs.value[e] + 1e-9;
      this.scaleToCost(sensor, total);
    }
  }

  @inline private scaleToCost(sensor: i32, total: f64): void {
    const pairs = this.patch.targetsOf;
    const scale = total > 0 ? this.patch.cost[sensor] / total : 0;
    for (let e = pairs.start[sensor]; e < pairs.start[sensor + 1]; e++) this.prices[this.first + e] *= scale;
  }

  /** Lets every target buy, and returns the bound. */
  sell(): f64 {
    const pairs = this.patch.sensorsOf;
    const knapsack = this.knapsack;
    let bound: f64 = 0;
    for (let target = 0; target < pairs.ownerCount; target++) {
      const demand = this.patch.demand[target];
      const end = pairs.start[target + 1];
      // Nothing dearer than a sensor that suffices alone can be part of the cheapest cover.
      let ceiling: f64 = Infinity;
      for (let e = pairs.start[target]; e < end; e++) {
        const price = this.prices[this.first + this.placeOf[e]];
        if (pairs.value[e] >= demand && price < ceiling) ceiling = price;
      }
      knapsack.clear();
      for (let e = pairs.start[target]; e < end; e++) {
        const price = this.prices[this.first + this.placeOf[e]];
        const share = pairs.value[e];
        if (price <= ceiling && share > 0) knapsack.offer(this.placeOf[e], price, share < demand ? share : demand);
      }
      bound += knapsack.solve(demand);
      for (let bought = knapsack.bought; bought; bought &= bought - 1)
        this.isBought[knapsack.item[i32(ctz(bought))]] = 1;
      this.work += 3 * knapsack.branches;
    }
    this.work += 12 * i64(pairs.count);
    return bound;
  }

  /** Moves part of each sensor's cost to its buyers. Returns false if all its targets agree on every sensor. */
  reprice(step: f64): bool {
    const pairs = this.patch.targetsOf;
    let moved = false;
    for (let sensor = 0; sensor < pairs.ownerCount; sensor++) {
      const end = pairs.start[sensor + 1];
      let buyers = 0;
      for (let e = pairs.start[sensor]; e < end; e++) buyers += this.isBought[e];
      if (buyers == 0) continue;
      moved = moved || buyers < pairs.degree(sensor);
      // Half the step is the same for every buyer, and half is in proportion to what it pays.
      const raise = (step * this.patch.cost[sensor]) / pairs.degree(sensor);
      let total: f64 = 0;
      for (let e = pairs.start[sensor]; e < end; e++) {
        const price = this.prices[this.first + e];
        total += this.prices[this.first + e] = price + f64(this.isBought[e]) * 0.5 * (raise + step * price);
        this.isBought[e] = 0;
      }
      this.scaleToCost(sensor, total);
    }
    return moved;
  }
}
