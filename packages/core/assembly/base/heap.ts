import { blank, Floats, Ints } from "./arrays";

/** A binary heap of integers, smallest key first. */
@final
export class Heap {
  private readonly keys: Floats;
  private readonly items: Ints;
  size: i32 = 0;

  constructor(capacity: i32) {
    this.keys = blank<f64>(capacity);
    this.items = blank<i32>(capacity);
  }

  @inline get leastKey(): f64 {
    return this.keys[0];
  }

  push(key: f64, item: i32): void {
    const keys = this.keys;
    const items = this.items;
    let hole = this.size++;
    while (hole > 0) {
      const parent = (hole - 1) >> 1;
      if (keys[parent] <= key) break;
      keys[hole] = keys[parent];
      items[hole] = items[parent];
      hole = parent;
    }
    keys[hole] = key;
    items[hole] = item;
  }

  pop(): i32 {
    const keys = this.keys;
    const items = this.items;
    const first = items[0];
    const size = --this.size;
    const key = keys[size];
    let hole = 0;
    for (let child = 1; child < size; child = 2 * hole + 1) {
      child += i32(keys[child + 1] < keys[child]);
      if (keys[child] >= key) break;
      keys[hole] = keys[child];
      items[hole] = items[child];
      hole = child;
    }
    keys[hole] = key;
    items[hole] = items[size];
    return first;
  }
}
