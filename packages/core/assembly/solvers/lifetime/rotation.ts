import { blank, Floats, zeros } from "../../base/arrays";
import { Random } from "../../base/random";
import { Batteries } from "./batteries";
import { Packing } from "./packing";
import { ShiftFinder } from "./shift-finder";
import { UpperBound } from "./upper-bound";

/** A lifetime within this relative distance of its upper bound counts as optimal. */
export const OPTIMALITY_GAP: f64 = 1e-6;
/** The fraction of the lifetime that may be given up to get a schedule with fewer shifts. */
const THINNING_LOSS: f64 = 5e-4;

/** The state that the steps of a schedule's search share: the shifts found so far, and the batteries' prices. */
@final
export class Rotation {
  /** The best valid schedule so far. */
  readonly best: Packing;
  /** All shifts that may be useful. Their durations may overdraw the batteries a little. */
  readonly packing: Packing;
  /** The prices at which the next shift or bound is sought. */
  readonly prices: Floats;
  /** An exponential moving average of the packing's prices. */
  readonly smoothedPrices: Floats;
  /** The longest lifetime so far. That of `best` may be slightly less, in exchange for fewer shifts. */
  longest: f64 = 0;
  /** Whether some plan drains no battery, so that the lifetime is infinite. */
  isEndless: bool = false;
  /** Whether `SettlingStep` has begun. No new shifts are sought after that. */
  isSettling: bool = false;
  private readonly trial: Packing;

  constructor(
    readonly batteries: Batteries,
    readonly finder: ShiftFinder,
    readonly bound: UpperBound,
    readonly random: Random,
    batteryCount: i32,
  ) {
    this.best = new Packing(batteryCount);
    this.packing = new Packing(batteryCount);
    this.trial = new Packing(batteryCount);
    this.smoothedPrices = zeros<f64>(batteryCount);
    this.prices = blank<f64>(batteryCount);
  }

  get work(): f64 {
    return this.finder.work + this.packing.work + this.best.work;
  }

  get isOptimal(): bool {
    return this.longest >= this.bound.value * (1 - OPTIMALITY_GAP);
  }

  /** Whether new shifts or a lower upper bound could still narrow the gap. */
  get isOpen(): bool {
    return !this.isEndless && !this.isSettling && !this.isOptimal;
  }

  /**
   * Searches for a cheap plan at `prices` and adds it as a shift. Starts from shift `from`, or from scratch if -1. Returns
   * false if it finds no plan, or a plan that drains no battery, which sets `isEndless`.
   */
  addShift(packing: Packing, from: i32): bool {
    // Reserve space first: storage allocated after the mark would be lost when the arena is rewound.
    packing.reserveShift(this.prices.length);
    const mark = markArena();
    this.batteries.setCosts(this.prices);
    const plan = this.finder.find(from >= 0 ? this.batteries.planOf(packing, from) : null);
    const fastestDrain = plan ? this.batteries.addShift(plan, packing) : Infinity;
    rewindArena(mark);
    if (fastestDrain == 0) this.isEndless = true;
    return fastestDrain > 0 && fastestDrain < Infinity;
  }

  /** The cheapest of `tries` random shifts at some prices, or -1 if there is no shift. */
  cheapestShift(prices: Floats, tries: i32): i32 {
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

  /** Makes a feasible copy of the packing, and keeps the copy if it is the best so far. Returns the copy's lifetime. */
  keepIfBest(): f64 {
    const trial = this.trial;
    const best = this.best;
    trial.copyFrom(this.packing);
    const lifetime = trial.makeValid();
    this.packing.work += 8.0 * trial.tag.size;
    this.longest = max(this.longest, lifetime);
    const tolerance = this.isOptimal ? OPTIMALITY_GAP : THINNING_LOSS;
    const shortest = (1 - tolerance) * max(this.longest, this.isOptimal ? this.bound.value : 0);
    const isThinner = trial.count < best.count && lifetime >= shortest;
    const isWorthItsShifts =
      trial.count <= best.count || best.lifetime < shortest || lifetime > best.lifetime * (1 + tolerance / 2);
    if (isThinner || (lifetime == this.longest && isWorthItsShifts)) best.copyFrom(trial);
    return lifetime;
  }
}
