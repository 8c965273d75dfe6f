import type { Pace } from "../../base/pace";

/** Lists of numbers, one for each *owner*, stored end to end. Owner o has `items` from `start[o]` up to `start[o + 1]`. */
export class Lists {
  private constructor(
    readonly start: Int32Array,
    private buffer = new Int32Array(1024),
    private size = 0,
  ) {}

  /** Stores what a query gives for each owner below `count`. */
  static async from(count: number, query: (owner: number) => Int32Array, pace: Pace): Promise<Lists> {
    const lists = new Lists(new Int32Array(count + 1));
    await pace.forEach(count, (owner) => lists.set(owner, query(owner)));
    return lists;
  }

  get ownerCount(): number {
    return this.start.length - 1;
  }

  get items(): Int32Array {
    return this.buffer.subarray(0, this.size);
  }

  of(owner: number): Int32Array {
    return this.buffer.subarray(this.start[owner], this.start[owner + 1]);
  }

  /** Owners must be set in rising order. */
  private set(owner: number, items: Int32Array): void {
    const size = this.size + items.length;
    if (size > this.buffer.length) {
      // The lists so far predict the total, which saves most of the copying.
      const expected = Math.min(8 * size, (1.1 * size * this.ownerCount) / (owner + 1));
      const larger = new Int32Array(Math.ceil(Math.max(1.2 * size, expected)));
      larger.set(this.buffer);
      this.buffer = larger;
    }
    this.buffer.set(items, this.size);
    this.start[owner + 1] = this.size = size;
  }

  /** The owner of each item. */
  owners(): Int32Array {
    const owners = new Int32Array(this.size);
    for (let owner = 0; owner < this.ownerCount; owner++) owners.fill(owner, this.start[owner], this.start[owner + 1]);
    return owners;
  }

  /** For each item below `itemCount`, the owners that list it, rising. */
  async transposed(itemCount: number, pace: Pace): Promise<Lists> {
    const { buffer, size } = this;
    const start = new Int32Array(itemCount + 1);
    const owners = new Int32Array(size);
    for (let at = 0; at < size; at++) start[buffer[at]]++;
    for (let item = 1; item <= itemCount; item++) start[item] += start[item - 1];
    await pace.forEach(this.ownerCount, (fromEnd) => {
      const owner = this.ownerCount - 1 - fromEnd;
      for (let at = this.start[owner + 1] - 1; at >= this.start[owner]; at--) owners[--start[buffer[at]]] = owner;
    });
    return new Lists(start, owners, size);
  }
}

/** The items that pass a test. A typed array's own `filter` is several times slower. */
export function where(items: Int32Array, test: (item: number, at: number) => unknown): Int32Array {
  const kept = new Int32Array(items.length);
  let count = 0;
  for (let at = 0; at < items.length; at++) if (test(items[at], at)) kept[count++] = items[at];
  return kept.subarray(0, count);
}

/** The numbers below `count` that pass a test. */
export function indicesWhere(count: number, test: (index: number) => unknown): Int32Array {
  const kept = new Int32Array(count);
  let keptCount = 0;
  for (let index = 0; index < count; index++) if (test(index)) kept[keptCount++] = index;
  return kept.slice(0, keptCount);
}
