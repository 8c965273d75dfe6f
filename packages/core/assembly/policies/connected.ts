import { blank, Ints } from "../base/arrays";
import { IndexSet, List } from "../base/lists";
import { ASLEEP, Roles, Selection } from "../coverage/selection";
import { SINK } from "../field/field";
import { Connected } from "../routing/connected";
import { joinPieces } from "../routing/join";
import { prune } from "../routing/prune";
import { findNextHops, Subnet } from "../routing/subnet";
import { Backbone } from "../subproblem/backbone";
import { Random } from "../base/random";
import { Routing } from "../routing/routing";
import { Parcel, Part } from "../subproblem/parcel";
import { Seams } from "../subproblem/seams";
import { Subproblem } from "../subproblem/subproblem";
import { Surroundings } from "../subproblem/surroundings";
import { Policy } from "./policy";

@final
class HopSeams extends Seams {
  private readonly nextHop: Ints;
  private readonly numberOf: Ints;

  constructor(plan: Selection, tileOf: Ints) {
    super(plan, tileOf);
    const count = plan.field.nodeCount;
    this.nextHop = blank<i32>(count);
    this.numberOf = blank<i32>(count);
    findNextHops(plan, this.nextHop, false);
    for (let node = 0; node < count; node++)
      if (plan.role[node] != ASLEEP && this.nextHop[node] >= 0) this.holdIfCrossing(node, this.nextHop[node]);
  }

  /**
   * Writes the tile's next hops. A route that leaves the tile skips to the node where it re-enters. If the route never
   * re-enters, its last node in the tile becomes a sink of the tile.
   */
  pack(parcel: Parcel, nodes: List, tile: i32): void {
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
}

/** The plain policy: each awake sensor needs one route. */
@final
export class ConnectedPolicy extends Policy {
  repair(plan: Selection, earlierRole: Roles | null): bool {
    if (!joinPieces(plan, earlierRole)) return false;
    prune(plan);
    return true;
  }

  prune(plan: Selection): void {
    prune(plan);
  }

  listUnrouted(plan: Selection): List {
    const unrouted = new List(plan.field.nodeCount);
    const subnet = Subnet.awakeIn(plan);
    subnet.splitIntoPieces();
    for (let member = 0; member < subnet.nodes.size; member++)
      if (subnet.pieceOf[member] > 0) unrouted.push(subnet.nodes.at(member));
    return unrouted;
  }

  seams(plan: Selection, tileOf: Ints): Seams {
    return new HopSeams(plan, tileOf);
  }

  surroundings(plan: Selection, parcel: Parcel): Surroundings {
    return new Backbone(plan, parcel.get<i32>(Part.nextHop));
  }

  routing(plan: Selection, window: Subproblem, _awake: IndexSet, random: Random): Routing {
    return new Connected(plan, window.links!, random);
  }
}
