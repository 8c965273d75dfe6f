import { blank, Floats, Ints, zeros } from "../base/arrays";
import { Heap } from "../base/heap";
import { List, Marks } from "../base/lists";
import { Pause } from "../base/pauses";
import { Random } from "../base/random";
import { Vector } from "../base/vector";
import { ASLEEP, Selection } from "../coverage/selection";
import { FORCED, UNUSABLE } from "../field/field";
import { ABSENT, LOOSE, Tree } from "./tree";

/** The search gives up after this much work without progress: an amount per node, up to a maximum. */
const PATIENCE_PER_NODE: f64 = 3000;
const MAX_PATIENCE: f64 = 30_000_000;

/**
 * Routes the forced sensors that are unrouted because the sinks are full. Each sensor first looks for an augmenting
 * chain to a sink with spare capacity; when all routes have one hop, this yields a maximum matching. If there is no
 * chain, the sensor takes a route by force, and the sensors that it evicts look for other routes in turn. Each eviction
 * raises the cost of the contested nodes, so that later routes avoid them.
 */
@final
export class Eviction {
  /** How often each sink has evicted a sensor, and how often each sensor has lost its route. */
  private readonly conflicts: Floats;
  private readonly hops: Ints;
  private readonly cameFrom: Ints;
  private readonly frontier: Heap;
  private readonly isOnRoute: Marks;
  private readonly subtree: List;
  /** The sensors that have lost their routes, in the order in which they lost them. */
  private readonly displaced: Vector<i32> = new Vector<i32>();
  private readonly random: Random;

  /** `fewestHops` is each node's hop distance from the nearest sink, whether or not that sink is open. */
  constructor(
    private readonly plan: Selection,
    private readonly tree: Tree,
    private readonly fewestHops: Ints,
  ) {
    const count = plan.field.nodeCount;
    this.conflicts = zeros<f64>(count);
    this.hops = blank<i32>(count);
    this.cameFrom = blank<i32>(count);
    this.frontier = new Heap(count + 1);
    this.isOnRoute = new Marks(count);
    this.subtree = new List(count);
    this.random = new Random(u64(tree.work));
  }

  /** May leave sensors that are not forced without a route. Such a sensor is put to sleep if no target needs it. */
  run(): void {
    const tree = this.tree;
    const field = this.plan.field;
    // In a planner's window, several roots may share one sink's capacity. The steps below take each root for a sink.
    for (let node = 0; node < field.nodeCount; node++) if (tree.limits.rootDepth[node] > 0) return;
    const patience = i64(min(MAX_PATIENCE, PATIENCE_PER_NODE * field.nodeCount));
    const waiting = new List(field.nodeCount);
    for (let fewest = i32.MAX_VALUE, deadline: i64 = 0; ; waiting.size = 0) {
      for (let i = 0; i < tree.loose.size; i++)
        if (field.kind[tree.loose.items[i]] == FORCED) waiting.push(tree.loose.items[i]);
      if (waiting.size < fewest) deadline = tree.work + patience;
      fewest = min(fewest, waiting.size);
      if (waiting.size == 0 || tree.work > deadline) return;
      tree.work += tree.loose.size;
      this.dropRelays();
      for (let i = 0; i < waiting.size && tree.work <= deadline; i++) {
        Pause.after(10_000);
        const sensor = waiting.at(i);
        if (tree.depth[sensor] == LOOSE && !this.tryChain(sensor)) this.takeRoute(sensor);
        tree.journal.size = 0;
      }
    }
  }

  /** Frees sink capacity by putting to sleep each relay whose descendants can all be routed another way. */
  private dropRelays(): void {
    const tree = this.tree;
    const loose = tree.loose;
    for (let node = 0; node < tree.limits.count; node++, tree.journal.size = 0) {
      if (tree.parent[node] < 0 || !this.plan.isSpare(node)) continue;
      Pause.after(1000);
      const before = loose.size;
      tree.sleep(node);
      while (loose.size > before && tree.shiftIn(loose.items[loose.size - 1]));
      if (loose.size <= before) this.plan.assign(node, ASLEEP);
      else tree.rollBack(0);
    }
    tree.work += tree.limits.count;
  }

  private tryChain(sensor: i32): bool {
    const tree = this.tree;
    const sink = tree.findChain(sensor, i32.MAX_VALUE, true);
    if (sink >= 0) this.openIfClosed(sink);
    return tree.shiftAlong(sink, sensor);
  }

  private openIfClosed(sink: i32): void {
    if (this.tree.depth[sink] != ABSENT) return;
    this.plan.assign(sink, this.plan.forwardingRole(sink));
    this.tree.place(sink, -1, 0, sink);
  }

