import { Ints, zeros } from "../base/arrays";
import { Scores } from "./scores";
import { Selection } from "./selection";

/** Where any one sensor covers each of its targets. The loops avoid branches, which would often be guessed wrong. */
@final
export class PlainScores extends Scores {
  /** The exclusive or of each target's sensing sensors, which names the sensor when there is just one. */
  private readonly sensing: Ints;

  /** Every share and demand must be 1, so that a target has 1 left, less the number of sensors that sense it. */
  constructor(plan: Selection) {
    super(plan);
    this.sensing = zeros<i32>(plan.field.targetCount);
  }

  /** Here and below, a change that concerns no other sensor goes to the sensor itself, and is overwritten. */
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
      // All ones if the target was short.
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
