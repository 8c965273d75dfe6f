import { blank, copyInto, filled, Ints, zeros } from "../base/arrays";
import { IndexSet, List, Marks } from "../base/lists";
import { Pause } from "../base/pauses";
import { Vector } from "../base/vector";
import { ASLEEP, Roles } from "../coverage/selection";
import { Limits } from "../field/limits";
import { Radio } from "../field/radio";
import { Network } from "./network";

/** Special depths: `ABSENT` for a sleeping vertex, and `LOOSE` for a vertex that is awake but unrouted. */
export const ABSENT = 1 << 30;
export const LOOSE = ABSENT - 1;
/** The length of a journal entry, which holds a vertex and its previous parent, depth and sink. */
export const ENTRY = 4;
/**
 * The search for spare capacity in a neighbouring sink stops after this many vertices. A higher limit packs the sinks
 * more tightly, but is slower.
 */
const MAX_CHAIN_SEARCH = 300;

/**
 * Routes stored as an explicit tree, whose *roots* are the vertices where a route may end (see `Limits`). An awake
 * vertex is either attached to a parent that can forward, within the hop limit and its sink's capacity, or it is
 * unrouted (*loose*). If no sink can fill up, every vertex has the fewest hops that the awake vertices allow.
 * A vertex that is linked to fewer than `minSinks` open sinks stays unrouted.
 *
 * Every change is recorded in a journal and can be rolled back.
 */
@final
export class Tree {
  readonly depth: Ints;
  readonly sink: Ints;
  /** For each sink: its remaining capacity, in sensors. */
  readonly room: Ints;
  readonly childCount: Ints;
  readonly loose: IndexSet;
  /** After `load`: the routed vertices, each listed after its parent. */
  readonly order: List;
  readonly journal: Vector<i32> = new Vector<i32>();
  /** The vertices changed since `forgetTouched`, including those whose change was undone. */
  readonly touched: List;
  /** A hash of the roots that are awake. */
  openRoots: i32 = 0;
  work: i64 = 0;

  /** If the limits need backups: the number of open sinks that each vertex is linked to. */
  private readonly openSinks: Ints;
  private readonly isTouched: Marks;
  /** A queue of vertices that may now offer their neighbours a shorter route. */
  private readonly pending: Vector<i32> = new Vector<i32>();
  private readonly offered: List;
  private readonly detached: List;
  private readonly isMet: Marks;
  private readonly isSinkMet: Marks;
  /** For each sink: a vertex that could move over to that sink, and the parent that the vertex would take. */
  private readonly mover: Ints;
  private readonly moverParent: Ints;
  /** Set by `listPeers`. */
  private peers!: Ints;
  private firstPeer: i32 = 0;

  /**
   * If `network` is given, it supplies the awake neighbours, and each change must be applied to it before the tree.
   * Otherwise neighbours come from `radio`.
   */
  constructor(
    readonly limits: Limits,
    private readonly radio: Radio,
    private readonly network: Network | null,
    readonly parent: Ints,
  ) {
    const count = limits.count;
    this.depth = blank<i32>(count);
    this.sink = blank<i32>(count);
    this.room = blank<i32>(count);
    this.childCount = blank<i32>(count);
    this.loose = new IndexSet(count);
    this.order = new List(count);
    this.touched = new List(count);
    this.openSinks = blank<i32>(limits.needsBackups ? count : 0);
    this.isTouched = new Marks(count);
    this.offered = new List(count);
    this.detached = new List(count);
    this.isMet = new Marks(limits.isCapped ? count : 0);
    this.isSinkMet = new Marks(limits.isCapped ? count : 0);
    this.mover = blank<i32>(count);
    this.moverParent = blank<i32>(count);
  }

  /** Whether a vertex can be a parent: it is routed, below the hop limit and able to forward. Ignores capacity. */
  @inline isHook(vertex: i32): bool {
    return this.depth[vertex] < this.limits.mostHops && !this.limits.isLeaf[vertex];
  }

  /** How many more open sinks a vertex must be linked to before it may be attached. Positive only with backups. */
  @inline missingSinks(vertex: i32): i32 {
    return this.limits.needsBackups ? this.limits.minSinks - this.openSinks[vertex] : 0;
  }

  /** Lists the routed vertices that would be left with too few sinks if this open sink closed. */
  listBackedUp(sink: i32, vertices: List): void {
    if (!this.limits.needsBackups || this.depth[sink] != 0) return;
    for (let end = this.listPeers(sink), e = this.firstPeer; e < end; e++)
      if (this.parent[this.peers[e]] >= 0 && this.missingSinks(this.peers[e]) == 0) vertices.push(this.peers[e]);
  }

