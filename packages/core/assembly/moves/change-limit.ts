import { ASLEEP, Roles } from "../coverage/selection";
import { NEWCOMER_MARKUP } from "../parameters";
import { Subproblem } from "../subproblem/subproblem";
import { Trial } from "./trial";

/** Keeps the search close to the earlier plan from which it started. */
@final
export class ChangeLimit {
  constructor(
    private readonly earlierRole: Roles,
    private mayLeave: i32,
  ) {}

  bias(window: Subproblem): void {
    for (let sensor = 0; sensor < window.nodes.size; sensor++) {
      if (this.earlierRole[window.nodes.at(sensor)] != ASLEEP) continue;
      window.field.costs[sensor] *= NEWCOMER_MARKUP;
      window.field.relayCosts[sensor] *= NEWCOMER_MARKUP;
    }
  }

  /**
   * Whether to accept a trial, given its saving and how many sensors of the earlier plan it puts to sleep. If the trial
   * is accepted, those sensors are deducted from the allowance.
   */
  permits(trial: Trial, saving: f64): bool {
    const window = trial.window;
    let leaving = 0;
    for (let sensor = 0; sensor < window.nodes.size; sensor++) {
      if (this.earlierRole[window.nodes.at(sensor)] == ASLEEP) continue;
      leaving += i32(trial.bestRole[sensor] == ASLEEP) - i32(window.role[sensor] == ASLEEP);
    }
    if (leaving > this.mayLeave || saving < -trial.slack || (leaving >= 0 && saving <= trial.slack)) return false;
    this.mayLeave -= leaving;
    return true;
  }
}
