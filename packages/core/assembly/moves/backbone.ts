import { blank, Ints, zeros } from "../base/arrays";
import { Edges, Graph } from "../base/graph";
import { List, Marks } from "../base/lists";
import { Patch } from "../patch/patch";
import { ASLEEP, Selection } from "../plan/selection";

/** A window that hears more awake nodes than this many times its size is not worth its links. */
const WIDEST_RING = 4;
const ROOTED = 0;

/**
 * The plan's routes as a tree, which tells a patch what it must keep connected without a look at the whole field.
 * Taking a window out of the tree leaves the rooted piece and some hanging ones; each becomes one terminal.
 *
 *     sink ── rooted piece ──[ window ]── hanging piece
 *                                  └───── hanging piece
 */
@final
export class Backbone {
  /** The window's nodes, and then its *ring*: the awake nodes that hear it. */
  private readonly members: List;
  private links: Edges | null = null;
  private readonly pieceOf: Ints;
  private readonly isLabelled: Marks;
  /** For each piece, its node nearest to the sink. */
  private readonly tops: List;

  /** A hop between two nodes that are not free needs no link: it may stand for a route outside the tile. */
  constructor(
    private readonly selection: Selection,
    private readonly nextHop: Ints,
  ) {
    const count = selection.field.nodeCount;
    this.members = new List(count);
    this.pieceOf = blank<i32>(count);
    this.isLabelled = new Marks(count);
    this.tops = new List(count + 1);
  }

  /** Gives a patch its links and terminals. Returns false if they would be too many. */
  attach(patch: Patch, inWindow: Marks): bool {
    const members = this.members;
    const size = patch.sensorCount;
    this.findRing(patch.nodes);
    if (members.size - size > WIDEST_RING * max(size, 256)) return false;

    this.isLabelled.clear();
    this.tops.size = 0;
    this.tops.push(-1);
    for (let member = size; member < members.size; member++) this.label(members.at(member), inWindow);

    const links = this.selection.field.radio!.linksAmong(members);
    const contracted = new Edges(links.count);
    for (let i = 0; i < 2 * links.count; i += 2)
      contracted.addIf(true, this.vertexOf(links.ends[i], size), this.vertexOf(links.ends[i + 1], size));
    patch.links = Graph.of(size + this.tops.size, contracted);
    this.links = links;
    return true;
  }

  private findRing(window: List): void {
    const radio = this.selection.field.radio!;
    const members = this.members;
    members.size = 0;
    radio.beginWalk();
    for (let i = 0; i < window.size; i++) {
      radio.claim(window.at(i));
      members.push(window.at(i));
    }
    for (let i = 0; i < window.size; i++) {
      for (let k = radio.claimAround(window.at(i)) - 1; k >= 0; k--) {
        if (this.selection.role[radio.found[k]] != ASLEEP) members.push(radio.found[k]);
      }
    }
  }

  private label(first: i32, inWindow: Marks): void {
    const nextHop = this.nextHop;
    let last = first;
    while (!this.isLabelled.has(last) && nextHop[last] >= 0 && !inWindow.has(nextHop[last])) last = nextHop[last];
    if (!this.isLabelled.has(last)) {
      this.isLabelled.add(last);
      this.pieceOf[last] = nextHop[last] < 0 ? ROOTED : this.tops.size;
      if (nextHop[last] >= 0) this.tops.push(last);
    }
    for (let node = first; node != last; node = nextHop[node]) {
      this.isLabelled.add(node);
      this.pieceOf[node] = this.pieceOf[last];
    }
  }

  @inline private vertexOf(member: i32, size: i32): i32 {
    return member < size ? member : size + this.pieceOf[this.members.at(member)];
  }

  /** Mends the tree after the roles in the attached window have changed. */
  rehang(size: i32): void {
    const members = this.members;
    const graph = Graph.of(members.size, this.awakeLinks());
    const isHung = zeros<u8>(size + this.tops.size);
    const queue = new List(members.size);
    isHung[size + ROOTED] = 1;
    this.queuePiece(size + ROOTED, size, queue);
    for (let head = 0; head < queue.size; head++) {
      const from = queue.at(head);
      for (let e = graph.start[from]; e < graph.start[from + 1]; e++) {
        const node = members.at(graph.to[e]);
        const vertex = this.vertexOf(graph.to[e], size);
        if (isHung[vertex]) continue;
        isHung[vertex] = 1;
        if (vertex < size) queue.push(vertex);
        else this.queuePiece(vertex, size, queue);
        this.hang(node, members.at(from), vertex < size ? node : this.tops.at(vertex - size));
      }
    }
  }

  private awakeLinks(): Edges {
    const ends = this.links!.ends;
    const count = this.links!.count;
    const role = this.selection.role;
    const awake = new Edges(count);
    for (let i = 0; i < 2 * count; i += 2) {
      const lesserRole = min(role[this.members.at(ends[i])], role[this.members.at(ends[i + 1])]);
      awake.addIf(lesserRole != ASLEEP, ends[i], ends[i + 1]);
    }
    return awake;
  }

  private queuePiece(terminal: i32, size: i32, queue: List): void {
    for (let member = size; member < this.members.size; member++)
      if (this.vertexOf(member, size) == terminal) queue.push(member);
  }

  /** Hangs a piece by one of its nodes, turning round the hops from there to its old top. */
  private hang(node: i32, hook: i32, top: i32): void {
    while (hook != top) {
      const above = this.nextHop[node];
      this.nextHop[node] = hook;
      hook = node;
      node = above;
    }
  }
}
