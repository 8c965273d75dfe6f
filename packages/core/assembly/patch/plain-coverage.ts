import { Ints, zeros } from "../base/arrays";
import { Coverage } from "./coverage";
import { Patch } from "./patch";

/** Where any one sensor covers each of its targets. A target has 1 left, less the sensors that sense it. */
@final
export class PlainCoverage extends Coverage {
  /** The exclusive or of each target's sensing sensors, which names the sensor when there is just one. */
  private readonly sensing: Ints;

  constructor(patch: Patch) {
    super(patch);
    this.sensing = zeros<i32>(patch.demand.length);
  }

  /** Here and below, a change that concerns no other sensor goes to the sensor itself, and is overwritten. */
  add(sensor: i32): void {
    const pairs = this.patch.targetsOf;
    const targets = pairs.other;
    const left = this.left;
    const loss = this.loss;
    const weight = this.weight;
    const sensing = this.sensing;
    let own: i64 = 0;
    let covered: i64 = 0;
    for (let e = pairs.start[sensor], end = pairs.start[sensor + 1]; e < end; e++) {
      const target = targets[e];
      const before = left[target]--;
      // All ones if the target was short.
      const wasShort = -before >> 63;
      loss[select(sensing[target], sensor, before == 0)] -= weight[target];
      sensing[target] ^= sensor;
      own += weight[target] & wasShort;
      covered -= wasShort;
    }
    loss[sensor] = own;
    this.shortCount -= i32(covered);
    this.work += 3 * pairs.degree(sensor);
  }

  remove(sensor: i32): void {
    const pairs = this.patch.targetsOf;
    const targets = pairs.other;
    const left = this.left;
    const loss = this.loss;
    const weight = this.weight;
    const sensing = this.sensing;
    const short = this.short.items;
    const isListed = this.isListed;
    let listed = this.short.size;
    let uncovered = 0;
    for (let e = pairs.start[sensor], end = pairs.start[sensor + 1]; e < end; e++) {
      const target = targets[e];
      const after = ++left[target];
      const isShort = i32(after > 0);
      const others = (sensing[target] ^= sensor);
      loss[select(others, sensor, after == 0)] += weight[target];
      short[listed] = target;
      listed += isShort & ~isListed[target];
      isListed[target] |= u8(isShort);
      uncovered += isShort;
    }
    loss[sensor] = 0;
    this.short.size = listed;
    this.shortCount += uncovered;
    this.work += 3 * pairs.degree(sensor);
  }

  weighSensorsOf(chosen: i32): void {
    const start = this.patch.sensorsOf.start;
    const sensors = this.patch.sensorsOf.other;
    const benefit = this.benefit;
    for (let i = 0, count = this.beginWeighing(chosen); i < count; i++) {
      const target = this.near[i];
      const weight = this.weight[target];
      for (let e = start[target], end = start[target + 1]; e < end; e++) benefit[sensors[e]] += weight;
      this.work += 4 + ((start[target + 1] - start[target]) >> 1);
    }
  }

  recount(sensor: i32): i64 {
    const pairs = this.patch.targetsOf;
    let loss: i64 = 0;
    for (let e = pairs.start[sensor]; e < pairs.start[sensor + 1]; e++)
      if (this.left[pairs.other[e]] == 0) loss += this.weight[pairs.other[e]];
    return loss;
  }
}
