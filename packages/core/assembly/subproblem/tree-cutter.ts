import { blank, Bytes, filled, Ints, zeros } from "../base/arrays";
import { List, Marks } from "../base/lists";
import { Limits } from "../field/limits";
import { ABSENT, Tree } from "../routing/tree";

/** Extracts the route limits and next hops of a subproblem from the routing tree of a valid plan. */
@final
export class TreeCutter {
  /** The next hops of the last subproblem that was cut, in the subproblem's own numbering. */
  nextHop!: Ints;
  private readonly numberOf: Ints;
  /** For each sink: the root of the subproblem that represents that sink. */
  private readonly representative: Ints;
  private readonly isSinkMet: Marks;

  constructor(readonly tree: Tree) {
    this.numberOf = blank<i32>(tree.limits.count);
    this.representative = blank<i32>(tree.limits.count);
    this.isSinkMet = new Marks(tree.limits.count);
  }

  /**
   * Members marked in `isHeld` keep their routes and become roots, at which other routes may end. The parent of every
   * other awake member must also be a member. If other tiles run concurrently (`hasRivals`), the subproblem gets a part
   * of each sink's spare capacity, in proportion to how much of that sink's tree it contains.
   */
  cut(members: List, isHeld: Bytes, hasRivals: bool): Limits {
    const tree = this.tree;
    const outer = tree.limits;
    const limits = new Limits(members.size);
    const inside = zeros<i32>(members.size);
    limits.mostHops = outer.mostHops;
    limits.minSinks = outer.minSinks;
    limits.isCapped = outer.isCapped;
    limits.hasPrices = outer.hasPrices;
    this.nextHop = filled<i32>(members.size, -1);
    this.isSinkMet.clear();
    for (let member = 0; member < members.size; member++) {
      const node = members.at(member);
      this.numberOf[node] = member;
      limits.isLeaf[member] = outer.isLeaf[node];
      if (!outer.isRoot(node) && !isHeld[node]) continue;
      limits.rootDepth[member] = outer.isRoot(node) ? outer.rootDepth[node] : tree.depth[node];
      if (!outer.isCapped) continue;
      const sink = this.sinkOf(node);
      if (!this.isSinkMet.has(sink)) limits.capacity[(this.representative[sink] = member)] = 0;
      this.isSinkMet.add(sink);
      inside[(limits.sinkOf[member] = this.representative[sink])]++;
    }
    for (let member = 0; member < members.size; member++) {
      const node = members.at(member);
      if (limits.isRoot(member) || tree.depth[node] == ABSENT) continue;
      this.nextHop[member] = this.numberOf[tree.parent[node]];
      if (outer.isCapped) limits.capacity[this.representative[tree.sink[node]]]++;
    }
    for (let member = 0; member < members.size; member++) {
      if (inside[member] == 0) continue;
      const sink = this.sinkOf(members.at(member));
      const share = f64(inside[member] + limits.capacity[member]) / (1 + outer.capacity[sink] - tree.room[sink]);
      limits.capacity[member] += hasRivals ? i32(share * tree.room[sink]) : tree.room[sink];
    }
    return limits;
  }

  @inline private sinkOf(node: i32): i32 {
    return this.tree.limits.isRoot(node) ? this.tree.limits.sinkOf[node] : this.tree.sink[node];
  }
}

/** Copies a subproblem's next hops back to the outer plan. The subproblem's roots keep their outer next hops. */
export function pasteHops(hops: Ints, members: List, nextHop: Ints): void {
  for (let member = 0; member < members.size; member++)
    if (hops[member] >= 0) nextHop[members.at(member)] = members.at(hops[member]);
}
