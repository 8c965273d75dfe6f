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

/** No epoch is longer than this many times effort 1, so that all work is finite whatever the options. */
const LONGEST_EPOCH: f64 = 1e6;

/** Parts the effort into epochs that grow, and fits each wave to the time that is left. */
@final
export class Epochs {
  /** The present epoch's effort; 0 when all is spent. */
  effort: f64 = 0;
  spent: f64 = 0;
  private isLast: bool = false;

  /** The effort is infinite where only a time limit ends the work. */
  constructor(private readonly total: f64) {}

  /** `affordable` is the work that a time limit leaves, and `usual` that of an epoch at effort 1. */
  begin(affordable: f64, usual: f64): void {
    const planned = max(1, min(LONGEST_EPOCH, (EPOCH_GROWTH - 1) * this.spent));
    const left = this.total - this.spent;
    this.effort = left < 2 * planned ? left : planned;
    this.isLast = left == Infinity && affordable < EPOCH_GROWTH * planned * usual;
    this.spent += this.effort;
  }

  /** The effort that a wave would get, where `later` is the work that follows it in the epoch, at effort 1. */
  allowedEffort(work: f64, later: f64, affordable: f64): f64 {
    return this.effort * min(1, affordable / (work + this.effort * later));
  }

  /** Gives a wave its work. Returns false unless that is a finite amount above 0, however wrong the estimates were. */
  fit(wave: Wave, work: f64, later: f64, affordable: f64): bool {
    const rest = work + this.effort * later;
    wave.isTimed = this.isLast || rest > affordable;
    wave.isLastOfSeries = rest > affordable || this.spent >= this.total;
    wave.work = wave.isTimed ? (work * affordable) / rest : work;
    return wave.work > 0 && wave.work < Infinity && wave.totalClaim > 0;
  }
}

/** What a search of a plan's field takes, in awake sensors of an ordinary field. */
export function searchSizeOf(field: Field, awakeCount: f64): f64 {
  const pairsEach = f64(field.seenBy.count) / (USUAL_PAIRS_EACH * awakeCount + 1);
  const density = power(max(1, pairsEach), DENSITY_POWER) * (field.survives ? SURVIVAL_WORK : 1);
  return sizeFactorOf(field) * (density * awakeCount + f64(field.nodeCount) / SLEEPERS_PER_AWAKE);
}

export function sizeFactorOf(field: Field): f64 {
  return max(LARGE_FIELD_FACTOR, min(SMALL_FIELD_FACTOR, sqrt(ORDINARY_FIELD / field.nodeCount)));
}
