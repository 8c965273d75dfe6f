import { blank, filled, Ints, zeros } from "../base/arrays";
import { Graph } from "../base/graph";
import { List, Marks } from "../base/lists";
import { Vector } from "../base/vector";
import { ASLEEP, Selection } from "../coverage/selection";
import { Radio } from "../field/radio";
import { Subproblem } from "./subproblem";
import { Surroundings } from "./surroundings";

const ROOTED = 0;

/**
 * The surroundings of a window in a plan that only has to stay connected. The plan's routes are kept as a tree.
 * Removing the window from that tree leaves one piece that contains the sinks, and some detached subtrees. Each piece
 * is contracted to one *terminal*: an always-awake vertex that the window must keep connected.
 *
 *     sink ── rooted piece ──[ window ]── detached subtree
 *                                  └───── detached subtree
 */
@final
export class Backbone extends Surroundings {
  /** The links among the members, and each member's vertex in the window's graph. */
  private memberRadio!: Radio;
  private vertexOf!: Ints;
  /** The members that make up each vertex form a linked list through `nextMember`. */
  private firstMember!: Ints;
  private nextMember!: Ints;
  private readonly pieceOf: Ints;
  private readonly isLabelled: Marks;
  /** For each piece, the node that is nearest to the sink. */
  private readonly tops: List;

  /** In `nextHop`, a hop between two fixed nodes need not be a link: it may stand for a route outside the tile. */
  constructor(
    selection: Selection,
    private readonly nextHop: Ints,
  ) {
    super(selection);
    const count = selection.field.nodeCount;
    this.pieceOf = blank<i32>(count);
    this.isLabelled = new Marks(count);
    this.tops = new List(count + 1);
  }

  protected link(window: Subproblem, inWindow: Marks): Graph | null {
    const size = window.nodes.size;
    const members = this.members;
    this.isLabelled.clear();
    this.tops.size = 0;
    this.tops.push(-1);
    for (let member = size; member < members.size; member++) this.label(members.at(member), inWindow);

    this.memberRadio = this.selection.field.radio!.among(members);
    this.numberVertices(size);
    return this.contract();
  }

  private numberVertices(size: i32): void {
    const members = this.members;
    this.vertexOf = blank<i32>(members.size);
    this.firstMember = filled<i32>(size + this.tops.size, -1);
    this.nextMember = blank<i32>(members.size);
    for (let member = 0; member < members.size; member++) {
      const vertex = member < size ? member : size + this.pieceOf[members.at(member)];
      this.vertexOf[member] = vertex;
      this.nextMember[member] = this.firstMember[vertex];
      this.firstMember[vertex] = member;
    }
  }

  private contract(): Graph {
    const count = this.firstMember.length;
    const found = this.memberRadio.found;
    const vertexOf = this.vertexOf;
    const start = zeros<i32>(count + 1);
    const listedBy = filled<i32>(count, -1);
    const to = new Vector<i32>();
    to.reserve(32 * count);
    for (let vertex = 0; vertex < count; vertex++) {
      listedBy[vertex] = vertex;
      for (let member = this.firstMember[vertex]; member >= 0; member = this.nextMember[member]) {
        const degree = this.memberRadio.neighbours(member);
        to.reserve(to.size + degree);
        const items = to.items;
        let size = to.size;
        for (let i = 0; i < degree; i++) {
          const other = vertexOf[found[i]];
          items[size] = other;
          size += i32(listedBy[other] != vertex);
          listedBy[other] = vertex;
        }
        to.size = size;
      }
      start[vertex + 1] = to.size;
    }
    return new Graph(start, to.items);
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

  /**
   * Reattaches the window's awake sensors and the detached subtrees to the tree, breadth first from the rooted piece.
   */
  update(size: i32): void {
    const members = this.members;
    const memberRadio = this.memberRadio;
    const isAttached = zeros<u8>(this.firstMember.length);
    const queue = new List(members.size);
    memberRadio.beginWalk();
    for (let member = 0; member < size; member++)
      if (this.selection.role[members.at(member)] == ASLEEP) memberRadio.claim(member);
    isAttached[size + ROOTED] = 1;
    this.queueMembers(size + ROOTED, queue);
    for (let head = 0; head < queue.size; head++) {
      const from = queue.at(head);
      for (let i = memberRadio.claimAround(from) - 1; i >= 0; i--) {
        const node = members.at(memberRadio.found[i]);
        const vertex = this.vertexOf[memberRadio.found[i]];
        if (isAttached[vertex]) continue;
        isAttached[vertex] = 1;
        this.queueMembers(vertex, queue);
        this.reattach(node, members.at(from), vertex < size ? node : this.tops.at(vertex - size));
      }
    }
  }

  private queueMembers(vertex: i32, queue: List): void {
    for (let member = this.firstMember[vertex]; member >= 0; member = this.nextMember[member]) queue.push(member);
  }

  /** Attaches a piece to `newParent` by `node`, reversing the next hops from `node` up to the piece's old top. */
  private reattach(node: i32, newParent: i32, top: i32): void {
    while (newParent != top) {
      const above = this.nextHop[node];
      this.nextHop[node] = newParent;
      newParent = node;
      node = above;
    }
  }
}
