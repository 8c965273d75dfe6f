/** A 64-bit linear congruential generator with Knuth's MMIX constants. Only its high bits are used. */
@final
export class Random {
  private state: u64;

  constructor(seed: u64) {
    this.state = (seed + 1) * 0x9e3779b97f4a7c15;
  }

  @inline private next(): u64 {
    this.state = this.state * 6364136223846793005 + 1442695040888963407;
    return this.state >> 32;
  }

  @inline below(limit: i32): i32 {
    return i32((this.next() * u64(limit)) >> 32);
  }

  /** An exponential variate with mean 1: the increase in cost that simulated annealing accepts at temperature 1. */
  @inline exponential(): f64 {
    return -Math.log(1 - this.fraction());
  }

  @inline fraction(): f64 {
    return f64(i64(this.next())) * (1.0 / 4294967296.0);
  }
}
