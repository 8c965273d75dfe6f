import { blank, copyInto, filled, Ints, zeros } from "../base/arrays";
import { IndexSet, List, Marks } from "../base/lists";
import { Vector } from "../base/vector";
import { ASLEEP, Roles } from "../coverage/selection";
import { Limits } from "../field/limits";
import { Radio } from "../field/radio";
import { Network } from "./network";

/** The depth of a vertex that sleeps, and of one that is awake with no route. */
export const ABSENT = 1 << 30;
export const LOOSE = ABSENT - 1;
/** A journal entry: the vertex, and its parent, depth and sink before. */
export const ENTRY = 4;
/** The search for room in a neighbouring sink ends after this many vertices. More packs the sinks tighter, and is slower. */
const MOST_SHIFT_FLOOD = 300;

/**
 * Routes as an explicit tree. A vertex *hangs* on a parent that is no leaf, within the hop limit and its sink's capacity,
 * or else it is *loose*. Where no sink can fill up, each has the fewest hops that the awake vertices allow.
 * Every change is written to a journal, and can be rolled back.
 */
@final
export class Tree {
  readonly depth: Ints;
  readonly sink: Ints;
  /** By sink: how many more may hang on it. */
  readonly room: Ints;
  readonly childCount: Ints;
  readonly loose: IndexSet;
  /** After `load`: the vertices that hang, each after its parent. */
  readonly order: List;
  readonly journal: Vector<i32> = new Vector<i32>();
  /** The vertices that have changed since `forgetTouched`, if only there and back. */
  readonly touched: List;
  /** A hash of the roots that are awake. */
  openRoots: i32 = 0;
  work: i64 = 0;

  private readonly isTouched: Marks;
  /** The vertices whose neighbours may now hang nearer. */
  private readonly pending: Vector<i32> = new Vector<i32>();
  private readonly offered: List;
  private readonly lifted: List;
  private readonly isMet: Marks;
  private readonly isSinkMet: Marks;
  /** By sink: a vertex that could move over to it, and the parent that it would take. */
  private readonly mover: Ints;
  private readonly moverParent: Ints;
  /** Set by `listPeers`. */
  private peers!: Ints;
  private firstPeer: i32 = 0;

