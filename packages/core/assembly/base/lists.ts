import { blank, filled, Ints } from "./arrays";

/** A list whose largest size is known in advance. */
@final
export class List {
  readonly items: Ints;
  size: i32 = 0;

  constructor(capacity: i32) {
    this.items = blank<i32>(capacity);
  }

  @inline push(item: i32): void {
    this.items[this.size++] = item;
  }

  @inline pop(): i32 {
    return this.items[--this.size];
  }

  @inline at(index: i32): i32 {
    return this.items[index];
  }

  /** Returns `values[item]` for each item of the list. */
  gather<T>(values: StaticArray<T>): StaticArray<T> {
    const gathered = blank<T>(this.size);
    for (let i = 0; i < this.size; i++) gathered[i] = values[this.items[i]];
    return gathered;
  }
}

/** A set of small integers with constant-time insertion and removal, whose members are listed in `items`. */
@final
export class IndexSet {
  readonly items: Ints;
  private readonly position: Ints;
  size: i32 = 0;

  constructor(capacity: i32) {
    this.items = blank<i32>(capacity);
    this.position = blank<i32>(capacity);
  }

  @inline add(item: i32): void {
    this.position[item] = this.size;
    this.items[this.size++] = item;
  }

  @inline remove(item: i32): void {
    const last = this.items[--this.size];
    const hole = this.position[item];
    this.items[hole] = last;
    this.position[last] = hole;
  }
}

/** A set of small integers that is emptied in constant time. */
@final
export class Marks {
  private readonly stamps: Ints;
  private stamp: i32 = 1;

  constructor(capacity: i32) {
    this.stamps = filled<i32>(capacity, 0);
  }

  @inline clear(): void {
    this.stamp++;
  }

  @inline has(item: i32): bool {
    return this.stamps[item] == this.stamp;
  }

  @inline add(item: i32): void {
    this.stamps[item] = this.stamp;
  }

  @inline remove(item: i32): void {
    this.stamps[item] = 0;
  }

  /**
   * Copies to `others` the entries of `items`, from `first` up to `end`, that are not in the set. Returns their count.
   * The loop avoids a branch that would often be mispredicted.
   */
  @inline listOthers(items: Ints, first: i32, end: i32, others: Ints): i32 {
    const stamps = this.stamps;
    const stamp = this.stamp;
    let count = 0;
    for (let i = first; i < end; i++) {
      const item = items[i];
      others[count] = item;
      count += i32(stamps[item] != stamp);
    }
    return count;
  }
}
