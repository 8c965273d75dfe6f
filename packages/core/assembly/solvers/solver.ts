import { Selection } from "../plan/selection";

/** What the wrapper drives. Work comes in slices so that it can yield; how it is sliced never changes the result. */
export abstract class Solver {
  /** Does about this much work. Returns true when there is no more to do. */
  abstract advance(work: i64): bool;

  /** The best valid plan so far. No work may follow. */
  abstract finish(): Selection;

  /** NaN until there is a valid plan. */
  abstract cost(): f64;

  /** NaN where there is none. It equals the cost exactly when that is proved optimal. */
  lowerBound(): f64 {
    return NaN;
  }
}
