import { blank, Floats, Ints } from "../../base/arrays";
import { Field, SINK } from "../../field/field";
import { ASLEEP, Selection, SENSE } from "../../plan/selection";
import { input } from "../../request";
import { Input } from "../../wire";
import { Packing } from "./packing";

/** What a unit of drain from an empty battery is taken to cost, where a whole shift costs about 1. */
export const EMPTY: f64 = 1e7;

/** What each node drains of which battery. The field's own costs are given over to prices. */
@final
export class Batteries {
  readonly charge: Floats = input(Input.charge);
  readonly of: Ints;
  /** Of the charge, in a unit of time. Infinite for a flat battery. */
  readonly sensing: Floats;
  readonly relaying: Floats;

  constructor(private readonly field: Field) {
    const count = field.nodeCount;
    const rows = input(Input.battery);
    this.of = blank<i32>(count);
    this.sensing = blank<f64>(count);
    this.relaying = blank<f64>(count);
    for (let node = 0; node < count; node++) {
      const battery = i32(rows[field.nodeRow[node]]);
      const draws = field.kind[node] != SINK;
      this.of[node] = battery;
      this.sensing[node] = draws && field.cost(node) > 0 ? field.cost(node) / this.charge[battery] : 0;
      this.relaying[node] = draws && field.relayCost(node) > 0 ? field.relayCost(node) / this.charge[battery] : 0;
    }
    field.costs = blank<f64>(count);
    field.relayCosts = blank<f64>(count);
    field.wholeCosts = false;
    field.slack = 1e-8;
  }

  /** Makes each node's cost what its drain comes to at these prices. */
  setCosts(prices: Floats): void {
    const field = this.field;
    for (let node = 0; node < field.nodeCount; node++) {
      const price = prices[this.of[node]];
      field.costs[node] = this.sensing[node] < Infinity ? min(EMPTY, this.sensing[node] * price) : EMPTY;
      field.relayCosts[node] = this.relaying[node] < Infinity ? min(EMPTY, this.relaying[node] * price) : EMPTY;
    }
  }

  /** Adds a plan as a shift, tagged with its nodes and roles. Returns its steepest drain, and adds none unless that is finite and above 0. */
  addShift(plan: Selection, packing: Packing): f64 {
    const size = packing.tag.size;
    let steepest: f64 = 0;
    for (let node = 0; node < this.field.nodeCount; node++) {
      if (plan.role[node] == ASLEEP || this.field.kind[node] == SINK) continue;
      const drain = plan.role[node] == SENSE ? this.sensing[node] : this.relaying[node];
      steepest = max(steepest, drain);
      packing.push(this.of[node], drain, 4 * node + plan.role[node]);
    }
    if (steepest > 0 && steepest < Infinity) packing.endShift();
    else packing.tag.size = packing.drain.size = packing.battery.size = size;
    return steepest;
  }

  planOf(packing: Packing, shift: i32): Selection {
    const plan = new Selection(this.field);
    for (let e = packing.start.items[shift]; e < packing.start.items[shift + 1]; e++)
      plan.assign(packing.tag.items[e] >> 2, u8(packing.tag.items[e] & 3));
    return plan;
  }
}
