import { Selection } from "../../coverage/selection";
import { Field } from "../../field/field";
import { spendUntil } from "../../moves/spend";
import { trimSurplus } from "../../moves/trim";
import { TINY } from "../../parameters";
import { Board } from "../../waves/board";
import { isBetter } from "../fast";
import { Trading } from "./trading";

/** The price that the bound tries first for a small share, as a multiple of the plan's cost per weight. */
const FIRST_BOUND_PRICE: f64 = 0.6;

/** A budget that no plan exceeds. */
function costOfAll(field: Field): f64 {
  let cost: f64 = 1;
  for (let node = 0; node < field.nodeCount; node++) cost += field.cost(node);
  return 2 * cost;
}

/**
 * Finds the cheapest plan that covers a share of the weight, by trading under a falling budget. The budget stays just
 * below the cost of the cheapest such plan so far, so any plan within it that covers the share is a better answer.
 */
@final
export class ShareTrading extends Trading {
  /** The cheapest plan that covers the share or, until there is one, the plan that misses the least weight. */
  private readonly cheapest: Selection;

  constructor(
    first: Selection,
    private readonly mostMissed: f64,
    board: Board,
  ) {
    super(first, costOfAll(first.field), board);
    this.cheapest = first.copy();
  }

  get answer(): Selection {
    return this.cheapest;
  }

  get objective(): f64 {
    return this.cheapest.cost;
  }

  get isCovered(): bool {
    return this.covers(this.cheapest);
  }

  /**
   * The best price is a little below the plan's cost per weight at small shares, and grows as the share nears 1. The
   * error of the bound's relaxation grows with the price, so the price that trading has found is usually too high.
   */
  get boundPrice(): f64 {
    const open = this.board.base.missed;
    const costPerWeight = (this.cheapest.freeCost + TINY) / (open - this.mostMissed);
    return min(this.price, FIRST_BOUND_PRICE * costPerWeight * sqrt(open / this.mostMissed));
  }

  private covers(plan: Selection): bool {
    return plan.missed <= this.mostMissed;
  }

  protected fit(plan: Selection, spendingRounds: i32): void {
    if (!this.isCovered) spendUntil(plan, this.mostMissed, spendingRounds);
    this.lowerBudget(plan);
    super.fit(plan, spendingRounds);
    while (this.lowerBudget(plan)) super.fit(plan, 1);
    if (!this.isCovered && isBetter(this.best, this.cheapest)) this.cheapest.copyFrom(this.best);
  }

  /** If a plan covers the share within the budget, drops its surplus, makes it the answer, and returns true. */
  private lowerBudget(plan: Selection): bool {
    if (!this.covers(plan) || plan.cost > this.budget) return false;
    const cheapest = this.cheapest;
    cheapest.copyFrom(plan);
    trimSurplus(plan, this.mostMissed);
    // With weights of very different sizes, rounding errors can make the trimming go too far.
    if (this.covers(plan)) cheapest.copyFrom(plan);
    this.best.copyFrom(cheapest);
    const field = plan.field;
    this.budget = field.wholeCosts ? cheapest.cost - 1 : (cheapest.cost - field.slack) * (1 - 4 * f64.EPSILON);
    return true;
  }
}
