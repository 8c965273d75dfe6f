import { power } from "../base/numbers";
import { Field } from "../field/field";
import {
  DENSITY_POWER,
  EPOCH_GROWTH,
  LARGE_FIELD_FACTOR,
  ORDINARY_FIELD,
  SLEEPERS_PER_AWAKE,
  SMALL_FIELD_FACTOR,
  SURVIVAL_WORK,
  USUAL_PAIRS_EACH,
} from "../parameters";
import { Wave } from "./wave";

/** The largest effort of one epoch. It keeps every amount of work finite, whatever the options are. */
const LONGEST_EPOCH: f64 = 1e6;

/** Divides the total effort into epochs (rounds of waves) of growing length, and fits each wave to the time left. */
@final
export class Epochs {
  /** The effort of the current epoch, or 0 when all effort has been spent. */
  effort: f64 = 0;
  spent: f64 = 0;
  private isLast: bool = false;

  /** `total` is infinite if only a time limit ends the search. */
  constructor(private readonly total: f64) {}

  /**
   * Starts the next epoch. `affordable` is the work that fits in the remaining time, and `usual` is the work of an
   * epoch at effort 1.
   */
  begin(affordable: f64, usual: f64): void {
    const planned = max(1, min(LONGEST_EPOCH, (EPOCH_GROWTH - 1) * this.spent));
    const left = this.total - this.spent;
    this.effort = left < 2 * planned ? left : planned;
    this.isLast = left == Infinity && affordable < EPOCH_GROWTH * planned * usual;
    this.spent += this.effort;
  }

  /**
   * The effort that a wave of size `work` would get, given the time left. `later` is the work of the epoch's remaining
   * waves at effort 1.
   */
  allowedEffort(work: f64, later: f64, affordable: f64): f64 {
    return this.effort * min(1, affordable / (work + this.effort * later));
  }

  /**
   * Sets a wave's work budget. Returns false if the wave has no jobs, or if the budget is not finite and positive,
   * which bad estimates can cause.
   */
  fit(wave: Wave, work: f64, later: f64, affordable: f64): bool {
    const rest = work + this.effort * later;
    wave.isTimed = this.isLast || rest > affordable;
    wave.isLastOfSeries = rest > affordable || this.spent >= this.total;
    wave.work = wave.isTimed ? (work * affordable) / rest : work;
    return wave.work > 0 && wave.work < Infinity && wave.totalClaim > 0;
  }
}

/** The size of a search over this field, expressed as the equivalent number of awake sensors in an ordinary field. */
export function searchSizeOf(field: Field, awakeCount: f64): f64 {
  const pairsEach = f64(field.seenBy.count) / (USUAL_PAIRS_EACH * awakeCount + 1);
  const density = power(max(1, pairsEach), DENSITY_POWER) * (field.survives ? SURVIVAL_WORK : 1);
  return sizeFactorOf(field) * (density * awakeCount + f64(field.nodeCount) / SLEEPERS_PER_AWAKE);
}

export function sizeFactorOf(field: Field): f64 {
  return max(LARGE_FIELD_FACTOR, min(SMALL_FIELD_FACTOR, sqrt(ORDINARY_FIELD / field.nodeCount)));
}
