import { Task } from "../subproblem/parcel";

/** The relative tolerance within which two totals of missed weight count as equal. */
const WEIGHT_ROUNDING: f64 = 1e-9;

/** The objective by which the local search compares roles. By default: fewest missed targets, then lowest cost. */
@final
export class Goal {
  task: Task = Task.cheapen;
  /** While trading under a budget: the cost that one unit of target weight is worth. */
  price: f64 = 0;
  /** The most that may be added to the cost. If infinite, trading minimises cost + price × missed weight instead. */
  funds: f64 = Infinity;
  /** Used when `funds` is infinite: the increase in cost at which each further unit of cost counts double. */
  stiffness: f64 = Infinity;
  /** Whether optional sinks may be exchanged for others. */
  movesSinks: bool = true;
  /** The search of a window ends early once it has saved more than this. */
  mostSaving: f64 = Infinity;

  @inline get trades(): bool {
    return QUESTIONS ? this.task >= Task.trade : false;
  }

  /**
   * The penalty for an increase in cost. While trading it has a quadratic term, so that one window cannot spend enough
   * to swing the price for the next window.
   */
  @inline burdenOf(rise: f64): f64 {
    return this.trades ? rise + (rise * rise) / (2 * this.stiffness) : rise;
  }

  /** Whether a change is no worse. Ties are accepted, so that the window's next search starts from a different plan. */
  accepts(saving: f64, missedBefore: f64, missed: f64, slack: f64): bool {
    const gained = missedBefore - missed;
    if (this.trades && this.funds == Infinity) return saving + this.price * gained >= -slack;
    return abs(gained) > WEIGHT_ROUNDING * missedBefore ? gained > 0 : saving >= -slack;
  }
}
