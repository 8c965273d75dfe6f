import { Floats } from "../../base/arrays";
import { Random } from "../../base/random";
import { Batteries, EMPTY } from "./batteries";
import { Packing } from "./packing";

/** New shifts are sought until this many in a row do not fit, and no more than so many in all. More finds a few more slots. */
const MOST_MISSES = 5;
const MOST_TURNS = 2000;
/** After each miss, the prices are raised at random by up to this share more. */
const MISS_NOISE: f64 = 0.3;
const SLOT_ROUNDING: f64 = 1e-10;

/** Cuts a schedule's shifts down to whole slots, and spends what that frees on old shifts and then on new ones. */
@final
export class Slots {
  private misses: i32 = 0;
  private turns: i32 = 0;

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
      this.misses >= MOST_MISSES || this.turns >= MOST_TURNS || this.schedule.lifetime >= upperBound - this.slot / 2
    );
  }

  /** Prices at which a cheap plan spares the batteries that have least left. */
  writePrices(prices: Floats, batteries: Batteries, random: Random): void {
    for (let node = 0; node < prices.length; node++) {
      const left = 1 - this.schedule.load[node] + SLOT_ROUNDING;
      const drain = this.slot * batteries.sensing[node];
      const noise = 1 + MISS_NOISE * this.misses * random.fraction();
      prices[node] = left < drain ? EMPTY * this.slot : noise * (this.slot / left) * (1 + drain / left);
    }
  }

  /** Call it after each try for a new shift. */
  endTurn(hasAdded: bool): void {
    this.turns++;
    this.misses = hasAdded && this.fill(this.schedule.count - 1, 0.5) ? 0 : this.misses + 1;
  }

  /** Lengthens a shift by whole slots: this share of those that fit, and one at least. */
  private fill(shift: i32, share: f64): bool {
    const slots = ceil(share * floor(this.schedule.roomOf(shift) / this.slot + SLOT_ROUNDING));
    if (slots > 0) this.schedule.lengthen(shift, slots * this.slot, 0);
    return slots > 0;
  }
}
