import { Bytes, Ints, zeros } from "../base/arrays";
import { Heap } from "../base/heap";
import { ASLEEP, RELAY, Role, Selection, SENSE } from "../coverage/selection";
import { UNLIMITED } from "../field/limits";
import { TINY } from "../parameters";
import { Relaxation } from "./relaxation";

/** A sensor's role when the relaxation's values are rounded to the nearest whole number. */
export function roundedRoleOf(relaxation: Relaxation, sensor: i32): Role {
  const field = relaxation.field;
  const value = relaxation.program.value;
  if (value[sensor] <= 0.5) return ASLEEP;
  for (let view = field.firstView(sensor); view < field.firstView(sensor + 1); view++)
    if (value[relaxation.sensing + view] > 0.5) return SENSE + u16(view - field.firstView(sensor));
  return RELAY;
}

/**
 * Builds a plan from a relaxation's fractional values. It rounds the values, and then completes each uncovered target
 * with the views of highest value. Without routes it then drops redundant sensors. With routes it only checks that
 * every awake sensor is routed.
 */
@final
export class Rounding {
  readonly plan: Selection;
  private readonly base: Selection;
  private readonly awake: Heap;
  private readonly isRouted: Bytes;
  private readonly depth: Ints;

  constructor(private readonly relaxation: Relaxation) {
    const field = relaxation.field;
    this.plan = new Selection(field);
    this.base = new Selection(field);
    this.awake = new Heap(field.nodeCount + 1);
    this.depth = zeros<i32>(relaxation.hopLimit ? field.nodeCount + 1 : 0);
    this.isRouted = zeros<u8>(field.nodeCount + 1);
  }

  /** Returns the cost of the free sensors in `plan`, or infinity if the rounding gave no valid plan. */
  run(): f64 {
    const relaxation = this.relaxation;
    const field = relaxation.field;
    const plan = this.plan;
    plan.copyFrom(this.base);
    for (let sensor = 0; sensor < field.nodeCount; sensor++) {
      const role = roundedRoleOf(relaxation, sensor);
      if (role == ASLEEP || !field.hasChoice(sensor) || plan.isBlocked(sensor)) continue;
      if (role == RELAY) plan.assign(sensor, RELAY);
      else this.take(field.firstView(sensor) + role - SENSE);
    }
    relaxation.program.work += 3 * field.nodeCount + field.targetCount;
    for (let target = 0; target < field.targetCount; target++)
      while (plan.left[target] > 0) if (!this.serve(target)) return Infinity;
    if (!relaxation.parents) this.dropSpare();
    else if (!(QUESTIONS && relaxation.hopLimit ? this.keepsHopLimit() : this.isConnected())) return Infinity;
    return plan.freeCost;
  }

  private take(view: i32): void {
    this.plan.assign(this.plan.field.nodeOf(view), this.plan.roleFor(view));
    this.relaxation.program.work += 2 * this.plan.field.seenBy.degree(view);
  }

  private serve(target: i32): bool {
    const relaxation = this.relaxation;
    const field = relaxation.field;
    const pairs = field.viewsOf;
    let best = -1;
    let bestWorth: f64 = -1;
    for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++) {
      const view = pairs.other[e];
      const sensor = field.nodeOf(view);
      const use = relaxation.program.value[relaxation.sensing + view];
      if (this.plan.role[sensor] >= SENSE || !relaxation.program.upper[sensor] || (use == 0 && best >= 0)) continue;
      if (this.plan.isBlocked(sensor)) continue;
      const worth = (use * this.plan.benefitOf(view, 0)) / (field.costs[sensor] + TINY);
      relaxation.program.work += 2 * field.seenBy.degree(view);
      if (worth > bestWorth) best = view;
      bestWorth = max(bestWorth, worth);
    }
    relaxation.program.work += pairs.degree(target);
    if (best >= 0) this.take(best);
    return best >= 0;
  }

  /** Drops redundant sensors, beginning with those that have a high cost and a low fractional value. */
  private dropSpare(): void {
    const plan = this.plan;
    const program = this.relaxation.program;
    for (let sensor = 0; sensor < plan.role.length; sensor++)
      if (plan.role[sensor] != ASLEEP) this.awake.push(plan.field.costs[sensor] * (program.value[sensor] - 2), sensor);
    for (; this.awake.size > 0; program.work += 20) {
      const sensor = this.awake.pop();
      if (plan.isSpare(sensor)) plan.assign(sensor, ASLEEP);
    }
  }

  private keepsHopLimit(): bool {
    const role = this.plan.role;
    this.relaxation.hopLimit!.measureDepths(role, this.depth);
    for (let sensor = 0; sensor < role.length; sensor++)
      if (role[sensor] != ASLEEP && this.depth[sensor] == UNLIMITED) return false;
    return true;
  }

  /** Whether every awake sensor is routed. Routes spread from the sink until a pass reaches no further sensor. */
  private isConnected(): bool {
    const parents = this.relaxation.parents!;
    const role = this.plan.role;
    const count = role.length;
    const isRouted = this.isRouted;
    let unrouted = 0;
    for (let sensor = 0; sensor <= count; sensor++) isRouted[sensor] = u8(sensor == count);
    for (let before = -1; unrouted != before; this.relaxation.program.work += count + 10 * unrouted) {
      before = unrouted;
      unrouted = 0;
      for (let sensor = 0; sensor < count; sensor++) {
        if (role[sensor] == ASLEEP || isRouted[sensor]) continue;
        for (let e = parents.start[sensor]; e < parents.start[sensor + 1]; e++)
          isRouted[sensor] |= isRouted[parents.to[e]];
        unrouted += 1 - isRouted[sensor];
      }
    }
    return unrouted == 0;
  }
}
