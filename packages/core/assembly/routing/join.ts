import { blank, filled, Ints, zeros } from "../base/arrays";
import { Heap } from "../base/heap";
import { List } from "../base/lists";
import { Pause } from "../base/pauses";
import { ASLEEP, Roles, Selection } from "../coverage/selection";
import { UNUSABLE } from "../field/field";
import { Subnet } from "./subnet";

/** A relay that was awake in the earlier plan counts as this fraction of its cost, so that paths reuse it. */
const EARLIER_RELAY_FACTOR: f64 = 0.01;

const NONE = -1;
const SEVERAL = -2;

/**
 * Connects the awake nodes. Their connected components are called *pieces*. The smallest piece repeatedly wakes the
 * cheapest path of relays to any other piece, until one piece is left.
 */
@final
class Joiner {
  private readonly pieceOf: Ints;
  /** Each piece's nodes form a circular linked list, so two pieces are merged by swapping two pointers. */
  private readonly nextInPiece: Ints;
  private readonly someNode: Ints;
  private readonly size: Ints;
  private readonly mergedInto: Ints;
  private readonly cameFrom: Ints;
  private readonly frontier: Heap;
  private readonly path: List;
  /**
   * For each node, the piece that it has a link to, or `NONE` or `SEVERAL`. This lets a search see one step early where
   * a path can end. Null until `labelNeighbours` has run.
   */
  private adjacentPiece: Ints | null = null;
  private expanded: i32 = 0;
  /** A lower bound on the cost of any path: one relay, since no two pieces are adjacent. 0 if relay costs differ. */
  private readonly minPathCost: f64;
  /** The cost and the last relay of the cheapest path that the current search has found. */
  private pathCost: f64 = 0;
  private lastRelay: i32 = 0;

  constructor(
    private readonly selection: Selection,
    private readonly earlierRole: Roles | null,
    private pieceCount: i32,
  ) {
    const field = selection.field;
    this.pieceOf = blank<i32>(field.nodeCount);
    this.nextInPiece = blank<i32>(field.nodeCount);
    this.cameFrom = blank<i32>(field.nodeCount);
    this.frontier = new Heap(field.nodeCount);
    this.path = new List(field.nodeCount);
    this.someNode = blank<i32>(pieceCount);
    this.size = zeros<i32>(pieceCount);
    this.mergedInto = filled<i32>(pieceCount, -1);
    this.minPathCost = field.relayCosts.length == 1 && !earlierRole ? field.relayCost(0) : 0;
  }

  join(subnet: Subnet): bool {
    for (let member = 0; member < subnet.nodes.size; member++)
      this.addToPiece(subnet.nodes.at(member), subnet.pieceOf[member]);
    const bySize = new Heap(this.pieceCount);
    for (let piece = 0; piece < this.pieceCount; piece++) bySize.push(this.size[piece], piece);
    while (this.pieceCount > 1 && bySize.size > 0) {
      // Labelling costs one neighbour query per awake node, so it is put off until the searches have made that many.
      if (!this.adjacentPiece && this.expanded > subnet.nodes.size) this.labelNeighbours();
      const queuedSize = bySize.leastKey;
      const piece = bySize.pop();
      if (this.mergedInto[piece] >= 0) continue;
      if (queuedSize == this.size[piece]) {
        this.findPath(piece);
        if (this.pathCost == Infinity) continue;
        this.commitPath(piece);
      }
      if (this.mergedInto[piece] < 0) bySize.push(this.size[piece], piece);
    }
    return this.pieceCount == 1;
  }

  private addToPiece(node: i32, piece: i32): void {
    this.pieceOf[node] = piece;
    this.nextInPiece[node] = node;
    if (this.size[piece]++ == 0) this.someNode[piece] = node;
    else this.spliceRings(node, this.someNode[piece]);
  }

  private spliceRings(a: i32, b: i32): void {
    const afterA = this.nextInPiece[a];
    this.nextInPiece[a] = this.nextInPiece[b];
    this.nextInPiece[b] = afterA;
  }

  private labelNeighbours(): void {
    const radio = this.selection.field.radio!;
    this.adjacentPiece = filled<i32>(radio.nodeCount, NONE);
    for (let piece = 0; piece < this.size.length; piece++) {
      if (this.mergedInto[piece] >= 0) continue;
      radio.beginWalk();
      for (let i = this.size[piece], node = this.someNode[piece]; i > 0; i--, node = this.nextInPiece[node]) {
        Pause.after(50);
        for (let k = radio.claimAround(node) - 1; k >= 0; k--) this.noteAdjacent(radio.found[k], piece);
      }
    }
  }

  @inline private noteAdjacent(node: i32, piece: i32): void {
    const adjacentPiece = this.adjacentPiece;
    if (adjacentPiece)
      adjacentPiece[node] =
        adjacentPiece[node] == NONE || (adjacentPiece[node] >= 0 && this.rootOf(adjacentPiece[node]) == piece)
          ? piece
          : SEVERAL;
  }

