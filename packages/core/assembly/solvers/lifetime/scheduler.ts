import { Selection } from "../../coverage/selection";
import { Request } from "../../field/request";
import { Input, Setting } from "../../wire";
import { Driver } from "../driver/driver";
import { Question } from "../question";
import { Options, Solver } from "../solver";
import { Batteries } from "./batteries";
import { Packing } from "./packing";
import { Rotation } from "./rotation";
import { ShiftFinder } from "./shift-finder";
import { Slots } from "./slots";
import { LifetimeBoundStep, SettlingStep, ShiftStep } from "./steps";
import { UpperBound } from "./upper-bound";

/** The work for a schedule at effort 1: a constant, plus an amount per sensor. */
const SCHEDULE_WORK: f64 = 300_000_000;
const SCHEDULE_WORK_EACH: f64 = 100_000;
/** The fractions of the work that go to the upper bound, and to letting the durations converge at the end. */
const BOUND_SHARE: f64 = 0.2;
const SETTLING_SHARE: f64 = 0.12;
/** The turns of the upper bound in an epoch. Each tries other prices, but more turns leave less work for each. */
const BOUND_TURNS = 16;
/**
 * The fraction of a time limit reserved for fitting shifts to slots. More finds more whole slots, but leaves a shorter
 * schedule to start from.
 */
const SLOTS_SHARE: f64 = 0.2;
/** The scheduler gives up if it has found no shift after this many attempts. */
const FIRST_TRIES = 100;

/**
 * Finds the longest schedule by column generation. The packing puts a price on each battery, and the cheapest plan at
 * those prices becomes the next shift. If the shifts must last whole slots, they are fitted to those at the end.
 */
@final
export class Scheduler extends Solver {
  private readonly rotation: Rotation;
  private readonly boundStep: LifetimeBoundStep;
  private readonly settlingStep: SettlingStep;
  private readonly driver: Driver;
  private readonly slot: f64;
  /** A valid plan for the whole field, ignoring the batteries' charges. */
  private readonly sample: Selection;
  private slots: Slots | null = null;
  private failedTries: i32 = 0;
  private mark: usize = 0;

  /** Targets that the `first` plan leaves uncovered are not required of any shift. */
  constructor(
    private readonly question: Question,
    private readonly first: Selection,
    request: Request,
    options: Options,
  ) {
    super();
    const field = question.whole;
    const sample = question.extend(first, null);
    for (let target = 0; target < field.targetCount; target++) {
      if (first.left[target] > 0) question.field.demand[target] = 0;
      if (sample.left[target] > 0) field.demand[target] = 0;
    }
    const batteries = new Batteries(question, request.column(Input.charge));
    const finder = new ShiftFinder(question, first, options);
    const rotation = new Rotation(batteries, finder, new UpperBound(field, batteries), options.random, field.nodeCount);
    const work = SCHEDULE_WORK + SCHEDULE_WORK_EACH * field.nodeCount;
    this.rotation = rotation;
    this.boundStep = new LifetimeBoundStep(rotation, question, sample, options, (BOUND_SHARE * work) / BOUND_TURNS);
    this.settlingStep = new SettlingStep(rotation, SETTLING_SHARE * work);
    this.driver = new Driver(options.effort, 0);
    this.slot = request.setting(Setting.slot);
    this.sample = sample;
    this.fillTable(new ShiftStep(rotation, ((1 - BOUND_SHARE - SETTLING_SHARE) * work) / BOUND_TURNS));
    this.begin();
  }

  private fillTable(shiftStep: ShiftStep): void {
    for (let turn = 0; turn < BOUND_TURNS; turn++) this.driver.add(shiftStep).add(this.boundStep);
    this.driver.add(this.settlingStep);
  }

