import { Selection } from "../../coverage/selection";
import { dropSpareSensors } from "../../moves/cover";
import { Board } from "../../waves/board";
import { BoundWave, SUM_ROUNDING } from "../../waves/bound-wave";
import { sizeFactorOf } from "../../waves/epochs";

/** What effort 1 buys in a wave, for each sensing pair, and with routes for each node too. More proves more, later. */
const PAIR_WORK: f64 = 500;
const NODE_WORK: f64 = 5000;
const LEAST_WORK: f64 = 4_000_000;
/** Routes are in the bound where relays are more of the plan's cost than this. Less proves more, far more slowly. */
const ROUTED_RELAY_SHARE: f64 = 0.15;
/** The best price for the bound is about this share of the plan's, as the relaxation covers for less. */
const PRICE_SHARE: f64 = 0.85;
/** The first step of the search for that price, as a factor. It is halved whenever both sides have been tried. */
const FIRST_STEP: f64 = 1.2;

/**
 * A lower bound on the weight that a plan within the budget misses. If L bounds cost + price × missed for all plans,
 * then missed ≥ (L - budget) / price. That holds at any price, so each wave tries another.
 */
@final
export class MissedBound {
  value: f64 = 0;
  private bestPrice: f64 = 0;
  private highest: f64 = -Infinity;
  private step: f64 = 1 / FIRST_STEP;
  private misses: i32 = 0;
  private hasWholeWeights: bool = true;
  private isJoint: bool = false;

  constructor(
    private readonly board: Board,
    private readonly budget: f64,
  ) {
    const weights = board.field.weights!;
    for (let target = 0; target < weights.length; target++)
      if (weights[target] != floor(weights[target])) this.hasWholeWeights = false;
  }

  get work(): f64 {
    const field = this.board.field;
    return (
      LEAST_WORK +
      min(2, sizeFactorOf(field)) * (PAIR_WORK * field.seenBy.count + (this.isJoint ? NODE_WORK * field.nodeCount : 0))
    );
  }

  begin(plan: Selection, planPrice: f64): BoundWave {
    const bare = plan.copy();
    dropSpareSensors(bare);
    this.isJoint = plan.field.radio != null && plan.cost - bare.cost >= ROUTED_RELAY_SHARE * plan.freeCost;
    this.board.cutIntoTiles(plan, null);
    const wave = new BoundWave(this.board, plan, this.isJoint, null);
    wave.price = this.bestPrice > 0 ? this.bestPrice * this.step : PRICE_SHARE * planPrice;
    wave.slack = 1e-6 * min(wave.price, plan.field.slack);
    return wave;
  }

  end(wave: BoundWave): void {
    const bound = (wave.total * (1 - SUM_ROUNDING) - (this.budget - this.board.base.cost)) / wave.price;
    if (bound > this.highest) {
      this.highest = bound;
      this.bestPrice = wave.price;
    } else {
      this.step = ++this.misses & 1 ? 1 / this.step : 1 / sqrt(this.step);
    }
    const safe = bound - SUM_ROUNDING * (this.budget / wave.price);
    this.value = max(this.value, this.hasWholeWeights ? ceil(safe) : safe);
  }
}
