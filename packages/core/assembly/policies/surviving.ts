import { filled, Ints } from "../base/arrays";
import { Edges } from "../base/graph";
import { IndexSet, List } from "../base/lists";
import { Roles, Selection } from "../coverage/selection";
import { Blocks } from "../routing/blocks";
import { sparseCertificate } from "../routing/certificate";
import { addEars } from "../routing/ears";
import { joinPieces } from "../routing/join";
import { holdLeaves, hookLeaves, markTwoRouted } from "../routing/leaves";
import { Subnet } from "../routing/subnet";
import { TwoConnected } from "../routing/two-connected";
import { Mesh } from "../subproblem/mesh";
import { Random } from "../base/random";
import { Routing } from "../routing/routing";
import { Parcel, Part } from "../subproblem/parcel";
import { Seams } from "../subproblem/seams";
import { Subproblem } from "../subproblem/subproblem";
import { Surroundings } from "../subproblem/surroundings";
import { Policy } from "./policy";

/** Holds the crossing links of a sparse certificate, and tells each tile how the blocks outside it join its nodes. */
@final
class BlockSeams extends Seams {
  private readonly certificate: Edges;

  constructor(plan: Selection, tileOf: Ints) {
    super(plan, tileOf);
    const links = sparseCertificate(Subnet.awakeIn(plan));
    this.certificate = links;
    for (let i = 0; i < 2 * links.count; i += 2) this.holdIfCrossing(links.ends[i], links.ends[i + 1]);
    if (plan.field.hasLimits) holdLeaves(plan, this.isHeld);
  }

  excludes(node: i32): bool {
    return this.plan.field.isLeaf(node);
  }

  pack(parcel: Parcel, nodes: List, tile: i32): void {
    const field = this.plan.field;
    const ends = this.certificate.ends;
    const outside = new Edges(this.certificate.count);
    for (let i = 0; i < 2 * this.certificate.count; i += 2)
      if (this.tileOf[ends[i]] != tile || this.tileOf[ends[i + 1]] != tile) outside.add(ends[i], ends[i + 1]);
    const numberOf = filled<i32>(field.nodeCount, -1);
    for (let i = 0; i < nodes.size; i++) numberOf[nodes.at(i)] = i;
    const summary = new Edges(0);
    new Blocks(field, outside, field.nodeCount).summarise(numberOf, nodes.size, summary);
    parcel.setEdges(Part.linksBeyond, summary);
  }
}

/** The policy for plans that must survive a failure: each awake sensor keeps a route if any one other sensor fails. */
@final
export class SurvivingPolicy extends Policy {
  repair(plan: Selection, earlierRole: Roles | null): bool {
    const areLeavesLinked = !plan.field.hasLimits || hookLeaves(plan);
    if (!joinPieces(plan, earlierRole)) return false;
    const mark = markArena();
    const hasSecondRoutes = addEars(plan) || this.listUnrouted(plan).size == 0;
    rewindArena(mark);
    return hasSecondRoutes && areLeavesLinked;
  }

  /** No single pass can tell which sensors the second routes need. A wave with `Task.tidy` drops the others. */
  prune(_plan: Selection): void {}

  listUnrouted(plan: Selection): List {
    const unrouted = new List(plan.field.nodeCount);
    const awake = plan.listAwake();
    const hasTwoRoutes = markTwoRouted(plan.field, awake);
    for (let i = 0; i < awake.size; i++) if (!hasTwoRoutes[awake.at(i)]) unrouted.push(awake.at(i));
    return unrouted;
  }

  seams(plan: Selection, tileOf: Ints): Seams {
    return new BlockSeams(plan, tileOf);
  }

  surroundings(plan: Selection, parcel: Parcel): Surroundings {
    return new Mesh(plan, parcel.getEdges(Part.linksBeyond));
  }

  routing(plan: Selection, window: Subproblem, awake: IndexSet, random: Random): Routing {
    return new TwoConnected(plan, window.links!, awake, random);
  }
}
