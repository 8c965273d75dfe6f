import { Reductions } from "../../bound/reductions";
import { Selection } from "../../coverage/selection";
import { bareCover } from "../../moves/complete";
import { COVER_BOUND_WORK, JOINT_BOUND_WORK, JOINT_SLEEPER } from "../../parameters";
import { Clusters } from "../../subproblem/clusters";
import { Board } from "../../waves/board";
import { BoundWave, SUM_ROUNDING } from "../../waves/bound-wave";
import { sizeFactorOf } from "../driver/sizes";
import { Peak } from "./peak";

/** A wave's work at effort 1, relative to the same bound without a budget. More gives a higher bound, but is slower. */
const COVER_SHARE: f64 = 0.5;
const JOINT_SHARE: f64 = 1.5;
const LEAST_WORK: f64 = 5_500_000;
const LEAST_JOINT_WORK: f64 = 62_000_000;
/**
 * The bound includes routes if relays are at least this share of the plan's cost. A lower threshold may give a higher
 * bound, but far more slowly.
 */
const ROUTED_RELAY_SHARE: f64 = 0.23;

/**
 * A lower bound on the weight that any plan within the budget misses. If L is a lower bound on cost + price × missed
 * over all plans, then missed ≥ (L - budget) / price. The inequality holds at any price, so each wave tries a new one.
 * With `coverShare`, the same L bounds the cost instead: cost ≥ L - price × mostMissed.
 */
@final
export class MissedBound {
  /** The bound on the missed weight or, with `coverShare`, on the cost of the free sensors. */
  value: f64 = 0;
  /** The work of one wave at effort 1. */
  work: f64 = 0;
  private readonly prices: Peak;
  private hasWholeWeights: bool = true;
  private isJoint: bool = false;

  constructor(
    private readonly board: Board,
    private readonly budget: f64,
    /** Above 0 only with `coverShare`. */
    private readonly mostMissed: f64,
  ) {
    this.prices = new Peak(mostMissed > 0);
    const weights = board.field.weights!;
    for (let target = 0; target < weights.length; target++)
      if (weights[target] != floor(weights[target])) this.hasWholeWeights = false;
  }

  /** Decides from an initial plan whether the bound should include routes, and sets `work`. */
  prepare(plan: Selection): void {
    const field = plan.field;
    const covered = field.fork();
    for (let target = 0; target < field.targetCount; target++) if (plan.left[target] > 0) covered.demand[target] = 0;
    const reductions = new Reductions(this.board.base, this.board.isOpen);
    reductions.measure();
    this.isJoint = field.radio != null && plan.cost - bareCover(covered).cost >= ROUTED_RELAY_SHARE * plan.freeCost;
    const ofCovers = COVER_SHARE * COVER_BOUND_WORK * (reductions.plainSize + reductions.knapsackSize);
    const ofRoutes = JOINT_SHARE * JOINT_BOUND_WORK * (plan.listAwake().size + JOINT_SLEEPER * field.nodeCount);
    this.work = LEAST_WORK + (this.isJoint ? sizeFactorOf(field) * ofRoutes : max(1, sizeFactorOf(field)) * ofCovers);
    if (this.isJoint) this.work = max(LEAST_JOINT_WORK, this.work);
  }

  begin(plan: Selection, planPrice: f64): BoundWave {
    const board = this.board;
    if (board.series == 0) board.cutOnce(plan, this.isJoint ? null : new Clusters(plan.field, board.isOpen));
    const wave = new BoundWave(board, plan, this.isJoint, null);
    if (CHECKED) wave.knownRole = plan.field.knownRole;
    wave.price = this.prices.next(planPrice);
    wave.slack = 1e-6 * min(wave.price, plan.field.slack);
    return wave;
  }

  end(wave: BoundWave): void {
    if (this.mostMissed > 0) this.boundCost(wave);
    else this.boundMissed(wave);
  }

  private boundCost(wave: BoundWave): void {
    const bound = wave.total * (1 - SUM_ROUNDING) - wave.price * this.mostMissed * (1 + SUM_ROUNDING);
    this.prices.note(wave.price, bound);
    this.value = max(this.value, this.board.field.wholeCosts ? ceil(bound) : bound);
  }

  private boundMissed(wave: BoundWave): void {
    const bound = (wave.total * (1 - SUM_ROUNDING) - (this.budget - this.board.base.cost)) / wave.price;
    this.prices.note(wave.price, bound);
    const safe = bound - SUM_ROUNDING * (this.budget / wave.price);
    this.value = max(this.value, this.hasWholeWeights ? ceil(safe) : safe);
  }
}
