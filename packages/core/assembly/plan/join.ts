import { blank, Bytes, filled, Ints, zeros } from "../base/arrays";
import { Heap } from "../base/heap";
import { UNUSABLE } from "../field/field";
import { ASLEEP, Selection } from "./selection";
import { Subnet } from "./subnet";

/** What a relay of the earlier plan is taken to cost, as a fraction of its price. */
const FAMILIAR_DISCOUNT: f64 = 0.01;

/** Connects the awake nodes: again and again, the smallest piece buys the cheapest way to any other. */
@final
class Joiner {
  private readonly pieceOf: Ints;
  /** Each piece's nodes form a ring, so that two rings are merged by one swap. */
  private readonly nextInPiece: Ints;
  private readonly someNode: Ints;
  private readonly size: Ints;
  private readonly mergedInto: Ints;
  private readonly cameFrom: Ints;
  private readonly frontier: Heap;

  constructor(
    private readonly selection: Selection,
    private readonly earlierRole: Bytes | null,
    pieceCount: i32,
  ) {
    const nodeCount = selection.field.nodeCount;
    this.pieceOf = blank<i32>(nodeCount);
    this.nextInPiece = blank<i32>(nodeCount);
    this.cameFrom = blank<i32>(nodeCount);
    this.frontier = new Heap(nodeCount);
    this.someNode = blank<i32>(pieceCount);
    this.size = zeros<i32>(pieceCount);
    this.mergedInto = filled<i32>(pieceCount, -1);
  }

  join(subnet: Subnet): bool {
    for (let member = 0; member < subnet.nodes.size; member++)
      this.enrol(subnet.nodes.at(member), subnet.pieceOf[member]);
    const bySize = new Heap(subnet.pieceCount);
    for (let piece = 0; piece < subnet.pieceCount; piece++) bySize.push(this.size[piece], piece);
    while (bySize.size > 1) {
      const queuedSize = bySize.leastKey;
      const piece = bySize.pop();
      if (queuedSize < this.size[piece]) bySize.push(this.size[piece], piece);
      else if (!this.reachOut(piece)) return false;
    }
    return true;
  }

  private enrol(node: i32, piece: i32): void {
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

  /** Dijkstra's search. Costs sit on nodes, so the first way found to a node is its cheapest. */
  private reachOut(piece: i32): bool {
    const radio = this.selection.field.radio!;
    const frontier = this.frontier;
    frontier.size = 0;
    radio.beginWalk();
    let node = this.someNode[piece];
    for (let i = this.size[piece]; i > 0; i--, node = this.nextInPiece[node]) radio.claim(node);
    for (let i = this.size[piece]; i > 0; i--, node = this.nextInPiece[node])
      if (this.expand(node, 0, piece)) return true;
    while (frontier.size > 0) {
      const distance = frontier.leastKey;
      if (this.expand(frontier.pop(), distance, piece)) return true;
    }
    return false;
  }

  private expand(from: i32, distance: f64, piece: i32): bool {
    const field = this.selection.field;
    const radio = field.radio!;
    const earlierRole = this.earlierRole;
    for (let i = radio.claimAround(from) - 1; i >= 0; i--) {
      const node = radio.found[i];
      if (this.selection.role[node] != ASLEEP) {
        this.merge(piece, from, node);
        return true;
      }
      if (field.kind[node] == UNUSABLE) continue;
      const discount = earlierRole && earlierRole[node] != ASLEEP ? FAMILIAR_DISCOUNT : 1;
      this.cameFrom[node] = from;
      this.frontier.push(distance + discount * field.relayCost(node), node);
    }
    return false;
  }

  private merge(piece: i32, lastRelay: i32, met: i32): void {
    for (let node = lastRelay; this.selection.role[node] == ASLEEP; node = this.cameFrom[node]) {
      this.selection.wakeAsRelay(node);
      this.enrol(node, piece);
    }
    let other = this.pieceOf[met];
    while (this.mergedInto[other] >= 0) other = this.mergedInto[other];
    this.spliceRings(this.someNode[piece], met);
    this.size[other] += this.size[piece];
    this.mergedInto[piece] = other;
  }
}

/** Wakes relays until every awake sensor has a route. Returns false if one can have none. */
export function joinPieces(selection: Selection, earlierRole: Bytes | null): bool {
  const mark = markArena();
  const subnet = new Subnet(selection);
  subnet.splitIntoPieces();
  const joined = subnet.pieceCount == 1 || new Joiner(selection, earlierRole, subnet.pieceCount).join(subnet);
  rewindArena(mark);
  return joined;
}
