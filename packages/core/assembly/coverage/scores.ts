import { blank, Bytes, filled, Floats, Ints, Longs, zeros } from "../base/arrays";
import { List } from "../base/lists";
import { Field } from "../field/field";
import { FIRST_URGENCY } from "../parameters";
import { Selection } from "./selection";

/**
 * The incremental scores by which `Swaps` chooses sensors. `add` and `remove` update the selection's unmet demands
 * (`left`) in the same pass as the scores, and so replace that part of `Selection.assign`.
 *
 * Each target has an *urgency*, its weight in the weighting local search, which grows while the target is *short* (not
 * covered). Scores are integers, so that updates do not drift and ties are exact.
 */
export abstract class Scores {
  /** The uncovered targets. The list is exact after `raiseUrgencies`; at other times it may include covered targets. */
  readonly short: List;
  shortCount: i32;
  /** For each sensor: how much the penalty would rise if it stopped sensing. 0 for a sensor that is not sensing. */
  readonly loss: Longs;
  /** For each view: how much the penalty would fall if the view were used. Set by `weighViewsOf`. */
  readonly benefit: Longs;
  work: i64 = 0;

  protected readonly field: Field;
  protected readonly left: Floats;
  protected readonly urgency: Longs;
  protected readonly isListed: Bytes;
  /** Set by `beginWeighing`: the uncovered targets that may share a view with the chosen target. */
  protected readonly near: Ints;
  /**
   * For each target, a 64-bit signature of its views, in which views with nearby numbers map to the same bit. Two
   * targets whose signatures have no bit in common share no view.
   */
  private readonly signature: Longs;

  /** `plan` must be newly constructed. */
  constructor(plan: Selection) {
    const field = plan.field;
    const viewCount = field.seenBy.ownerCount;
    const pairs = field.viewsOf;
    const targetCount = pairs.ownerCount;
    const perBit = (i64(64) << 32) / (viewCount + 1);
    this.field = field;
    this.short = new List(targetCount + 1);
    this.shortCount = targetCount;
    this.loss = zeros<i64>(field.nodeCount);
    this.benefit = zeros<i64>(viewCount);
    this.left = plan.left;
    this.urgency = filled<i64>(targetCount, FIRST_URGENCY);
    this.isListed = filled<u8>(targetCount, 1);
    this.near = blank<i32>(targetCount);
    this.signature = blank<i64>(targetCount);
    for (let target = 0; target < targetCount; target++) {
      let signature: i64 = 0;
      for (let e = pairs.start[target], end = pairs.start[target + 1]; e < end; e++)
        signature |= i64(1) << ((perBit * pairs.other[e]) >> 32);
      this.signature[target] = signature;
      this.short.push(target);
    }
  }

  abstract add(sensor: i32, view: i32): void;

  abstract remove(sensor: i32, view: i32): void;

  /**
   * Computes `benefit` for a target's views. Only uncovered targets contribute, and there are few of them, so the sum
   * loops over those targets instead of over each view's pairs.
   */
  abstract weighViewsOf(target: i32): void;

  /** The part of a sensing sensor's loss that comes from one of its pairs. */
  abstract lossOn(target: i32, share: f64): i64;

  /** The part of a view's benefit that comes from one of its pairs. */
  abstract benefitOn(target: i32, share: f64): i64;

  raiseUrgencies(): void {
    const short = this.short.items;
    const left = this.left;
    const urgency = this.urgency;
    const isListed = this.isListed;
    let count = 0;
    for (let i = 0, listed = this.short.size; i < listed; i++) {
      const target = short[i];
      const isShort = i32(left[target] > 0);
      short[count] = target;
      isListed[target] = u8(isShort);
      urgency[target] += isShort;
      count += isShort;
    }
    this.short.size = count;
  }

  /** Zeroes the benefits of a target's views, and fills `near`. Returns the number of targets in `near`. */
  @inline protected beginWeighing(chosen: i32): i32 {
    const pairs = this.field.viewsOf;
    const views = pairs.other;
    const benefit = this.benefit;
    const short = this.short.items;
    const signature = this.signature;
    const near = this.near;
    const own = signature[chosen];
    let count = 0;
    for (let e = pairs.start[chosen], end = pairs.start[chosen + 1]; e < end; e++) benefit[views[e]] = 0;
    for (let i = 0, listed = this.short.size; i < listed; i++) {
      near[count] = short[i];
      count += i32((signature[short[i]] & own) != 0);
    }
    this.work += 3 * pairs.degree(chosen) + 3 * this.short.size;
    return count;
  }
}
