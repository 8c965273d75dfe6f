import { blank, Bytes, filled, Ints, zeros } from "../base/arrays";
import { Edges } from "../base/graph";
import { List } from "../base/lists";
import { ASLEEP, Selection } from "../coverage/selection";
import { SINK } from "../field/field";
import { Blocks } from "../routing/blocks";
import { sparseCertificate } from "../routing/certificate";
import { treeOf } from "../routing/forest";
import { holdLeaves } from "../routing/leaves";
import { findNextHops, Subnet } from "../routing/subnet";
import { Tree } from "../routing/tree";
import { Parcel, Part } from "./parcel";
import { packLimits } from "./tile";
import { TreeCutter } from "./tree-cutter";

/**
 * Handles the routes that cross *seams*, the borders between tiles. Both ends of each crossing hop are held awake, and
 * each tile is told how its held nodes are connected outside the tile. Two tiles can still break the same long cycle in
 * two places; that is repaired after the wave.
 */
@final
export class Seams {
  readonly isHeld: Bytes;
  private readonly nextHop: Ints;
  private readonly numberOf: Ints;
  /** If the plan must survive a failure, this sparse certificate of its links is used instead of the next hops. */
  private certificate: Edges | null = null;
  private cutter: TreeCutter | null = null;

  constructor(
    private readonly plan: Selection,
    private readonly tileOf: Ints,
  ) {
    const field = plan.field;
    this.isHeld = zeros<u8>(field.nodeCount);
    this.nextHop = blank<i32>(field.nodeCount);
    this.numberOf = blank<i32>(field.nodeCount);
    if (field.survives) {
      const links = sparseCertificate(Subnet.awakeIn(plan));
      this.certificate = links;
      for (let i = 0; i < 2 * links.count; i += 2) this.holdIfCrossing(links.ends[i], links.ends[i + 1]);
      if (field.hasLimits) holdLeaves(plan, this.isHeld);
    } else if (field.hasTree) {
      this.holdRoutes(treeOf(plan));
    } else {
      findNextHops(plan, this.nextHop, false);
      for (let node = 0; node < field.nodeCount; node++)
        if (plan.role[node] != ASLEEP && this.nextHop[node] >= 0) this.holdIfCrossing(node, this.nextHop[node]);
    }
  }

  /** If routes have limits, a held sensor must keep its depth and its sink, so every node on its route is held too. */
  private holdRoutes(tree: Tree): void {
    for (let i = tree.order.size - 1; i >= 0; i--) {
      const node = tree.order.at(i);
      if (tree.parent[node] < 0) continue;
      this.holdIfCrossing(node, tree.parent[node]);
      this.isHeld[tree.parent[node]] |= this.isHeld[node];
    }
    this.cutter = new TreeCutter(tree);
  }

  @inline private holdIfCrossing(a: i32, b: i32): void {
    if (this.tileOf[a] != this.tileOf[b]) this.isHeld[a] = this.isHeld[b] = 1;
  }

  pack(parcel: Parcel, nodes: List, tile: i32): void {
    if (this.plan.field.survives) this.packBlocks(parcel, nodes, tile);
    else if (this.plan.field.hasTree) this.packTree(parcel, nodes);
    else this.packHops(parcel, nodes, tile);
  }

  private packTree(parcel: Parcel, nodes: List): void {
    packLimits(this.cutter!.cut(nodes, this.isHeld, true), parcel);
    parcel.set<i32>(Part.nextHop, this.cutter!.nextHop);
  }

  /**
   * Writes the tile's next hops. A route that leaves the tile skips to the node where it re-enters. If the route never
   * re-enters, its last node in the tile becomes a sink of the tile.
   */
  private packHops(parcel: Parcel, nodes: List, tile: i32): void {
    const kind = parcel.get<u8>(Part.kind);
    const nextHop = parcel.set<i32>(Part.nextHop, blank<i32>(nodes.size));
    for (let i = 0; i < nodes.size; i++) this.numberOf[nodes.at(i)] = i;
    for (let i = 0; i < nodes.size; i++) {
      if (this.plan.role[nodes.at(i)] == ASLEEP) continue;
      let hop = this.nextHop[nodes.at(i)];
      while (hop >= 0 && this.tileOf[hop] != tile) hop = this.nextHop[hop];
      nextHop[i] = hop < 0 ? -1 : this.numberOf[hop];
      if (this.isHeld[nodes.at(i)] && hop < 0) kind[i] = SINK;
    }
  }

  private packBlocks(parcel: Parcel, nodes: List, tile: i32): void {
    const field = this.plan.field;
    const ends = this.certificate!.ends;
    const outside = new Edges(this.certificate!.count);
    for (let i = 0; i < 2 * this.certificate!.count; i += 2)
      if (this.tileOf[ends[i]] != tile || this.tileOf[ends[i + 1]] != tile) outside.add(ends[i], ends[i + 1]);
    const numberOf = filled<i32>(field.nodeCount, -1);
    for (let i = 0; i < nodes.size; i++) numberOf[nodes.at(i)] = i;
    const summary = new Edges(0);
    new Blocks(field, outside, field.nodeCount).summarise(numberOf, nodes.size, summary);
    parcel.setEdges(Part.linksBeyond, summary);
  }
}