  /** A lower bound on the remaining cost of a path from a relay that is not known to be next to another piece. */
  @inline private minRemainingCost(node: i32): f64 {
    const adjacentPiece = this.adjacentPiece;
    return adjacentPiece && adjacentPiece[node] != SEVERAL ? this.minPathCost : 0;
  }

  /** Dijkstra's algorithm from a piece. Costs are on nodes, so the first path found to a node is the cheapest. */
  private findPath(piece: i32): void {
    const radio = this.selection.field.radio!;
    this.frontier.size = 0;
    this.pathCost = Infinity;
    radio.beginWalk();
    let node = this.someNode[piece];
    for (let i = this.size[piece]; i > 0; i--, node = this.nextInPiece[node]) radio.claim(node);
    for (let i = this.size[piece]; i > 0 && this.pathCost > this.minPathCost; i--, node = this.nextInPiece[node]) {
      this.expand(node, 0, piece);
      // No path is cheaper than one relay, so try those at once. Relays that this makes redundant are pruned later.
      if (this.adjacentPiece && this.minPathCost > 0) this.searchUpTo(this.minPathCost, piece);
    }
    this.searchUpTo(Infinity, piece);
  }

  private searchUpTo(limit: f64, piece: i32): void {
    const frontier = this.frontier;
    while (frontier.size > 0 && frontier.leastKey <= limit && frontier.leastKey < this.pathCost) {
      const key = frontier.leastKey;
      const relay = frontier.pop();
      this.expand(relay, key - this.minRemainingCost(relay), piece);
    }
  }

  private expand(from: i32, distance: f64, piece: i32): void {
    const field = this.selection.field;
    const radio = field.radio!;
    const earlierRole = this.earlierRole;
    const adjacentPiece = this.adjacentPiece;
    this.expanded++;
    Pause.after(50);
    for (let i = radio.claimAround(from) - 1; i >= 0; i--) {
      const node = radio.found[i];
      if (field.isLeaf(node)) continue;
      if (this.selection.role[node] != ASLEEP) {
        this.pathCost = distance;
        this.lastRelay = from;
        return;
      }
      const discount = earlierRole && earlierRole[node] != ASLEEP ? EARLIER_RELAY_FACTOR : 1;
      const cost = distance + discount * field.relayCost(node);
      if (cost >= this.pathCost || field.kind[node] == UNUSABLE || this.selection.isBlocked(node)) continue;
      this.cameFrom[node] = from;
      if (adjacentPiece && adjacentPiece[node] >= 0 && this.rootOf(adjacentPiece[node]) != piece) {
        this.pathCost = cost;
        this.lastRelay = node;
      } else {
        this.frontier.push(cost + this.minRemainingCost(node), node);
      }
    }
    // All the pieces next to `from` have since been merged into this piece.
    if (adjacentPiece && adjacentPiece[from] == SEVERAL) adjacentPiece[from] = piece;
  }

  /**
   * Wakes the relays of the path that was found, from the piece outward, and merges every piece adjacent to them. Stops
   * early at a relay whose group is full.
   */
  private commitPath(piece: i32): void {
    const selection = this.selection;
    const role = selection.role;
    const radio = selection.field.radio!;
    const path = this.path;
    path.size = 0;
    for (let node = this.lastRelay; role[node] == ASLEEP; node = this.cameFrom[node]) path.push(node);
    while (path.size > 0 && !selection.isBlocked(path.at(path.size - 1))) {
      const node = path.pop();
      selection.assign(node, selection.forwardingRole(node));
      this.addToPiece(node, this.rootOf(piece));
      for (let i = radio.neighbours(node) - 1; i >= 0; i--) {
        const other = radio.found[i];
        if (role[other] == ASLEEP || selection.field.isLeaf(other)) this.noteAdjacent(other, this.rootOf(piece));
        else this.merge(this.rootOf(piece), this.rootOf(this.pieceOf[other]));
      }
    }
  }

  private rootOf(piece: i32): i32 {
    while (this.mergedInto[piece] >= 0) piece = this.mergedInto[piece];
    return piece;
  }

  private merge(a: i32, b: i32): void {
    if (a == b) return;
    const smaller = this.size[a] <= this.size[b] ? a : b;
    const larger = a + b - smaller;
    this.spliceRings(this.someNode[a], this.someNode[b]);
    this.size[larger] += this.size[smaller];
    this.mergedInto[smaller] = larger;
    this.pieceCount--;
  }
}

/** Wakes relays until every awake sensor has a route. Returns false if some sensor cannot be connected. */
export function joinPieces(selection: Selection, earlierRole: Roles | null): bool {
  const mark = markArena();
  const subnet = Subnet.awakeIn(selection);
  subnet.splitIntoPieces();
  const joined = subnet.pieceCount == 1 || new Joiner(selection, earlierRole, subnet.pieceCount).join(subnet);
  rewindArena(mark);
  return joined;
}