  /**
   * Rebuilds the tree from `nextHop`, keeping the hops that satisfy the limits. Each entry must be a neighbour or -1.
   * Vertices beyond the end of `role` count as awake.
   */
  load(role: Roles, nextHop: Ints): void {
    const limits = this.limits;
    const order = this.order;
    const mark = markArena();
    const firstChild = filled<i32>(limits.count, -1);
    const nextSibling = zeros<i32>(limits.count);
    copyInto<i32>(this.room, limits.capacity);
    for (let vertex = 0; vertex < this.openSinks.length; vertex++) this.openSinks[vertex] = 0;
    order.size = this.loose.size = this.openRoots = 0;
    for (let vertex = 0; vertex < limits.count; vertex++) {
      const hop = nextHop[vertex];
      this.parent[vertex] = -1;
      this.depth[vertex] = ABSENT;
      this.childCount[vertex] = 0;
      if (vertex < role.length && role[vertex] == ASLEEP) continue;
      this.write(vertex, -1, limits.isRoot(vertex) ? limits.rootDepth[vertex] : LOOSE, limits.sinkOf[vertex]);
      if (limits.isRoot(vertex)) order.push(vertex);
      if (limits.isRoot(vertex) || hop < 0) continue;
      nextSibling[vertex] = firstChild[hop];
      firstChild[hop] = vertex;
    }
    for (let i = 0; i < order.size; i++) {
      const newParent = order.at(i);
      for (let child = firstChild[newParent]; child >= 0 && this.canTakeChild(newParent); child = nextSibling[child]) {
        if (this.missingSinks(child) > 0) continue;
        this.write(child, newParent, this.depth[newParent] + 1, this.sink[newParent]);
        order.push(child);
      }
    }
    rewindArena(mark);
    this.journal.size = 0;
    this.work += 4 * limits.count;
  }

  /** Call after `load`. Attaches unrouted vertices wherever possible, and shortens the routes. */
  tighten(): void {
    for (let i = 0; i < this.order.size; i++) this.pending.push(this.order.at(i));
    this.spreadShorterRoutes();
  }

  /** Like `tighten`, for a whole field. */
  tightenWithPauses(): void {
    for (let i = 0; i < this.order.size; i++) this.pending.push(this.order.at(i));
    for (let i = 0; i < this.pending.size; i++, Pause.after(100)) this.adoptNeighbours(this.pending.items[i]);
    this.pending.size = 0;
  }

  wake(vertex: i32): void {
    const limits = this.limits;
    this.place(vertex, -1, limits.isRoot(vertex) ? limits.rootDepth[vertex] : LOOSE, limits.sinkOf[vertex]);
    if (limits.isRoot(vertex)) this.pending.push(vertex);
    else this.joinNearestParent(vertex);
    this.spreadShorterRoutes();
  }

  /** Removes a vertex and reattaches its descendants where possible. The other descendants become unrouted. */
  sleep(vertex: i32): void {
    const detached = this.detached;
    detached.size = 0;
    this.listBackedUp(vertex, detached);
    while (detached.size > 0) this.place(detached.pop(), -1, LOOSE, 0);
    this.listChildren(vertex, detached);
    this.place(vertex, -1, ABSENT, 0);
    // A child that finds another parent at no greater depth keeps its whole subtree.
    for (let i = detached.size - 1; i >= 0; i--) {
      const child = detached.at(i);
      const newParent = this.findOtherParent(child);
      if (newParent < 0) continue;
      this.attach(child, newParent);
      detached.items[i] = detached.at(--detached.size);
    }
    for (let i = 0; i < detached.size; i++) this.listChildren(detached.at(i), detached);
    for (let i = 0; i < detached.size; i++) this.place(detached.at(i), -1, LOOSE, 0);
    for (let i = 0; i < detached.size; i++) this.joinNearestParent(detached.at(i));
    this.spreadShorterRoutes();
  }

  /**
   * Routes an unrouted vertex when the nearby sinks are full, using an augmenting chain: one vertex moves from each
   * sink on the chain to the next. Returns whether that succeeded.
   */
  shiftIn(vertex: i32): bool {
    return this.shiftAlong(this.findChain(vertex), vertex);
  }

