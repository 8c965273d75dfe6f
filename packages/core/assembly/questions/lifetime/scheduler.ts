import { blank, Floats, zeros } from "../../base/arrays";
import { Random } from "../../base/random";
import { Field, SINK } from "../../field/field";
import {
  IDLE_PRICE,
  LIFETIME_BOUND_SHARE,
  SCHEDULE_WORK,
  SCHEDULE_WORK_EACH,
  SETTLING_SHARE,
  SMALL_FIELD,
} from "../../parameters";
import { Selection } from "../../plan/selection";
import { Question } from "../question";
import { Batteries, EMPTY } from "./batteries";
import { Packing } from "./packing";
import { ShiftFinder } from "./shift-finder";
import { UpperBound } from "./upper-bound";

/** A lifetime this near to its bound is optimal. */
const CLOSE: f64 = 1e-6;
/** What fewer shifts may cost, as a share of the lifetime. */
const THINNING_LOSS: f64 = 5e-4;

/**
 * The longest schedule, by column generation: the packing prices the batteries, and the cheapest plan at those prices
 * is the next shift. At the end the durations settle, and the shortest shifts are dropped where others can make up for them.
 */
@final
export class Scheduler {
  /** The best valid schedule so far. */
  readonly best: Packing;
  readonly batteries: Batteries;
  readonly finder: ShiftFinder;
  readonly bound: UpperBound;
  /** Whether some plan drains nothing. */
  isEndless: bool = false;

  private readonly packing: Packing;
  private readonly trial: Packing;
  /** The prices, averaged over the last rounds. */
  private readonly steady: Floats;
  private readonly prices: Floats;
  private readonly length: f64;
  private boundWork: f64 = 0;
  private boundTurns: i32 = 0;
  private rounds: i32 = 0;
  private longest: f64 = 0;
  private settlingRounds: i32 = 0;
  private stillRounds: i32 = 0;
  private isThinning: bool = false;
  /** The share of the shifts that is dropped at a time. */
  private thinned: f64 = 0.25;

  constructor(
    private readonly field: Field,
    question: Question | null,
    effort: f64,
    private readonly slot: f64,
    private readonly random: Random,
  ) {
    const batteries = new Batteries(field);
    const count = batteries.charge.length;
    this.batteries = batteries;
    this.finder = new ShiftFinder(field, question, random);
    this.bound = new UpperBound(field, batteries);
    this.best = new Packing(count);
    this.packing = new Packing(count);
    this.trial = new Packing(count);
    this.steady = zeros<f64>(count);
    this.prices = blank<f64>(count);
    this.length = effort * (SCHEDULE_WORK + SCHEDULE_WORK_EACH * field.nodeCount);
    this.begin(question);
  }

  private begin(question: Question | null): void {
    let steepest: f64 = 0;
    for (let node = 0; node < this.field.nodeCount; node++)
      if (this.batteries.sensing[node] < Infinity) steepest = max(steepest, this.batteries.sensing[node]);
    for (let b = 0; b < this.prices.length; b++) this.prices[b] = steepest > 0 ? 1 / steepest : 1;
    if (this.addShift(this.packing, -1)) {
      this.packing.lengthen(0, this.packing.roomOf(0), 0);
      this.keepIfBest();
    }
    for (let target = 0; question && target < this.field.targetCount; target++)
      if (!this.finder.marks[target]) this.field.demand[target] = 0;
    this.bound.tryPlaces();
    if (this.packing.count == 0 && !this.isEndless) this.raiseBound(this.prices, 1e7);
  }

  get upperBound(): f64 {
    const value = this.slot > 0 ? floor(this.bound.value / this.slot + 1e-9) * this.slot : this.bound.value;
    return max(value, this.slot > 0 ? 0 : this.best.lifetime);
  }

  private get spent(): f64 {
    return this.finder.work + this.packing.work + this.best.work + this.boundWork;
  }

  /** Returns true when there is no more to do. `progress` is the share of any time limit that has passed. */
  advance(work: f64, progress: f64): bool {
    progress = max(progress, this.spent / this.length);
    if (this.isEndless || this.upperBound == 0 || !(progress < 1)) return true;
    for (const pause = this.spent + work; this.spent < pause;) {
      if (this.packing.count == 0) {
        if (this.rounds++ > 100) return true;
        for (let b = 0; b < this.prices.length; b++) this.prices[b] *= 0.5 + this.random.fraction();
        this.addShift(this.packing, -1);
      } else if (
        this.settlingRounds > 0 ||
        progress > 1 - SETTLING_SHARE ||
        this.longest >= this.bound.value * (1 - CLOSE)
      ) {
        if (this.settle()) return true;
      } else if (this.rounds > 20 && this.boundWork < LIFETIME_BOUND_SHARE * progress * this.spent) {
        this.raiseBound(this.steady, min(3e7, 0.04 * this.spent));
      } else {
        this.generate();
      }
    }
    return false;
  }

