import { blank, Floats, zeros } from "../../base/arrays";
import { Random } from "../../base/random";
import { Selection } from "../../coverage/selection";
import { Field } from "../../field/field";
import { Request } from "../../field/request";
import {
  IDLE_PRICE,
  LIFETIME_BOUND_SHARE,
  SCHEDULE_WORK,
  SCHEDULE_WORK_EACH,
  SETTLING_SHARE,
  SMALL_FIELD,
  STALE_SHIFT,
} from "../../parameters";
import { BoundWave } from "../../waves/bound-wave";
import { Input, Setting } from "../../wire";
import { Question } from "../question";
import { Options, Solver } from "../solver";
import { Batteries } from "./batteries";
import { Packing } from "./packing";
import { ShiftFinder } from "./shift-finder";
import { Slots } from "./slots";
import { UpperBound } from "./upper-bound";

/** A lifetime within this relative distance of its upper bound counts as optimal. */
const OPTIMALITY_GAP: f64 = 1e-6;
/** The fraction of the lifetime that may be given up to get a schedule with fewer shifts. */
const THINNING_LOSS: f64 = 5e-4;
/**
 * Thinning first tries to drop the fraction `FIRST_THINNING` of the shifts, and a third as many after each failure. It
 * stops when that comes to less than `LAST_THINNING` shifts. A wider range tries longer for fewer shifts.
 */
const FIRST_THINNING: f64 = 0.25;
const LAST_THINNING: f64 = 0.3;
/**
 * The idle price of an unused battery, relative to that of a fully used one. A higher value favours shifts with few
 * sensors over shifts with fresh batteries.
 */
const UNUSED_LOAD: f64 = 0.01;
/**
 * The fraction of a time limit reserved for fitting shifts to slots. More finds more whole slots, but leaves a shorter
 * schedule to start from.
 */
const SLOTS_SHARE: f64 = 0.2;
/**
 * The upper bound starts after this many rounds. Each of its waves gets `BOUND_WAVE_SHARE` of the work so far, up to
 * `MAX_BOUND_WORK`.
 */
const ROUNDS_BEFORE_BOUND = 20;
const BOUND_WAVE_SHARE: f64 = 0.04;
const MAX_BOUND_WORK: f64 = 3e7;
/** The scheduler gives up if it has found no shift after this many attempts. */
const FIRST_TRIES = 100;
/** How fast the smoothed prices follow the current prices. A higher rate lags less, but is noisier. */
const SMOOTHING_RATE: f64 = 0.05;
/**
 * The work for the packing's sweeps, as a fraction of the work of finding a shift. More gives better prices, but finds
 * fewer shifts.
 */
const PACKING_SHARE: f64 = 0.7;
/**
 * The bound treats a price as 0 if it is below a random fraction of the typical price, up to this fraction. A higher
 * value is faster, but may give a weaker bound.
 */
const NOISE_PRICE: f64 = 0.1;

/**
 * Finds the longest schedule by column generation. The packing puts a price on each battery, and the cheapest plan at
 * those prices becomes the next shift. A final *settling* phase lets the durations converge, and *thins* the schedule
 * by dropping the shortest shifts where other shifts can make up for them.
 */
@final
export class Scheduler extends Solver {
  /** The best valid schedule so far. */
  readonly best: Packing;
  private readonly batteries: Batteries;
  private readonly finder: ShiftFinder;
  private readonly bound: UpperBound;
  private readonly field: Field;
  private readonly random: Random;
  private readonly slot: f64;
  /** A valid plan for the whole field, ignoring the batteries' charges. */
  private readonly sample: Selection;
  /** Whether some plan drains no battery, so that the lifetime is infinite. */
  private isEndless: bool = false;
  private slots: Slots | null = null;

  private readonly packing: Packing;
  private readonly trial: Packing;
  /** An exponential moving average of the prices over recent rounds. */
  private readonly smoothedPrices: Floats;
  private readonly prices: Floats;
  private readonly length: f64;
  private boundWork: f64 = 0;
  private boundTurns: i32 = 0;
  private rounds: i32 = 0;
  private longest: f64 = 0;
  private settlingRounds: i32 = 0;
  private stalledRounds: i32 = 0;
  private isThinning: bool = false;
  private isSettled: bool = false;
  /** The fraction of the shifts that the next thinning step drops. */
  private thinningShare: f64 = FIRST_THINNING;
  private mark: usize = 0;

  /** Targets that the `first` plan leaves uncovered are not required of any shift. */
  constructor(
    private readonly question: Question,
    private readonly first: Selection,
    request: Request,
    private readonly options: Options,
  ) {
    super();
    const field = question.whole;
    const count = field.nodeCount;
    const sample = question.extend(first, null);
    for (let target = 0; target < field.targetCount; target++) {
      if (first.left[target] > 0) question.field.demand[target] = 0;
      if (sample.left[target] > 0) field.demand[target] = 0;
    }
    const batteries = new Batteries(question, request.column(Input.charge));
    this.field = field;
    this.random = options.random;
    this.slot = request.setting(Setting.slot);
    this.sample = sample;
    this.batteries = batteries;
    this.finder = new ShiftFinder(question, first, options);
    this.bound = new UpperBound(field, batteries);
    this.best = new Packing(count);
    this.packing = new Packing(count);
    this.trial = new Packing(count);
    this.smoothedPrices = zeros<f64>(count);
    this.prices = blank<f64>(count);
    this.length = options.effort * (SCHEDULE_WORK + SCHEDULE_WORK_EACH * count);
    this.begin();
  }

