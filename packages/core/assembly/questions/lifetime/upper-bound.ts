import { Floats, zeros } from "../../base/arrays";
import { Heap } from "../../base/heap";
import { List } from "../../base/lists";
import { Knapsack } from "../../bound/knapsack";
import { Field, FORCED, FREE, UNUSABLE } from "../../field/field";
import { PatchCutter } from "../../patch/patch";
import { Selection, SENSE } from "../../plan/selection";
import { BoundJob } from "../../tiles/bound-job";
import { Part } from "../../tiles/parcel";
import { packTile } from "../../tiles/tile";
import { Batteries, EMPTY } from "./batteries";
import { Packing } from "./packing";

/** How many of the weakest targets are each bounded by themselves, and in how many rounds. */
const WEAK_TARGETS = 12;
const TARGET_ROUNDS = 300;
const SAFETY: f64 = 1 + 1e-10;

/**
 * At any prices on the batteries, each unit of time uses up at least the cost of the cheapest plan, and all of them
 * together hold the sum of the prices. So no schedule outlasts that sum over a lower bound on that cost.
 */
@final
export class UpperBound {
  value: f64 = Infinity;
  private readonly cutter: PatchCutter;

  /** Only the targets with a demand count. */
  constructor(
    private readonly field: Field,
    private readonly batteries: Batteries,
  ) {
    this.cutter = new PatchCutter(field);
  }

  /** The bounds that need no schedule: each forced sensor, the sinks' neighbours, and the weakest targets. */
  tryPlaces(): void {
    const field = this.field;
    const batteries = this.batteries;
    const pairs = field.sensorsOf;
    const weakest = new Heap(field.targetCount + 1);
    for (let i = 0; i < field.forced.size; i++) this.value = min(this.value, 1 / batteries.sensing[field.forced.at(i)]);
    for (let target = 0; target < field.targetCount; target++) {
      let time: f64 = 0;
      for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++)
        if (field.kind[pairs.other[e]] != UNUSABLE && pairs.value[e] > 0)
          time += field.share(target, pairs.value[e]) / batteries.sensing[pairs.other[e]];
      if (field.demand[target] > 0) weakest.push(time / field.demand[target], target);
    }
    if (weakest.size == 0) return;
    this.value = min(this.value, SAFETY * weakest.leastKey);
    this.trySinks();
    for (
      let i = 0;
      i < WEAK_TARGETS && weakest.size > 0 && weakest.leastKey < min(f64.MAX_VALUE, 1.5 * this.value);
      i++
    )
      this.tryTarget(weakest.pop());
  }

  private trySinks(): void {
    const radio = this.field.radio;
    if (!radio) return;
    let time: f64 = 0;
    radio.beginWalk();
    for (let i = 0; i < this.field.sinks.size; i++) {
      for (let k = radio.claimAround(this.field.sinks.at(i)) - 1; k >= 0; k--)
        if (this.field.kind[radio.found[k]] <= FORCED) time += 1 / this.batteries.relaying[radio.found[k]];
    }
    this.value = min(this.value, SAFETY * time);
  }

  /** The same packing for one target alone, with a knapsack to find its covers. */
  private tryTarget(target: i32): void {
    const field = this.field;
    const pairs = field.sensorsOf;
    const first = pairs.start[target];
    const mark = markArena();
    const packing = new Packing(pairs.degree(target));
    const knapsack = new Knapsack();
    for (let round = 0; round < TARGET_ROUNDS; round++) {
      let total: f64 = 0;
      knapsack.clear();
      for (let i = 0; i < pairs.degree(target); i++) {
        const drain = this.batteries.sensing[pairs.other[first + i]];
        const share = min(field.demand[target], field.share(target, pairs.value[first + i]));
        if (field.kind[pairs.other[first + i]] == UNUSABLE || drain == Infinity || share == 0) continue;
        total += packing.price[i];
        knapsack.offer(i, drain * packing.price[i], share);
      }
      const cost = knapsack.solve(field.demand[target], Infinity);
      if (cost > 0) this.value = min(this.value, (SAFETY * total) / cost);
      let drains: f64 = 0;
      for (let bought = knapsack.bought; bought; bought &= bought - 1) {
        const i = knapsack.item[i32(ctz(bought))];
        drains += this.batteries.sensing[pairs.other[first + i]];
        packing.push(i, this.batteries.sensing[pairs.other[first + i]], 0);
      }
      if (drains == 0) break;
      packing.endShift();
      for (let sweep = 0; sweep < 10; sweep++) packing.sweep(1);
      packing.dropUnused(1.02);
      // It can no longer lower the bound by much.
      if (round % 10 == 9 && packing.makeValid() > 0.998 * this.value) break;
    }
    rewindArena(mark);
  }

  /** Works about this long on the cheapest plan at some prices, of which one is given. Returns the work done. */
  tryPrices(prices: Floats, roles: Selection, withRoutes: bool, work: f64): f64 {
    const field = this.field;
    const mark = markArena();
    const base = new Selection(field);
    const nodes = new List(field.nodeCount);
    this.batteries.setCosts(prices);
    let cost: f64 = 0;
    for (let node = 0; node < field.nodeCount; node++) {
      if (field.kind[node] == FORCED) cost += field.cost(node);
      // With routes left out, a sensor that costs nothing may as well sense.
      if (field.kind[node] == FREE && field.cost(node) == 0 && !withRoutes) base.assign(node, SENSE);
      else if (withRoutes ? field.kind[node] != UNUSABLE : field.kind[node] == FREE) nodes.push(node);
    }
    const patch = this.cutter.cutBySensors(base, nodes);
    patch.role = nodes.gather<u8>(roles.role);
    const parcel = packTile(field, patch, withRoutes ? field.radio : null);
    parcel.set<u8>(Part.hearsOutside, parcel.set<u8>(Part.isShared, zeros<u8>(nodes.size)));
    parcel.set<f64>(Part.fewest, zeros<f64>(nodes.size));
    const job = new BoundJob(parcel);
    job.budget = work;
    while (!job.advance(work));
    const proved = job.finish().get<f64>(Part.proved);
    for (let i = 0; i < proved.length; i++) cost += proved[i];
    let total: f64 = 0;
    for (let b = 0; b < prices.length; b++) if (this.batteries.charge[b] > 0) total += prices[b];
    if (cost > 0) this.value = min(this.value, cost > EMPTY / 2 ? 0 : (SAFETY * total) / cost);
    const spent = job.spent;
    rewindArena(mark);
    return spent;
  }
}
