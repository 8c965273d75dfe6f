import { blank, Floats, Ints } from "../base/arrays";

/** Only the items with the least cost for their share are branched on. A choice is one bit for each. */
const ROOM = 48;
/** More of either proves more, in slower rounds. A cover with a backup has more items, so it gets more. */
const BRANCH_LIMIT = 600;
const BACKUP_BRANCH_LIMIT = 4000;

/**
 * A lower bound on the cheapest items whose shares reach a demand, by branch and bound. It is the optimum unless
 * there are too many items or branches; those left out are then taken to be divisible.
 */
@final
export class Knapsack {
  readonly item: Ints = blank<i32>(ROOM);
  /** The cheapest whole cover met, and its cost. Bit i is set if `item[i]` is in it. */
  bought: u64 = 0;
  paid: f64 = 0;
  branches: i32 = 0;

  private readonly cost: Floats = blank<f64>(ROOM);
  private readonly share: Floats = blank<f64>(ROOM);
  /** Rising. After the last item stands the least rate of those left out. */
  private readonly rate: Floats = blank<f64>(ROOM + 1);
  /** An item may bring fees, as bits of a mask. Each is paid once, however many of the items bring it. */
  readonly fee: Floats = blank<f64>(32);
  private readonly fees: Ints = blank<i32>(ROOM);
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
    if (at == ROOM) {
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

  /** Never more than the ceiling. With a finite `reserve`, that and the items must reach the demand without their strongest. */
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
      for (let due = this.fees[next] & ~feesPaid; due; due &= due - 1) cost += this.fee[ctz(due)];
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
