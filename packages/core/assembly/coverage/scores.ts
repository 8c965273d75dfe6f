import { blank, Bytes, filled, Floats, Ints, Longs, zeros } from "../base/arrays";
import { List } from "../base/lists";
import { Field } from "../field/field";
import { FIRST_URGENCY } from "../parameters";
import { Selection } from "./selection";

/**
 * What each sensor is worth to the swaps. It changes a selection's `left` in the same pass as the scores, in place
 * of `Selection.assign`. Each target has an *urgency*, the weight of a weighting local search, which grows while it
 * stays short. Scores are whole numbers, so that they are updated without drift and ties are real ties.
 */
export abstract class Scores {
  /** After `raiseUrgencies`, the short targets. At other times it also holds some that no longer are. */
  readonly short: List;
  shortCount: i32;
  /** By sensor: the penalty that would follow if it stopped sensing; 0 for one that does not sense. */
  readonly loss: Longs;
  /** By view, set by `weighViewsOf`: the penalty that it would lift. */
  readonly benefit: Longs;
  work: i64 = 0;

  protected readonly field: Field;
  protected readonly left: Floats;
  protected readonly urgency: Longs;
  protected readonly isListed: Bytes;
  /** Set by `beginWeighing`. */
  protected readonly near: Ints;
  /** A bit for each of a target's views, which those of near numbers share. Targets with no common bit are apart. */
  private readonly footprint: Longs;

  /** The selection must be new. */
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
    this.footprint = blank<i64>(targetCount);
    for (let target = 0; target < targetCount; target++) {
      let footprint: i64 = 0;
      for (let e = pairs.start[target], end = pairs.start[target + 1]; e < end; e++)
        footprint |= i64(1) << ((perBit * pairs.other[e]) >> 32);
      this.footprint[target] = footprint;
      this.short.push(target);
    }
  }

  abstract add(sensor: i32, view: i32): void;

  abstract remove(sensor: i32, view: i32): void;

  /** Only short targets can benefit and they are few, so the sum is taken from their side. */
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

  /** Clears the benefits of a target's views, and lists the short targets that may share one. Returns how many. */
  @inline protected beginWeighing(chosen: i32): i32 {
    const pairs = this.field.viewsOf;
    const views = pairs.other;
    const benefit = this.benefit;
    const short = this.short.items;
    const footprint = this.footprint;
    const near = this.near;
    const own = footprint[chosen];
    let count = 0;
    for (let e = pairs.start[chosen], end = pairs.start[chosen + 1]; e < end; e++) benefit[views[e]] = 0;
    for (let i = 0, listed = this.short.size; i < listed; i++) {
      near[count] = short[i];
      count += i32((footprint[short[i]] & own) != 0);
    }
    this.work += 3 * pairs.degree(chosen) + 3 * this.short.size;
    return count;
  }
}
