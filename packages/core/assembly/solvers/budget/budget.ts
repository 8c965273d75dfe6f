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
import { SearchStep } from "../../wire";
import { buildPlan, isBetter } from "../fast";
import { Search } from "../search/search";
import { Options, Solver } from "../solver";
import { MissedBound } from "./missed-bound";

/** With a budget of this share of a greedy full plan or more, the cheapest full plan is sought first. Less wastes that search. */
const NEARLY_ENOUGH: f64 = 0.75;
/** The least effort of the search for routes of the forced sensors that keep the budget. It ends once it has them. */
const ROUTING_EFFORT: f64 = 4;
/** A plan from the relaxation may cover this share less than the current plan, as the trades have not improved it yet. */
const RESTART_LOSS: f64 = 0.03;
/** Rounds of the greedy choice from nothing. More follows the routes more closely, and takes longer. */
const SPENDING_ROUNDS = 6;
/** The awake lie in only a part of the field, so tiles are this much smaller, to keep as many threads busy. */
const TILE_SHARE: f64 = 0.5;
/** The first price, as a multiple of what the plan pays for its weight. */
const FIRST_PRICE: f64 = 1.3;
/** What effort 1 buys in a wave, for each awake sensor. More gives a better plan, later. */
const TRADE_WORK: f64 = 16_000;
const CHEAPEN_WORK: f64 = 8000;
/** A field with fewer awake sensors gets the work of this many, as one window must find a better choice of targets. */
const LEAST_SIZE: f64 = 400;
/** Without routes, a window is asked for at short targets too, each with this claim. More looks further from the awake. */
const SHORT_CLAIM: f64 = 0.1;

/** An epoch's waves, by their tasks. */
// prettier-ignore
const TASKS = memory.data<i32>([
  Task.trade, Task.cheapen, Task.trade, Task.cheapen, Task.trade, Task.bound, Task.cheapen, Task.trade,
  Task.bound, Task.cheapen, Task.bound, Task.tradeWithin, Task.bound,
]);
const TASK_COUNT = 13;
/** The earlier bounds mostly find the price, so the last gets this many times their work. */
const LAST_BOUND_FACTOR: f64 = 2.5;
/** A wave that is cut short is left out unless it has this much work for each sensing pair, or is one of the last two. Less spends more on setting up. */
const LEAST_PAIR_WORK: f64 = 50;
/** Once covering the same targets anew saves less than this share of the cost, those waves trade instead. */
const WORTHWHILE_SAVING: f64 = 0.002;

/**
 * The most weight within a budget, as a short loop around the search. Waves take turns to trade targets at a price,
 * and to cover the chosen ones for less. After each, a greedy choice spends what is left or gives up what is too much.
 */
@final
export class Budget extends Solver {
  /** While no plan keeps the budget: a lower bound on what the forced sensors and their routes cost. */
  leastCost: f64 = 0;
  /** The plain question, while it is asked first. */
  private search: Search | null = null;
  private readonly best: Selection;
  /** The plan that the waves work on, which may be a little worse than the best. */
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

  /** The first plan is valid but for the budget. */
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

  /** The field with every target needed, or none. */
  private plainField(needsAll: bool): Field {
    const field = this.board.field.fork();
    field.weights = null;
    if (!needsAll) field.demand = zeros<f64>(field.targetCount);
    return field;
  }

  /** Tries the earlier plan, the forced sensors alone, and a full plan, each brought to the budget. */
  private begin(): void {
    const options = this.options;
    const hasStart = options.earlierRole != null;
    this.consider(this.best, hasStart ? 2 : SPENDING_ROUNDS);
    if (this.best.missed == 0 && this.best.cost <= this.budget) return;
    const fresh = options.withEarlier(null);
    const needsAll = this.best.cost <= this.budget;
    // Without cheaper routes for the forced sensors there is no plan at all, so every algorithm searches for them.
    fresh.effort = needsAll ? min(1, options.effort) : max(ROUTING_EFFORT, options.effort);
    fresh.affordable = options.affordable / 2;
    if (hasStart && needsAll) this.consider(this.board.base, SPENDING_ROUNDS);
    const plain = this.plainField(needsAll);
    let full = buildPlan(plain, fresh);
    if (full) this.consider(full, 1);
    else if (!needsAll) full = this.best.movedTo(plain);
    const isWanted = !needsAll || (full != null && !hasStart && this.budget >= NEARLY_ENOUGH * full.cost);
    if (full && isWanted && fresh.effort > 0 && !this.isSolved) this.search = new Search(full, fresh);
    else this.beginTrading();
  }

  /** Brings a copy of some roles to the budget, and makes it the current plan. */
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
   * The trades go on from a plan that is built from the relaxation, which takes them out of their local optimum.
   * That plan is dropped if it is much worse than the current one.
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

  /** Where time is short, the plan comes before its proof. */
  private beginEpoch(affordable: f64): void {
    this.position = 0;
    this.cheapens = true;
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
    // A small plan has work enough to start anew, which is the only way for it to grow in another direction.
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
      // The time may run out before the next call, so a first plan within the budget is kept at once.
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
