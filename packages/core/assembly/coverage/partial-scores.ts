import { blank, Ints, zeros } from "../base/arrays";
import { PENALTY_OF_SHORT } from "../parameters";
import { levelOf, penalty, PENALTY_SHIFT, WHOLE } from "./levels";
import { Scores } from "./scores";
import { Selection } from "./selection";

/** A target's sensing sensors are scored this many at a time. The last run is filled up with shares of 0. */
const LANES = 4;

function penalties(level: i32, shares: v128): v128 {
  const levels = i32x4.add(i32x4.splat(level), shares);
  return v128.and(
    i32x4.add(i32x4.shr_s(levels, PENALTY_SHIFT), i32x4.splat(PENALTY_OF_SHORT)),
    i32x4.gt_s(levels, i32x4.splat(0)),
  );
}

/** Where a target may need the shares of several sensors. */
@final
export class PartialScores extends Scores {
  /** The shares of `viewsOf`, as levels. */
  private readonly shares: Ints;
  /** Each target has a run of *seats* for its sensing sensors. A seat holds the sensor, its share and its pair. */
  private readonly seatsEnd: Ints;
  private readonly seatSensor: Ints;
  private readonly seatShare: Ints;
  private readonly seatPair: Ints;
  private readonly seatOfPair: Ints;

  constructor(plan: Selection) {
    super(plan);
    const pairs = plan.field.viewsOf;
    const seatCount = pairs.count + LANES * pairs.ownerCount;
    this.shares = blank<i32>(pairs.count);
    this.seatsEnd = blank<i32>(pairs.ownerCount);
    this.seatSensor = zeros<i32>(seatCount);
    this.seatShare = zeros<i32>(seatCount);
    this.seatPair = blank<i32>(seatCount);
    this.seatOfPair = blank<i32>(pairs.count);
    for (let e = 0, count = pairs.count; e < count; e++) this.shares[e] = levelOf(pairs.value[e]);
    for (let target = 0; target < pairs.ownerCount; target++) this.seatsEnd[target] = this.firstSeat(target);
  }

  @inline private firstSeat(target: i32): i32 {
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
      this.shiftLosses(target, before, after, urgency);
      const seat = this.seatsEnd[target]++;
      this.seatSensor[seat] = sensor;
      this.seatShare[seat] = levelOf(share);
      this.seatPair[seat] = e;
      this.seatOfPair[e] = seat;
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
      this.shiftLosses(target, before, after, this.urgency[target]);
      const seat = this.seatOfPair[e];
      const last = --this.seatsEnd[target];
      this.seatSensor[seat] = this.seatSensor[last];
      this.seatShare[seat] = this.seatShare[last];
      this.seatOfPair[(this.seatPair[seat] = this.seatPair[last])] = seat;
      this.seatShare[last] = 0;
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

  /** Updates a target's sensing sensors when its level changes. */
  @inline private shiftLosses(target: i32, before: i32, after: i32, urgency: i64): void {
    const loss = this.loss;
    const sensors = this.seatSensor;
    const base = penalty(before) - penalty(after);
    const end = select(0, this.seatsEnd[target], before == after);
    let seat = this.firstSeat(target);
    if (!ASC_FEATURE_SIMD) {
      for (; seat < end; seat++)
        loss[sensors[seat]] +=
          urgency * (penalty(after + this.seatShare[seat]) - penalty(before + this.seatShare[seat]) + base);
    } else {
      do {
        const shares = v128.load(changetype<usize>(this.seatShare) + (usize(seat) << 2));
        const rises = i32x4.add(
          i32x4.sub(inline.always(penalties(after, shares)), inline.always(penalties(before, shares))),
          i32x4.splat(base),
        );
        loss[sensors[seat]] += urgency * i32x4.extract_lane(rises, 0);
        loss[sensors[seat + 1]] += urgency * i32x4.extract_lane(rises, 1);
        loss[sensors[seat + 2]] += urgency * i32x4.extract_lane(rises, 2);
        loss[sensors[seat + 3]] += urgency * i32x4.extract_lane(rises, 3);
      } while ((seat += LANES) < end);
    }
  }

  raiseUrgencies(): void {
    super.raiseUrgencies();
    for (let i = 0, count = this.short.size; i < count; i++)
      this.shiftLosses(this.short.at(i), -WHOLE, levelOf(this.left[this.short.at(i)]), 1);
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
