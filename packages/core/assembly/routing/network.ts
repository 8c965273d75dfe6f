import { blank, Bytes, Ints, zeros } from "../base/arrays";
import { Graph } from "../base/graph";
import { List, Marks } from "../base/lists";

/** The `order` of an awake vertex between depth-first searches. It is too high to lower any low-link value. */
const PLACED = i32.MAX_VALUE;

/**
 * The subgraph of awake vertices, with its cut vertices maintained incrementally. The vertices from `firstTerminal` on
 * are *terminals*: they stand for the plan outside the window and are always awake. The last terminal is the root.
 *
 * The *blocks* (biconnected components) form a tree. Each vertex is a member of the one block that leads from it toward
 * the root. A block's *head* is the vertex that attaches the block to the rest of the tree, and is not a member. So a
 * cut vertex is a vertex that heads a block. Waking or removing a vertex changes only the blocks along one cycle.
 */
@final
export class Network {
  readonly isAwake: Bytes;
  /**
   * The number of awake neighbours of each vertex. For an awake vertex v, `peers` lists those neighbours, starting at
   * index `links.start[v]`.
   */
  readonly heard: Ints;
  readonly peers: Ints;
  /** After `findCuts`: the number of blocks that each awake vertex heads. It is positive for a cut vertex. */
  readonly hanging: Ints;
  /** The vertices that woke or stopped being cut vertices since `forgetFreed`. Some may be cut vertices again. */
  readonly freed: List;
  /** After `findCuts`: the head of each vertex's block. */
  readonly head: Ints;
  awakeCount: i32 = 0;
  work: i64 = 0;
  /** Whether the blocks are up to date. A change that splits the network clears this until the next `findCuts`. */
  cutsKnown: bool = false;

  /** Each vertex's block, identified by one of its members. The members form a circular linked list through `next`. */
  readonly block: Ints;
  private readonly next: Ints;
  private readonly isFreed: Marks;
  private readonly isSeen: Marks;
  private readonly order: Ints;
  private readonly lowLink: Ints;
  private readonly nextPeer: Ints;
  private readonly path: Ints;
  private readonly unplaced: List;

  constructor(
    readonly links: Graph,
    firstTerminal: i32,
  ) {
    const count = links.start.length - 1;
    this.isAwake = zeros<u8>(count);
    this.heard = zeros<i32>(count);
    this.peers = blank<i32>(links.start[count]);
    this.hanging = zeros<i32>(count);
    this.head = blank<i32>(count);
    this.block = blank<i32>(count);
    this.next = blank<i32>(count);
    this.freed = new List(count);
    this.isFreed = new Marks(count);
    this.isSeen = new Marks(count);
    this.order = blank<i32>(count);
    this.lowLink = blank<i32>(count);
    this.nextPeer = blank<i32>(count);
    this.path = blank<i32>(count);
    this.unplaced = new List(count);
    for (let terminal = firstTerminal; terminal < count; terminal++) this.wake(terminal);
  }

  wake(vertex: i32): void {
    const start = this.links.start;
    const to = this.links.to;
    const heard = this.heard;
    const peers = this.peers;
    const isAwake = this.isAwake;
    const first = start[vertex];
    let own = first;
    for (let e = first, end = start[vertex + 1]; e < end; e++) {
      const other = to[e];
      peers[own] = other;
      own += isAwake[other];
      heard[other]++;
    }
    for (let e = first; e < own; e++) peers[start[peers[e]] + heard[peers[e]] - 1] = vertex;
    this.isAwake[vertex] = 1;
    this.hanging[vertex] = 0;
    this.order[vertex] = PLACED;
    this.noteChange(vertex, 1);
    if (own == first) this.cutsKnown = false;
    if (!this.cutsKnown) return;
    this.noteFreed(vertex);
    this.block[vertex] = this.next[vertex] = vertex;
    this.hanging[(this.head[vertex] = this.peers[first])]++;
    for (let e = first + 1; e < own; e++) this.closeCycle(vertex, this.peers[e]);
  }

  sleep(vertex: i32): void {
    const start = this.links.start;
    const to = this.links.to;
    const heard = this.heard;
    const peers = this.peers;
    for (let e = start[vertex], end = start[vertex + 1]; e < end; e++) heard[to[e]]--;
    for (let e = start[vertex], end = e + heard[vertex]; e < end; e++) {
      const last = start[peers[e]] + heard[peers[e]];
      let at = last;
      while (peers[at] != vertex) at--;
      peers[at] = peers[last];
    }
    this.isAwake[vertex] = 0;
    this.noteChange(vertex, -1);
    if (this.hanging[vertex] > 0) this.cutsKnown = false;
    if (!this.cutsKnown) return;
    this.detachBlockFrom(this.head[vertex]);
    if (this.next[vertex] == vertex) return;
    for (let member = this.next[vertex]; member != vertex; member = this.next[member]) this.order[member] = 0;
    this.splitIntoBlocks(this.head[vertex]);
  }

