import { zeros } from "../../base/arrays";
import { Selection } from "../../coverage/selection";
import { Field, FREE } from "../../field/field";
import { complete } from "../../moves/complete";
import { spend } from "../../moves/spend";
import { trim } from "../../moves/trim";
import { IDLE_EPOCHS, TINY } from "../../parameters";
import { isOn } from "../../steps";
import { Task } from "../../subproblem/parcel";
import { Board } from "../../waves/board";
import { BoundWave } from "../../waves/bound-wave";
import { Epochs, searchSizeOf, sizeFactorOf } from "../../waves/epochs";
import { SearchWave } from "../../waves/search-wave";
import { Wave } from "../../waves/wave";
import { SearchStep } from "../../step-names";
import { buildPlan, isBetter } from "../fast";
import { Search } from "../search/search";
import { Options, Solver } from "../solver";
import { MissedBound } from "./missed-bound";

/**
 * If the budget is at least this share of the cost of a greedy plan that covers everything, the plain search runs
 * first, in the hope that a full plan fits. A lower threshold wastes that search more often.
 */
const NEARLY_ENOUGH: f64 = 0.75;
/** The minimum effort for finding routes for the forced sensors within the budget. The search stops once they fit. */
const ROUTING_EFFORT: f64 = 4;
/**
 * A plan built from the relaxation is accepted even if it covers this share less weight than the current plan, because
 * trading has not improved it yet.
 */
const RESTART_LOSS: f64 = 0.03;
/**
 * The rounds of greedy spending when there is no earlier plan. More rounds track route costs better, but take longer.
 */
const SPENDING_ROUNDS = 6;
/** The factor on the tile size. Awake sensors occupy only part of the field, so smaller tiles keep the threads busy. */
const TILE_SHARE: f64 = 0.5;
/** The initial price, as a multiple of the plan's cost per unit of covered weight. */
const FIRST_PRICE: f64 = 1.3;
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

/** The task of each wave in an epoch. */
// prettier-ignore
const TASKS = memory.data<i32>([
  Task.trade, Task.cheapen, Task.trade, Task.cheapen, Task.trade, Task.bound, Task.cheapen, Task.trade,
  Task.bound, Task.cheapen, Task.bound, Task.tradeWithin, Task.bound,
]);
const TASK_COUNT = 13;
/** The earlier bound waves mainly find the best price, so the last bound wave gets this many times their work. */
const LAST_BOUND_FACTOR: f64 = 2.5;
/**
 * If the time or an effort below 1 limits a wave to less than this much work per sensing pair, the wave is skipped,
 * unless it is one of the epoch's last two. A lower threshold spends more of the time on set-up.
 */
const LEAST_PAIR_WORK: f64 = 50;
/**
 * Once a `cheapen` wave saves less than this share of the cost, the epoch's remaining `cheapen` waves trade instead.
 */
const WORTHWHILE_SAVING: f64 = 0.002;

/**
 * Maximises the covered weight within a budget, as a short loop around the search. Two kinds of search wave alternate:
 * `trade` changes which targets are covered, valuing weight at a price, and `cheapen` covers the chosen targets at a
 * lower cost. After each wave, a greedy step spends what is left of the budget, or trims the plan until it fits.
 * `bound` waves come in between, and each epoch ends with `tradeWithin`, in which no window may overdraw the budget.
 */
@final
export class Budget extends Solver {
  /** Until a plan fits the budget: a lower bound on the cost of the forced sensors and their routes. */
  leastCost: f64 = 0;
  /** The search without a budget that may run first, either for a full plan or for the forced sensors' routes. */
  private search: Search | null = null;
  private readonly best: Selection;
  /** The plan that the waves work on, which may be a little worse than `best`. */
  private readonly current: Selection;
  private readonly board: Board;
  private readonly bound: MissedBound;
  private readonly epochs: Epochs;
  private position: i32 = TASK_COUNT;
  private task: Task = Task.trade;
  private boundFactor: f64 = 1;
  private cheapens: bool = true;
  private price: f64 = 0;
  private size: f64 = 0;
  private mark: usize = 0;

  /** `first` must be a valid plan, except that it may exceed the budget. */
  constructor(
    first: Selection,
    private readonly budget: f64,
    private readonly options: Options,
  ) {
    super();
    const field = first.field;
    const board = new Board(field, options.random, TILE_SHARE * options.tileSize);
    this.best = first;
    this.current = first.copy();
    this.board = board;
    this.bound = new MissedBound(new Board(field, options.random, TILE_SHARE * options.tileSize), budget);
    this.epochs = new Epochs(options.effort);
    this.leastCost = board.base.cost;
    this.mark = markArena();
    this.begin();
  }

