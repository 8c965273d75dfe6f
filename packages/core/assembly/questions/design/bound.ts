import { blank, zeros } from "../../base/arrays";
import { Heap } from "../../base/heap";
import { List } from "../../base/lists";
import { Vector } from "../../base/vector";
import { Branching } from "../../bound/branching";
import { Relaxation } from "../../bound/relaxation";
import { FORCED, FREE } from "../../field/field";
import { Pairs } from "../../field/pairs";
import { Patch } from "../../patch/patch";
import { Design } from "./design";

/** A target that wants a backup is covered without each of this many of its strongest sensors. More proves more, later. */
const FAILURES_TRIED = 4;

/**
 * The covering problem that a design relaxes to, with routes and quotas left out. With a budget, each target has a
 * *waiver*: a sensor after the field's that covers it alone, for its worth over the price.
 */
function coveringOf(design: Design, hasWaivers: bool): Patch {
  const field = design.field;
  const pairs = field.sensorsOf;
  const start = new Vector<i32>();
  const sensors = new Vector<i32>();
  const shares = new Vector<f64>();
  const demand = new Vector<f64>();
  const strongest = new Heap(field.nodeCount + 1);
  start.push(0);
  for (let target = 0; target < field.targetCount; target++) {
    strongest.size = 0;
    for (let e = pairs.start[target]; design.survives && e < pairs.start[target + 1]; e++)
      strongest.push(-pairs.value[e], e);
    for (
      let copies = design.survives ? min(strongest.size, FAILURES_TRIED) : 1;
      copies > 0 && design.worth[target] > 0;
      copies--
    ) {
      const failed = design.survives ? strongest.pop() : -1;
      let left = field.demand[target];
      for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++)
        if (e != failed && field.kind[pairs.other[e]] == FORCED) left -= field.share(target, pairs.value[e]);
      for (let e = pairs.start[target]; left > 0 && e < pairs.start[target + 1]; e++) {
        if (e == failed || field.kind[pairs.other[e]] != FREE) continue;
        sensors.push(pairs.other[e]);
        shares.push(field.share(target, pairs.value[e]));
      }
      if (left <= 0) continue;
      if (hasWaivers) sensors.push(field.nodeCount + target);
      if (hasWaivers) shares.push(1);
      start.push(sensors.size);
      demand.push(left);
    }
  }
  const count = field.nodeCount + (hasWaivers ? field.targetCount : 0);
  const patch = new Patch(new List(0));
  patch.role = zeros<u8>(count);
  patch.relayCost = patch.cost = blank<f64>(count);
  for (let node = 0; node < count; node++)
    patch.cost[node] = node < field.nodeCount ? field.cost(node) : design.worth[node - field.nodeCount];
  patch.demand = demand.toArray();
  patch.sensorsOf = new Pairs(start.toArray(), sensors.items, shares.items);
  patch.targetsOf = patch.sensorsOf.transposed(count);
  return patch;
}

/** What is proved of a design: the least cost of meeting every target, or with a budget the least worth that is missed. */
@final
export class DesignBound {
  proved: f64 = 0;
  /** With a budget: the worth that one more unit of cost buys in the relaxation. */
  price: f64;
  isOver: bool = false;
  readonly relaxation: Relaxation;
  private readonly branching: Branching | null;

  /** The budget and `cost` are without the forced sensors. */
  constructor(
    private readonly design: Design,
    private readonly budget: f64,
    cost: f64,
    unit: f64,
    price: f64,
  ) {
    const patch = coveringOf(design, budget < Infinity);
    for (let node = design.field.nodeCount; node < patch.sensorCount; node++) patch.cost[node] /= price;
    const relaxation = new Relaxation(patch, null, unit);
    this.price = price;
    this.relaxation = relaxation;
    this.branching = budget < Infinity ? null : new Branching(relaxation, cost, design.field.slack);
  }

  step(): void {
    const branching = this.branching;
    const relaxation = this.relaxation;
    if (branching) {
      branching.step(0);
      this.proved = branching.bound;
      this.isOver = branching.isOver;
      return;
    }
    // Any plan pays the relaxation's value in cost and waivers together, and at most the budget of that in cost.
    this.proved = max(this.proved, this.price * (relaxation.round(0) - this.budget) * (1 - 1e-9));
    this.isOver = relaxation.rounds > 3000;
    if (relaxation.rounds % 3 == 0) this.reprice();
  }

  private reprice(): void {
    const program = this.relaxation.program;
    const cost = this.relaxation.patch.cost;
    const count = this.design.field.nodeCount;
    let spent: f64 = 0;
    for (let node = 0; node < count; node++) spent += cost[node] * program.value[node];
    const excess = (spent - this.budget) / (this.budget + this.relaxation.unit);
    this.price *= Math.exp(max(-0.3, min(0.3, excess)) / (1 + this.relaxation.rounds / 60.0));
    for (let node = count; node < cost.length; node++)
      program.cost[node] = cost[node] = this.design.worth[node - count] / this.price;
  }
}
