import { blank, Floats, Ints } from "../base/arrays";

/** Only this many items are branched on: those with the lowest cost per share. A cover is a mask with one bit each. */
const MAX_ITEMS = 48;
/**
 * The most branches in one solve. Higher limits give a tighter bound, but slower rounds. A cover that must survive a
 * failure has more items, so its limit is higher.
 */
const BRANCH_LIMIT = 600;
const BACKUP_BRANCH_LIMIT = 4000;

/**
 * The minimum-cost covering knapsack: finds the cheapest items whose shares reach a demand, by branch and bound. The
 * result is always a lower bound. It is the optimum unless there are too many items or branches, in which case the
 * unexplored items are treated as divisible.
 */
@final
export class Knapsack {
  readonly item: Ints = blank<i32>(MAX_ITEMS);
  /** The cheapest complete cover found, and its cost. Bit i is set if `item[i]` is in the cover. */
  bought: u64 = 0;
  paid: f64 = 0;
  branches: i32 = 0;

  private readonly cost: Floats = blank<f64>(MAX_ITEMS);
  private readonly share: Floats = blank<f64>(MAX_ITEMS);
  /** Each item's cost per share, in ascending order. The entry after the last item is the lowest rate left out. */
  private readonly rate: Floats = blank<f64>(MAX_ITEMS + 1);
  /**
   * The amount of each fee. An item's fees are bits of a mask. A cover pays each fee once, however many items have it.
   */
  readonly fee: Floats = blank<f64>(32);
  private readonly fees: Ints = blank<i32>(MAX_ITEMS);
  private count: i32 = 0;
  private restRate: f64 = 0;
  private least: f64 = 0;
  private branchLimit: i32 = 0;

  clear(): void {
    this.count = 0;
    this.restRate = Infinity;
  }

  @inline offer(item: i32, cost: f64, share: f64, fees: i32 = 0): void {
    const rate = cost / share;
    const rates = this.rate;
    let at = this.count;
    if (at == MAX_ITEMS) {
      this.restRate = min(this.restRate, max(rate, rates[--at]));
      if (rate >= rates[at]) return;
    } else {
      this.count++;
    }
    for (; at > 0 && rates[at - 1] > rate; at--) {
      rates[at] = rates[at - 1];
      this.item[at] = this.item[at - 1];
      this.cost[at] = this.cost[at - 1];
      this.share[at] = this.share[at - 1];
      this.fees[at] = this.fees[at - 1];
    }
    rates[at] = rate;
    this.item[at] = item;
    this.cost[at] = cost;
    this.share[at] = share;
    this.fees[at] = fees;
  }

  /**
   * Returns the lower bound, capped at `ceiling`. A finite `reserve` means that the cover must survive a failure: the
   * reserve counts as one more share, and the shares must reach the demand without the strongest of them.
   */
  solve(demand: f64, ceiling: f64, reserve: f64 = Infinity): f64 {
    this.rate[this.count] = this.restRate;
    this.least = ceiling;
    this.bought = 0;
    this.branches = 0;
    this.branchLimit = reserve < Infinity ? BACKUP_BRANCH_LIMIT : BRANCH_LIMIT;
    this.branch(0, demand, reserve, 0, 0, 0);
    return this.least;
  }

  private branch(next: i32, left: f64, strongest: f64, paid: f64, bought: u64, feesPaid: i32): void {
    for (; ; next++) {
      const atLeast = paid + left * this.rate[next];
      if (!(atLeast < this.least)) return;
      if (next == this.count || ++this.branches > this.branchLimit) {
        this.least = atLeast;
        return;
      }
      let cost = paid + this.cost[next];
      for (let unpaid = this.fees[next] & ~feesPaid; unpaid; unpaid &= unpaid - 1) cost += this.fee[ctz(unpaid)];
      if (cost >= this.least) continue;
      const share = this.share[next];
      const isStrongest = QUESTIONS ? share > strongest : false;
      const gain = isStrongest ? strongest : share;
      if (gain < left) {
        this.branch(
          next + 1,
          left - gain,
          isStrongest ? share : strongest,
          cost,
          bought | (u64(1) << next),
          feesPaid | this.fees[next],
        );
      } else {
        this.least = this.paid = cost;
        this.bought = bought | (u64(1) << next);
      }
    }
  }
}