  /** A copy of the field without weights, in which either all targets or no targets must be covered. */
  private plainField(needsAll: bool): Field {
    const field = this.board.field.fork();
    field.weights = null;
    if (!needsAll) field.demand = zeros<f64>(field.targetCount);
    return field;
  }

  /** Tries three starting plans, each fitted to the budget: the earlier plan, the forced sensors alone, a full plan. */
  private begin(): void {
    const options = this.options;
    const hasStart = options.earlierRole != null;
    this.consider(this.best, hasStart ? 2 : SPENDING_ROUNDS);
    if (this.best.missed == 0 && this.best.cost <= this.budget) return;
    const fresh = options.withEarlier(null);
    const hasPlan = this.best.cost <= this.budget;
    // With a plan within the budget, the search tries to cover every target. Without one, it covers none and seeks
    // cheaper routes for the forced sensors. Even `fast` does that, as there would otherwise be no answer.
    fresh.effort = hasPlan ? min(1, options.effort) : max(ROUTING_EFFORT, options.effort);
    fresh.affordable = options.affordable / 2;
    if (hasStart && hasPlan) this.consider(this.board.base, SPENDING_ROUNDS);
    const plain = this.plainField(hasPlan);
    let first = buildPlan(plain, fresh);
    if (first) this.consider(first, 1);
    else if (!hasPlan) first = this.best.movedTo(plain);
    const isWanted = !hasPlan || (first != null && !hasStart && this.budget >= NEARLY_ENOUGH * first.cost);
    if (first && isWanted && fresh.effort > 0 && !this.isSolved) this.search = new Search(first, fresh);
    else this.beginTrading();
  }

  /** Fits a copy of `roles` to the budget and makes it the current plan. Also updates `best`. */
  private consider(roles: Selection, rounds: i32): void {
    const mark = markArena();
    const plan = roles.movedTo(this.board.field);
    if (complete(plan, null)) {
      plan.recount();
      trim(plan, this.budget);
      if (plan.cost <= this.budget) spend(plan, this.budget, rounds);
      this.current.copyFrom(plan);
      const best = this.best;
      const fits = plan.cost <= this.budget;
      if (fits && best.cost <= this.budget ? !isBetter(best, plan) : plan.cost < best.cost) best.copyFrom(plan);
    }
    rewindArena(mark);
    if (CHECKED) this.best.audit();
  }

  /**
   * Continues trading from a plan built from the relaxation, to escape a local optimum. The new plan is dropped if it
   * is much worse than the current plan.
   */
  private restartFrom(roles: Selection): void {
    const before = this.current.copy();
    this.consider(roles, 2);
    const covered = this.board.base.missed - before.missed;
    if (this.current.missed - before.missed > RESTART_LOSS * covered) this.current.copyFrom(before);
  }

  private beginTrading(): void {
    const best = this.best;
    const field = best.field;
    const awakeCount = best.listAwake().size - field.sinks.size;
    const gained = this.board.base.missed - best.missed;
    let meanCost: f64 = 0;
    for (let node = 0; node < field.nodeCount; node++)
      if (field.kind[node] == FREE) meanCost += field.cost(node) / field.nodeCount;
    const meanWeight = this.board.base.missed / max(1, field.targetCount);
    this.price = (FIRST_PRICE * (best.freeCost + meanCost + TINY)) / (gained + meanWeight);
    this.size = max(LEAST_SIZE, searchSizeOf(field, awakeCount) / min(1, sizeFactorOf(field)));
    this.current.copyFrom(best);
    this.bound.prepare(best);
    this.search = null;
    rewindArena(this.mark);
  }

  private get isSolved(): bool {
    return this.best.cost <= this.budget && this.best.missed <= this.bound.value;
  }

  private taskAt(position: i32): Task {
    const task = load<i32>(TASKS + 4 * position);
    return task == Task.cheapen && !this.cheapens ? Task.trade : task;
  }

  private workAt(position: i32): f64 {
    const task = this.taskAt(position);
    return task == Task.bound
      ? this.boundFactor * this.bound.work * (position == TASK_COUNT - 1 ? LAST_BOUND_FACTOR : 1)
      : (task == Task.cheapen ? CHEAPEN_WORK : TRADE_WORK) * this.size;
  }