  /**
   * Applies the chain that `findChain` found from an unrouted vertex to `sink`. Returns false if there was no chain
   * (`sink` is -1), or if one of the chain's moves has become invalid.
   */
  shiftAlong(sink: i32, vertex: i32): bool {
    while (sink >= 0) {
      const mover = this.mover[sink];
      const newParent = this.moverParent[sink];
      if (this.sink[newParent] != sink || !this.isHook(newParent) || this.childCount[mover] > 0) return false;
      sink = this.sink[mover];
      this.place(mover, newParent, this.depth[newParent] + 1, this.sink[newParent]);
      if (mover != vertex) continue;
      this.pending.push(vertex);
      this.spreadShorterRoutes();
      return true;
    }
    return false;
  }

  /**
   * Routes unrouted vertices by augmenting chains, until a nearby sink offers no chain. Returns whether all are routed.
   */
  shiftLooseIn(): bool {
    const loose = this.loose;
    for (let i = 0; this.limits.isCapped && i < loose.size; i++) {
      if (this.shiftIn(loose.items[i])) i = -1;
      // The search reached a sink's tree and still failed, so there is no spare capacity nearby.
      else if (this.offered.size > 1) break;
    }
    return loose.size == 0;
  }

  rollBack(journalSize: i32): void {
    for (const journal = this.journal; journal.size > journalSize;) {
      const at = (journal.size -= ENTRY);
      this.write(journal.items[at], journal.items[at + 1], journal.items[at + 2], journal.items[at + 3]);
    }
  }

  forgetTouched(): void {
    this.touched.size = 0;
    this.isTouched.clear();
  }

  @inline private canTakeChild(newParent: i32): bool {
    return this.isHook(newParent) && this.room[this.sink[newParent]] > 0;
  }

  private write(vertex: i32, parent: i32, depth: i32, sink: i32): void {
    const before = this.parent[vertex];
    if (before >= 0) {
      this.childCount[before]--;
      this.room[this.sink[vertex]]++;
    }
    if (parent >= 0) {
      this.childCount[parent]++;
      this.room[sink]--;
    }
    if (this.depth[vertex] == LOOSE) this.loose.remove(vertex);
    if (depth == LOOSE) this.loose.add(vertex);
    if (this.limits.isRoot(vertex)) this.openRoots ^= rotl((vertex + 1) * 0x2c1b3c6d, 15) * 0x297a2d39;
    if (this.limits.needsBackups) this.countSink(vertex, i32(depth == 0) - i32(this.depth[vertex] == 0));
    if (!this.isTouched.has(vertex)) this.touched.push(vertex);
    this.isTouched.add(vertex);
    this.parent[vertex] = parent;
    this.depth[vertex] = depth;
    this.sink[vertex] = sink;
    this.work += 6;
  }

  private countSink(sink: i32, change: i32): void {
    const count = change == 0 ? 0 : this.radio.neighbours(sink);
    for (let i = 0; i < count; i++) this.openSinks[this.radio.found[i]] += change;
    this.work += 2 * count;
  }

  /** Changes one vertex without updating its descendants. The caller must keep the tree within its limits. */
  place(vertex: i32, parent: i32, depth: i32, sink: i32): void {
    this.journal.push(vertex);
    this.journal.push(this.parent[vertex]);
    this.journal.push(this.depth[vertex]);
    this.journal.push(this.sink[vertex]);
    this.write(vertex, parent, depth, sink);
  }

  private attach(vertex: i32, newParent: i32): void {
    if (this.depth[vertex] != this.depth[newParent] + 1) this.pending.push(vertex);
    this.place(vertex, newParent, this.depth[newParent] + 1, this.sink[newParent]);
  }

  /**
   * Makes `peers` list a vertex's neighbours, from `firstPeer` up to the returned index. The list includes every awake
   * neighbour, and may include sleeping ones.
   */
  @inline private listPeers(vertex: i32): i32 {
    const network = this.network;
    const count = network ? network.heard[vertex] : this.radio.neighbours(vertex);
    this.peers = network ? network.peers : this.radio.found;
    this.firstPeer = network ? network.links.start[vertex] : 0;
    this.work += 3 + count;
    return this.firstPeer + count;
  }

  listChildren(vertex: i32, children: List): void {
    if (this.childCount[vertex] == 0) return;
    for (let end = this.listPeers(vertex), e = this.firstPeer; e < end; e++)
      if (this.parent[this.peers[e]] == vertex) children.push(this.peers[e]);
  }

  /** Returns another parent for a vertex that has the same sink and does not lengthen the route, or -1. */
  private findOtherParent(vertex: i32): i32 {
    for (let end = this.listPeers(vertex), e = this.firstPeer; e < end; e++) {
      const peer = this.peers[e];
      if (this.depth[peer] < this.depth[vertex] && this.isHook(peer) && this.sink[peer] == this.sink[vertex])
        return peer;
    }
    return -1;
  }