  /** Finds a route for a sensor and attaches its nodes from the sink outward, evicting other sensors to make room. */
  private takeRoute(sensor: i32): void {
    const plan = this.plan;
    const tree = this.tree;
    const sink = this.findRoute(sensor);
    if (sink < 0) return;
    this.openIfClosed(sink);
    this.isOnRoute.clear();
    for (let parentNode = sink, node = this.cameFrom[sink]; node >= 0; parentNode = node, node = this.cameFrom[node]) {
      this.isOnRoute.add(parentNode);
      if (tree.parent[node] == parentNode) continue;
      if (plan.isBlocked(node)) break;
      if (plan.role[node] == ASLEEP) plan.assign(node, plan.forwardingRole(node));
      if (tree.parent[node] >= 0) this.displace(node);
      if (tree.room[sink] == 0) this.displace(this.chooseVictim(sink));
      tree.place(node, parentNode, tree.depth[parentNode] + 1, sink);
    }
    this.rerouteDisplaced();
  }

  /**
   * Uses Dijkstra's algorithm to find a route that would fit its sink's capacity if that sink served no other sensors.
   * Returns the sink, or -1.
   */
  private findRoute(sensor: i32): i32 {
    const tree = this.tree;
    const limits = tree.limits;
    const radio = this.plan.field.radio!;
    const frontier = this.frontier;
    frontier.size = this.hops[sensor] = 0;
    this.cameFrom[sensor] = -1;
    radio.beginWalk();
    radio.claim(sensor);
    frontier.push(0, sensor);
    while (frontier.size > 0) {
      const distance = frontier.leastKey;
      const from = frontier.pop();
      if (limits.isRoot(from)) return from;
      const hops = this.hops[from] + 1;
      const count = radio.findAround(from);
      tree.work += 20 + 3 * count;
      for (let i = 0; i < count; i++) {
        const node = radio.found[i];
        if (hops + this.fewestHops[node] > limits.mostHops || limits.isLeaf[node]) continue;
        if (this.plan.field.kind[node] == UNUSABLE || this.plan.isBlocked(node) || hops > limits.capacity[node])
          continue;
        radio.claim(node);
        this.hops[node] = hops;
        this.cameFrom[node] = from;
        frontier.push(distance + this.costOfVisiting(node, hops), node);
      }
    }
    return -1;
  }

  /**
   * The randomised cost of a node on a route, which grows with the node's conflicts. The cost doubles for a relay that
   * is not forced, since that uses extra capacity, and for a sink that has too little capacity left for the route.
   */
  private costOfVisiting(node: i32, hops: i32): f64 {
    const tree = this.tree;
    const takesRoom = tree.limits.isRoot(node) ? tree.room[node] < hops : this.plan.field.kind[node] != FORCED;
    return (1 + f64(takesRoom)) * sqrt(1 + this.conflicts[node]) * (0.5 + this.random.fraction());
  }

  /**
   * Chooses a sensor to evict from a full sink. The sensor has no children and is not yet on the new route. Sensors
   * that are not forced are preferred.
   */
  private chooseVictim(sink: i32): i32 {
    const members = this.listSubtree(sink);
    let victim = -1;
    let least: f64 = Infinity;
    for (let i = 1; i < members.size; i++) {
      const node = members.at(i);
      if (this.isOnRoute.has(node) || this.tree.childCount[node] > 0) continue;
      const isForced = this.plan.field.kind[node] == FORCED;
      const reluctance = isForced ? this.random.fraction() : -1 - f64(this.plan.isSpare(node));
      if (reluctance < least) victim = node;
      least = min(least, reluctance);
    }
    this.conflicts[sink]++;
    return victim;
  }

  private listSubtree(top: i32): List {
    const subtree = this.subtree;
    subtree.size = 0;
    subtree.push(top);
    for (let i = 0; i < subtree.size; i++) this.tree.listChildren(subtree.at(i), subtree);
    return subtree;
  }

  /** Removes the routes of a sensor and of all its descendants. */
  private displace(top: i32): void {
    const subtree = this.listSubtree(top);
    for (let i = 0; i < subtree.size; i++) {
      this.tree.place(subtree.at(i), -1, LOOSE, 0);
      this.displaced.push(subtree.at(i));
      this.conflicts[subtree.at(i)]++;
    }
  }

  private rerouteDisplaced(): void {
    const tree = this.tree;
    for (let i = 0; i < this.displaced.size; i++) {
      const node = this.displaced.items[i];
      if (tree.depth[node] != LOOSE || !this.plan.isSpare(node)) continue;
      this.plan.assign(node, ASLEEP);
      tree.sleep(node);
    }
    for (let i = 0; i < this.displaced.size; i++)
      if (tree.depth[this.displaced.items[i]] == LOOSE) tree.wake(this.displaced.items[i]);
    this.displaced.size = 0;
  }
}