  private begin(): void {
    let steepest: f64 = 0;
    for (let node = 0; node < this.field.nodeCount; node++)
      if (this.batteries.sensing[node] < Infinity) steepest = max(steepest, this.batteries.sensing[node]);
    for (let b = 0; b < this.prices.length; b++) this.prices[b] = steepest > 0 ? 1 / steepest : 1;
    if (this.addShift(this.packing, -1)) {
      this.packing.lengthen(0, this.packing.roomOf(0), 0);
      this.keepIfBest();
    }
    this.bound.tryPlaces();
  }

  get plan(): Selection | null {
    return this.first;
  }

  /** Infinite if some plan drains no battery. */
  get lifetime(): f64 {
    return this.isEndless ? Infinity : this.best.lifetime;
  }

  get upperBound(): f64 {
    return this.slot > 0 ? floor(this.bound.value / this.slot + 1e-9) * this.slot : this.bound.value;
  }

  private get spent(): f64 {
    return this.finder.work + this.packing.work + this.best.work + this.boundWork;
  }

  advance(work: f64, _affordable: f64, progress: f64): bool {
    if (this.isEndless || this.upperBound == 0) return false;
    // If there is no shift yet, the batteries may be too empty for any, which the upper bound can prove.
    if (this.packing.count + this.boundTurns == 0 && !this.isSettled && this.beginBound(this.prices, MAX_BOUND_WORK))
      return true;
    progress = max(progress / (this.slot > 0 ? 1 - SLOTS_SHARE : 1), this.spent / this.length);
    if (this.isSettled || !(progress < 1)) return this.slot > 0 && this.fitSlots();
    for (const pause = this.spent + work; this.spent < pause && !this.isSettled;) {
      if (this.packing.count == 0) {
        this.isSettled = this.rounds++ > FIRST_TRIES;
        for (let b = 0; b < this.prices.length; b++) this.prices[b] *= 0.5 + this.random.fraction();
        this.addShift(this.packing, -1);
      } else if (
        this.settlingRounds > 0 ||
        progress > 1 - SETTLING_SHARE ||
        this.longest >= this.bound.value * (1 - OPTIMALITY_GAP)
      ) {
        this.isSettled = this.settle();
      } else if (this.rounds > ROUNDS_BEFORE_BOUND && this.boundWork < LIFETIME_BOUND_SHARE * progress * this.spent) {
        if (this.beginBound(this.smoothedPrices, min(MAX_BOUND_WORK, BOUND_WAVE_SHARE * this.spent))) break;
      } else {
        this.generate();
      }
    }
    return true;
  }

  /** Searches for a cheap plan at `prices` and adds it as a shift. Starts from shift `from`, or from scratch if -1. */
  private addShift(packing: Packing, from: i32): bool {
    // Reserve space first: storage allocated after the mark would be lost when the arena is rewound.
    packing.reserveShift(this.field.nodeCount);
    const mark = markArena();
    this.batteries.setCosts(this.prices);
    const plan = this.finder.find(from >= 0 ? this.batteries.planOf(packing, from) : null);
    const steepest = plan ? this.batteries.addShift(plan, packing) : Infinity;
    rewindArena(mark);
    if (steepest == 0) this.isEndless = true;
    return steepest > 0 && steepest < Infinity;
  }

  private cheapestShift(prices: Floats, tries: i32): i32 {
    const packing = this.packing;
    let cheapest = -1;
    let least: f64 = Infinity;
    for (let i = 0; i < min(tries, packing.count); i++) {
      const shift = tries < packing.count ? this.random.below(packing.count) : i;
      const cost = packing.costOf(shift, prices);
      if (cost < least) cheapest = shift;
      least = min(least, cost);
    }
    return cheapest;
  }

  private generate(): void {
    const packing = this.packing;
    const idle = IDLE_PRICE * packing.typicalPrice * this.random.fraction();
    for (let b = 0; b < this.prices.length; b++) {
      const load = packing.load[b];
      this.prices[b] = packing.price[b] + idle * (UNUSED_LOAD + load * load * load);
      this.smoothedPrices[b] += SMOOTHING_RATE * (packing.price[b] - this.smoothedPrices[b]);
    }
    const began = this.finder.work;
    this.addShift(packing, this.random.below(4) == 0 ? -1 : this.cheapestShift(this.prices, 8));
    const end = packing.work + PACKING_SHARE * (this.finder.work - began);
    for (let sweeps = 0; sweeps < 2 || (packing.work < end && sweeps < 100); sweeps++) packing.sweep(1);
    packing.dropUnused(STALE_SHIFT);
    if (++this.rounds % 16 == 0) this.keepIfBest();
  }