  /** Attaches an unrouted vertex to the neighbour of least depth that can take another child, if there is one. */
  private joinNearestParent(vertex: i32): void {
    if (this.missingSinks(vertex) > 0) return;
    let best = -1;
    let least = LOOSE;
    for (let end = this.listPeers(vertex), e = this.firstPeer; e < end; e++) {
      const peer = this.peers[e];
      if (this.depth[peer] < least && this.canTakeChild(peer)) least = this.depth[(best = peer)];
    }
    if (best >= 0) this.attach(vertex, best);
  }

  /** Propagates shorter routes breadth first: each pending vertex adopts the neighbours whose depth it would reduce. */
  private spreadShorterRoutes(): void {
    for (let i = 0; i < this.pending.size; i++) this.adoptNeighbours(this.pending.items[i]);
    this.pending.size = 0;
  }

  @inline private adoptNeighbours(newParent: i32): void {
    const offered = this.offered;
    const depth = this.depth;
    if (!this.isHook(newParent)) return;
    offered.size = 0;
    for (let end = this.listPeers(newParent), e = this.firstPeer; e < end; e++)
      if (depth[this.peers[e]] > depth[newParent] + 1 && depth[this.peers[e]] != ABSENT) offered.push(this.peers[e]);
    for (let k = 0; k < offered.size; k++)
      if (!this.limits.isRoot(offered.at(k)) && this.tryTransfer(offered.at(k), this.sink[newParent]))
        this.attach(offered.at(k), newParent);
  }

  /**
   * Returns whether `sink` has capacity for a vertex and all its descendants. If so, the descendants are transferred to
   * that sink, and the caller must attach the vertex itself.
   */
  private tryTransfer(vertex: i32, sink: i32): bool {
    if (this.depth[vertex] == LOOSE) return this.room[sink] > 0 && this.missingSinks(vertex) <= 0;
    if (this.sink[vertex] == sink) return true;
    const below = this.detached;
    below.size = 0;
    below.push(vertex);
    for (let i = 0; i < below.size && below.size <= this.room[sink]; i++) this.listChildren(below.at(i), below);
    if (below.size > this.room[sink]) return false;
    for (let i = 1; i < below.size; i++)
      this.place(below.at(i), this.parent[below.at(i)], this.depth[below.at(i)], sink);
    return true;
  }

  /**
   * Searches breadth first from an unrouted vertex, through the trees of full sinks, for an augmenting chain. Returns
   * the sink with spare capacity at which the chain ends, or -1. The search stops after `limit` vertices. With
   * `mayOpen`, the chain may end at a closed sink.
   */
  findChain(vertex: i32, limit: i32 = MAX_CHAIN_SEARCH, mayOpen: bool = false): i32 {
    const queue = this.offered;
    queue.size = 0;
    queue.push(vertex);
    if (this.missingSinks(vertex) > 0) return -1;
    this.isMet.clear();
    this.isSinkMet.clear();
    for (let i = 0; i < min(queue.size, limit); i++) {
      const from = queue.at(i);
      const mayMove = this.childCount[from] == 0 && !this.limits.isRoot(from);
      for (let end = this.listPeers(from), e = this.firstPeer; e < end; e++) {
        const peer = this.peers[e];
        const isClosedSink = mayOpen && this.depth[peer] == ABSENT && this.limits.isRoot(peer);
        if ((this.depth[peer] >= LOOSE && !isClosedSink) || this.isMet.has(peer)) continue;
        const sink = isClosedSink ? peer : this.sink[peer];
        if (!this.isSinkMet.has(sink)) {
          if (!mayMove || !(isClosedSink || this.isHook(peer))) continue;
          this.isSinkMet.add(sink);
          this.mover[sink] = from;
          this.moverParent[sink] = peer;
          if (this.room[sink] > 0) return sink;
        }
        this.isMet.add(peer);
        queue.push(peer);
      }
    }
    return -1;
  }

  /** Debug builds only: checks that every routed vertex satisfies the limits. */
  audit(): void {
    for (let vertex = 0; vertex < this.limits.count; vertex++) {
      const parent = this.parent[vertex];
      assert(this.room[vertex] >= 0 && parent >= 0 == (this.depth[vertex] < LOOSE && !this.limits.isRoot(vertex)));
      if (parent < 0) continue;
      assert(this.isHook(parent) && this.depth[vertex] == this.depth[parent] + 1);
      assert(this.sink[vertex] == this.sink[parent] && this.missingSinks(vertex) <= 0);
    }
  }
}
