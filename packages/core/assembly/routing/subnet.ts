import { copyInto, filled, Ints } from "../base/arrays";
import { Heap } from "../base/heap";
import { List } from "../base/lists";
import { Pause } from "../base/pauses";
import { Selection } from "../coverage/selection";
import { Field, SINK } from "../field/field";
import { Flood } from "../field/flood";
import { Radio } from "../field/radio";

/** Filters out the sensors that never forward. If the field has no limits on routes, returns `nodes` itself. */
export function withoutLeaves(field: Field, nodes: List): List {
  if (!field.hasLimits) return nodes;
  const others = new List(nodes.size);
  for (let i = 0; i < nodes.size; i++) if (!field.isLeaf(nodes.at(i))) others.push(nodes.at(i));
  return others;
}

/**
 * A subset of the nodes, usually the awake ones, with its own `Radio`, in which neighbour queries are much faster than
 * in the whole field's. The nodes in the subset are its *members*, and are numbered from 0.
 */
@final
export class Subnet {
  readonly radio: Radio;
  readonly flood: Flood;
  /** Set by `splitIntoPieces`: each member's connected component. */
  readonly pieceOf: Ints;
  pieceCount: i32 = 0;

  /** Reorders `nodes` in place. Afterwards `nodes.at(member)` is the member's node number in the field. */
  constructor(
    readonly field: Field,
    readonly nodes: List,
  ) {
    const radio = field.radio!.amongSorted(nodes);
    this.radio = radio;
    this.flood = new Flood(radio);
    this.pieceOf = filled<i32>(nodes.size, -1);
  }

  static awakeIn(selection: Selection): Subnet {
    return new Subnet(selection.field, withoutLeaves(selection.field, selection.listAwake()));
  }

  @inline isSink(member: i32): bool {
    return this.field.kind[this.nodes.at(member)] == SINK;
  }

  startAtSinks(): void {
    for (let member = 0; member < this.nodes.size; member++) if (this.isSink(member)) this.flood.startAt(member);
  }

  /**
   * Labels the connected components, skipping members already marked with `radio.claim`. Component 0 holds all sinks.
   */
  splitIntoPieces(): void {
    const flood = this.flood;
    this.startAtSinks();
    for (let unseen = 0; !flood.isOver; this.pieceCount++) {
      while (!flood.isOver) {
        Pause.after(50);
        const member = flood.takeNewest();
        this.pieceOf[member] = this.pieceCount;
        flood.spreadFrom(member);
      }
      while (unseen < this.nodes.size && this.radio.isClaimed(unseen)) unseen++;
      if (unseen < this.nodes.size) flood.startAt(unseen);
    }
  }

  /**
   * Writes each node's next hop on a route of fewest hops, and -1 for sinks. Afterwards `flood.met` lists the members
   * that have a route, nearest first. With `lowestRow`, ties go to the next hop that came first in the input, as in the
   * reference solver.
   */
  route(nextHop: Ints, lowestRow: bool): void {
    const flood = this.flood;
    const met = flood.met;
    const nodes = this.nodes;
    const byRow = new Heap(nodes.size);
    flood.restart();
    this.startAtSinks();
    for (let i = 0; i < met.size; i++) nextHop[nodes.at(met.at(i))] = -1;
    while (!flood.isOver) {
      const levelEnd = met.size;
      if (lowestRow) {
        for (let i = flood.expanded; i < levelEnd; i++) byRow.push(this.field.nodeRow[nodes.at(met.at(i))], met.at(i));
        for (let i = flood.expanded; i < levelEnd; i++) met.items[i] = byRow.pop();
      }
      while (flood.expanded < levelEnd) {
        Pause.after(50);
        const from = flood.takeOldest();
        for (let i = flood.spreadFrom(from) - 1; i >= 0; i--) nextHop[nodes.at(this.radio.found[i])] = nodes.at(from);
      }
    }
  }
}

/** Writes each awake node's next hop. Every awake node must have a route. */
export function findNextHops(selection: Selection, nextHop: Ints, lowestRow: bool): void {
  if (selection.field.hasTree) {
    copyInto<i32>(nextHop, selection.nextHop);
    return;
  }
  const mark = markArena();
  const subnet = Subnet.awakeIn(selection);
  subnet.route(nextHop, lowestRow);
  assert(subnet.flood.met.size == subnet.nodes.size);
  rewindArena(mark);
}
