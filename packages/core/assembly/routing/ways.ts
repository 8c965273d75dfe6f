import { blank, Ints } from "../base/arrays";
import { Heap } from "../base/heap";
import { List } from "../base/lists";
import { Random } from "../base/random";
import { Selection } from "../coverage/selection";
import { UNUSABLE } from "../field/field";
import { Radio } from "../field/radio";
import { Reach } from "../field/reach";
import { PATH_NOISE } from "../parameters";
import { ABSENT, LOOSE, Tree } from "./tree";

/**
 * Finds a path of relays, and possibly a sink to open, that would attach a vertex to the routing tree. The search is
 * Dijkstra's algorithm, restricted to the vertices from which a root (a vertex where a route may end) is still within
 * the hop limit. It therefore finds a path if one exists, though not always the cheapest.
 */
@final
export class Ways {
  /**
   * Hop distances from the awake roots. If sinks have a cost, the owner of this object keeps the distances up to date,
   * and may leave in roots that have since closed.
   */
  open: Reach;
  /** Hop distances from all roots, awake or not. */
  readonly any: Reach;
  /** The lowest cost of any optional sink. */
  cheapestSink: f64 = Infinity;
  work: i64 = 0;
  private readonly hops: Ints;
  private readonly cameFrom: Ints;
  private readonly frontier: Heap;
  /** The largest capacity of any sink. A path with more new hops than this fits no sink. */
  private largestCapacity: i32 = 0;

  /** Each path is written to `relays`, from the tree outward. If `random` is null, the search is deterministic. */
  constructor(
    private readonly plan: Selection,
    private readonly tree: Tree,
    private readonly radio: Radio,
    private readonly relays: List,
    private readonly random: Random | null,
  ) {
    const field = plan.field;
    const limits = tree.limits;
    const any = new Reach(limits, radio, field.kind);
    this.any = any;
    this.open = limits.hasPrices ? new Reach(limits, radio, field.kind) : any;
    this.hops = blank<i32>(limits.count);
    this.cameFrom = blank<i32>(limits.count);
    this.frontier = new Heap(limits.count + 1);
    for (let vertex = 0; vertex < limits.count; vertex++) {
      if (!limits.isRoot(vertex)) continue;
      any.addRoot(vertex);
      this.largestCapacity = max(this.largestCapacity, limits.capacity[limits.sinkOf[vertex]]);
      if (vertex < field.nodeCount && field.hasChoice(vertex))
        this.cheapestSink = min(this.cheapestSink, field.cost(vertex));
    }
    any.spread();
  }

  /** An estimate of what the sinks would cost that must be opened before a vertex can have a route. */
  openingCost(vertex: i32): f64 {
    const count = max(this.tree.missingSinks(vertex), i32(!this.open.reaches(vertex)));
    return count > 0 ? count * this.cheapestSink : 0;
  }

  /**
   * Searches in up to two passes. The first accepts any open sink, and assumes that room can be made there. The second
   * requires spare capacity and may open a sink. It runs if the first finds nothing cheaper than a new sink, or finds a
   * path that wakes nothing although `source` is unrouted. With capacities and a cost limit only the second pass runs,
   * because a move that must stay within a limit seldom recovers from a path into a full sink.
   */
  find(source: i32, limit: f64, mayOpen: bool): bool {
    const opens = mayOpen && this.cheapestSink <= limit;
    if (this.tree.missingSinks(source) > 0) return opens && this.chooseSinks(source, limit);
    const needsRelay = this.tree.depth[source] == LOOSE;
    const isCapped = this.tree.limits.isCapped;
    const isFound =
      !(isCapped && limit < Infinity) && this.search(source, opens ? this.cheapestSink : limit, false, false);
    if (isFound && (!needsRelay || this.relays.size > 0)) return true;
    if (!opens && !isCapped) return false;
    return this.search(source, limit, true, opens) && (!needsRelay || this.relays.size > 0);
  }

  /** Lists the cheapest closed sinks that give a vertex as many open ones as it must have. */
  private chooseSinks(source: i32, limit: f64): bool {
    const field = this.plan.field;
    const random = this.random;
    const offers = this.frontier;
    const count = this.radio.neighbours(source);
    this.relays.size = offers.size = 0;
    this.work += 40 + 3 * count;
    for (let i = 0; i < count; i++) {
      const sink = this.radio.found[i];
      if (this.tree.depth[sink] == ABSENT && this.tree.limits.isRoot(sink))
        offers.push(field.relayCost(sink) * (1 + (random ? PATH_NOISE * random.fraction() : 0)), sink);
    }
    for (let missing = this.tree.missingSinks(source); missing > 0; missing--) {
      if (offers.size == 0) return false;
      const sink = offers.pop();
      this.relays.push(sink);
      limit -= field.relayCost(sink);
    }
    return limit >= 0;
  }

  private search(source: i32, limit: f64, needsRoom: bool, opens: bool): bool {
    const field = this.plan.field;
    const tree = this.tree;
    const limits = tree.limits;
    const radio = this.radio;
    const random = this.random;
    const nearest = (opens ? this.any : this.open).hops;
    const mayPassRouted = !needsRoom || !limits.isCapped;
    this.relays.size = this.frontier.size = this.hops[source] = 0;
    if (nearest[source] > limits.mostHops) return false;
    radio.beginWalk();
    radio.claim(source);
    this.frontier.push(0, source);
    while (this.frontier.size > 0) {
      const distance = this.frontier.leastKey;
      const from = this.frontier.pop();
      const hops = this.hops[from] + 1;
      if (limits.isRoot(from)) return this.listRelays(from, source);
      if (needsRoom && hops > this.largestCapacity) continue;
      const count = radio.findAround(from);
      this.work += 40 + 3 * count;
      for (let i = 0; i < count; i++) {
        const vertex = radio.found[i];
        const depth = tree.depth[vertex];
        if (hops + nearest[vertex] > limits.mostHops || limits.isLeaf[vertex]) continue;
        if (hops + depth <= limits.mostHops && (!needsRoom || tree.room[tree.sink[vertex]] >= hops))
          return this.listRelays(from, source);
        if (depth == ABSENT ? !this.mayWake(vertex, hops, opens) : limits.isRoot(vertex)) continue;
        if (depth < LOOSE && !mayPassRouted) continue;
        const cost = depth == ABSENT ? field.relayCost(vertex) : 0;
        const further = distance + cost * (1 + (random ? PATH_NOISE * random.fraction() : 0));
        radio.claim(vertex);
        if (further > (1 + PATH_NOISE / 2) * limit) continue;
        this.hops[vertex] = hops;
        this.cameFrom[vertex] = from;
        this.frontier.push(further, vertex);
        this.work += 12;
      }
    }
    return false;
  }

  @inline private mayWake(vertex: i32, hops: i32, opens: bool): bool {
    const tree = this.tree;
    if (tree.limits.isRoot(vertex)) return opens && tree.room[tree.limits.sinkOf[vertex]] >= hops;
    return this.plan.field.kind[vertex] != UNUSABLE && !this.plan.isBlocked(vertex);
  }

  private listRelays(last: i32, source: i32): bool {
    for (let vertex = last; vertex != source; vertex = this.cameFrom[vertex])
      if (this.tree.depth[vertex] == ABSENT) this.relays.push(vertex);
    return true;
  }
}
