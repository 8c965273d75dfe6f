import { Ints } from "../base/arrays";
import { IndexSet, List } from "../base/lists";
import { Roles, Selection } from "../coverage/selection";
import { Forest, treeOf } from "../routing/forest";
import { Limited } from "../routing/limited";
import { Tree } from "../routing/tree";
import { Branches } from "../subproblem/branches";
import { packLimits } from "../subproblem/tile";
import { pasteHops, TreeCutter } from "../subproblem/tree-cutter";
import { Random } from "../base/random";
import { Routing } from "../routing/routing";
import { Parcel, Part } from "../subproblem/parcel";
import { Seams } from "../subproblem/seams";
import { Subproblem } from "../subproblem/subproblem";
import { Surroundings } from "../subproblem/surroundings";
import { Policy } from "./policy";

/** A held sensor must keep its depth and its sink, so every node on its route is held too, and so are its backups. */
@final
class TreeSeams extends Seams {
  private readonly cutter: TreeCutter;

  constructor(plan: Selection, tileOf: Ints) {
    super(plan, tileOf);
    const tree = treeOf(plan);
    this.cutter = new TreeCutter(tree);
    for (let i = tree.order.size - 1; i >= 0; i--) {
      const node = tree.order.at(i);
      if (tree.parent[node] < 0) continue;
      this.holdIfCrossing(node, tree.parent[node]);
      if (tree.limits.needsBackups) this.holdBackups(tree, node);
      this.isHeld[tree.parent[node]] |= this.isHeld[node];
    }
  }

  /** A sensor that has too few open sinks in its own tile is held. A held sensor holds as many sinks as it needs. */
  private holdBackups(tree: Tree, sensor: i32): void {
    const radio = this.plan.field.radio!;
    const count = radio.neighbours(sensor);
    let inTile = 0;
    for (let i = 0; i < count; i++)
      inTile += i32(tree.depth[radio.found[i]] == 0 && this.tileOf[radio.found[i]] == this.tileOf[sensor]);
    if (inTile < tree.limits.minSinks) this.isHeld[sensor] = 1;
    for (let i = 0, missing = this.isHeld[sensor] ? tree.limits.minSinks - 1 : 0; i < count && missing > 0; i++) {
      if (tree.depth[radio.found[i]] != 0 || radio.found[i] == tree.parent[sensor]) continue;
      this.isHeld[radio.found[i]] = 1;
      missing--;
    }
  }

  pack(parcel: Parcel, nodes: List, _tile: i32): void {
    packLimits(this.cutter.cut(nodes, this.isHeld, true), parcel);
    parcel.set<i32>(Part.nextHop, this.cutter.nextHop);
  }

  merge(result: Parcel, nodes: List, next: Selection): void {
    pasteHops(result.get<i32>(Part.nextHop), nodes, next.nextHop);
  }
}

/** The policy for routes with limits, which are an explicit tree within the hop limit and the sinks' capacities. */
@final
export class TreePolicy extends Policy {
  repair(plan: Selection, _earlierRole: Roles | null): bool {
    const mark = markArena();
    const forest = new Forest(plan);
    const isJoined = forest.join();
    if (isJoined) forest.prune();
    rewindArena(mark);
    return isJoined;
  }

  prune(plan: Selection): void {
    const mark = markArena();
    new Forest(plan).prune();
    rewindArena(mark);
  }

  listUnrouted(plan: Selection): List {
    const unrouted = new List(plan.field.nodeCount);
    const loose = new Forest(plan).tree.loose;
    for (let i = 0; i < loose.size; i++) unrouted.push(loose.items[i]);
    return unrouted;
  }

  seams(plan: Selection, tileOf: Ints): Seams {
    return new TreeSeams(plan, tileOf);
  }

  surroundings(plan: Selection, _parcel: Parcel): Surroundings {
    return new Branches(plan);
  }

  routing(plan: Selection, window: Subproblem, _awake: IndexSet, random: Random): Routing {
    return new Limited(plan, window.links!, window.nextHop!, random);
  }
}
