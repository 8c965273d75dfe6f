import { blank, Ints, zeros } from "../base/arrays";
import { PENALTY_OF_SHORT } from "../parameters";
import { levelOf, penalty, PENALTY_SHIFT, WHOLE } from "./levels";
import { Scores } from "./scores";
import { Selection } from "./selection";

/** A target's sensors are scored this many at a time with SIMD. The last batch is padded with shares of 0. */
const LANES = 4;

function penalties(level: i32, shares: v128): v128 {
  const levels = i32x4.add(i32x4.splat(level), shares);
  return v128.and(
    i32x4.add(i32x4.shr_s(levels, PENALTY_SHIFT), i32x4.splat(PENALTY_OF_SHORT)),
    i32x4.gt_s(levels, i32x4.splat(0)),
  );
}

/** Scores for fields in which a target may need the shares of several sensors. */
@final
export class PartialScores extends Scores {
  /** The shares in `viewsOf`, converted to levels. */
  private readonly shares: Ints;
  /**
   * Each target has a range of slots, with one slot per sensor that senses it now. A slot holds the sensor, its share,
   * and the index of the sensing pair.
   */
  private readonly slotsEnd: Ints;
  private readonly slotSensor: Ints;
  private readonly slotShare: Ints;
  private readonly slotPair: Ints;
  private readonly slotOfPair: Ints;

  constructor(plan: Selection) {
    super(plan);
    const pairs = plan.field.viewsOf;
    const slotCount = pairs.count + LANES * pairs.ownerCount;
    this.shares = blank<i32>(pairs.count);
    this.slotsEnd = blank<i32>(pairs.ownerCount);
    this.slotSensor = zeros<i32>(slotCount);
    this.slotShare = zeros<i32>(slotCount);
    this.slotPair = blank<i32>(slotCount);
    this.slotOfPair = blank<i32>(pairs.count);
    for (let e = 0, count = pairs.count; e < count; e++) this.shares[e] = levelOf(pairs.value[e]);
    for (let target = 0; target < pairs.ownerCount; target++) this.slotsEnd[target] = this.firstSlot(target);
  }

  @inline private firstSlot(target: i32): i32 {
    return this.field.viewsOf.start[target] + LANES * target;
  }

  add(sensor: i32, view: i32): void {
    const pairs = this.field.seenBy;
    let loss: i64 = 0;
    let covered = 0;
    for (let e = pairs.start[view], end = pairs.start[view + 1]; e < end; e++) {
      const target = pairs.other[e];
      const share = pairs.value[e];
      const before = levelOf(this.left[target]);
      const after = levelOf((this.left[target] -= share));
      const urgency = this.urgency[target];
      this.updateLosses(target, before, after, urgency);
      const slot = this.slotsEnd[target]++;
      this.slotSensor[slot] = sensor;
      this.slotShare[slot] = levelOf(share);
      this.slotPair[slot] = e;
      this.slotOfPair[e] = slot;
      loss += urgency * (penalty(after + levelOf(share)) - penalty(after));
      covered += i32(before > 0) & i32(after <= 0);
    }
    this.loss[sensor] = loss;
    this.shortCount -= covered;
    this.work += 8 * pairs.degree(view);
  }

  remove(sensor: i32, view: i32): void {
    const pairs = this.field.seenBy;
    const short = this.short.items;
    let listed = this.short.size;
    let uncovered = 0;
    for (let e = pairs.start[view], end = pairs.start[view + 1]; e < end; e++) {
      const target = pairs.other[e];
      const before = levelOf(this.left[target]);
      const after = levelOf((this.left[target] += pairs.value[e]));
      this.updateLosses(target, before, after, this.urgency[target]);
      const slot = this.slotOfPair[e];
      const last = --this.slotsEnd[target];
      this.slotSensor[slot] = this.slotSensor[last];
      this.slotShare[slot] = this.slotShare[last];
      this.slotOfPair[(this.slotPair[slot] = this.slotPair[last])] = slot;
      this.slotShare[last] = 0;
      uncovered += i32(before <= 0) & i32(after > 0);
      short[listed] = target;
      listed += i32(after > 0) & ~this.isListed[target];
      this.isListed[target] |= u8(after > 0);
    }
    this.loss[sensor] = 0;
    this.short.size = listed;
    this.shortCount += uncovered;
    this.work += 8 * pairs.degree(view);
  }

  /** Updates the losses of a target's sensors when the target's unmet demand changes from level `before` to `after`. */
  @inline private updateLosses(target: i32, before: i32, after: i32, urgency: i64): void {
    const loss = this.loss;
    const sensors = this.slotSensor;
    const base = penalty(before) - penalty(after);
    const end = select(0, this.slotsEnd[target], before == after);
    let slot = this.firstSlot(target);
    if (!ASC_FEATURE_SIMD) {
      for (; slot < end; slot++)
        loss[sensors[slot]] +=
          urgency * (penalty(after + this.slotShare[slot]) - penalty(before + this.slotShare[slot]) + base);
    } else {
      do {
        const shares = v128.load(changetype<usize>(this.slotShare) + (usize(slot) << 2));
        const rises = i32x4.add(
          i32x4.sub(inline.always(penalties(after, shares)), inline.always(penalties(before, shares))),
          i32x4.splat(base),
        );
        loss[sensors[slot]] += urgency * i32x4.extract_lane(rises, 0);
        loss[sensors[slot + 1]] += urgency * i32x4.extract_lane(rises, 1);
        loss[sensors[slot + 2]] += urgency * i32x4.extract_lane(rises, 2);
        loss[sensors[slot + 3]] += urgency * i32x4.extract_lane(rises, 3);
      } while ((slot += LANES) < end);
    }
  }

  raiseUrgencies(): void {
    super.raiseUrgencies();
    for (let i = 0, count = this.short.size; i < count; i++)
      this.updateLosses(this.short.at(i), -WHOLE, levelOf(this.left[this.short.at(i)]), 1);
    this.work += 5 * this.short.size;
  }

  weighViewsOf(chosen: i32): void {
    const start = this.field.viewsOf.start;
    const views = this.field.viewsOf.other;
    const shares = this.shares;
    const benefit = this.benefit;
    for (let i = 0, count = this.beginWeighing(chosen); i < count; i++) {
      const target = this.near[i];
      const level = levelOf(this.left[target]);
      const urgency = this.urgency[target];
      const now = penalty(level);
      for (let e = start[target], end = start[target + 1]; e < end; e++)
        benefit[views[e]] += urgency * (now - penalty(level - shares[e]));
      this.work += 4 + start[target + 1] - start[target];
    }
  }

  benefitOn(target: i32, share: f64): i64 {
    const level = levelOf(this.left[target]);
    return this.urgency[target] * (penalty(level) - penalty(level - levelOf(share)));
  }

  lossOn(target: i32, share: f64): i64 {
    const level = levelOf(this.left[target]);
    return this.urgency[target] * (penalty(level + levelOf(share)) - penalty(level));
  }
}
