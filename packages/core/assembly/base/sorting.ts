import { accumulate, blank, Floats, gather, Ints, zeros } from "./arrays";
import { Pause } from "./pauses";

/** Fewer items than this fit in the CPU cache, and are sorted in a single pass. */
const MANY_ITEMS = 150_000;
const BAND_BITS = 7;

/**
 * A stable counting sort that can also put other columns into the sorted order. A large input is first distributed into
 * a few *bands* (ranges of keys) and then sorted, because random access to a large column takes three times as long as
 * both passes together.
 */
@final
export class Sorting {
  /** The items with key k are at the sorted positions from `start[k]` up to `start[k + 1]`. */
  readonly start: Ints;
  /** The item at each sorted position. */
  readonly order: Ints;
  /** The index in the banded order: of each input item, and of the item at each sorted position. */
  private readonly bandedIndexOf: Ints;
  private readonly bandedIndexAt: Ints;

  constructor(keys: Ints, keyCount: i32) {
    const count = keys.length;
    const isBanded = count >= MANY_ITEMS;
    const order = blank<i32>(count);
    this.start = zeros<i32>(keyCount + 1);
    this.order = order;
    this.bandedIndexOf = blank<i32>(isBanded ? count : 0);
    this.bandedIndexAt = isBanded ? blank<i32>(count) : order;
    if (isBanded) this.sortByBands(keys, max(0, 32 - clz(keyCount - 1) - BAND_BITS));
    else this.sort(keys);
  }

  private sortByBands(keys: Ints, shift: i32): void {
    const mark = markArena();
    const count = keys.length;
    const next = zeros<i32>((1 << BAND_BITS) + 1);
    const bandedKeys = blank<i32>(count);
    const bandedItems = blank<i32>(count);
    const bandedIndexOf = this.bandedIndexOf;
    for (let i = 0; i < count; i++) next[(keys[i] >> shift) + 1]++;
    accumulate(next);
    for (let i = 0; i < count; i++) {
      const key = keys[i];
      const to = next[key >> shift];
      next[key >> shift] = to + 1;
      bandedIndexOf[i] = to;
      bandedKeys[to] = key;
      bandedItems[to] = i;
    }
    Pause.after(count);
    this.sort(bandedKeys);
    Pause.after(count);
    this.collect<i32>(this.order, bandedItems);
    rewindArena(mark);
  }

  private sort(keys: Ints): void {
    const start = this.start;
    const bandedIndexAt = this.bandedIndexAt;
    for (let i = 0, count = keys.length; i < count; i++) start[keys[i]]++;
    accumulate(start);
    for (let i = keys.length - 1; i >= 0; i--) bandedIndexAt[--start[keys[i]]] = i;
  }

  /** Returns a column in sorted order. A column that is absent or uniform is returned unchanged. */
  arrange(column: Floats): Floats {
    const count = this.order.length;
    const bandedIndexOf = this.bandedIndexOf;
    if (bandedIndexOf.length == 0 || column.length <= 1) return gather(column, this.order, count);
    Pause.after(count);
    const arranged = blank<f64>(count);
    const mark = markArena();
    const banded = blank<f64>(count);
    for (let i = 0; i < count; i++) banded[bandedIndexOf[i]] = column[i];
    this.collect<f64>(arranged, banded);
    rewindArena(mark);
    return arranged;
  }

  private collect<T>(arranged: StaticArray<T>, banded: StaticArray<T>): void {
    const bandedIndexAt = this.bandedIndexAt;
    for (let i = 0, count = bandedIndexAt.length; i < count; i++) arranged[i] = banded[bandedIndexAt[i]];
  }
}

/**
 * Returns the rank of each number in sorted order. The numbers must be distinct and less than `limit`. It uses a bitmap
 * with one bit per possible number, which is small enough to stay in the CPU cache.
 */
export function ranksOf(numbers: Ints, limit: i32): Ints {
  const count = numbers.length;
  const ranks = blank<i32>(count);
  const mark = markArena();
  const words = zeros<u64>((limit >> 6) + 1);
  const before = blank<i32>(words.length);
  for (let i = 0; i < count; i++) words[numbers[i] >> 6] |= u64(1) << u64(numbers[i]);
  for (let word = 0, total = 0; word < words.length; word++) {
    before[word] = total;
    total += i32(popcnt(words[word]));
  }
  for (let i = 0; i < count; i++) {
    const word = numbers[i] >> 6;
    ranks[i] = before[word] + i32(popcnt(words[word] & ((u64(1) << u64(numbers[i])) - 1)));
  }
  rewindArena(mark);
  return ranks;
}
