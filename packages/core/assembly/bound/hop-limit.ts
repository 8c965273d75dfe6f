import { accumulate, blank, Bytes, Ints, zeros } from "../base/arrays";
import { Graph } from "../base/graph";
import { List, Marks } from "../base/lists";
import { ASLEEP, Roles } from "../coverage/selection";
import { UNLIMITED } from "../field/limits";

/**
 * Strengthens the cuts under a hop limit. A cut says that the route from some *sources* must enter a set of sensors.
 * That route can use an arc from u to v only if
 *
 *     (fewest hops from u to a sink) + 1 + (fewest hops from a source to v) ≤ the hop limit,
 *
 * so the cut leaves out every other arc. A sink that is too far from the sources then cannot satisfy their cuts, and
 * neither can a detour. The hops from the sources are found by a breadth-first search that goes only as far as needed.
 */
@final
export class HopLimit {
  work: i64 = 0;
  /** Each sensor's fewest hops to a sink, if all were awake. The last entry is the root's. */
  private readonly depth: Ints;
  private readonly children: Graph;
  private readonly hopsFromSources: Ints;
  private readonly isReached: Marks;
  private readonly queue: List;
  private expanded: i32 = 0;

  /** `isSink` marks the vertices that are sinks with a cost. The arc from the root to such a sink is not a hop. */
  constructor(
    private readonly parents: Graph,
    private readonly isSink: Bytes,
    private readonly mostHops: i32,
  ) {
    const count = parents.start.length;
    this.children = reversed(parents);
    this.hopsFromSources = blank<i32>(count);
    this.isReached = new Marks(count);
    this.queue = new List(count);
    this.depth = blank<i32>(count);
    this.measureDepths(null, this.depth);
  }

  /**
   * Writes each vertex's fewest hops to a sink through the awake vertices, or through all vertices if `role` is null.
   * This reuses the queue, and so discards the search from the sources.
   */
  measureDepths(role: Roles | null, depth: Ints): void {
    const children = this.children;
    const queue = this.queue;
    const root = depth.length - 1;
    queue.size = this.expanded = 0;
    for (let vertex = 0; vertex < root; vertex++) {
      const isOpenSink = this.isSink[vertex] != 0 && (!role || role[vertex] != ASLEEP);
      depth[vertex] = isOpenSink ? 0 : UNLIMITED;
      if (isOpenSink) queue.push(vertex);
    }
    depth[root] = 0;
    queue.push(root);
    for (let i = 0; i < queue.size && depth[queue.at(i)] < this.mostHops; i++) {
      const from = queue.at(i);
      for (let e = children.start[from]; e < children.start[from + 1]; e++) {
        const child = children.to[e];
        if (depth[child] != UNLIMITED || (role && role[child] == ASLEEP)) continue;
        depth[child] = depth[from] + 1;
        queue.push(child);
      }
      this.work += 2 + children.start[from + 1] - children.start[from];
    }
    this.startFrom(queue, 0);
  }

  /**
   * Whether the limit confines the deepest sensor's route to less than half of the vertices. A looser limit strengthens
   * the cuts too little to be worth the work.
   */
  get isBinding(): bool {
    let deepest = 0;
    for (let vertex = 0; vertex < this.isSink.length; vertex++)
      if (this.depth[vertex] % UNLIMITED > this.depth[deepest] % UNLIMITED) deepest = vertex;
    this.startFrom(this.queue, 0);
    this.reach(deepest, 0);
    while (this.expanded < this.queue.size) this.expand(this.queue.at(this.expanded++));
    return 2 * this.queue.size < this.isSink.length;
  }

  /** Takes the first `count` vertices of a list as the sources. */
  startFrom(sources: List, count: i32): void {
    this.isReached.clear();
    this.queue.size = this.expanded = 0;
    for (let i = 0; i < count; i++) this.reach(sources.at(i), 0);
  }

  /**
   * The greatest depth that an arc's tail may have, if the arc into `head` is to lie on a route from the sources.
   * Negative if no such arc exists.
   */
  deepestTailOf(head: i32): i32 {
    while (!this.isReached.has(head) && this.expanded < this.queue.size) this.expand(this.queue.at(this.expanded++));
    return this.isReached.has(head) ? this.mostHops - this.hopsFromSources[head] - 1 + this.isSink[head] : -1;
  }

  @inline allows(tail: i32, deepest: i32): bool {
    return this.depth[tail] <= deepest;
  }

  private expand(head: i32): void {
    const parents = this.parents;
    const hops = this.hopsFromSources[head] + 1;
    for (let e = parents.start[head], end = parents.start[head + 1]; e < end; e++)
      if (!this.isReached.has(parents.to[e]) && parents.to[e] < this.isSink.length) this.reach(parents.to[e], hops);
    this.work += 4 + 2 * (parents.start[head + 1] - parents.start[head]);
  }

  @inline private reach(vertex: i32, hops: i32): void {
    if (this.depth[vertex] + hops > this.mostHops) return;
    this.isReached.add(vertex);
    this.hopsFromSources[vertex] = hops;
    this.queue.push(vertex);
  }
}

/** Each vertex's children, the root's included. */
function reversed(parents: Graph): Graph {
  const count = parents.start.length - 1;
  const start = zeros<i32>(count + 2);
  const to = blank<i32>(parents.start[count]);
  for (let e = 0; e < to.length; e++) start[parents.to[e]]++;
  accumulate(start);
  for (let head = 0; head < count; head++)
    for (let e = parents.start[head]; e < parents.start[head + 1]; e++) to[--start[parents.to[e]]] = head;
  return new Graph(start, to);
}
