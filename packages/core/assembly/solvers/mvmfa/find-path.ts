import { blank, Ints } from "../../base/arrays";
import { List, Marks } from "../../base/lists";
import { UNUSABLE } from "../../field/field";
import { EntryQueue } from "./entries";
import { FlowGraph } from "./flow";
import { Rivals } from "./rivals";

const ANY_ORIGIN: i64 = -1;
/** The fraction by which the limit is raised after the first failed search. It doubles after each further failure. */
const FIRST_RISE: f64 = 0.03;

/**
 * The paper's FindPath: a best-first search for the path with the largest rho, its flow divided by its count of
 * sleeping sensors. Three shortcuts keep the work close to that path, without changing the answer:
 *
 * - The search ends at the first node next to an awake node. From there, the paper's search would continue to the sink
 *   with the same rho.
 * - Only *viable* entries are queued: those whose (count + gap) / flow is within a limit, where the gap is the number
 *   of sleeping sensors still to come. At first only one sensing edge is considered, the edge that would win if no
 *   other entry closed a node on its path. If that search fails, all edges are considered and the limit is raised.
 * - An entry that is not viable can overtake a viable one only if it has a smaller count, at a node with a positive
 *   gap. Where that is possible, the search is repeated with those competing entries included (see `Rivals`).
 */
@final
export class PathFinder {
  readonly queue: EntryQueue = new EntryQueue();
  private readonly rivals: Rivals;
  private readonly targets: List;
  private readonly isQueued: Marks;
  /** For each node, its queued entry of highest priority. */
  private readonly bestEntry: Ints;
  private limit: f64 = 0;
  private onlyOrigin: i64 = ANY_ORIGIN;

  constructor(private readonly graph: FlowGraph) {
    this.rivals = new Rivals(graph);
    this.targets = new List(graph.field.targetCount);
    this.isQueued = new Marks(graph.field.nodeCount);
    this.bestEntry = blank<i32>(graph.field.nodeCount);
  }

  /** Returns the entry for the last sleeping sensor on the next augmenting path, or -1 if there is no path. */
  findPath(): i32 {
    const graph = this.graph;
    if (graph.bestCase.least == Infinity) return -1;
    this.rivals.clear();
    this.listFavourite();
    let entry = this.searchWithRivals();
    this.onlyOrigin = ANY_ORIGIN;
    for (let rise = FIRST_RISE; entry < 0; rise *= 2) {
      this.limit *= 1 + rise;
      this.listWithinLimit();
      entry = this.searchWithRivals();
    }
    return entry;
  }

  private listFavourite(): void {
    const graph = this.graph;
    let target = graph.bestCase.first;
    for (; graph.isBeyondHorizon(target); target = graph.bestCase.first) graph.widenHorizon();
    this.limit = graph.bestCase.least;
    this.onlyOrigin = this.originOf(target, graph.bestPair[target]);
    this.targets.size = 0;
    this.targets.push(target);
  }

  private listWithinLimit(): void {
    const graph = this.graph;
    const targets = this.targets;
    targets.size = 0;
    graph.bestCase.listUpTo(this.limit, targets);
    for (let i = 0; i < targets.size; i++) {
      if (!graph.isBeyondHorizon(targets.at(i))) continue;
      graph.widenHorizon();
      this.listWithinLimit();
      return;
    }
  }

  private searchWithRivals(): i32 {
    let entry = this.search();
    while (this.rivals.gather()) entry = this.search();
    return entry;
  }

  private search(): i32 {
    const queue = this.queue;
    const rivals = this.rivals;
    queue.clear();
    this.isQueued.clear();
    for (let i = 0; i < this.targets.size; i++) this.leave(this.targets.at(i));
    for (let i = 0; i < rivals.targets.size; i++) this.leave(rivals.targets.at(i));
    while (queue.size > 0) {
      const entry = queue.pop();
      const node = queue.node(entry);
      if (this.bestEntry[node] != entry) continue;
      if (this.graph.gap[node] == 0) return entry;
      this.expand(entry);
      if (queue.count(entry) > 1) rivals.doubt(queue.flow(entry), queue.count(entry), node);
    }
    return -1;
  }

  @inline private originOf(target: i32, pair: i32): i64 {
    const field = this.graph.field;
    return (i64(field.targetRow[target]) << 32) | field.nodeRow[field.sensorsOf.other[pair]];
  }

  private leave(target: i32): void {
    const pairs = this.graph.field.sensorsOf;
    for (let pair = pairs.start[target]; pair < pairs.start[target + 1] && this.graph.isShort(target); pair++) {
      const flow = this.graph.flowThrough(target, pair);
      if (flow > 0) this.offer(flow, 1, this.originOf(target, pair), pairs.other[pair], -1, pair);
    }
  }

  private expand(entry: i32): void {
    const queue = this.queue;
    const field = this.graph.field;
    const from = queue.node(entry);
    const flow = queue.flow(entry);
    const origin = queue.origin(entry);
    const count = queue.count(entry) + 1;
    const isRival = this.rivals.meets(flow, count - 1, from);
    if (!isRival && !this.isViable(flow, count + this.graph.gap[from] - 1, origin)) return;
    const radio = field.radio!;
    for (let i = radio.neighbours(from) - 1; i >= 0; i--) {
      const node = radio.found[i];
      if (field.kind[node] != UNUSABLE) this.offer(flow, count, origin, node, entry, queue.pair(entry));
    }
  }

  @inline private isViable(flow: i64, finalCount: i32, origin: i64): bool {
    return (this.onlyOrigin == ANY_ORIGIN || origin == this.onlyOrigin) && f64(finalCount) / f64(flow) <= this.limit;
  }

  @inline private offer(flow: i64, count: i32, origin: i64, node: i32, predecessor: i32, pair: i32): void {
    const isRival = this.rivals.meets(flow, count, node) && f64(count) / f64(flow) < this.limit;
    if (isRival || this.isViable(flow, count + this.graph.gap[node], origin))
      this.enqueue(flow, count, origin, node, predecessor, pair);
  }

  private enqueue(flow: i64, count: i32, origin: i64, node: i32, predecessor: i32, pair: i32): void {
    const rows = this.graph.field.nodeRow;
    const rank = (i64(rows[node]) << 32) | (predecessor < 0 ? 0 : rows[this.queue.node(predecessor)]);
    const entry = this.queue.draft(flow, count, origin, rank, node, predecessor, pair);
    if (!this.queue.offer(entry, this.isQueued.has(node) ? this.bestEntry[node] : -1)) return;
    this.isQueued.add(node);
    this.bestEntry[node] = entry;
  }
}
