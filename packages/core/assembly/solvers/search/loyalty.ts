import { Bytes } from "../../base/arrays";
import { Patch } from "../../patch/patch";
import { Trial } from "../../patch/trial";
import { ASLEEP, Selection } from "../../plan/selection";

/** A sensor that slept in the earlier plan looks this much dearer. */
const NEWCOMER_PRICE: f64 = 1.1;
/** Improvements may let this fraction of the earlier plan's sensors sleep, or two of a small plan's. */
const CHURN: f64 = 0.03;

/** Keeps a search that starts from an earlier plan close to it. */
@final
export class Loyalty {
  private mayLeave: i32 = 0;

  constructor(
    private readonly earlierRole: Bytes,
    repaired: Selection,
  ) {
    let kept = 0;
    for (let node = 0; node < earlierRole.length; node++)
      kept += i32(earlierRole[node] != ASLEEP && repaired.role[node] != ASLEEP);
    this.mayLeave = kept < 20 ? 2 : i32(kept * CHURN);
  }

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
