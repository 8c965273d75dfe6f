import { Ints, zeros } from "../base/arrays";
import { Scores } from "./scores";
import { Selection } from "./selection";

/**
 * The swaps' scores for a window in which any one of a target's sensors covers that target, as in set cover. The loops
 * avoid branches, which would often be mispredicted.
 */
@final
export class PlainScores extends Scores {
  /**
   * For each target: the XOR of its sensing sensors' numbers. If just one sensor senses the target, this is its number.
   */
  private readonly sensing: Ints;

  /**
   * Every share and demand must be 1, so that `left[target]` is 1 minus the number of sensors that sense the target.
   */
  constructor(plan: Selection) {
    super(plan);
    this.sensing = zeros<i32>(plan.field.targetCount);
  }

  /**
   * To avoid a branch, `add` and `remove` always update some sensor's loss. If no other sensor is affected, the update
   * goes to `loss[sensor]`, which is overwritten after the loop.
   */
  add(sensor: i32, view: i32): void {
    const pairs = this.field.seenBy;
    const targets = pairs.other;
    const left = this.left;
    const loss = this.loss;
    const urgency = this.urgency;
    const sensing = this.sensing;
    let own: i64 = 0;
    let covered: i64 = 0;
    for (let e = pairs.start[view], end = pairs.start[view + 1]; e < end; e++) {
      const target = targets[e];
      const before = left[target];
      left[target] = before - 1;
      // All bits are set if the target was uncovered.
      const wasShort = -i64(before > 0);
      loss[select(sensing[target], sensor, reinterpret<i64>(before) == 0)] -= urgency[target];
      sensing[target] ^= sensor;
      own += urgency[target] & wasShort;
      covered -= wasShort;
    }
    loss[sensor] = own;
    this.shortCount -= i32(covered);
    this.work += 3 * pairs.degree(view);
  }

  remove(sensor: i32, view: i32): void {
    const pairs = this.field.seenBy;
    const targets = pairs.other;
    const left = this.left;
    const loss = this.loss;
    const urgency = this.urgency;
    const sensing = this.sensing;
    const short = this.short.items;
    const isListed = this.isListed;
    let listed = this.short.size;
    let uncovered = 0;
    for (let e = pairs.start[view], end = pairs.start[view + 1]; e < end; e++) {
      const target = targets[e];
      const after = (left[target] += 1);
      const isShort = i32(after > 0);
      const others = (sensing[target] ^= sensor);
      loss[select(others, sensor, reinterpret<i64>(after) == 0)] += urgency[target];
      short[listed] = target;
      listed += isShort & ~isListed[target];
      isListed[target] |= u8(isShort);
      uncovered += isShort;
    }
    loss[sensor] = 0;
    this.short.size = listed;
    this.shortCount += uncovered;
    this.work += 3 * pairs.degree(view);
  }

  weighViewsOf(chosen: i32): void {
    const start = this.field.viewsOf.start;
    const views = this.field.viewsOf.other;
    const benefit = this.benefit;
    for (let i = 0, count = this.beginWeighing(chosen); i < count; i++) {
      const target = this.near[i];
      const urgency = this.urgency[target];
      for (let e = start[target], end = start[target + 1]; e < end; e++) benefit[views[e]] += urgency;
      this.work += 4 + ((start[target + 1] - start[target]) >> 1);
    }
  }

  benefitOn(target: i32, _share: f64): i64 {
    return this.left[target] > 0 ? this.urgency[target] : 0;
  }

  lossOn(target: i32, _share: f64): i64 {
    return this.left[target] == 0 ? this.urgency[target] : 0;
  }
}
