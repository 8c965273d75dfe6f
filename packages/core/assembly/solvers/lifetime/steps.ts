// The steps of a schedule's search. The constructors' `work` is the work of one turn at effort 1.
import { Selection } from "../../coverage/selection";
import { IDLE_PRICE, SMALL_FIELD, STALE_SHIFT } from "../../parameters";
import { SearchStep } from "../../step-names";
import { BoundWave } from "../../waves/bound-wave";
import { Wave } from "../../waves/wave";
import { Epoch } from "../driver/epoch";
import { Step } from "../driver/step";
import { Question } from "../question";
import { Options } from "../solver";
import { OPTIMALITY_GAP, Rotation } from "./rotation";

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

/** Column generation: finds the cheapest plan at the batteries' prices, adds it as a shift, and updates the prices. */
@final
export class ShiftStep extends Step {
  private rounds: i32 = 0;
  private lastLongest: f64 = 0;

  constructor(
    private readonly rotation: Rotation,
    private readonly work: f64,
  ) {
    super(SearchStep.newShifts, true);
  }

  usualWork(_epoch: Epoch): f64 {
    return this.rotation.isOpen ? this.work : 0;
  }

  begin(): Wave | null {
    this.lastLongest = this.rotation.longest;
    return null;
  }

  run(): f64 {
    const rotation = this.rotation;
    if (!rotation.isOpen) return 0;
    const packing = rotation.packing;
    const random = rotation.random;
    const workBefore = rotation.work;
    const idle = IDLE_PRICE * packing.typicalPrice * random.fraction();
    for (let b = 0; b < rotation.prices.length; b++) {
      const load = packing.load[b];
      rotation.prices[b] = packing.price[b] + idle * (UNUSED_LOAD + load * load * load);
      rotation.smoothedPrices[b] += SMOOTHING_RATE * (packing.price[b] - rotation.smoothedPrices[b]);
    }
    rotation.addShift(packing, random.below(4) == 0 ? -1 : rotation.cheapestShift(rotation.prices, 8));
    const end = packing.work + PACKING_SHARE * (rotation.work - workBefore);
    for (let sweeps = 0; sweeps < 2 || (packing.work < end && sweeps < 100); sweeps++) packing.sweep(1);
    packing.dropUnused(STALE_SHIFT);
    if (++this.rounds % 16 == 0) rotation.keepIfBest();
    return rotation.work - workBefore;
  }

  end(_wave: Wave | null, _isLastTurn: bool): f64 {
    return this.rotation.longest - this.lastLongest;
  }
}

/** Lowers the upper bound on the lifetime, with a lower bound on the cheapest plan at the smoothed prices. */
@final
export class LifetimeBoundStep extends Step {
  private turns: i32 = 0;

  /** `sample` is a valid plan for the whole field. */
  constructor(
    private readonly rotation: Rotation,
    private readonly question: Question,
    private readonly sample: Selection,
    private readonly options: Options,
    private readonly work: f64,
  ) {
    super(SearchStep.lifetimeBound, false);
  }

  usualWork(_epoch: Epoch): f64 {
    return this.rotation.isOpen ? this.work : 0;
  }

  begin(): Wave | null {
    const rotation = this.rotation;
    const smoothed = rotation.smoothedPrices;
    // Small prices are mostly noise. Setting them to 0 is safe, because the bound holds for any prices.
    const least = NOISE_PRICE * rotation.packing.typicalPrice * rotation.random.fraction() ** 3;
    for (let b = 0; b < smoothed.length; b++) rotation.prices[b] = smoothed[b] > least ? smoothed[b] : 0;
    return this.waveAtPrices();
  }

  /** A wave for the bound at `Rotation.prices`. */
  waveAtPrices(): Wave {
    const rotation = this.rotation;
    const question = this.question;
    const field = question.whole;
    const withRoutes = this.turns++ % 3 == 0 && field.radio != null && field.nodeCount < SMALL_FIELD;
    const shift = rotation.cheapestShift(rotation.prices, i32.MAX_VALUE);
    const known = shift >= 0 ? rotation.batteries.planOf(rotation.packing, shift) : this.sample;
    const asked = question.isWhole || this.turns & 1 ? question.field : field;
    rotation.batteries.setCosts(rotation.prices);
    return rotation.bound.beginWave(asked, rotation.prices, known.role, withRoutes, this.options);
  }

  end(wave: Wave | null, _isLastTurn: bool): f64 {
    const bound = this.rotation.bound;
    const before = bound.value;
    bound.endWave(changetype<BoundWave>(wave));
    return before < Infinity ? before - bound.value : 0;
  }
}

/**
 * The last step. It lets the durations converge. Once the lifetime stops improving, it *thins* the schedule by dropping
 * the shortest shifts, for as long as the other shifts can make up for them.
 */
@final
export class SettlingStep extends Step {
  isOver: bool = false;
  private rounds: i32 = 0;
  private stalledRounds: i32 = 0;
  private isThinning: bool = false;
  /** The fraction of the shifts that the next thinning drops. */
  private thinningShare: f64 = FIRST_THINNING;

  constructor(
    private readonly rotation: Rotation,
    private readonly work: f64,
  ) {
    super(SearchStep.settling, true);
  }

  usualWork(epoch: Epoch): f64 {
    return epoch.isTimed || epoch.hasLastEffort || !this.rotation.isOpen ? this.work : 0;
  }

  begin(): Wave | null {
    this.rotation.isSettling = true;
    return null;
  }

  run(): f64 {
    if (this.isOver) return 0;
    const rotation = this.rotation;
    const workBefore = rotation.work;
    const longest = rotation.longest;
    for (let sweep = 0; sweep < 20; sweep++) rotation.packing.sweep(min(6, 1 + 0.5 * this.rounds));
    if (rotation.keepIfBest() > longest * (1 + 0.1 * OPTIMALITY_GAP)) this.stalledRounds = 0;
    this.rounds++;
    const hasRecovered = this.isThinning && rotation.best.count <= rotation.packing.count;
    if (++this.stalledRounds >= 15 || hasRecovered) this.isOver = !this.thin(this.isThinning && !hasRecovered);
    return rotation.work - workBefore;
  }

  /** Drops the shortest shifts of the best schedule. Returns false if there are no more to try. */
  private thin(hasFailed: bool): bool {
    const best = this.rotation.best;
    const packing = this.rotation.packing;
    if (hasFailed) this.thinningShare /= 3;
    if (hasFailed && this.thinningShare * best.count < LAST_THINNING) return false;
    this.isThinning = true;
    this.stalledRounds = 0;
    packing.copyFrom(best);
    const duration = packing.duration.items;
    for (let gone = max(1, i32(this.thinningShare * packing.count)); gone > 0; gone--) {
      let shortest = -1;
      for (let shift = 0; shift < packing.count; shift++)
        if (duration[shift] > 0 && (shortest < 0 || duration[shift] < duration[shortest])) shortest = shift;
      if (shortest >= 0) packing.lengthen(shortest, -duration[shortest], 0);
    }
    packing.dropUnused(-1);
    return packing.count > 0;
  }

  end(_wave: Wave | null, _isLastTurn: bool): f64 {
    return 0;
  }
}
