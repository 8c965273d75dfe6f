import { Ints } from "../base/arrays";
import { IndexSet, List } from "../base/lists";
import { Random } from "../base/random";
import { Roles, Selection } from "../coverage/selection";
import { Routing } from "../routing/routing";
import { Parcel } from "../subproblem/parcel";
import { Seams } from "../subproblem/seams";
import { Subproblem } from "../subproblem/subproblem";
import { Surroundings } from "../subproblem/surroundings";

/**
 * What a plan's routes must satisfy, and how to keep that true at each scale: in the whole field, between tiles, around
 * a window and during a move. A policy has no state. `policyOf` returns the one for a field that has a radio.
 */
export abstract class Policy {
  /**
   * Wakes relays until every awake sensor has the routes that it needs, and drops redundant sensors where that is quick.
   * Returns false if some sensor cannot be routed.
   */
  abstract repair(plan: Selection, earlierRole: Roles | null): bool;

  /**
   * Puts to sleep the sensors of a valid plan that no target and no route needs, as far as one pass can tell. A sensor
   * that only the routes need becomes a relay, if that is cheaper than sensing.
   */
  abstract prune(plan: Selection): void;

  /** Lists the awake sensors whose routes do not satisfy the policy. */
  abstract listUnrouted(plan: Selection): List;

  abstract seams(plan: Selection, tileOf: Ints): Seams;

  /** `parcel` is the tile's job, with what `Seams.pack` has added. */
  abstract surroundings(plan: Selection, parcel: Parcel): Surroundings;

  /** `awake` is the set of the window's awake sensors, which the caller keeps up to date. */
  abstract routing(plan: Selection, window: Subproblem, awake: IndexSet, random: Random): Routing;
}
