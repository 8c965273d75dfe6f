import { accumulate, blank, Bytes, copyOf, Floats, gather, Ints, sequence, zeros } from "./arrays";

/** Fewer items than this fit the cache, and are sorted in one step. */
const MANY_ITEMS = 150_000;
const BAND_BITS = 6;

/**
 * A stable counting sort, which can put further columns in the same order. Many items are first dealt into a few
 * *bands* of keys, since reading a large column at random takes three times as long as both steps together.
 */
@final
export class Sorting {
  /** Key k has the places from `start[k]` up to `start[k + 1]`. */
  readonly start: Ints;
  /** The item at each place. */
  readonly order: Ints;
  /** For each place, where its item stands after the dealing. */
  private readonly dealtAt: Ints;
  private readonly bandOf: Bytes;
  private readonly bandStart: Ints = zeros<i32>((1 << BAND_BITS) + 1);

  constructor(keys: Ints, keyCount: i32) {
    const count = keys.length;
    const isBanded = count >= MANY_ITEMS;
    const order = blank<i32>(count);
    this.start = zeros<i32>(keyCount + 1);
    this.order = order;
    this.dealtAt = isBanded ? blank<i32>(count) : order;
    this.bandOf = blank<u8>(isBanded ? count : 0);
    if (isBanded) this.sortByBands(keys, keyCount);
    else this.sort(keys);
  }

  private sortByBands(keys: Ints, keyCount: i32): void {
    const mark = markArena();
    this.findBands(keys, max(0, 32 - clz(keyCount - 1) - BAND_BITS));
    this.sort(this.deal<i32>(keys));
    this.arrangeInto<i32>(this.order, sequence(keys.length));
    rewindArena(mark);
  }

  /** A column that is absent or uniform stays as it is. */
  arrange(column: Floats): Floats {
    const count = this.order.length;
    if (this.bandOf.length == 0 || column.length <= 1) return gather(column, this.order, count);
    return this.arrangeInto<f64>(blank<f64>(count), column);
  }

  private findBands(keys: Ints, shift: i32): void {
    const bandOf = this.bandOf;
    const bandStart = this.bandStart;
    for (let i = 0, count = keys.length; i < count; i++) {
      const band = keys[i] >> shift;
      bandOf[i] = u8(band);
      bandStart[band + 1]++;
    }
    accumulate(bandStart);
  }

  private deal<T>(column: StaticArray<T>): StaticArray<T> {
    const bandOf = this.bandOf;
    const next = copyOf<i32>(this.bandStart);
    const dealt = blank<T>(bandOf.length);
    for (let i = 0, count = bandOf.length; i < count; i++) dealt[next[bandOf[i]]++] = column[i];
    return dealt;
  }

  private sort(keys: Ints): void {
    const start = this.start;
    const dealtAt = this.dealtAt;
    for (let i = 0, count = keys.length; i < count; i++) start[keys[i]]++;
    accumulate(start);
    for (let i = keys.length - 1; i >= 0; i--) dealtAt[--start[keys[i]]] = i;
  }

  private arrangeInto<T>(arranged: StaticArray<T>, column: StaticArray<T>): StaticArray<T> {
    const mark = markArena();
    const dealtAt = this.dealtAt;
    const dealt = this.deal<T>(column);
    for (let i = 0, count = dealtAt.length; i < count; i++) arranged[i] = dealt[dealtAt[i]];
    rewindArena(mark);
    return arranged;
  }
}