  @inline private noteChange(vertex: i32, change: i32): void {
    this.awakeCount += change;
    this.work += this.links.start[vertex + 1] - this.links.start[vertex] + 4 * this.heard[vertex];
  }

  forgetFreed(): void {
    this.freed.size = 0;
    this.isFreed.clear();
  }

  @inline private noteFreed(vertex: i32): void {
    if (this.isFreed.has(vertex)) return;
    this.isFreed.add(vertex);
    this.freed.push(vertex);
  }

  @inline private detachBlockFrom(head: i32): void {
    if (--this.hanging[head] == 0) this.noteFreed(head);
  }

  /** Recomputes the blocks if they are out of date. The awake vertices must be connected. */
  findCuts(): void {
    if (this.cutsKnown) return;
    const met = this.findCutsFromRoot();
    assert(met == this.awakeCount);
  }

  /**
   * Like `findCuts`, for a network that may be disconnected but whose vertices are all awake. In each connected
   * component without the root, one vertex is its own head.
   */
  findCutsOfEveryPiece(): void {
    this.findCutsFromRoot();
    for (let top = 0; top < this.head.length; top++)
      if (this.order[top] == 0) this.splitIntoBlocks((this.head[top] = this.block[top] = top));
  }

  private findCutsFromRoot(): i32 {
    const root = this.head.length - 1;
    this.cutsKnown = true;
    memory.fill(changetype<usize>(this.order), 0, usize(root + 1) << 2);
    memory.fill(changetype<usize>(this.hanging), 0, usize(root + 1) << 2);
    this.head[root] = this.block[root] = root;
    this.work += root >> 4;
    return this.splitIntoBlocks(root);
  }

  /** Merges the blocks on the cycle that is closed by the link from a newly woken vertex to `peer`. */
  private closeCycle(vertex: i32, peer: i32): void {
    const head = this.head;
    if (peer == head[vertex] || this.block[peer] == this.block[vertex]) return;
    const top = this.commonHead(vertex, peer);
    const merged = this.block[vertex];
    const above = head[vertex];
    this.detachBlockFrom(above);
    for (let at = above; at != top; at = head[at]) this.absorb(at, merged);
    for (let at = peer; at != top; at = head[at]) this.absorb(at, merged);
    this.hanging[top]++;
    head[vertex] = top;
    for (let member = this.next[vertex]; member != vertex; member = this.next[member]) {
      head[member] = top;
      this.work += 3;
    }
  }

  private commonHead(a: i32, b: i32): i32 {
    const root = this.head.length - 1;
    this.isSeen.clear();
    this.isSeen.add(a);
    this.isSeen.add(b);
    while (true) {
      if (a != root && this.isSeen.has((a = this.head[a]))) return a;
      this.isSeen.add(a);
      if (b != root && this.isSeen.has((b = this.head[b]))) return b;
      this.isSeen.add(b);
    }
  }

  @inline private absorb(member: i32, merged: i32): void {
    const next = this.next;
    if (this.block[member] == merged) return;
    this.detachBlockFrom(this.head[member]);
    for (let other = member; this.block[other] != merged; other = next[other]) this.block[other] = merged;
    const after = next[member];
    next[member] = next[merged];
    next[merged] = after;
  }

  /**
   * Tarjan's depth-first search for biconnected components. It starts at `top` and visits only the vertices whose
   * `order` is 0. Returns the number of vertices visited.
   */
  private splitIntoBlocks(top: i32): i32 {
    const start = this.links.start;
    const peers = this.peers;
    const order = this.order;
    let clock = 0;
    let depth = 0;
    let vertex = top;
    let low = (order[vertex] = ++clock);
    let e = start[vertex];
    while (true) {
      const end = start[vertex] + this.heard[vertex];
      for (; e < end && order[peers[e]] > 0; e++) low = min(low, order[peers[e]]);
      if (e < end) {
        this.path[depth] = vertex;
        this.lowLink[depth] = low;
        this.nextPeer[depth++] = e + 1;
        vertex = peers[e];
        low = order[vertex] = ++clock;
        this.unplaced.push(vertex);
        e = start[vertex];
        continue;
      }
      this.work += 6 + this.heard[vertex];
      if (depth == 0) break;
      const child = vertex;
      vertex = this.path[--depth];
      if (low >= order[vertex]) this.attachBlock(child, vertex);
      low = min(low, this.lowLink[depth]);
      e = this.nextPeer[depth];
    }
    order[top] = PLACED;
    return clock;
  }

  @inline private attachBlock(first: i32, head: i32): void {
    let last = first;
    for (let member = -1; member != first; last = member) {
      member = this.unplaced.pop();
      this.block[member] = first;
      this.head[member] = head;
      this.next[member] = last;
      this.order[member] = PLACED;
    }
    this.hanging[head]++;
  }
}
