import { blank, copyOf, filled, Floats, Ints, zeros } from "../base/arrays";
import { IndexSet } from "../base/lists";
import { Patch } from "./patch";

/** Whole numbers, so that scores are updated without drift and ties are real ties. */
const DEMAND_STEPS: f64 = 256;
const SHORT_PENALTY: f64 = 128;

function penalty(left: f64): f64 {
  return select<f64>(floor(left * DEMAND_STEPS) + SHORT_PENALTY, 0, left > 0);
}

/** How well a patch's targets are covered. Each has a weight, which grows while it stays short. */
@final
export class Coverage {
  readonly short: IndexSet;
  /** The weighted penalty that would follow if a sensor stopped sensing; 0 for one that does not sense. */
  readonly loss: Floats;
  /** Set by `weighSensorsOf`: the penalty that a sensor would lift. */
  readonly benefit: Floats;
  work: i64 = 0;

  private readonly left: Floats;
  private readonly weight: Floats;
  /** Each target's sensing sensors and their shares, at the front of its run of pairs. */
  private readonly sensing: Ints;
  private readonly sensingShare: Floats;
  private readonly sensingEnd: Ints;

  constructor(private readonly patch: Patch) {
    const targetCount = patch.sensorsOf.ownerCount;
    const short = new IndexSet(targetCount);
    for (let target = 0; target < targetCount; target++) short.add(target);
    this.short = short;
    this.loss = zeros<f64>(patch.sensorCount);
    this.benefit = zeros<f64>(patch.sensorCount);
    this.left = copyOf<f64>(patch.demand);
    this.weight = filled<f64>(targetCount, 1);
    this.sensing = blank<i32>(patch.sensorsOf.count);
    this.sensingShare = blank<f64>(patch.sensorsOf.count);
    this.sensingEnd = copyOf<i32>(patch.sensorsOf.start);
  }

  add(sensor: i32): void {
    const pairs = this.patch.targetsOf;
    let loss: f64 = 0;
    for (let e = pairs.start[sensor], end = pairs.start[sensor + 1]; e < end; e++) {
      const target = pairs.other[e];
      const before = this.left[target];
      const after = before - pairs.value[e];
      inline.always(this.shift(target, before, after));
      const at = this.sensingEnd[target]++;
      this.sensing[at] = sensor;
      this.sensingShare[at] = pairs.value[e];
      loss += this.weight[target] * (penalty(before) - penalty(after));
      if (before > 0 && after <= 0) this.short.remove(target);
    }
    this.loss[sensor] = loss;
    this.work += 8 * pairs.degree(sensor);
  }

  remove(sensor: i32): void {
    const pairs = this.patch.targetsOf;
    for (let e = pairs.start[sensor], end = pairs.start[sensor + 1]; e < end; e++) {
      const target = pairs.other[e];
      const last = --this.sensingEnd[target];
      let at = last;
      while (this.sensing[at] != sensor) at--;
      this.sensing[at] = this.sensing[last];
      this.sensingShare[at] = this.sensingShare[last];
      const before = this.left[target];
      const after = before + pairs.value[e];
      inline.always(this.shift(target, before, after));
      if (before <= 0 && after > 0) this.short.add(target);
    }
    this.loss[sensor] = 0;
    this.work += 8 * pairs.degree(sensor);
  }

  private shift(target: i32, before: f64, after: f64): void {
    this.left[target] = after;
    // With a whole share to spare, no one sensor matters.
    if (before <= -1 && after <= -1) return;
    const weight = this.weight[target];
    const base = penalty(before) - penalty(after);
    for (let at = this.patch.sensorsOf.start[target], end = this.sensingEnd[target]; at < end; at++) {
      const share = this.sensingShare[at];
      this.loss[this.sensing[at]] += weight * (penalty(after + share) - penalty(before + share) + base);
    }
  }

  raiseShortWeights(): void {
    for (let i = 0; i < this.short.size; i++) {
      const target = this.short.items[i];
      const left = this.left[target];
      this.weight[target] += 1;
      for (let at = this.patch.sensorsOf.start[target], end = this.sensingEnd[target]; at < end; at++) {
        this.loss[this.sensing[at]] += penalty(left + this.sensingShare[at]) - penalty(left);
      }
    }
  }

  /** Only short targets can benefit and they are few, so the sum is taken from their side. */
  weighSensorsOf(chosen: i32): void {
    const pairs = this.patch.sensorsOf;
    const benefit = this.benefit;
    for (let e = pairs.start[chosen], end = pairs.start[chosen + 1]; e < end; e++) benefit[pairs.other[e]] = 0;
    for (let i = 0; i < this.short.size; i++) {
      const target = this.short.items[i];
      const left = this.left[target];
      const weight = this.weight[target];
      const now = penalty(left);
      for (let e = pairs.start[target], end = pairs.start[target + 1]; e < end; e++) {
        benefit[pairs.other[e]] += weight * (now - penalty(left - pairs.value[e]));
      }
      this.work += pairs.degree(target);
    }
    this.work += 2 * pairs.degree(chosen);
  }

  /** Debug builds only: a sensing sensor's loss equals a recomputation. */
  audit(sensor: i32): void {
    const pairs = this.patch.targetsOf;
    let loss: f64 = 0;
    for (let e = pairs.start[sensor]; e < pairs.start[sensor + 1]; e++) {
      const left = this.left[pairs.other[e]];
      loss += this.weight[pairs.other[e]] * (penalty(left + pairs.value[e]) - penalty(left));
    }
    assert(loss == this.loss[sensor]);
  }
}
