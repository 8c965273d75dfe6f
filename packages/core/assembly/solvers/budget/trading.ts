import { Selection } from "../../coverage/selection";
import { FREE } from "../../field/field";
import { complete } from "../../moves/complete";
import { spend } from "../../moves/spend";
import { trim } from "../../moves/trim";
import { TINY } from "../../parameters";
import { Board } from "../../waves/board";
import { isBetter } from "../fast";

/** The initial price, as a multiple of the plan's cost per unit of covered weight. */
const FIRST_PRICE: f64 = 1.3;

/** The state that the steps of a search under a budget share. */
@final
export class Trading {
  /** The plan that the waves work on, which may be a little worse than `best`. */
  readonly current: Selection;
  /** The cost that one unit of target weight is worth. */
  price: f64 = 0;

  /** `best` must be a valid plan, except that it may exceed the budget. */
  constructor(
    readonly best: Selection,
    readonly budget: f64,
    readonly board: Board,
  ) {
    this.current = best.copy();
  }

  /** Whether a plan within the budget has been found. */
  get hasPlan(): bool {
    return this.best.cost <= this.budget;
  }

  /** Fits a copy of `roles` to the budget and makes it the current plan. Also updates `best`. */
  consider(roles: Selection, spendingRounds: i32): void {
    const mark = markArena();
    const best = this.best;
    const plan = roles.movedTo(this.board.field);
    if (complete(plan, null)) {
      plan.recount();
      trim(plan, this.budget);
      if (plan.cost <= this.budget) spend(plan, this.budget, spendingRounds);
      this.current.copyFrom(plan);
      if (plan.cost <= this.budget && this.hasPlan ? !isBetter(best, plan) : plan.cost < best.cost) best.copyFrom(plan);
    }
    rewindArena(mark);
    if (CHECKED) best.audit();
  }

  /** Returns to the best plan, and estimates the price from it. */
  begin(): void {
    const best = this.best;
    const field = best.field;
    const gained = this.board.base.missed - best.missed;
    const meanWeight = this.board.base.missed / max(1, field.targetCount);
    let meanCost: f64 = 0;
    for (let node = 0; node < field.nodeCount; node++)
      if (field.kind[node] == FREE) meanCost += field.cost(node) / field.nodeCount;
    this.price = (FIRST_PRICE * (best.freeCost + meanCost + TINY)) / (gained + meanWeight);
    this.current.copyFrom(best);
  }
}
