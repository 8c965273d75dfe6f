import { blank, copyInto, Ints } from "../../base/arrays";

const FLOW = 0;
const COUNT = 1;
const ORIGIN = 2;
const RANK = 3;
const NODE = 4;
const BEFORE = 5;
const PAIR = 6;
const WIDTH = 7;

/**
 * The priority queue of the paper's FindPath. An entry is a partial path: its flow, its count of sleeping sensors, its
 * last node and its predecessor. Entries are rows of one flat table, and stay readable after they are popped.
 */
@final
export class EntryQueue {
  private table: StaticArray<i64> = blank<i64>(256 * WIDTH);
  private heap: Ints = blank<i32>(256);
  private entryCount: i32 = 0;
  size: i32 = 0;

  clear(): void {
    this.entryCount = this.size = 0;
  }

  @inline private cell(entry: i32, column: i32): i64 {
    return this.table[entry * WIDTH + column];
  }

  @inline flow(entry: i32): i64 {
    return this.cell(entry, FLOW);
  }

  @inline count(entry: i32): i32 {
    return i32(this.cell(entry, COUNT));
  }

  @inline origin(entry: i32): i64 {
    return this.cell(entry, ORIGIN);
  }

  @inline node(entry: i32): i32 {
    return i32(this.cell(entry, NODE));
  }

  @inline predecessor(entry: i32): i32 {
    return i32(this.cell(entry, BEFORE));
  }

  @inline pair(entry: i32): i32 {
    return i32(this.cell(entry, PAIR));
  }

  /** The queue's order: larger flow / count first, then larger flow, then lower origin, then lower rank. */
  private precedes(a: i32, b: i32): bool {
    const lead = this.flow(a) * this.count(b) - this.flow(b) * this.count(a);
    if (lead != 0) return lead > 0;
    if (this.flow(a) != this.flow(b)) return this.flow(a) > this.flow(b);
    if (this.origin(a) != this.origin(b)) return this.origin(a) < this.origin(b);
    return this.cell(a, RANK) < this.cell(b, RANK);
  }

  /** Writes an entry without queueing it. */
  draft(flow: i64, count: i32, origin: i64, rank: i64, node: i32, predecessor: i32, pair: i32): i32 {
    const entry = this.entryCount;
    if (entry == this.heap.length) {
      this.table = copyInto<i64>(blank<i64>(2 * entry * WIDTH), this.table);
      this.heap = copyInto<i32>(blank<i32>(2 * entry), this.heap);
    }
    const table = this.table;
    const at = entry * WIDTH;
    table[at + FLOW] = flow;
    table[at + COUNT] = count;
    table[at + ORIGIN] = origin;
    table[at + RANK] = rank;
    table[at + NODE] = node;
    table[at + BEFORE] = predecessor;
    table[at + PAIR] = pair;
    return entry;
  }

  /**
   * Queues the entry that was just drafted, unless `rival` would be popped first. `rival` is the best entry so far for
   * the same node, or -1.
   */
  offer(entry: i32, rival: i32): bool {
    if (rival >= 0 && !this.precedes(entry, rival)) return false;
    this.entryCount++;
    const heap = this.heap;
    let hole = this.size++;
    for (; hole > 0 && this.precedes(entry, heap[(hole - 1) >> 1]); hole = (hole - 1) >> 1)
      heap[hole] = heap[(hole - 1) >> 1];
    heap[hole] = entry;
    return true;
  }

  pop(): i32 {
    const heap = this.heap;
    const first = heap[0];
    const last = heap[--this.size];
    let hole = 0;
    for (let child = 1; child < this.size; child = 2 * hole + 1) {
      if (this.precedes(heap[child + 1], heap[child])) child++;
      if (!this.precedes(heap[child], last)) break;
      heap[hole] = heap[child];
      hole = child;
    }
    heap[hole] = last;
    return first;
  }
}
