import { blank, Floats, Ints } from "../base/arrays";

/** Only the items with the best price for their share are branched on. A choice is one bit for each. */
const ROOM = 48;
const BRANCH_LIMIT = 600;

/**
 * A lower bound on the cheapest items whose shares reach a demand, by branch and bound. It is the optimum unless
 * there are too many items or branches; those left out are then taken to be divisible.
 */
@final
export class Knapsack {
  readonly item: Ints = blank<i32>(ROOM);
  /** The cheapest whole cover met, and its price. Bit i is set if `item[i]` is in it. */
  bought: u64 = 0;
  paid: f64 = 0;
  branches: i32 = 0;

  private readonly price: Floats = blank<f64>(ROOM);
  private readonly share: Floats = blank<f64>(ROOM);
  /** Rising. After the last item stands the least rate of those left out. */
  private readonly rate: Floats = blank<f64>(ROOM + 1);
  private count: i32 = 0;
  private restRate: f64 = 0;
  private least: f64 = 0;

  clear(): void {
    this.count = 0;
    this.restRate = Infinity;
  }

  @inline offer(item: i32, price: f64, share: f64): void {
    const rate = price / share;
    const rates = this.rate;
    let at = this.count;
    if (at == ROOM) {
      this.restRate = min(this.restRate, max(rate, rates[--at]));
      if (rate >= rates[at]) return;
    } else {
      this.count++;
    }
    for (; at > 0 && rates[at - 1] > rate; at--) {
      rates[at] = rates[at - 1];
      this.item[at] = this.item[at - 1];
      this.price[at] = this.price[at - 1];
      this.share[at] = this.share[at - 1];
    }
    rates[at] = rate;
    this.item[at] = item;
    this.price[at] = price;
    this.share[at] = share;
  }

  /** Never more than the ceiling. */
  solve(demand: f64, ceiling: f64): f64 {
    this.rate[this.count] = this.restRate;
    this.least = ceiling;
    this.bought = 0;
    this.branches = 0;
    this.branch(0, demand, 0, 0);
    return this.least;
  }

  private branch(next: i32, left: f64, paid: f64, bought: u64): void {
    for (; ; next++) {
      const atLeast = paid + left * this.rate[next];
      if (!(atLeast < this.least)) return;
      if (next == this.count || ++this.branches > BRANCH_LIMIT) {
        this.least = atLeast;
        return;
      }
      const price = paid + this.price[next];
      if (price >= this.least) continue;
      if (this.share[next] < left) {
        this.branch(next + 1, left - this.share[next], price, bought | (u64(1) << next));
      } else {
        this.least = this.paid = price;
        this.bought = bought | (u64(1) << next);
      }
    }
  }
}
