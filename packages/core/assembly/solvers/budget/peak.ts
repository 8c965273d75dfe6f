/**
 * The factors by which the search steps outward. `LONG_STEP` applies while no value above 0 has been found.
 * Larger steps bracket the peak sooner.
 */
const STEP: f64 = 1.25;
const LONG_STEP: f64 = 1.8;

/**
 * Finds the maximum of a unimodal function of a positive number, with few evaluations, since each is expensive. It
 * steps outward until the peak is bracketed, and then uses parabolic interpolation on a logarithmic scale.
 */
@final
export class Peak {
  /** The logarithms of the best argument so far and of its neighbour on each side (NaN if none), and their values. */
  private low: f64 = NaN;
  private best: f64 = NaN;
  private high: f64 = NaN;
  private atLow: f64 = 0;
  private atBest: f64 = 0;
  private atHigh: f64 = 0;

  /** With `isPositiveBelow`, a value that is not above 0 means that the argument is too large, and otherwise too small. */
  constructor(private readonly isPositiveBelow: bool) {}

  next(guess: f64): f64 {
    if (isNaN(this.best)) return guess;
    if (this.isPositiveBelow && this.atBest <= 0) return Math.exp(this.best) / LONG_STEP;
    if (isNaN(this.high)) return Math.exp(this.best) * (this.atBest > 0 ? STEP : LONG_STEP);
    if (isNaN(this.low)) return Math.exp(this.best) / STEP;
    // The vertex of the parabola through the three points. It lies between the midpoints of the two intervals.
    const rise = (this.atBest - this.atLow) / (this.best - this.low);
    const fall = (this.atBest - this.atHigh) / (this.high - this.best);
    const share = rise + fall > 0 ? rise / (rise + fall) : 0.5;
    return Math.exp((this.low + this.best + share * (this.high - this.low)) / 2);
  }

  note(place: f64, value: f64): void {
    let other = Math.log(place);
    let atOther = value;
    if (isNaN(this.best) || value > this.atBest) {
      other = this.best;
      atOther = this.atBest;
      this.best = Math.log(place);
      this.atBest = value;
    }
    if (other < this.best - 1e-3) {
      this.low = other;
      this.atLow = atOther;
    } else if (other > this.best + 1e-3) {
      this.high = other;
      this.atHigh = atOther;
    }
  }
}
