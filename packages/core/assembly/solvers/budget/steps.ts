// The steps of a search under a budget.
import { Selection } from "../../coverage/selection";
import { trim } from "../../moves/trim";
import { SearchStep } from "../../step-names";
import { isOn } from "../../steps";
import { Task } from "../../subproblem/parcel";
import { BoundWave } from "../../waves/bound-wave";
import { SearchWave } from "../../waves/search-wave";
import { Wave } from "../../waves/wave";
import { Epoch } from "../driver/epoch";
import { searchSizeOf, sizeFactorOf } from "../driver/sizes";
import { PLAN_WORTH, Step } from "../driver/step";
import { MissedBound } from "./missed-bound";
import { Trading } from "./trading";

/** The work of a wave at effort 1, per awake sensor. More work gives a better plan, but takes longer. */
const TRADE_WORK: f64 = 16_000;
const CHEAPEN_WORK: f64 = 8000;
/**
 * A plan with fewer awake sensors still gets the work of this many, because a single window then has to find a better
 * choice of targets.
 */
const LEAST_SIZE: f64 = 400;
/**
 * Without routes, windows are also placed at uncovered targets, each of which counts as this fraction of an awake
 * sensor. A higher value explores further from the awake sensors.
 */
const SHORT_CLAIM: f64 = 0.1;
/** Once a `cheapen` wave saves less than this share of the cost, the step gives up its other turns in the epoch. */
const WORTHWHILE_SAVING: f64 = 0.002;
/**
 * A plan built from the relaxation is accepted even if it covers this share less weight than the current plan, because
 * trading has not improved it yet.
 */
const RESTART_LOSS: f64 = 0.03;

/**
 * Runs waves of local search with one task. `trade` changes which targets are covered, valuing weight at a price.
 * `tradeWithin` does the same from the best plan, and lets no window overdraw the budget. `cheapen` covers the chosen
 * targets at a lower cost. After each wave, the plan is trimmed until it fits, and what is left of the budget is spent.
 */
@final
export class TradingStep extends Step {
  private readonly size: f64;

  constructor(
    private readonly trading: Trading,
    private readonly task: Task,
  ) {
    super(task == Task.cheapen ? SearchStep.cheapen : SearchStep.trade, true);
    const field = trading.best.field;
    const awakeCount = trading.best.listAwake().size - field.sinks.size;
    this.size = max(LEAST_SIZE, searchSizeOf(field, awakeCount) / min(1, sizeFactorOf(field)));
  }

  usualWork(_epoch: Epoch): f64 {
    return (this.task == Task.cheapen ? CHEAPEN_WORK : TRADE_WORK) * this.size;
  }

  begin(): Wave | null {
    const trading = this.trading;
    const board = trading.board;
    const plan = trading.current;
    if (this.task == Task.tradeWithin) plan.copyFrom(trading.best);
    // A small plan gets enough work to be rebuilt from little, which is its only way to grow in another direction. So
    // trim it to a random fraction of the budget. The fourth power makes that fraction small: under 7% half the time.
    if (this.task == Task.trade && this.size == LEAST_SIZE) trim(plan, trading.budget * board.random.fraction() ** 4);
    board.cutIntoTiles(plan, null);
    const wave = new SearchWave(board, plan, this.task, true);
    wave.makeAwakeDue();
    if (this.task != Task.cheapen && (!plan.field.radio || wave.totalClaim == 0)) wave.makeShortDue(SHORT_CLAIM);
    wave.price = trading.price;
    wave.funds = trading.budget - plan.cost;
    return wave;
  }

  end(result: Wave | null, _isLastTurn: bool): f64 {
    const trading = this.trading;
    const wave = changetype<SearchWave>(result);
    const cost = trading.current.cost;
    const objective = trading.objective;
    this.hasGivenUp = this.task == Task.cheapen && cost - wave.next.cost <= WORTHWHILE_SAVING * cost;
    trading.consider(wave.next, 1);
    if (this.task == Task.trade) trading.price += wave.priceRise;
    return objective - trading.objective;
  }
}

/**
 * Raises the bound on the missed weight. To escape a local optimum, trading then continues from the relaxation's rounded
 * solution, unless that is much worse than the current plan.
 */
@final
export class MissedBoundStep extends Step {
  constructor(
    private readonly trading: Trading,
    private readonly bound: MissedBound,
  ) {
    super(SearchStep.missedBound, false);
  }

  usualWork(epoch: Epoch): f64 {
    return epoch.timeShare * this.bound.work;
  }

  begin(): Wave | null {
    return this.bound.begin(this.trading.best, this.trading.boundPrice);
  }

  end(result: Wave | null, _isLastTurn: bool): f64 {
    const wave = changetype<BoundWave>(result);
    const before = this.bound.value;
    const objective = this.trading.objective;
    this.bound.end(wave);
    if (isOn(SearchStep.restart)) this.restartFrom(Selection.withRoles(this.trading.board.field, wave.suggestedRole));
    return this.bound.value - before + PLAN_WORTH * (objective - this.trading.objective);
  }

  private restartFrom(roles: Selection): void {
    const trading = this.trading;
    const before = trading.current.copy();
    trading.consider(roles, 2);
    const covered = trading.board.base.missed - before.missed;
    if (trading.current.missed - before.missed > RESTART_LOSS * covered) trading.current.copyFrom(before);
  }
}
