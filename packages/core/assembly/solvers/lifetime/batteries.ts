import { blank, Bytes, Floats, valueAt } from "../../base/arrays";
import { ASLEEP, Selection, SENSE } from "../../coverage/selection";
import { Field, SINK } from "../../field/field";
import { Question } from "../question";
import { Packing } from "./packing";

/** The cost of using an empty battery. It is effectively infinite, since a whole shift costs about 1. */
export const EMPTY: f64 = 1e7;
const SHIFT_SLACK: f64 = 1e-8;

/**
 * The rate at which each node drains its battery. The constructor derives these rates from the field's costs, and then
 * replaces the cost arrays with new ones, which `setCosts` fills from the batteries' prices.
 */
@final
export class Batteries {
  readonly isCharged: Bytes;
  /** The fraction of its charge that a node uses per unit of time, in each role. Infinite for an empty battery. */
  readonly sensing: Floats;
  readonly relaying: Floats;
  private readonly field: Field;

  /** `charges` is indexed by input row. */
  constructor(question: Question, charges: Floats) {
    const field = question.whole;
    const count = field.nodeCount;
    this.field = field;
    this.isCharged = blank<u8>(count);
    this.sensing = blank<f64>(count);
    this.relaying = blank<f64>(count);
    for (let node = 0; node < count; node++) {
      const draws = field.kind[node] != SINK;
      const charge = draws ? valueAt(charges, field.nodeRow[node]) : 0;
      this.isCharged[node] = u8(charge > 0);
      this.sensing[node] = draws && field.cost(node) > 0 ? field.cost(node) / charge : 0;
      this.relaying[node] = draws && field.relayCost(node) > 0 ? field.relayCost(node) / charge : 0;
    }
    question.field.costs = field.costs = blank<f64>(count);
    question.field.relayCosts = field.relayCosts = blank<f64>(count);
    question.field.wholeCosts = field.wholeCosts = false;
    question.field.slack = field.slack = SHIFT_SLACK;
  }

  /** Sets each node's cost to its drain rate times its battery's price. */
  setCosts(prices: Floats): void {
    const field = this.field;
    for (let node = 0; node < field.nodeCount; node++) {
      field.costs[node] = this.sensing[node] < Infinity ? min(EMPTY, this.sensing[node] * prices[node]) : EMPTY;
      field.relayCosts[node] = this.relaying[node] < Infinity ? min(EMPTY, this.relaying[node] * prices[node]) : EMPTY;
    }
  }

  /**
   * Adds a plan to the packing as a shift, storing each node's role and next hop in the entry's tag. Returns the plan's
   * highest drain rate. The shift is added only if that rate is finite and positive.
   */
  addShift(plan: Selection, packing: Packing): f64 {
    const size = packing.tag.size;
    let steepest: f64 = 0;
    for (let node = 0; node < this.field.nodeCount; node++) {
      if (plan.role[node] == ASLEEP || this.field.kind[node] == SINK) continue;
      const drain = plan.role[node] >= SENSE ? this.sensing[node] : this.relaying[node];
      steepest = max(steepest, drain);
      packing.push(node, drain, (i64(this.field.hasLimits ? plan.nextHop[node] : -1) << 16) | plan.role[node]);
    }
    if (steepest > 0 && steepest < Infinity) packing.endShift();
    else packing.tag.size = packing.drain.size = packing.battery.size = size;
    return steepest;
  }

  planOf(packing: Packing, shift: i32): Selection {
    const plan = new Selection(this.field);
    for (let e = packing.start.items[shift]; e < packing.start.items[shift + 1]; e++) {
      plan.assign(packing.battery.items[e], u16(packing.tag.items[e]));
      if (this.field.hasLimits) plan.nextHop[packing.battery.items[e]] = i32(packing.tag.items[e] >> 16);
    }
    return plan;
  }
}
