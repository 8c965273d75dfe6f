import { Floats } from "../../base/arrays";
import { Heap } from "../../base/heap";
import { Knapsack } from "../../bound/knapsack";
import { Roles, Selection } from "../../coverage/selection";
import { Field, FORCED, FREE, UNUSABLE } from "../../field/field";
import { STALE_SHIFT } from "../../parameters";
import { Clusters } from "../../subproblem/clusters";
import { Board } from "../../waves/board";
import { BoundWave } from "../../waves/bound-wave";
import { Options } from "../solver";
import { Batteries, EMPTY } from "./batteries";
import { Packing } from "./packing";

/** How many of the weakest targets get a bound of their own, and the most rounds of column generation for each. */
const WEAK_TARGETS = 12;
const TARGET_ROUNDS = 300;
/**
 * A target is tried only if its simple bound is within the factor `NEARLY_WEAKEST` of the best bound. The attempt stops
 * once a schedule for that target alone reaches `NO_GAIN` times the best bound.
 */
const NEARLY_WEAKEST: f64 = 1.5;
const NO_GAIN: f64 = 0.998;
const SAFETY: f64 = 1 + 1e-10;

/**
 * An upper bound on the lifetime, by duality. At any battery prices, each unit of time uses up charge worth at least
 * the cost of the cheapest plan, and all the charge together is worth the sum of the prices. So the lifetime is at most
 * the sum of the prices divided by a lower bound on the cost of a plan.
 */
@final
export class UpperBound {
  value: f64 = Infinity;
  /** The sum of the prices and the cost of the forced sensors, for the current wave. */
  private totalPrice: f64 = 0;
  private forcedCost: f64 = 0;

  /** Targets whose demand is 0 are ignored. */
  constructor(
    private readonly field: Field,
    private readonly batteries: Batteries,
  ) {}

  /**
   * Applies the bounds that need no schedule: from each forced sensor, the sinks' neighbours, and the weakest targets.
   */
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
      i < WEAK_TARGETS && weakest.size > 0 && weakest.leastKey < min(f64.MAX_VALUE, NEARLY_WEAKEST * this.value);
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

  /**
   * Bounds the lifetime of one target alone, by the same column generation, with a knapsack to find the target's
   * covers.
   */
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
      packing.dropUnused(STALE_SHIFT);
      // This target can no longer lower the bound by much.
      if (round % 10 == 9 && packing.makeValid() > NO_GAIN * this.value) break;
    }
    rewindArena(mark);
  }

  /**
   * Plans a wave that computes a lower bound on the cheapest plan of `asked` at these prices, using the search's own
   * bound. `roles` is a known plan of that field.
   */
  beginWave(asked: Field, prices: Floats, roles: Roles, withRoutes: bool, options: Options): BoundWave {
    const field = asked.fork();
    this.totalPrice = this.forcedCost = 0;
    for (let node = 0; node < field.nodeCount; node++) {
      if (this.batteries.isCharged[node]) this.totalPrice += prices[node];
      if (field.kind[node] == FORCED) this.forcedCost += field.cost(node);
      // When routes are ignored, a sensor that costs nothing can be forced on.
      const isGrouped = field.hasGroups && field.groups!.groupsOf.degree(node) > 0;
      if (field.kind[node] == FREE && field.cost(node) == 0 && !withRoutes && !isGrouped) field.force(node);
    }
    const board = new Board(field, options.random, options.tileSize);
    const plan = Selection.withRoles(field, roles);
    board.cutIntoTiles(plan, withRoutes ? null : new Clusters(field, board.isOpen));
    return new BoundWave(board, plan, withRoutes, null);
  }

  endWave(wave: BoundWave): void {
    const cost = this.forcedCost + wave.total;
    if (cost > 0) this.value = min(this.value, cost > EMPTY / 2 ? 0 : (SAFETY * this.totalPrice) / cost);
  }
}
