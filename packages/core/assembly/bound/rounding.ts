import { blank, Bytes, copyInto, Floats, zeros } from "../base/arrays";
import { Heap } from "../base/heap";
import { ASLEEP, RELAY, SENSE } from "../plan/selection";
import { Relaxation } from "./relaxation";

/** Makes a plan of a relaxation's values: rounds them, gives short targets their most used sensors, and drops the spare. */
@final
export class Rounding {
  readonly role: Bytes;
  private readonly left: Floats;
  private readonly awake: Heap;
  private readonly isRouted: Bytes;

  constructor(private readonly relaxation: Relaxation) {
    const count = relaxation.patch.sensorCount;
    this.role = blank<u8>(count);
    this.left = blank<f64>(relaxation.patch.demand.length);
    this.awake = new Heap(count + 1);
    this.isRouted = zeros<u8>(count + 1);
  }

  /** Returns the cost of `role`, or infinity if that is no plan. */
  run(): f64 {
    const relaxation = this.relaxation;
    const patch = relaxation.patch;
    const value = relaxation.program.value;
    copyInto<f64>(this.left, patch.demand);
    for (let sensor = 0; sensor < patch.sensorCount; sensor++) {
      this.role[sensor] = value[sensor] > 0.5 ? RELAY : ASLEEP;
      if (value[sensor] > 0.5 && value[relaxation.sensing + sensor] > 0.5) this.setSensing(sensor, true);
    }
    relaxation.program.work += 3 * patch.sensorCount + patch.demand.length;
    for (let target = 0; target < this.left.length; target++)
      while (this.left[target] > 0) if (!this.serve(target)) return Infinity;
    if (!relaxation.parents) this.dropSpare();
    else if (!this.isConnected()) return Infinity;
    let cost: f64 = 0;
    for (let sensor = 0; sensor < patch.sensorCount; sensor++)
      if (this.role[sensor] != ASLEEP)
        cost += this.role[sensor] == SENSE ? patch.cost[sensor] : patch.relayCost[sensor];
    return cost;
  }

  private setSensing(sensor: i32, senses: bool): void {
    const pairs = this.relaxation.patch.targetsOf;
    this.role[sensor] = senses ? SENSE : ASLEEP;
    for (let e = pairs.start[sensor]; e < pairs.start[sensor + 1]; e++)
      this.left[pairs.other[e]] -= senses ? pairs.value[e] : -pairs.value[e];
    this.relaxation.program.work += 2 * pairs.degree(sensor);
  }

  private serve(target: i32): bool {
    const relaxation = this.relaxation;
    const pairs = relaxation.patch.sensorsOf;
    let best = -1;
    let bestWorth: f64 = -1;
    for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++) {
      const sensor = pairs.other[e];
      const use = relaxation.program.value[relaxation.sensing + sensor];
      if (this.role[sensor] == SENSE || !relaxation.program.upper[sensor] || (use == 0 && best >= 0)) continue;
      const worth = (use * this.benefitOf(sensor)) / (relaxation.patch.cost[sensor] + 1e-100);
      if (worth > bestWorth) best = sensor;
      bestWorth = max(bestWorth, worth);
    }
    relaxation.program.work += pairs.degree(target);
    if (best >= 0) this.setSensing(best, true);
    return best >= 0;
  }

  private benefitOf(sensor: i32): f64 {
    const pairs = this.relaxation.patch.targetsOf;
    let benefit: f64 = 0;
    for (let e = pairs.start[sensor]; e < pairs.start[sensor + 1]; e++) {
      const left = this.left[pairs.other[e]];
      if (left > 0) benefit += left < pairs.value[e] ? left : pairs.value[e];
    }
    this.relaxation.program.work += 2 * pairs.degree(sensor);
    return benefit;
  }

  private dropSpare(): void {
    const patch = this.relaxation.patch;
    const pairs = patch.targetsOf;
    for (let sensor = 0; sensor < patch.sensorCount; sensor++)
      if (this.role[sensor] == SENSE)
        this.awake.push(patch.cost[sensor] * (this.relaxation.program.value[sensor] - 2), sensor);
    while (this.awake.size > 0) {
      const sensor = this.awake.pop();
      let e = pairs.start[sensor];
      while (e < pairs.start[sensor + 1] && this.left[pairs.other[e]] + pairs.value[e] <= 0) e++;
      if (e == pairs.start[sensor + 1]) this.setSensing(sensor, false);
      this.relaxation.program.work += 20;
    }
  }

  /** Spreads the routes from the sink until no more sensors gain one. */
  private isConnected(): bool {
    const parents = this.relaxation.parents!;
    const count = this.role.length;
    const isRouted = this.isRouted;
    let unrouted = 0;
    for (let sensor = 0; sensor <= count; sensor++) isRouted[sensor] = u8(sensor == count);
    for (let before = -1; unrouted != before; this.relaxation.program.work += count + 10 * unrouted) {
      before = unrouted;
      unrouted = 0;
      for (let sensor = 0; sensor < count; sensor++) {
        if (this.role[sensor] == ASLEEP || isRouted[sensor]) continue;
        for (let e = parents.start[sensor]; e < parents.start[sensor + 1]; e++)
          isRouted[sensor] |= isRouted[parents.to[e]];
        unrouted += 1 - isRouted[sensor];
      }
    }
    return unrouted == 0;
  }
}
