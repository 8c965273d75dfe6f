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
export class Trading {
  /** The plan that the waves work on, which may be a little worse than `best`. */
  readonly current: Selection;
  /** The cost that one unit of target weight is worth. */
  price: f64 = 0;

  /** `best` must be a valid plan, except that it may exceed the budget. */
  constructor(
    readonly best: Selection,
    public budget: f64,
    readonly board: Board,
  ) {
    this.current = best.copy();
  }

  /** Whether a plan within the budget has been found. */
  get hasPlan(): bool {
    return this.best.cost <= this.budget;
  }

  /** The plan that the solver would return now. */
  get answer(): Selection {
    return this.best;
  }

  /** The value of `answer` that the search minimises. */
  get objective(): f64 {
    return this.best.missed;
  }

  /** The first price that the bound should try. */
  get boundPrice(): f64 {
    return this.price;
  }

  /** Whether `answer` covers as much weight as was asked for. A budget asks for none. */
  get isCovered(): bool {
    return true;
  }

  /** Fits a copy of `roles` to the budget and makes it the current plan. Also updates `best`. */
  consider(roles: Selection, spendingRounds: i32): void {
    const mark = markArena();
    const plan = roles.movedTo(this.board.field);
    if (complete(plan, null)) {
      plan.recount();
      this.fit(plan, spendingRounds);
      this.current.copyFrom(plan);
    }
    rewindArena(mark);
    if (CHECKED) this.best.audit();
  }

  /** Trims a valid plan until it fits the budget, spends what is left, and updates `best`. */
  protected fit(plan: Selection, spendingRounds: i32): void {
    const best = this.best;
    trim(plan, this.budget);
    if (plan.cost <= this.budget) spend(plan, this.budget, spendingRounds);
    if (plan.cost <= this.budget && this.hasPlan ? !isBetter(best, plan) : plan.cost < best.cost) best.copyFrom(plan);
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
