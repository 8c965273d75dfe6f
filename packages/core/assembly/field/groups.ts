import { blank, Ints } from "../base/arrays";
import { List } from "../base/lists";
import { Pairs } from "./pairs";

/** Groups of sensors, each with a limit (`most`) on how many of its members may be awake. */
@final
export class Groups {
  readonly groupsOf: Pairs;

  constructor(
    readonly membersOf: Pairs,
    readonly most: Ints,
    nodeCount: i32,
  ) {
    this.groupsOf = membersOf.transposed(nodeCount);
  }

  /** `list` holds each group's nodes, followed by the negative number `-1 - limit`. Returns null for an empty list. */
  static fromList(list: Ints, nodeCount: i32): Groups | null {
    if (list.length == 0) return null;
    let count = 0;
    for (let i = 0; i < list.length; i++) count += i32(list[i] < 0);
    const members = Pairs.withRoom(count, list.length);
    const most = blank<i32>(count);
    for (let i = 0, group = 0; i < list.length; i++) {
      if (list[i] >= 0) {
        members.other[i - group] = list[i];
      } else {
        most[group] = -1 - list[i];
        members.start[group + 1] = i - group;
        group++;
      }
    }
    return new Groups(members, most, nodeCount);
  }

  toList(): Ints {
    const members = this.membersOf;
    const list = new List(members.count + this.most.length);
    for (let group = 0; group < this.most.length; group++) {
      for (let e = members.start[group]; e < members.start[group + 1]; e++) list.push(members.other[e]);
      list.push(-1 - this.most[group]);
    }
    return list.items;
  }
}
