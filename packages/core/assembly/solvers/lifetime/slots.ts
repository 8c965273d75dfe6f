import { Floats } from "../../base/arrays";
import { Random } from "../../base/random";
import { Batteries, EMPTY } from "./batteries";
import { Packing } from "./packing";

/**
 * The search for new shifts ends after this many consecutive shifts that do not fit, or this many attempts in total.
 * Higher limits find a few more slots.
 */
const MAX_MISSES = 5;
const MAX_ATTEMPTS = 2000;
/** Each consecutive miss adds this fraction to the random noise on the prices. */
const MISS_NOISE: f64 = 0.3;
const SLOT_ROUNDING: f64 = 1e-10;

/**
 * Rounds a schedule's durations down to whole time slots. The charge that this frees is used to lengthen the existing
 * shifts, and then for new shifts.
 */
@final
export class Slots {
  private misses: i32 = 0;
  private attempts: i32 = 0;

  constructor(
    private readonly schedule: Packing,
    private readonly slot: f64,
  ) {
    for (let shift = 0; shift < schedule.count; shift++) {
      const duration = schedule.duration.items[shift];
      schedule.lengthen(shift, floor(duration / slot + SLOT_ROUNDING) * slot - duration, 0);
    }
    for (let shift = 0; shift < schedule.count; shift++) this.fill(shift, 1);
  }

  isOver(upperBound: f64): bool {
    return (
      this.misses >= MAX_MISSES || this.attempts >= MAX_ATTEMPTS || this.schedule.lifetime >= upperBound - this.slot / 2
    );
  }

  /** Sets prices at which a cheap plan avoids the batteries with the least charge left. */
  writePrices(prices: Floats, batteries: Batteries, random: Random): void {
    for (let node = 0; node < prices.length; node++) {
      const left = 1 - this.schedule.load[node] + SLOT_ROUNDING;
      const drain = this.slot * batteries.sensing[node];
      const noise = 1 + MISS_NOISE * this.misses * random.fraction();
      prices[node] = left < drain ? EMPTY * this.slot : noise * (this.slot / left) * (1 + drain / left);
    }
  }

  /** Call after each attempt to add a shift. */
  endTurn(hasAdded: bool): void {
    this.attempts++;
    this.misses = hasAdded && this.fill(this.schedule.count - 1, 0.5) ? 0 : this.misses + 1;
  }

  /** Lengthens a shift by `share` of the whole slots that fit, rounded up. Returns false if no slot fits. */
  private fill(shift: i32, share: f64): bool {
    const slots = ceil(share * floor(this.schedule.roomOf(shift) / this.slot + SLOT_ROUNDING));
    if (slots > 0) this.schedule.lengthen(shift, slots * this.slot, 0);
    return slots > 0;
  }
}
