import { blank, copyInto, Floats, zeros } from "../../base/arrays";
import { Vector } from "../../base/vector";
import { DRAIN_STEP } from "../../parameters";

/**
 * A battery limits the step size once its price is within this fraction of a step of becoming positive. A higher value
 * is more stable, but slower.
 */
const NEAR_PRICE: f64 = 0.05;
/**
 * In one sweep, a shift grows by at most this fraction of any battery's charge. A higher value makes faster progress at
 * first, but overdraws batteries more.
 */
const MAX_STEP: f64 = 0.1;
/**
 * The fraction by which each price, and the typical price, moves toward its new estimate in one sweep. Higher rates
 * react faster, but oscillate more.
 */
const PRICE_RATE: f64 = 0.3;
const TYPICAL_RATE: f64 = 0.02;

/**
 * The master problem of the column generation: a packing linear program that chooses the durations of the shifts, to
 * maximise their sum without overdrawing any battery. It is solved by an augmented Lagrangian method, whose multipliers
 * are the batteries' prices. A shift's coefficients are the fractions of each charge that the shift drains per unit of
 * time. Lengthening a shift pays if its cost at the current prices is below 1.
 */
@final
export class Packing {
  /** For each battery: the fraction of its charge that the schedule uses, and its price. */
  readonly load: Floats;
  readonly price: Floats;
  readonly duration: Vector<f64> = new Vector<f64>();
  /** Shift s has the entries from `start[s]` up to `start[s + 1]`: a battery, a drain, and a tag for the caller. */
  readonly start: Vector<i32> = new Vector<i32>();
  readonly battery: Vector<i32> = new Vector<i32>();
  readonly drain: Vector<f64> = new Vector<f64>();
  readonly tag: Vector<i64> = new Vector<i64>();
  /** A running estimate of the typical price among the batteries that have a price. */
  typicalPrice: f64 = 0;
  work: f64 = 0;
  private readonly augmentedPrice: Floats;

  constructor(count: i32) {
    this.load = zeros<f64>(count);
    this.price = zeros<f64>(count);
    this.augmentedPrice = blank<f64>(count);
    this.start.push(0);
  }

  @inline get count(): i32 {
    return this.duration.size;
  }

  reserveShift(entries: i32): void {
    this.battery.reserve(this.battery.size + entries);
    this.drain.reserve(this.drain.size + entries);
    this.tag.reserve(this.tag.size + entries);
    this.start.reserve(this.start.size + 1);
    this.duration.reserve(this.duration.size + 1);
  }

  push(battery: i32, drain: f64, tag: i64): void {
    this.battery.push(battery);
    this.drain.push(drain);
    this.tag.push(tag);
  }

  /** Completes a shift from the entries pushed since the previous shift. The shift must drain some battery. */
  endShift(): void {
    this.start.push(this.battery.size);
    this.duration.push(0);
    let total: f64 = 0;
    for (let e = 0; this.typicalPrice == 0 && e < this.drain.size; e++) total += this.drain.items[e];
    if (total > 0) this.typicalPrice = 1 / total;
  }

  costOf(shift: i32, prices: Floats): f64 {
    let cost: f64 = 0;
    for (let e = this.start.items[shift]; e < this.start.items[shift + 1]; e++)
      cost += this.drain.items[e] * prices[this.battery.items[e]];
    return cost;
  }

  /**
   * One pass of coordinate ascent over the shifts, followed by a price update. A higher `firmness` moves the prices
   * faster, which enforces the charges more strictly.
   */
  sweep(firmness: f64): void {
    const step = DRAIN_STEP * firmness * this.typicalPrice;
    const augmentedPrice = this.augmentedPrice;
    const battery = this.battery.items;
    const drain = this.drain.items;
    for (let b = 0; b < augmentedPrice.length; b++) augmentedPrice[b] = this.price[b] + step * (this.load[b] - 1);
    for (let shift = 0; shift < this.count; shift++) {
      const first = this.start.items[shift];
      const end = this.start.items[shift + 1];
      let cost: f64 = 0;
      let curvature: f64 = 0;
      let steepest: f64 = 0;
      for (let e = first; e < end; e++) {
        const price = augmentedPrice[battery[e]];
        cost += drain[e] * (price + abs(price));
        // A battery whose price is far from becoming positive does not limit the step.
        curvature += select<f64>(drain[e] * drain[e], 0, price > -NEAR_PRICE * step);
        if (drain[e] > steepest) steepest = drain[e];
      }
      const before = this.duration.items[shift];
      const change = max(-before, min(MAX_STEP / steepest, (1 - 0.5 * cost) / (step * curvature + 1e-300)));
      this.work += 2 * (end - first) + 10;
      if (change != 0) this.lengthen(shift, change, step);
    }
    let total: f64 = 0;
    let squares: f64 = 0;
    for (let b = 0; b < augmentedPrice.length; b++) {
      const price = this.price[b] + PRICE_RATE * (0.5 * (augmentedPrice[b] + abs(augmentedPrice[b])) - this.price[b]);
      total += this.price[b] = price > 1e-9 * step ? price : 0;
      squares += price * price;
    }
    if (total > 0) this.typicalPrice += TYPICAL_RATE * (squares / total - this.typicalPrice);
    this.work += 2 * augmentedPrice.length;
  }