  private workFrom(position: i32): f64 {
    let work: f64 = 0;
    for (; position < TASK_COUNT; position++) work += this.workAt(position);
    return work;
  }

  /** If time is short, improving the plan takes priority over raising the bound. */
  private beginEpoch(affordable: f64): void {
    this.position = 0;
    this.cheapens = true;
    // `workFrom` reads the factor, so the epoch is first measured with the bound at its full work.
    this.boundFactor = 1;
    this.boundFactor = min(1, affordable / this.workFrom(0));
    this.epochs.begin(affordable, this.workFrom(0));
  }

  advance(work: f64, affordable: f64, progress: f64): bool {
    const search = this.search;
    const epochs = this.epochs;
    if (search) {
      const hasPlan = this.best.cost <= this.budget;
      if (!hasPlan) this.leastCost = search.lowerBound;
      const isOpen = search.state.plan.cost > this.budget && this.leastCost <= this.budget;
      const hasWave = isOpen && search.advance(work, hasPlan ? affordable / 2 : affordable, progress);
      this.wave = hasWave ? search.wave : null;
      if (hasWave) return true;
      this.consider(search.state.plan, 1);
      this.beginTrading();
    }
    if (this.best.cost > this.budget) return false;
    for (let idle = 0; idle < IDLE_EPOCHS * TASK_COUNT && !this.isSolved; idle++, rewindArena(this.mark)) {
      if (this.position == TASK_COUNT) this.beginEpoch(affordable);
      if (!(epochs.effort > 0)) break;
      const task = (this.task = this.taskAt(this.position));
      const whole = this.workAt(this.position++) * epochs.effort;
      const later = this.workFrom(this.position);
      const allowed = (whole * epochs.allowedEffort(whole, later, affordable)) / epochs.effort;
      if (
        this.position < TASK_COUNT - 1 &&
        allowed < min(whole / epochs.effort, LEAST_PAIR_WORK * this.board.field.seenBy.count)
      )
        continue;
      const wave: Wave =
        task == Task.bound ? changetype<Wave>(this.bound.begin(this.best, this.price)) : this.searchWave(task);
      if (!epochs.fit(wave, whole, later, affordable)) continue;
      if (this.position < TASK_COUNT) wave.isLastOfSeries = false;
      this.wave = wave;
      return true;
    }
    return false;
  }

  private searchWave(task: Task): Wave {
    const plan = this.current;
    if (task == Task.tradeWithin) plan.copyFrom(this.best);
    // A small plan gets enough work to be rebuilt from little, which is its only way to grow in another direction. So
    // trim it to a random fraction of the budget. The fourth power makes that fraction small: under 7% half the time.
    if (task == Task.trade && this.size == LEAST_SIZE) trim(plan, this.budget * this.options.random.fraction() ** 4);
    this.board.cutIntoTiles(plan, null);
    const wave = new SearchWave(this.board, plan, task, true);
    wave.makeAwakeDue();
    if (task != Task.cheapen && (!plan.field.radio || wave.totalClaim == 0)) wave.makeShortDue(SHORT_CLAIM);
    wave.price = this.price;
    wave.funds = this.budget - plan.cost;
    return wave;
  }

  endWave(): void {
    const search = this.search;
    if (search) {
      search.endWave();
      // Time may run out before the next `advance`, so record progress toward a plan within the budget at once.
      if (this.best.cost > this.budget && search.state.plan.cost < this.best.cost) this.consider(search.state.plan, 1);
      return;
    }
    const task = this.task;
    if (task == Task.bound) {
      const wave = changetype<BoundWave>(this.wave);
      this.bound.end(wave);
      if (isOn(SearchStep.restart)) this.restartFrom(Selection.withRoles(this.board.field, wave.suggestedRole));
    } else {
      const cost = this.current.cost;
      if (task == Task.cheapen) this.cheapens = cost - this.wave!.next.cost > WORTHWHILE_SAVING * cost;
      this.consider(this.wave!.next, 1);
      if (task == Task.trade) this.price += changetype<SearchWave>(this.wave).priceRise;
    }
    rewindArena(this.mark);
  }

  get plan(): Selection | null {
    return this.best;
  }

  get lowerBound(): f64 {
    return this.bound.value;
  }
}
