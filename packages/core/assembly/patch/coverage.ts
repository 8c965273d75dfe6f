import { blank, Bytes, filled, Ints, Longs, zeros } from "../base/arrays";
import { List } from "../base/lists";
import { FIRST_WEIGHT } from "../parameters";
import { Patch } from "./patch";

/**
 * How well a patch's targets are covered. Each has a weight, which grows while it stays short. Scores are whole
 * numbers, so that they are updated without drift and ties are real ties. The loops avoid branches on the data,
 * which would often be guessed wrong.
 */
export abstract class Coverage {
  /** After `raiseShortWeights`, the short targets. At other times it also holds some that no longer are. */
  readonly short: List;
  shortCount: i32;
  /** The weighted penalty that would follow if a sensor stopped sensing; 0 for one that does not sense. */
  readonly loss: Longs;
  /** Set by `weighSensorsOf`: the penalty that a sensor would lift. */
  readonly benefit: Longs;
  work: i64 = 0;

  /** What each target still needs, in whole units. It is short above 0. */
  protected readonly left: Longs;
  protected readonly weight: Longs;
  protected readonly isListed: Bytes;
  /** Set by `beginWeighing`. */
  protected readonly near: Ints;
  /** A bit for each of a target's sensors, which those of near numbers share. Targets with no common bit are apart. */
  private readonly footprint: Longs;

  constructor(protected readonly patch: Patch) {
    const pairs = patch.sensorsOf;
    const targetCount = pairs.ownerCount;
    const perBit = (i64(64) << 32) / (patch.sensorCount + 1);
    this.short = new List(targetCount + 1);
    this.shortCount = targetCount;
    this.loss = zeros<i64>(patch.sensorCount);
    this.benefit = zeros<i64>(patch.sensorCount);
    this.left = filled<i64>(targetCount, 1);
    this.weight = filled<i64>(targetCount, FIRST_WEIGHT);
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

  abstract add(sensor: i32): void;

  abstract remove(sensor: i32): void;

  /** Only short targets can benefit and they are few, so the sum is taken from their side. */
  abstract weighSensorsOf(target: i32): void;

  /** For debug builds: a sensing sensor's loss, worked out afresh. */
  abstract recount(sensor: i32): i64;

  raiseShortWeights(): void {
    const short = this.short.items;
    const left = this.left;
    const weight = this.weight;
    const isListed = this.isListed;
    let count = 0;
    for (let i = 0, listed = this.short.size; i < listed; i++) {
      const target = short[i];
      const isShort = i32(left[target] > 0);
      short[count] = target;
      isListed[target] = u8(isShort);
      weight[target] += isShort;
      count += isShort;
    }
    this.short.size = count;
  }

  /** Clears the benefits of a target's sensors, and lists the short targets that may share one. Returns how many. */
  @inline protected beginWeighing(chosen: i32): i32 {
    const pairs = this.patch.sensorsOf;
    const sensors = pairs.other;
    const benefit = this.benefit;
    const short = this.short.items;
    const footprint = this.footprint;
    const near = this.near;
    const own = footprint[chosen];
    let count = 0;
    for (let e = pairs.start[chosen], end = pairs.start[chosen + 1]; e < end; e++) benefit[sensors[e]] = 0;
    for (let i = 0, listed = this.short.size; i < listed; i++) {
      near[count] = short[i];
      count += i32((footprint[short[i]] & own) != 0);
    }
    this.work += 3 * pairs.degree(chosen) + 3 * this.short.size;
    return count;
  }
}
