export type Bytes = StaticArray<u8>;
export type Ints = StaticArray<i32>;
export type Longs = StaticArray<i64>;
export type Floats = StaticArray<f64>;

/** Allocates an uninitialised array. Memory pages that are never written cost nothing. */
export function blank<T>(length: i32): StaticArray<T> {
  return changetype<StaticArray<T>>(allocateBlock(u64(length) << alignof<T>()));
}

export function zeros<T>(length: i32): StaticArray<T> {
  const array = blank<T>(length);
  memory.fill(changetype<usize>(array), 0, usize(length) << alignof<T>());
  return array;
}

export function filled<T>(length: i32, value: T): StaticArray<T> {
  const array = blank<T>(length);
  for (let i = 0; i < length; i++) array[i] = value;
  return array;
}

export function sequence(count: i32): Ints {
  const order = blank<i32>(count);
  for (let i = 0; i < count; i++) order[i] = i;
  return order;
}

export function copyInto<T>(to: StaticArray<T>, from: StaticArray<T>): StaticArray<T> {
  memory.copy(changetype<usize>(to), changetype<usize>(from), usize(from.length) << alignof<T>());
  return to;
}

export function copyOf<T>(from: StaticArray<T>): StaticArray<T> {
  return copyInto<T>(blank<T>(from.length), from);
}

/** Reorders a column. A column that is absent (no values) or uniform (one value) is returned unchanged. */
export function gather(column: Floats, order: Ints, count: i32): Floats {
  if (column.length <= 1 && count > 0) return column;
  const result = blank<f64>(count);
  for (let i = 0; i < count; i++) result[i] = column[order[i]];
  return result;
}

/** Reads a column that may hold one value for all rows. */
export function valueAt(column: Floats, row: i32): f64 {
  return column[column.length > 1 ? row : 0];
}

/** Returns an index mask for tight loops: `column[row & spreadOf(column)]` equals `valueAt(column, row)`. */
export function spreadOf(column: Floats): i32 {
  return column.length > 1 ? -1 : 0;
}

/**
 * Replaces bucket counts by their prefix sums, which are the buckets' ends. Filling each bucket backward from its end
 * then leaves the buckets' starts in the array.
 */
export function accumulate(counts: Ints): void {
  for (let i = 0, length = counts.length, total = 0; i < length; i++) {
    total += counts[i];
    counts[i] = total;
  }
}

export function invert(order: Ints): Ints {
  const inverse = blank<i32>(order.length);
  for (let i = 0, length = order.length; i < length; i++) inverse[order[i]] = i;
  return inverse;
}

/** Truncates an array in place. */
export function shorten<T>(array: StaticArray<T>, length: i32): StaticArray<T> {
  store<u32>(changetype<usize>(array) - 4, u32(length) << alignof<T>());
  return array;
}