  /** A network knows the awake neighbours, and must be changed before the tree is. Without one the radio is asked. */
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
    this.isTouched = new Marks(count);
    this.offered = new List(count);
    this.lifted = new List(count);
    this.isMet = new Marks(limits.isCapped ? count : 0);
    this.isSinkMet = new Marks(limits.isCapped ? count : 0);
    this.mover = blank<i32>(count);
    this.moverParent = blank<i32>(count);
  }

  /** Whether another vertex could hang on this one, as far as hops go. */
  @inline isHook(vertex: i32): bool {
    return this.depth[vertex] < this.limits.mostHops && !this.limits.isLeaf[vertex];
  }

  /** Takes over as much of some next hops as keeps the limits. Each must be a link, or -1. Vertices past the roles are awake. */
  load(role: Roles, nextHop: Ints): void {
    const limits = this.limits;
    const order = this.order;
    const mark = markArena();
    const firstChild = filled<i32>(limits.count, -1);
    const nextSibling = zeros<i32>(limits.count);
    copyInto<i32>(this.room, limits.capacity);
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
      const hook = order.at(i);
      for (let child = firstChild[hook]; child >= 0 && this.hasPlace(hook); child = nextSibling[child]) {
        this.write(child, hook, this.depth[hook] + 1, this.sink[hook]);
        order.push(child);
      }
    }
    rewindArena(mark);
    this.journal.size = 0;
    this.work += 4 * limits.count;
  }

  /** After `load`: hangs what is loose wherever it can, and shortens the routes. */
  tighten(): void {
    for (let i = 0; i < this.order.size; i++) this.pending.push(this.order.at(i));
    this.spread();
  }

  wake(vertex: i32): void {
    const limits = this.limits;
    this.place(vertex, -1, limits.isRoot(vertex) ? limits.rootDepth[vertex] : LOOSE, limits.sinkOf[vertex]);
    if (limits.isRoot(vertex)) this.pending.push(vertex);
    else this.hang(vertex);
    this.spread();
  }

  /** What hung on it hangs elsewhere, as far as it can. */
  sleep(vertex: i32): void {
    const lifted = this.lifted;
    lifted.size = 0;
    this.listChildren(vertex, lifted);
    this.place(vertex, -1, ABSENT, 0);
    // A child that finds another parent as near keeps all that hangs on it.
    for (let i = lifted.size - 1; i >= 0; i--) {
      const child = lifted.at(i);
      const hook = this.findSibling(child);
      if (hook < 0) continue;
      this.attach(child, hook);
      lifted.items[i] = lifted.at(--lifted.size);
    }
    for (let i = 0; i < lifted.size; i++) this.listChildren(lifted.at(i), lifted);
    for (let i = 0; i < lifted.size; i++) this.place(lifted.at(i), -1, LOOSE, 0);
    for (let i = 0; i < lifted.size; i++) this.hang(lifted.at(i));
    this.spread();
  }

  /** Hangs a loose vertex where sinks are full, by moving others from each sink on a chain to the next. */
  shiftIn(vertex: i32): bool {
    return this.shiftAlong(this.findChain(vertex), vertex);
  }

  /** Carries out the chain that `findChain` found from a loose vertex to a sink. Returns false if there was none, or it broke. */
  shiftAlong(sink: i32, vertex: i32): bool {
    while (sink >= 0) {
      const mover = this.mover[sink];
      const hook = this.moverParent[sink];
      if (this.sink[hook] != sink || !this.isHook(hook) || this.childCount[mover] > 0) return false;
      sink = this.sink[mover];
      this.place(mover, hook, this.depth[hook] + 1, this.sink[hook]);
      if (mover != vertex) continue;
      this.pending.push(vertex);
      this.spread();
      return true;
    }
    return false;
  }

  /** Hangs the loose by such chains, until one of them finds none. Returns whether none is left. */
  shiftLooseIn(): bool {
    const loose = this.loose;
    for (let i = 0; this.limits.isCapped && i < loose.size; i++) {
      if (this.shiftIn(loose.items[i])) i = -1;
      // Its flood met a sink, so there is no room nearby.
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

  @inline private hasPlace(hook: i32): bool {
    return this.isHook(hook) && this.room[this.sink[hook]] > 0;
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
    if (!this.isTouched.has(vertex)) this.touched.push(vertex);
    this.isTouched.add(vertex);
    this.parent[vertex] = parent;
    this.depth[vertex] = depth;
    this.sink[vertex] = sink;
    this.work += 6;
  }

  /** Changes one vertex, and none that hangs on it. The caller keeps the tree within its limits. */
  place(vertex: i32, parent: i32, depth: i32, sink: i32): void {
    this.journal.push(vertex);
    this.journal.push(this.parent[vertex]);
    this.journal.push(this.depth[vertex]);
    this.journal.push(this.sink[vertex]);
    this.write(vertex, parent, depth, sink);
  }

  private attach(vertex: i32, hook: i32): void {
    if (this.depth[vertex] != this.depth[hook] + 1) this.pending.push(vertex);
    this.place(vertex, hook, this.depth[hook] + 1, this.sink[hook]);
  }

  /** Returns where a vertex's neighbours end in `peers`. They include all the awake ones. */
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

  /** Another parent toward the same sink that is no further from it, or -1. */
  private findSibling(vertex: i32): i32 {
    for (let end = this.listPeers(vertex), e = this.firstPeer; e < end; e++) {
      const peer = this.peers[e];
      if (this.depth[peer] < this.depth[vertex] && this.isHook(peer) && this.sink[peer] == this.sink[vertex])
        return peer;
    }
    return -1;
  }

  /** Gives a loose vertex the nearest parent that has a place. */
  private hang(vertex: i32): void {
    let best = -1;
    let least = LOOSE;
    for (let end = this.listPeers(vertex), e = this.firstPeer; e < end; e++) {
      const peer = this.peers[e];
      if (this.depth[peer] < least && this.hasPlace(peer)) least = this.depth[(best = peer)];
    }
    if (best >= 0) this.attach(vertex, best);
  }

  /** Breadth first from the pending vertices, each takes the neighbours that it brings nearer. */
  private spread(): void {
    const offered = this.offered;
    const depth = this.depth;
    for (let i = 0; i < this.pending.size; i++) {
      const hook = this.pending.items[i];
      if (!this.isHook(hook)) continue;
      offered.size = 0;
      for (let end = this.listPeers(hook), e = this.firstPeer; e < end; e++)
        if (depth[this.peers[e]] > depth[hook] + 1 && depth[this.peers[e]] != ABSENT) offered.push(this.peers[e]);
      for (let k = 0; k < offered.size; k++)
        if (!this.limits.isRoot(offered.at(k)) && this.admit(offered.at(k), this.sink[hook]))
          this.attach(offered.at(k), hook);
    }
    this.pending.size = 0;
  }

  /** Counts what hangs on a vertex toward another sink, if that has room for it all and for the vertex. */
  private admit(vertex: i32, sink: i32): bool {
    if (this.depth[vertex] == LOOSE) return this.room[sink] > 0;
    if (this.sink[vertex] == sink) return true;
    const below = this.lifted;
    below.size = 0;
    below.push(vertex);
    for (let i = 0; i < below.size && below.size <= this.room[sink]; i++) this.listChildren(below.at(i), below);
    if (below.size > this.room[sink]) return false;
    for (let i = 1; i < below.size; i++)
      this.place(below.at(i), this.parent[below.at(i)], this.depth[below.at(i)], sink);
    return true;
  }

  /**
   * Floods the full sinks' trees from a loose vertex. Returns a sink with room that a chain of moves leads to, or -1.
   * The flood ends after `limit` vertices. With `mayOpen`, the chain may end at a sink that is not in use.
   */
  findChain(vertex: i32, limit: i32 = MOST_SHIFT_FLOOD, mayOpen: bool = false): i32 {
    const queue = this.offered;
    queue.size = 0;
    queue.push(vertex);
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

  /** Debug builds only: every vertex that hangs keeps the limits. */
  audit(): void {
    for (let vertex = 0; vertex < this.limits.count; vertex++) {
      const parent = this.parent[vertex];
      assert(this.room[vertex] >= 0 && parent >= 0 == (this.depth[vertex] < LOOSE && !this.limits.isRoot(vertex)));
      if (parent < 0) continue;
      assert(this.isHook(parent) && this.depth[vertex] == this.depth[parent] + 1);
      assert(this.sink[vertex] == this.sink[parent]);
    }
  }
}