  /** Adds the cheapest plan found at `prices`, starting from a shift or from nothing. */
  private addShift(packing: Packing, from: i32): bool {
    // The packing may grow, so it must not do that inside the arena's mark.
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
      this.prices[b] = packing.price[b] + idle * (0.01 + load * load * load);
      this.steady[b] += 0.05 * (packing.price[b] - this.steady[b]);
    }
    const began = this.finder.work;
    this.addShift(packing, this.random.below(4) == 0 ? -1 : this.cheapestShift(this.prices, 8));
    const end = packing.work + 0.7 * (this.finder.work - began);
    for (let sweeps = 0; sweeps < 2 || (packing.work < end && sweeps < 100); sweeps++) packing.sweep(1);
    packing.dropUnused(1.03);
    if (++this.rounds % 16 == 0) this.keepIfBest();
  }

  private raiseBound(prices: Floats, work: f64): void {
    const mark = markArena();
    // Small prices are mostly noise, and the bound holds for any.
    const least = prices == this.steady ? 0.1 * this.packing.typicalPrice * this.random.fraction() ** 3 : 0;
    for (let b = 0; b < prices.length; b++) this.prices[b] = prices[b] > least ? prices[b] : 0;
    const withRoutes = this.field.radio != null && this.field.nodeCount < SMALL_FIELD && this.boundTurns++ % 3 == 0;
    this.batteries.setCosts(this.prices);
    const shift = this.cheapestShift(this.prices, i32.MAX_VALUE);
    const known = shift >= 0 ? this.batteries.planOf(this.packing, shift) : this.finder.find(null);
    if (known) this.boundWork += this.bound.tryPrices(this.prices, known, withRoutes, work);
    rewindArena(mark);
  }

  /** Returns the lifetime of the packing made valid, which itself is left as it was. */
  private keepIfBest(): f64 {
    const trial = this.trial;
    trial.copyFrom(this.packing);
    const lifetime = trial.makeValid();
    this.packing.work += 8.0 * trial.tag.size;
    this.longest = max(this.longest, lifetime);
    const tolerance = this.longest >= this.bound.value * (1 - CLOSE) ? CLOSE : THINNING_LOSS;
    const isThinner =
      trial.count < this.best.count &&
      lifetime >= max(this.longest * (1 - tolerance), tolerance == CLOSE ? this.bound.value * (1 - CLOSE) : 0);
    if (
      isThinner ||
      (lifetime == this.longest &&
        (trial.count <= this.best.count || lifetime > this.best.lifetime * (1 + tolerance / 2)))
    )
      this.best.copyFrom(trial);
    return lifetime;
  }

  /** A round of settling. Once the lifetime stands still, the shortest shifts go. Returns true when that costs too much. */
  private settle(): bool {
    const packing = this.packing;
    for (let sweep = 0; sweep < 20; sweep++) packing.sweep(min(6, 1 + 0.5 * this.settlingRounds));
    const longest = this.longest;
    const lifetime = this.keepIfBest();
    if (lifetime > longest * (1 + 0.1 * CLOSE)) this.stillRounds = 0;
    this.settlingRounds++;
    const hasRecovered = this.isThinning && this.best.count <= packing.count;
    if (++this.stillRounds < 15 && !hasRecovered) return false;
    if (this.isThinning && !hasRecovered) this.thinned /= 3;
    if (this.isThinning && !hasRecovered && this.thinned * this.best.count < 0.3) return true;
    this.isThinning = true;
    this.stillRounds = 0;
    packing.copyFrom(this.best);
    for (let gone = max(1, i32(this.thinned * packing.count)); gone > 0; gone--) {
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

  /** A valid plan, whatever the batteries hold. */
  anyPlan(): Selection {
    return Selection.withRoles(this.field, this.finder.firstRole);
  }

  finish(): void {
    if (this.packing.count > 0) this.keepIfBest();
    if (this.slot > 0) this.fitSlots();
  }

  /** Cuts each shift down to whole slots, and spends what that frees on old shifts and then on new ones. */
  private fitSlots(): void {
    const best = this.best;
    for (let shift = 0; shift < best.count; shift++) {
      const duration = best.duration.items[shift];
      best.lengthen(shift, floor(duration / this.slot + 1e-10) * this.slot - duration, 0);
    }
    for (let shift = 0; shift < best.count; shift++) this.fill(shift, 1);
    for (
      let misses = 0, turns = 0;
      misses < 5 && turns < 2000 && best.lifetime < this.upperBound - this.slot / 2;
      turns++
    ) {
      for (let node = 0; node < this.field.nodeCount; node++) {
        const battery = this.batteries.of[node];
        const left = 1 - best.load[battery] + 1e-10;
        const price =
          (1 + 0.3 * misses * this.random.fraction()) *
          (this.slot / left) *
          (1 + (this.slot * this.batteries.sensing[node]) / left);
        if (this.field.kind[node] != SINK)
          this.prices[battery] = left < this.slot * this.batteries.sensing[node] ? EMPTY * this.slot : price;
      }
      misses = this.addShift(best, -1) && this.fill(best.count - 1, 0.5) ? 0 : misses + 1;
    }
    best.dropUnused(-1);
  }

  /** Lengthens a shift by whole slots: this share of those that fit, and one at least. */
  private fill(shift: i32, share: f64): bool {
    const slots = ceil(share * floor(this.best.roomOf(shift) / this.slot + 1e-10));
    if (slots > 0) this.best.lengthen(shift, slots * this.slot, 0);
    return slots > 0;
  }
}
