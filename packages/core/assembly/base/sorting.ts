import { accumulate, blank, Floats, gather, Ints, zeros } from "./arrays";

/** Fewer items than this fit the cache, and are sorted in one step. */
const MANY_ITEMS = 150_000;
const BAND_BITS = 7;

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
  /** Where the dealing puts each item, and where it puts the item of each place. */
  private readonly dealtTo: Ints;
  private readonly dealtAt: Ints;

  constructor(keys: Ints, keyCount: i32) {
    const count = keys.length;
    const isBanded = count >= MANY_ITEMS;
    const order = blank<i32>(count);
    this.start = zeros<i32>(keyCount + 1);
    this.order = order;
    this.dealtTo = blank<i32>(isBanded ? count : 0);
    this.dealtAt = isBanded ? blank<i32>(count) : order;
    if (isBanded) this.sortByBands(keys, max(0, 32 - clz(keyCount - 1) - BAND_BITS));
    else this.sort(keys);
  }

  private sortByBands(keys: Ints, shift: i32): void {
    const mark = markArena();
    const count = keys.length;
    const next = zeros<i32>((1 << BAND_BITS) + 1);
    const dealtKeys = blank<i32>(count);
    const dealtItems = blank<i32>(count);
    const dealtTo = this.dealtTo;
    for (let i = 0; i < count; i++) next[(keys[i] >> shift) + 1]++;
    accumulate(next);
    for (let i = 0; i < count; i++) {
      const key = keys[i];
      const to = next[key >> shift];
      next[key >> shift] = to + 1;
      dealtTo[i] = to;
      dealtKeys[to] = key;
      dealtItems[to] = i;
    }
    this.sort(dealtKeys);
    this.collect<i32>(this.order, dealtItems);
    rewindArena(mark);
  }

  private sort(keys: Ints): void {
    const start = this.start;
    const dealtAt = this.dealtAt;
    for (let i = 0, count = keys.length; i < count; i++) start[keys[i]]++;
    accumulate(start);
    for (let i = keys.length - 1; i >= 0; i--) dealtAt[--start[keys[i]]] = i;
  }

  /** A column that is absent or uniform stays as it is. */
  arrange(column: Floats): Floats {
    const count = this.order.length;
    const dealtTo = this.dealtTo;
    if (dealtTo.length == 0 || column.length <= 1) return gather(column, this.order, count);
    const arranged = blank<f64>(count);
    const mark = markArena();
    const dealt = blank<f64>(count);
    for (let i = 0; i < count; i++) dealt[dealtTo[i]] = column[i];
    this.collect<f64>(arranged, dealt);
    rewindArena(mark);
    return arranged;
  }

  private collect<T>(arranged: StaticArray<T>, dealt: StaticArray<T>): void {
    const dealtAt = this.dealtAt;
    for (let i = 0, count = dealtAt.length; i < count; i++) arranged[i] = dealt[dealtAt[i]];
  }
}

/** The place of each of some distinct numbers below a limit, once sorted. With one bit for each, it stays in the cache. */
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
