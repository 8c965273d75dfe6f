/**
 * Each epoch is this many times as long as all earlier ones together. Long waves search deeper, but short waves show
 * sooner which step pays.
 */
const GROWTH: f64 = 3;
/** The largest effort of one epoch. It keeps every amount of work finite, whatever the options are. */
const LONGEST_EPOCH: f64 = 1e6;

/** The current epoch: one pass through a solver's table of steps. Epochs grow until the effort or the time is spent. */
@final
export class Epoch {
  /** The effort of this epoch, or 0 when all effort has been spent. */
  effort: f64 = 0;
  isFirst: bool = true;
  /** Whether no time is left for another epoch, so that this one is stretched or shrunk to end with the time limit. */
  isTimed: bool = false;
  /**
   * The fraction of the epoch's work that fits in the time limit, at most 1. The steps that raise a bound scale their
   * work down by it, because improving the plan takes priority when time is short.
   */
  timeShare: f64 = 1;
  private spentEffort: f64 = 0;

  /** `totalEffort` is infinite if only a time limit ends the solve. */
  constructor(private readonly totalEffort: f64) {}

  /** Whether no effort is left for another epoch. */
  get hasLastEffort(): bool {
    return this.spentEffort >= this.totalEffort;
  }

  /** Starts the next epoch. Call `measure` once the steps know their work in this epoch. */
  begin(): void {
    const planned = max(1, min(LONGEST_EPOCH, GROWTH * this.spentEffort));
    const left = this.totalEffort - this.spentEffort;
    this.isFirst = this.spentEffort == 0;
    this.effort = left < 2 * planned ? left : planned;
    this.spentEffort += this.effort;
    this.timeShare = 1;
  }

  /** `usualWork` is the epoch's work at effort 1, and `affordable` is the work that fits in the remaining time. */
  measure(usualWork: f64, affordable: f64): void {
    const room = this.totalEffort == Infinity ? GROWTH + 1 : 1;
    this.isTimed = affordable < room * this.effort * usualWork;
    if (affordable < usualWork) this.timeShare = max(0, affordable / usualWork);
  }
}