  private begin(): void {
    const rotation = this.rotation;
    const sensing = rotation.batteries.sensing;
    let steepest: f64 = 0;
    for (let b = 0; b < rotation.prices.length; b++) if (sensing[b] < Infinity) steepest = max(steepest, sensing[b]);
    for (let b = 0; b < rotation.prices.length; b++) rotation.prices[b] = steepest > 0 ? 1 / steepest : 1;
    if (rotation.addShift(rotation.packing, -1)) {
      rotation.packing.lengthen(0, rotation.packing.roomOf(0), 0);
      rotation.keepIfBest();
    }
    rotation.bound.tryPlaces();
  }

  get plan(): Selection | null {
    return this.first;
  }

  /** The best valid schedule so far. */
  get best(): Packing {
    return this.rotation.best;
  }

  /** Infinite if some plan drains no battery. */
  get lifetime(): f64 {
    return this.rotation.isEndless ? Infinity : this.best.lifetime;
  }

  get upperBound(): f64 {
    const bound = this.rotation.bound.value;
    return this.slot > 0 ? floor(bound / this.slot + 1e-9) * this.slot : bound;
  }

  advance(work: f64, affordable: f64, progress: f64): bool {
    const rotation = this.rotation;
    const driver = this.driver;
    if (rotation.isEndless || this.upperBound == 0) return false;
    if (this.slot > 0) progress /= 1 - SLOTS_SHARE;
    if (!this.slots && !this.settlingStep.isOver && progress < 1) {
      if (rotation.packing.count == 0 && this.seekFirstShift()) return true;
      // Most of this work is not done in waves, which alone the caller times. So the speed is measured here.
      if (progress > 0 && driver.spent > 0) affordable = (driver.spent * (1 - progress)) / progress;
      const isWorking = rotation.packing.count > 0 && driver.advance(work, affordable);
      this.wave = isWorking ? driver.wave : null;
      if (isWorking) return true;
    }
    return this.slot > 0 && this.fitSlots();
  }

  /**
   * Tries for a shift at random prices, and returns false once it has given up. The batteries may be too empty for any
   * shift, so the first try is a wave of the upper bound, which can prove that.
   */
  private seekFirstShift(): bool {
    const rotation = this.rotation;
    if (this.failedTries++ == 0) {
      this.mark = markArena();
      const wave = this.boundStep.waveAtPrices();
      wave.work = BOUND_SHARE * SCHEDULE_WORK;
      this.wave = wave;
      if (wave.totalClaim == 0) this.endWave();
    } else if (this.failedTries <= FIRST_TRIES) {
      for (let b = 0; b < rotation.prices.length; b++) rotation.prices[b] *= 0.5 + rotation.random.fraction();
      rotation.addShift(rotation.packing, -1);
    }
    return this.failedTries <= FIRST_TRIES;
  }

  endWave(): void {
    if (this.driver.wave) return this.driver.endWave();
    this.boundStep.end(this.wave, true);
    this.wave = null;
    rewindArena(this.mark);
  }

  private cutToSlots(): Slots {
    if (this.rotation.packing.count > 0) this.rotation.keepIfBest();
    return new Slots(this.best, this.slot);
  }

  /** Tries to add one more shift of whole slots. Returns false when further attempts are not worthwhile. */
  private fitSlots(): bool {
    const rotation = this.rotation;
    if (!this.slots) this.slots = this.cutToSlots();
    const slots = this.slots!;
    if (slots.isOver(this.upperBound)) return false;
    slots.writePrices(rotation.prices, rotation.batteries, rotation.random);
    slots.endTurn(rotation.addShift(this.best, -1));
    return true;
  }

  finish(): void {
    if (this.slot > 0 && !this.slots) this.slots = this.cutToSlots();
    else if (this.slot == 0 && this.rotation.packing.count > 0) this.rotation.keepIfBest();
    this.best.dropUnused(-1);
  }

  /** Returns a shift's plan. For index -1, returns a valid plan that ignores the batteries' charges. */
  shift(index: i32): Selection {
    const plan = index < 0 ? this.sample.copy() : this.rotation.batteries.planOf(this.best, index);
    this.question.conclude(plan);
    return plan;
  }
}
