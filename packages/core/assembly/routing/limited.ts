import { blank, Bytes, copyInto, Ints, zeros } from "../base/arrays";
import { Graph } from "../base/graph";
import { Random } from "../base/random";
import { Selection } from "../coverage/selection";
import { UNLIMITED } from "../field/limits";
import { Radio } from "../field/radio";
import { isOn } from "../steps";
import { SearchStep } from "../step-names";
import { Balls } from "./balls";
import { Routing } from "./routing";
import { ABSENT, ENTRY, Tree } from "./tree";
import { Ways } from "./ways";

/**
 * The routing policy for routes with limits. Every awake sensor must be attached to a tree that respects the hop limit,
 * the sinks' capacities and the leaves (sensors that never forward). A sensor with no valid next hop counts as
 * unrouted, and `findLacking` reports it.
 */
@final
export class Limited extends Routing {
  tree!: Tree;
  ways!: Ways;
  /** The next hops of the best plan so far. */
  private bestHop!: Ints;
  /** Whether each vertex is currently counted in its neighbours' `heard`. */
  private isCounted!: Bytes;
  /** Null unless sinks have a cost and routes have a hop limit. */
  private balls: Balls | null = null;
  /** How much of the tree's journal has been scanned for sensors to unpin. */
  private journalScanned: i32 = 0;

  constructor(
    private readonly plan: Selection,
    links: Graph,
    bestHop: Ints,
    random: Random,
  ) {
    super(plan, links, random);
    const limits = plan.field.limits!;
    const radio = new Radio(limits.count);
    radio.table = links;
    const tree = new Tree(limits, radio, this.network, blank<i32>(limits.count));
    this.tree = tree;
    this.ways = new Ways(plan, tree, radio, this.paths.relays, random);
    // Without a hop limit, the distance to an open sink seldom rules out a path, and is not worth keeping up to date.
    if (limits.hasPrices && limits.mostHops < UNLIMITED && isOn(SearchStep.balls))
      this.balls = new Balls(plan.field, tree, this.ways.open);
    else this.ways.open = this.ways.any;
    this.bestHop = bestHop;
    this.isCounted = zeros<u8>(limits.count);
    this.heard = zeros<i32>(limits.count);
    // `pinned` caches a failed removal until the tree changes next to that sensor.
    this.pinsCutVertices = false;
    this.pinned = zeros<i32>(limits.count);
  }

  get work(): i64 {
    return this.network.work + this.tree.work + this.ways.work + (this.balls ? this.balls!.work : 0);
  }

  restore(): void {
    this.tree.load(this.plan.role, this.bestHop);
    this.tree.tighten();
    // `load` does not list sleeping vertices as touched, so recount every vertex.
    for (let vertex = 0; vertex < this.isCounted.length; vertex++) this.countAsParent(vertex);
    this.beginMove();
  }

  keep(): void {
    if (CHECKED) this.tree.audit();
    if (CHECKED) assert(this.tree.loose.size == 0);
    copyInto<i32>(this.bestHop, this.tree.parent);
  }

  beginMove(): void {
    this.tree.journal.size = this.journalScanned = 0;
    this.countHooks();
  }

  /** Updates `heard`, which in this policy counts only the neighbours that could be a vertex's parent, less those that it needs as backups. */
  countHooks(): void {
    for (let i = 0; i < this.tree.touched.size; i++) this.countAsParent(this.tree.touched.at(i));
    this.tree.forgetTouched();
  }

  private countAsParent(vertex: i32): void {
    const links = this.network.links;
    const change = i32(this.tree.isHook(vertex)) - this.isCounted[vertex];
    if (change == 0) return;
    this.isCounted[vertex] += u8(change);
    const end = links.start[vertex + 1];
    if (!this.tree.limits.needsBackups)
      for (let e = links.start[vertex]; e < end; e++) this.heard[links.to[e]] += change;
    else
      for (let e = links.start[vertex]; e < end; e++)
        this.heard[links.to[e]] = max(0, 1 - this.tree.missingSinks(links.to[e]));
    this.network.work += links.start[vertex + 1] - links.start[vertex];
  }

  follow(sensor: i32): i32 {
    const tree = this.tree;
    const before = tree.journal.size;
    if (this.network.isAwake[sensor] && tree.depth[sensor] == ABSENT) tree.wake(sensor);
    else if (!this.network.isAwake[sensor] && tree.depth[sensor] != ABSENT) tree.sleep(sensor);
    return before;
  }

  rollBack(stamp: i32): void {
    this.tree.rollBack(stamp);
    this.journalScanned = min(this.journalScanned, stamp);
  }

  /** Whether a vertex is within the hop limit of an open sink, if any sensor may be woken as a relay. */
  isInReach(vertex: i32): bool {
    if (this.balls) this.balls!.update();
    return this.ways.open.reaches(vertex) && this.tree.missingSinks(vertex) <= 0;
  }

  findWayIn(sensor: i32): bool {
    return this.findRelief(sensor, Infinity);
  }

  findRelief(vertex: i32, limit: f64): bool {
    return (this.isInReach(vertex) || this.mayOpen) && this.ways.find(vertex, limit, this.mayOpen);
  }

  findLacking(): i32 {
    const tree = this.tree;
    if (!tree.shiftLooseIn()) return tree.loose.items[tree.loose.size - 1];
    for (; this.journalScanned < tree.journal.size; this.journalScanned += ENTRY) this.unpinAround(this.journalScanned);
    return -1;
  }

  /**
   * Unpins the sensors that one journal entry may have made redundant: a parent that lost a child, and a parent whose
   * children have a new neighbour to attach to.
   */
  private unpinAround(entry: i32): void {
    const network = this.network;
    const parent = this.tree.parent;
    const vertex = this.tree.journal.items[entry];
    const before = this.tree.journal.items[entry + 1];
    if (before >= 0 && before != parent[vertex]) this.pinned[before] = 0;
    if (before >= 0 && parent[before] >= 0 && !network.isAwake[vertex]) this.pinned[parent[before]] = 0;
    if (before >= 0 && !network.isAwake[vertex]) this.unpinBackups(vertex);
    if (this.tree.depth[vertex] >= this.tree.journal.items[entry + 2] || !this.tree.isHook(vertex)) return;
    this.pinned[vertex] = 0;
    for (let e = network.links.start[vertex], end = e + network.heard[vertex]; e < end; e++) {
      if (parent[network.peers[e]] < 0) continue;
      this.pinned[parent[network.peers[e]]] = 0;
      // A sensor that had a sink to spare before was pinning none of its backups.
      if (this.tree.missingSinks(network.peers[e]) == -1) this.unpinBackups(network.peers[e]);
    }
  }

  private unpinBackups(sensor: i32): void {
    const links = this.network.links;
    if (!this.tree.limits.needsBackups) return;
    for (let e = links.start[sensor]; e < links.start[sensor + 1]; e++)
      if (this.tree.depth[links.to[e]] == 0) this.pinned[links.to[e]] = 0;
    this.network.work += links.start[sensor + 1] - links.start[sensor];
  }

  /** Returns a child of the sensor that has no other awake neighbour, or -1. */
  findDependent(sensor: i32): i32 {
    const network = this.network;
    for (let e = network.links.start[sensor], end = e + network.heard[sensor]; e < end; e++)
      if (network.heard[network.peers[e]] == 1 && this.tree.parent[network.peers[e]] == sensor) return network.peers[e];
    return -1;
  }
}
