import { Task } from "../subproblem/parcel";

/** Missed weights this near to each other, as a share of them, are equal. */
const WEIGHT_ROUNDING: f64 = 1e-9;

/** What makes one choice of roles better than another. As it stands: fewer targets missed, and then a lower cost. */
@final
export class Goal {
  task: Task = Task.cheapen;
  /** What a unit of weight is worth in cost, while trading. */
  price: f64 = 0;
  /** The most that may be added to the cost. While it is infinite, trading counts cost and weight together at the price. */
  funds: f64 = Infinity;
  /** While the funds are infinite: what is added to the cost counts double at the margin once it comes to this. */
  stiffness: f64 = Infinity;
  /** Whether the sinks that cost may be changed for others. */
  movesSinks: bool = true;
  /** A visit ends early once it has saved more than this. */
  mostSaving: f64 = Infinity;

  @inline get trades(): bool {
    return QUESTIONS ? this.task >= Task.trade : false;
  }

  /** What a rise in cost counts for. It grows faster than the rise, so that one window does not swing the price for the next. */
  @inline burdenOf(rise: f64): f64 {
    return this.trades ? rise + (rise * rise) / (2 * this.stiffness) : rise;
  }

  /** Whether a change is no worse. An equal one is taken, so that the next visit starts from somewhere new. */
  accepts(saving: f64, missedBefore: f64, missed: f64, slack: f64): bool {
    const gained = missedBefore - missed;
    if (this.trades && this.funds == Infinity) return saving + this.price * gained >= -slack;
    return abs(gained) > WEIGHT_ROUNDING * missedBefore ? gained > 0 : saving >= -slack;
  }
}
