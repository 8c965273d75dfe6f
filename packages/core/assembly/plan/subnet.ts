import { filled, Ints } from "../base/arrays";
import { Heap } from "../base/heap";
import { List } from "../base/lists";
import { SINK } from "../field/field";
import { Radio } from "../field/radio";
import { Selection } from "./selection";

/** The awake nodes with an index of their own, a tenth the size of the field's. They are its *members*. */
@final
export class Subnet {
  /** The field's node for each member. */
  readonly nodes: List;
  readonly radio: Radio;
  /** Set by `splitIntoPieces`: each member's piece. */
  readonly pieceOf: Ints;
  pieceCount: i32 = 0;

  constructor(private readonly selection: Selection) {
    const nodes = selection.listAwake();
    this.radio = selection.field.radio!.amongSorted(nodes);
    this.nodes = nodes;
    this.pieceOf = filled<i32>(nodes.size, -1);
  }

  private queueSinks(queue: List): void {
    for (let member = 0; member < this.nodes.size; member++) {
      if (this.selection.field.kind[this.nodes.at(member)] != SINK) continue;
      this.radio.claim(member);
      queue.push(member);
    }
  }

  /** Labels the connected pieces of the members that the radio has not claimed. Piece 0 holds every sink. */
  splitIntoPieces(): void {
    const radio = this.radio;
    const queue = new List(this.nodes.size);
    this.queueSinks(queue);
    for (let unseen = 0; queue.size > 0; this.pieceCount++) {
      // Last in, first out: it stays where the cache is warm.
      while (queue.size > 0) {
        const member = queue.pop();
        this.pieceOf[member] = this.pieceCount;
        for (let i = 0, count = radio.claimAround(member); i < count; i++) queue.push(radio.found[i]);
      }
      while (unseen < this.nodes.size && radio.isClaimed(unseen)) unseen++;
      if (unseen == this.nodes.size) continue;
      radio.claim(unseen);
      queue.push(unseen);
    }
  }

  /**
   * Writes each awake node's next hop on a route of fewest hops, and -1 for sinks.
   * With `lowestRow`, ties go to the hop that came first in the input, as in the reference solver.
   */
  route(nextHop: Ints, lowestRow: bool): void {
    const radio = this.radio;
    const nodes = this.nodes;
    const queue = new List(nodes.size);
    const byRow = new Heap(nodes.size);
    radio.beginWalk();
    this.queueSinks(queue);
    for (let i = 0; i < queue.size; i++) nextHop[nodes.at(queue.at(i))] = -1;
    for (let head = 0; head < queue.size;) {
      const levelEnd = queue.size;
      if (lowestRow) {
        for (let i = head; i < levelEnd; i++)
          byRow.push(this.selection.field.nodeRow[nodes.at(queue.at(i))], queue.at(i));
        for (let i = head; i < levelEnd; i++) queue.items[i] = byRow.pop();
      }
      for (; head < levelEnd; head++) {
        for (let i = radio.claimAround(queue.at(head)) - 1; i >= 0; i--) {
          nextHop[nodes.at(radio.found[i])] = nodes.at(queue.at(head));
          queue.push(radio.found[i]);
        }
      }
    }
    assert(queue.size == nodes.size);
  }
}

export function findNextHops(selection: Selection, nextHop: Ints, lowestRow: bool): void {
  const mark = markArena();
  new Subnet(selection).route(nextHop, lowestRow);
  rewindArena(mark);
}
