import { Bytes } from "../base/arrays";
import { NEWCOMER_PRICE } from "../parameters";
import { Patch } from "../patch/patch";
import { Trial } from "../patch/trial";
import { ASLEEP } from "../plan/selection";

/** Keeps a search that starts from an earlier plan close to it. */
@final
export class ChangeLimit {
  constructor(
    private readonly earlierRole: Bytes,
    private mayLeave: i32,
  ) {}

  bias(patch: Patch): void {
    for (let sensor = 0; sensor < patch.sensorCount; sensor++) {
      if (this.earlierRole[patch.nodes.at(sensor)] != ASLEEP) continue;
      patch.cost[sensor] *= NEWCOMER_PRICE;
      patch.relayCost[sensor] *= NEWCOMER_PRICE;
    }
  }

  /** Whether a trial that saves this much is worth the earlier sensors that it sends away. If so, counts them. */
  permits(trial: Trial, saving: f64): bool {
    const patch = trial.patch;
    let leaving = 0;
    for (let sensor = 0; sensor < patch.sensorCount; sensor++) {
      if (this.earlierRole[patch.nodes.at(sensor)] == ASLEEP) continue;
      leaving += i32(trial.bestRole[sensor] == ASLEEP) - i32(patch.role[sensor] == ASLEEP);
    }
    if (leaving > this.mayLeave || saving < -trial.slack || (leaving >= 0 && saving <= trial.slack)) return false;
    this.mayLeave -= leaving;
    return true;
  }
}
