import { blank, copyOf, Floats, Ints, Longs, zeros } from "../base/arrays";
import { levelOf, penalty } from "./levels";
import { Scores } from "./scores";
import { Selection } from "./selection";

/**
 * A target's first sensor adds nothing to its coverage after a failure. So that such a sensor still scores, the penalty
 * also counts the demand that would be unmet if no sensor failed.
 */
function penaltyOf(left: f64, strongest: f64): i32 {
  return penalty(levelOf(left)) + penalty(levelOf(left - strongest));
}

/** Scores for plans in which each target must stay covered after losing its strongest sensor. */
@final
export class BackupScores extends Scores {
  private readonly strongest: Floats;
  private readonly second: Floats;
  /**
   * Each target has a range of slots, starting at `sensorsOf.start[target]`, with one slot per sensor that senses it
   * now. A slot holds the sensor, its share, and the part of its loss that comes from this target.
   */
  private readonly slotsEnd: Ints;
  private readonly slotSensor: Ints;
  private readonly slotShare: Floats;
  private readonly slotLoss: Longs;

  constructor(plan: Selection) {
    super(plan);
    const pairs = plan.field.sensorsOf;
    this.strongest = plan.strongest;
    this.second = zeros<f64>(pairs.ownerCount);
    this.slotsEnd = copyOf<i32>(pairs.start);
    this.slotSensor = blank<i32>(pairs.count);
    this.slotShare = blank<f64>(pairs.count);
    this.slotLoss = blank<i64>(pairs.count);
  }

  add(sensor: i32, view: i32): void {
    const pairs = this.field.seenBy;
    for (let e = pairs.start[view]; e < pairs.start[view + 1]; e++) {
      const target = pairs.other[e];
      const slot = this.slotsEnd[target]++;
      this.slotSensor[slot] = sensor;
      this.slotShare[slot] = pairs.value[e];
      this.slotLoss[slot] = 0;
      this.recount(target);
    }
  }

  remove(sensor: i32, view: i32): void {
    const pairs = this.field.seenBy;
    for (let e = pairs.start[view]; e < pairs.start[view + 1]; e++) {
      const target = pairs.other[e];
      const last = --this.slotsEnd[target];
      let slot = last;
      while (this.slotSensor[slot] != sensor) slot--;
      this.slotSensor[slot] = this.slotSensor[last];
      this.slotShare[slot] = this.slotShare[last];
      this.slotLoss[slot] = this.slotLoss[last];
      this.recount(target);
    }
    this.loss[sensor] = 0;
  }

  /** Recomputes a target's unmet demand, and the target's contribution to the loss of each of its sensors. */
  private recount(target: i32): void {
    const first = this.field.sensorsOf.start[target];
    const end = this.slotsEnd[target];
    let left = this.field.demand[target];
    let strongest = this.field.reserve![target];
    let second: f64 = 0;
    for (let slot = first; slot < end; slot++) {
      const share = this.slotShare[slot];
      const weaker = share < strongest ? share : strongest;
      left -= weaker;
      strongest += share - weaker;
      if (weaker > second) second = weaker;
    }
    this.shortCount += i32(left > 0) - i32(this.left[target] > 0);
    this.left[target] = left;
    this.strongest[target] = strongest;
    this.second[target] = second;
    if (left > 0 && !this.isListed[target]) this.short.push(target);
    this.isListed[target] |= u8(left > 0);
    for (let slot = first; slot < end; slot++) {
      const loss = this.lossOn(target, this.slotShare[slot]);
      this.loss[this.slotSensor[slot]] += loss - this.slotLoss[slot];
      this.slotLoss[slot] = loss;
    }
    this.work += 8 + 6 * (end - first);
  }

  raiseUrgencies(): void {
    super.raiseUrgencies();
    for (let i = 0; i < this.short.size; i++) this.recount(this.short.at(i));
  }

  weighViewsOf(chosen: i32): void {
    const pairs = this.field.viewsOf;
    for (let i = 0, count = this.beginWeighing(chosen); i < count; i++) {
      const target = this.near[i];
      for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++)
        this.benefit[pairs.other[e]] += this.benefitOn(target, pairs.value[e]);
      this.work += 4 + 3 * pairs.degree(target);
    }
  }

  benefitOn(target: i32, share: f64): i64 {
    const left = this.left[target];
    const strongest = this.strongest[target];
    const weaker = share < strongest ? share : strongest;
    return this.urgency[target] * (penaltyOf(left, strongest) - penaltyOf(left - weaker, strongest + share - weaker));
  }

  lossOn(target: i32, share: f64): i64 {
    const left = this.left[target];
    const strongest = this.strongest[target];
    const second = this.second[target];
    const without = share < strongest ? penaltyOf(left + share, strongest) : penaltyOf(left + second, second);
    return this.urgency[target] * (without - penaltyOf(left, strongest));
  }
}