  /** Starts a wave for the upper bound. Returns false if the wave would have nothing to do. */
  private beginBound(prices: Floats, work: f64): bool {
    this.mark = markArena();
    // Small prices are mostly noise. Setting them to 0 is safe, because the bound holds for any prices.
    const least =
      prices == this.smoothedPrices ? NOISE_PRICE * this.packing.typicalPrice * this.random.fraction() ** 3 : 0;
    for (let b = 0; b < prices.length; b++) this.prices[b] = prices[b] > least ? prices[b] : 0;
    const withRoutes = this.boundTurns++ % 3 == 0 && this.field.radio != null && this.field.nodeCount < SMALL_FIELD;
    const shift = this.cheapestShift(this.prices, i32.MAX_VALUE);
    const known = shift >= 0 ? this.batteries.planOf(this.packing, shift) : this.sample;
    const asked = this.question.isWhole || this.boundTurns & 1 ? this.question.field : this.field;
    this.batteries.setCosts(this.prices);
    const wave = this.bound.beginWave(asked, this.prices, known.role, withRoutes, this.options);
    wave.work = work;
    this.wave = wave;
    if (wave.totalClaim == 0) this.endWave();
    return this.wave != null;
  }

  endWave(): void {
    this.bound.endWave(changetype<BoundWave>(this.wave));
    this.boundWork += this.wave!.spent + 100.0 * this.field.nodeCount;
    this.wave = null;
    rewindArena(this.mark);
  }

  /** Makes a feasible copy of the packing, and keeps the copy if it is the best so far. Returns the copy's lifetime. */
  private keepIfBest(): f64 {
    const trial = this.trial;
    trial.copyFrom(this.packing);
    const lifetime = trial.makeValid();
    this.packing.work += 8.0 * trial.tag.size;
    this.longest = max(this.longest, lifetime);
    const tolerance = this.longest >= this.bound.value * (1 - OPTIMALITY_GAP) ? OPTIMALITY_GAP : THINNING_LOSS;
    const isThinner =
      trial.count < this.best.count &&
      lifetime >=
        max(this.longest * (1 - tolerance), tolerance == OPTIMALITY_GAP ? this.bound.value * (1 - OPTIMALITY_GAP) : 0);
    if (
      isThinner ||
      (lifetime == this.longest &&
        (trial.count <= this.best.count || lifetime > this.best.lifetime * (1 + tolerance / 2)))
    )
      this.best.copyFrom(trial);
    return lifetime;
  }

  /**
   * One round of settling. Once the lifetime stops improving, drops the shortest shifts. Returns true when dropping any
   * more would lose too much lifetime.
   */
  private settle(): bool {
    const packing = this.packing;
    for (let sweep = 0; sweep < 20; sweep++) packing.sweep(min(6, 1 + 0.5 * this.settlingRounds));
    const longest = this.longest;
    const lifetime = this.keepIfBest();
    if (lifetime > longest * (1 + 0.1 * OPTIMALITY_GAP)) this.stalledRounds = 0;
    this.settlingRounds++;
    const hasRecovered = this.isThinning && this.best.count <= packing.count;
    if (++this.stalledRounds < 15 && !hasRecovered) return false;
    if (this.isThinning && !hasRecovered) this.thinningShare /= 3;
    if (this.isThinning && !hasRecovered && this.thinningShare * this.best.count < LAST_THINNING) return true;
    this.isThinning = true;
    this.stalledRounds = 0;
    packing.copyFrom(this.best);
    for (let gone = max(1, i32(this.thinningShare * packing.count)); gone > 0; gone--) {
      let shortest = -1;
      for (let shift = 0; shift < packing.count; shift++)
        if (
          packing.duration.items[shift] > 0 &&
          (shortest < 0 || packing.duration.items[shift] < packing.duration.items[shortest])
        )
          shortest = shift;
      if (shortest >= 0) packing.lengthen(shortest, -packing.duration.items[shortest], 0);
    }
    packing.dropUnused(-1);
    return packing.count == 0;
  }

  private cutToSlots(): Slots {
    if (this.packing.count > 0) this.keepIfBest();
    return new Slots(this.best, this.slot);
  }

  /** Tries to add one more shift of whole slots. Returns false when further attempts are not worthwhile. */
  private fitSlots(): bool {
    if (!this.slots) this.slots = this.cutToSlots();
    const slots = this.slots!;
    this.isSettled = true;
    if (slots.isOver(this.upperBound)) return false;
    slots.writePrices(this.prices, this.batteries, this.random);
    slots.endTurn(this.addShift(this.best, -1));
    return true;
  }

  finish(): void {
    if (this.slot > 0 && !this.slots) this.slots = this.cutToSlots();
    else if (this.slot == 0 && this.packing.count > 0) this.keepIfBest();
    this.best.dropUnused(-1);
  }

  /** Returns a shift's plan. For index -1, returns a valid plan that ignores the batteries' charges. */
  shift(index: i32): Selection {
    const plan = index < 0 ? this.sample.copy() : this.batteries.planOf(this.best, index);
    this.question.conclude(plan);
    return plan;
  }
}
