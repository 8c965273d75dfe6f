import { blank, Ints } from "../base/arrays";
import { Heap } from "../base/heap";
import { List } from "../base/lists";
import { Random } from "../base/random";
import { Selection } from "../coverage/selection";
import { UNUSABLE } from "../field/field";
import { Radio } from "../field/radio";
import { Reach } from "../field/reach";
import { PATH_NOISE, TINY } from "../parameters";
import { ABSENT, LOOSE, Tree } from "./tree";

/** What a way pays for each hop, in relays: at most, and at least. More keeps hops in hand, and passes fewer awake sensors. */
const MOST_TOLL: f64 = 0.6;
const LEAST_TOLL: f64 = 0.02;

/**
 * Finds the relays, and perhaps the sink, that would let a vertex hang on a tree. It is Dijkstra's search among the
 * vertices from which a root is still within the hop limit, so it finds a way if there is one, though not always the cheapest.
 */
@final
export class Ways {
  /** From the roots that are awake. Where sinks cost, the owner keeps it up, and may leave in some that no longer are. */
  readonly open: Reach;
  /** From every root, awake or not. */
  readonly any: Reach;
  /** What the cheapest of the sinks that cost costs. */
  cheapestSink: f64 = Infinity;
  work: i64 = 0;
  private readonly hops: Ints;
  private readonly cameFrom: Ints;
  private readonly frontier: Heap;
  private meanRelay: f64 = TINY;
  /** No sink has room for a way of more new hops than this. */
  private largestCapacity: i32 = 0;

  /** The way is put in `relays`, from the tree outward. Without a `random` it is the same each time. */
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
      if (limits.isRoot(vertex)) any.addRoot(vertex);
      if (limits.isRoot(vertex))
        this.largestCapacity = max(this.largestCapacity, limits.capacity[limits.sinkOf[vertex]]);
      if (vertex >= field.nodeCount) continue;
      if (!limits.isRoot(vertex)) this.meanRelay += field.relayCost(vertex) / field.nodeCount;
      else if (field.isOpen(vertex)) this.cheapestSink = min(this.cheapestSink, field.cost(vertex));
    }
    any.spread();
  }

  /**
   * First it takes any sink in use, and trusts that room can be made there. Where that is dearer than a new sink, or
   * would wake nothing for a vertex that is loose, it asks for room and may open one.
   */
  find(source: i32, limit: f64, mayOpen: bool): bool {
    const opens = mayOpen && this.cheapestSink <= limit;
    const needsRelay = this.tree.depth[source] == LOOSE;
    if (this.search(source, opens ? this.cheapestSink : limit, false, false) && (!needsRelay || this.relays.size > 0))
      return true;
    if (!opens && !this.tree.limits.isCapped) return false;
    return this.search(source, limit, true, opens) && (!needsRelay || this.relays.size > 0);
  }

  private search(source: i32, limit: f64, needsRoom: bool, opens: bool): bool {
    const field = this.plan.field;
    const tree = this.tree;
    const limits = tree.limits;
    const radio = this.radio;
    const random = this.random;
    const nearest = (opens ? this.any : this.open).hops;
    const passesHanging = !needsRoom || !limits.isCapped;
    const draw = random ? random.fraction() : 0.5;
    const toll = this.meanRelay * (LEAST_TOLL + draw * draw * (MOST_TOLL - LEAST_TOLL));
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
        if (depth < LOOSE && !passesHanging) continue;
        const cost = depth == ABSENT ? field.relayCost(vertex) : 0;
        const further = distance + toll + cost * (1 + (random ? PATH_NOISE * random.fraction() : 0));
        radio.claim(vertex);
        if (further > (1 + PATH_NOISE / 2) * limit + toll * hops) continue;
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
