import { blank, Bytes, Ints, zeros } from "../base/arrays";
import { Graph } from "../base/graph";
import { List } from "../base/lists";

/** The awake part of a patch's links, and its cut vertices. The last vertex is a terminal, so it is always awake. */
@final
export class Network {
  readonly isAwake: Bytes;
  /** How many awake neighbours each vertex has. Those of an awake vertex stand in `peers`, from its `links.start`. */
  readonly heard: Ints;
  readonly peers: Ints;
  /** After `findCuts`: how many pieces would be left around an awake vertex if it slept. */
  readonly pieces: Ints;
  awakeCount: i32 = 0;
  work: i64 = 0;

  cutsKnown: bool = false;
  private clock: i32 = 0;
  private readonly reachedAt: Ints;
  private readonly lowest: Ints;
  private readonly nextPeer: Ints;
  private readonly path: List;

  constructor(
    readonly links: Graph,
    firstTerminal: i32,
  ) {
    const count = links.start.length - 1;
    this.isAwake = zeros<u8>(count);
    this.heard = zeros<i32>(count);
    this.peers = blank<i32>(links.start[count]);
    this.pieces = blank<i32>(count);
    this.reachedAt = zeros<i32>(count);
    this.lowest = blank<i32>(count);
    this.nextPeer = blank<i32>(count);
    this.path = new List(count);
    for (let terminal = firstTerminal; terminal < count; terminal++) this.wake(terminal);
  }

  wake(vertex: i32): void {
    const start = this.links.start;
    const to = this.links.to;
    const heard = this.heard;
    let own = start[vertex];
    for (let e = own, end = start[vertex + 1]; e < end; e++) {
      const other = to[e];
      if (this.isAwake[other]) {
        this.peers[own++] = other;
        this.peers[start[other] + heard[other]] = vertex;
      }
      heard[other]++;
    }
    this.isAwake[vertex] = 1;
    this.pieces[vertex] = 1;
    this.noteChange(vertex, 1);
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
  }

  /** A leaf that comes or goes changes only its neighbour's count. */
  @inline private noteChange(vertex: i32, change: i32): void {
    const start = this.links.start;
    this.awakeCount += change;
    this.work += start[vertex + 1] - start[vertex] + 4 * this.heard[vertex];
    if (this.heard[vertex] == 1) this.pieces[this.peers[start[vertex]]] += change;
    else this.cutsKnown = false;
  }

  /** Tarjan's depth-first search. The awake vertices must be connected. */
  findCuts(): void {
    if (this.cutsKnown) return;
    this.cutsKnown = true;
    const start = this.links.start;
    const peers = this.peers;
    const reachedAt = this.reachedAt;
    const lowest = this.lowest;
    const path = this.path.items;
    if (this.clock > 1 << 30) {
      for (let vertex = 0; vertex < reachedAt.length; vertex++) reachedAt[vertex] = 0;
      this.clock = 0;
    }
    const began = this.clock;
    let clock = began;
    let depth = 0;
    let vertex = reachedAt.length - 1;
    let low = (reachedAt[vertex] = ++clock);
    let e = start[vertex];
    let seen = 0;
    while (true) {
      const end = start[vertex] + this.heard[vertex];
      for (; e < end && reachedAt[peers[e]] > began; e++) low = min(low, reachedAt[peers[e]]);
      if (e < end) {
        path[depth] = vertex;
        lowest[depth] = low;
        this.nextPeer[depth++] = e + 1;
        vertex = peers[e];
        low = reachedAt[vertex] = ++clock;
        this.pieces[vertex] = 1;
        e = start[vertex];
      } else {
        seen += this.heard[vertex];
        if (depth == 0) break;
        vertex = path[--depth];
        this.pieces[vertex] += i32(low >= reachedAt[vertex]);
        low = min(low, lowest[depth]);
        e = this.nextPeer[depth];
      }
    }
    assert(clock - began == this.awakeCount);
    this.clock = clock;
    this.work += 4 * this.awakeCount + seen;
  }
}
