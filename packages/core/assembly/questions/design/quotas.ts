import { blank, Floats, Ints, invert } from "../../base/arrays";
import { Field } from "../../field/field";
import { Pairs } from "../../field/pairs";

/** Sets of sensors of which at most so many may be awake. */
@final
export class Quotas {
  readonly membersOf: Pairs;
  readonly quotasOf: Pairs;
  /** How many more of each may wake. */
  readonly room: Ints;

  /** The list is as on the wire. */
  constructor(field: Field, list: Floats) {
    let count = 0;
    for (let i = 0; i < list.length; i++) count += i32(list[i] < 0);
    const members = Pairs.withRoom(count, list.length);
    const room = blank<i32>(count);
    const nodeOf = invert(field.nodeRow);
    for (let i = 0, quota = 0; i < list.length; i++) {
      if (list[i] >= 0) {
        members.other[i - quota] = nodeOf[i32(list[i])];
      } else {
        room[quota] = i32(min(2e9, -1 - list[i]));
        members.start[quota + 1] = i - quota;
        quota++;
      }
    }
    this.membersOf = members;
    this.quotasOf = members.transposed(field.nodeCount);
    this.room = room;
  }

  /** A quota that keeps a sleeping sensor from waking, or -1. */
  @inline barrierTo(node: i32): i32 {
    const quotas = this.quotasOf;
    for (let e = quotas.start[node]; e < quotas.start[node + 1]; e++)
      if (this.room[quotas.other[e]] <= 0) return quotas.other[e];
    return -1;
  }

  @inline count(node: i32, change: i32): void {
    const quotas = this.quotasOf;
    for (let e = quotas.start[node]; e < quotas.start[node + 1]; e++) this.room[quotas.other[e]] -= change;
  }
}
