import { SearchStep } from "../../step-names";
import { Wave } from "../../waves/wave";
import { Epoch } from "./epoch";

/** An improvement of the plan counts this many times as much as an equal improvement of the bound. */
export const PLAN_WORTH: f64 = 3;

/**
 * An entry of a solver's table: one way to improve the plan or its bound. The `Driver` gives the step *turns*, and
 * decides how much work each turn gets. A turn is a wave of jobs or, if `begin` returns null, a series of calls of `run`.
 */
export abstract class Step {
  /** The work that the step has done in all its turns. */
  spent: f64 = 0;
  /** How much the step has narrowed the gap in the second half of its turns in this epoch. */
  gain: f64 = 0;
  /** The driver's factor on `usualWork` in this epoch, which follows the gain in the epoch before. */
  factor: f64 = 1;
  /** The work of the turns that were skipped as too short, which the step's next turn gets. */
  carriedWork: f64 = 0;
  /** The fraction of the plan that a turn has to visit. It scales the turn's work, and `begin` may update it. */
  dueShare: f64 = 1;
  /** `end` sets this to have the turn repeated, if it was the step's last in this epoch. */
  wantsRepeat: bool = false;
  /** `end` sets this to skip the step's remaining turns in this epoch. */
  hasGivenUp: bool = false;

  constructor(
    readonly name: SearchStep,
    /** Whether the step improves the plan, and not the bound. */
    readonly improvesPlan: bool,
  ) {}

  /** The work of one turn at effort 1, or 0 if the step does not support the problem or has nothing to do now. */
  abstract usualWork(epoch: Epoch): f64;

  abstract begin(): Wave | null;

  /** For a turn without a wave: does a short piece of work and returns its amount, or 0 if there is no more to do. */
  run(): f64 {
    return 0;
  }

  /** Takes in the result of a turn, and returns how much that narrowed the gap. */
  abstract end(wave: Wave | null, isLastTurn: bool): f64;

  /** The gain to expect in the next epoch. */
  expectedGain(): f64 {
    return this.gain;
  }
}