  lengthen(shift: i32, change: f64, step: f64): void {
    this.duration.items[shift] += change;
    for (let e = this.start.items[shift], end = this.start.items[shift + 1]; e < end; e++) {
      this.load[this.battery.items[e]] += change * this.drain.items[e];
      this.augmentedPrice[this.battery.items[e]] += change * this.drain.items[e] * step;
    }
    this.work += this.start.items[shift + 1] - this.start.items[shift];
  }

  /** How much a shift can be lengthened with the charge that is left. Negative if one of its batteries is overdrawn. */
  roomOf(shift: i32): f64 {
    let room: f64 = Infinity;
    for (let e = this.start.items[shift]; e < this.start.items[shift + 1]; e++)
      if (this.drain.items[e] > 0) room = min(room, (1 - this.load[this.battery.items[e]]) / this.drain.items[e]);
    return room;
  }

  /**
   * Makes the schedule feasible: scales each shift down by its most overdrawn battery, and then lengthens the shifts in
   * use as far as the remaining charge allows. Returns the lifetime.
   */
  makeValid(): f64 {
    const augmentedPrice = this.augmentedPrice;
    for (let b = 0; b < augmentedPrice.length; b++) this.load[b] = 0;
    for (let shift = 0; shift < this.count; shift++) {
      const duration = this.duration.items[shift];
      this.duration.items[shift] = 0;
      this.lengthen(shift, duration, 0);
    }
    for (let b = 0; b < augmentedPrice.length; b++) augmentedPrice[b] = this.load[b];
    for (let shift = 0; shift < this.count; shift++) {
      let most: f64 = 1;
      for (let e = this.start.items[shift]; e < this.start.items[shift + 1]; e++)
        if (this.drain.items[e] > 0) most = max(most, augmentedPrice[this.battery.items[e]]);
      this.lengthen(shift, this.duration.items[shift] * (1 / most - 1), 0);
    }
    for (let shift = 0; shift < this.count; shift++)
      if (this.duration.items[shift] > 0) this.lengthen(shift, max(0, this.roomOf(shift)), 0);
    this.work += 6 * this.battery.size;
    return this.lifetime;
  }

  get lifetime(): f64 {
    let total: f64 = 0;
    for (let shift = 0; shift < this.count; shift++) total += this.duration.items[shift];
    return total;
  }

  copyFrom(other: Packing): void {
    this.duration.size = this.battery.size = this.drain.size = this.tag.size = 0;
    this.start.size = 1;
    for (let shift = 0; shift < other.count; shift++) {
      if (other.duration.items[shift] <= 0) continue;
      for (let e = other.start.items[shift]; e < other.start.items[shift + 1]; e++)
        this.push(other.battery.items[e], other.drain.items[e], other.tag.items[e]);
      this.start.push(this.battery.size);
      this.duration.push(other.duration.items[shift]);
    }
    copyInto<f64>(this.load, other.load);
    copyInto<f64>(this.price, other.price);
    this.typicalPrice = other.typicalPrice;
    this.work += other.battery.size;
  }

  /** Drops the shifts of zero duration whose cost at the current prices exceeds `maxCost`. */
  dropUnused(maxCost: f64): void {
    const start = this.start.items;
    let kept = 0;
    for (let shift = 0, first = 0; shift < this.count; shift++) {
      const end = start[shift + 1];
      let cost: f64 = 0;
      for (let e = first; e < end && this.duration.items[shift] <= 0; e++)
        cost += this.drain.items[e] * this.price[this.battery.items[e]];
      if (this.duration.items[shift] > 0 || cost <= maxCost) {
        for (let e = first, at = start[kept]; e < end && kept < shift; e++, at++) {
          this.battery.items[at] = this.battery.items[e];
          this.drain.items[at] = this.drain.items[e];
          this.tag.items[at] = this.tag.items[e];
        }
        start[kept + 1] = start[kept] + end - first;
        this.duration.items[kept++] = this.duration.items[shift];
      }
      first = end;
    }
    this.duration.size = kept;
    this.start.size = kept + 1;
    this.battery.size = this.drain.size = this.tag.size = start[kept];
  }
}
