import { zeros } from "../../base/arrays";
import { Selection } from "../../coverage/selection";
import { Field } from "../../field/field";
import { Task } from "../../subproblem/parcel";
import { unpackingWorkOf } from "../../subproblem/tile";
import { Board } from "../../waves/board";
import { Driver } from "../driver/driver";
import { buildPlan } from "../fast";
import { Search } from "../search/search";
import { Options, Solver } from "../solver";
import { MissedBound } from "./missed-bound";
import { ShareTrading } from "./share";
import { MissedBoundStep, TradingStep } from "./steps";
import { Trading } from "./trading";

/**
 * If the budget is at least this share of the cost of a greedy plan that covers everything, the plain search runs
 * first, in the hope that a full plan fits. A lower threshold wastes that search more often.
 */
const NEARLY_ENOUGH: f64 = 0.75;
/** The minimum effort for finding routes for the forced sensors within the budget. The search stops once they fit. */
const ROUTING_EFFORT: f64 = 4;
/**
 * The rounds of greedy spending when there is no earlier plan. More rounds track route costs better, but take longer.
 */
const SPENDING_ROUNDS = 6;
/** The factor on the tile size. Awake sensors occupy only part of the field, so smaller tiles keep the threads busy. */
const TILE_SHARE: f64 = 0.5;

/** Returns a driver with the table of steps for a budget. The bound comes late, when the trades have found a price. */
function driverFor(trading: Trading, missedBound: MissedBound, effort: f64): Driver {
  const trade = new TradingStep(trading, Task.trade);
  const cheapen = new TradingStep(trading, Task.cheapen);
  const bound = new MissedBoundStep(trading, missedBound);
  const driver = new Driver(effort, unpackingWorkOf(trading.board.field));
  driver.add(trade).add(cheapen).add(trade).add(cheapen).add(trade).add(bound);
  driver.add(cheapen).add(trade, 2).add(bound).add(cheapen).add(trade).add(bound);
  return driver.add(new TradingStep(trading, Task.tradeWithin)).add(bound);
}

/** Maximises the covered weight within a budget, or finds the cheapest plan that covers a share of the weight. */
@final
export class Budget extends Solver {
  /** Until a plan fits the budget: a lower bound on the cost of the forced sensors and their routes. */
  leastCost: f64 = 0;
  /** The search without a budget that may run first, either for a full plan or for the forced sensors' routes. */
  private search: Search | null = null;
  private isRoutingForced: bool = false;
  private readonly trading: Trading;
  private readonly bound: MissedBound;
  private driver: Driver | null = null;
  private mark: usize = 0;

  /** `first` must be a valid plan, except that it may exceed the budget. `mostMissed` is 0 unless a share is asked. */
  constructor(
    first: Selection,
    budget: f64,
    private readonly mostMissed: f64,
    private readonly options: Options,
  ) {
    super();
    const board = new Board(first.field, options.random, TILE_SHARE * options.tileSize);
    this.trading = mostMissed > 0 ? new ShareTrading(first, mostMissed, board) : new Trading(first, budget, board);
    this.bound = new MissedBound(
      new Board(first.field, options.random, TILE_SHARE * options.tileSize),
      budget,
      mostMissed,
    );
    this.leastCost = board.base.cost;
    this.mark = markArena();
    this.begin();
  }

  /** A copy of the field without weights, in which either all targets or no targets must be covered. */
  private plainField(needsAll: bool): Field {
    const field = this.trading.board.field.fork();
    field.weights = null;
    if (!needsAll) field.demand = zeros<f64>(field.targetCount);
    return field;
  }

  /** Tries three starting plans, each fitted to the budget: the earlier plan, the forced sensors alone, a full plan. */
  private begin(): void {
    const options = this.options;
    const trading = this.trading;
    const hasStart = options.earlierRole != null;
    trading.consider(trading.best, hasStart ? 2 : SPENDING_ROUNDS);
    if (this.isSolved) return;
    const fresh = options.withEarlier(null);
    const hasPlan = trading.hasPlan;
    // With a plan within the budget, the search tries to cover every target. Without one, it covers none and seeks
    // cheaper routes for the forced sensors. Under a budget even `fast` does that, as there would otherwise be no answer.
    this.isRoutingForced = !hasPlan;
    fresh.effort = hasPlan || this.mostMissed > 0 ? min(1, options.effort) : max(ROUTING_EFFORT, options.effort);
    fresh.affordable = options.affordable / 2;
    if (hasStart && hasPlan) trading.consider(trading.board.base, SPENDING_ROUNDS);
    const plain = this.plainField(hasPlan);
    let first = buildPlan(plain, fresh);
    if (first) trading.consider(first, 1);
    else if (!hasPlan) first = trading.best.movedTo(plain);
    const isWanted = !hasPlan || (first != null && !hasStart && trading.budget >= NEARLY_ENOUGH * first.cost);
    if (first && isWanted && fresh.effort > 0 && !this.isSolved) this.search = new Search(first, fresh);
    else this.beginTrading();
  }

  private beginTrading(): void {
    this.search = null;
    this.trading.begin();
    this.bound.prepare(this.trading.best);
    rewindArena(this.mark);
    this.driver = driverFor(this.trading, this.bound, this.options.effort);
  }

  private get isSolved(): bool {
    const plan = this.trading.answer;
    if (this.mostMissed == 0) return this.trading.hasPlan && plan.missed <= this.bound.value;
    return this.trading.isCovered && plan.freeCost - this.bound.value <= plan.field.slack;
  }

  advance(work: f64, affordable: f64, progress: f64): bool {
    const search = this.search;
    const trading = this.trading;
    if (search) {
      if (this.isRoutingForced) this.leastCost = search.lowerBound;
      const isDear = search.state.plan.cost > trading.budget && this.leastCost <= trading.budget;
      const isOpen = isDear || (!trading.isCovered && search.state.plan.missed > 0);
      const hasWave = isOpen && search.advance(work, trading.hasPlan ? affordable / 2 : affordable, progress);
      this.wave = hasWave ? search.wave : null;
      if (hasWave) return true;
      trading.consider(search.state.plan, 1);
      this.beginTrading();
    }
    // With a share, a budget that is too low for the forced sensors' routes only means that those must get cheaper.
    if ((!trading.hasPlan && this.mostMissed == 0) || this.isSolved) return false;
    const isWorking = this.driver!.advance(work, affordable);
    this.wave = this.driver!.wave;
    return isWorking;
  }

  endWave(): void {
    const search = this.search;
    const trading = this.trading;
    if (!search) return this.driver!.endWave();
    search.endWave();
    // Time may run out before the next `advance`, so record progress toward a plan within the budget at once.
    if (!trading.hasPlan && search.state.plan.cost < trading.best.cost) trading.consider(search.state.plan, 1);
  }

  get plan(): Selection | null {
    return this.trading.answer;
  }

  get lowerBound(): f64 {
    if (this.mostMissed == 0) return this.bound.value;
    const plan = this.trading.answer;
    if (!this.trading.isCovered) return 0;
    if (this.isSolved && this.bound.value <= plan.freeCost) return plan.cost;
    // If the forced sensors' cost is huge, rounding could make the bound look equal to the cost.
    return (this.trading.board.base.cost + this.bound.value) * (plan.field.wholeCosts ? 1 : 1 - 4 * f64.EPSILON);
  }
}
