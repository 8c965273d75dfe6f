import { Ints } from "../base/arrays";
import { Graph } from "../base/graph";
import { List } from "../base/lists";
import { Roles } from "../coverage/selection";
import { Field } from "../field/field";

/**
 * A part of a field, represented as a field of its own, with the rest of the plan held fixed. It is a *tile*, which is
 * one job and may be sent to another thread; a *window*, the few dozen sensors of a tile that the local search works on;
 * or a *cluster*, the sensors that shared targets tie together.
 */
@final
export class Subproblem {
  /** For a window: the links among its sensors and its *terminals*, extra vertices that stand for the plan outside. */
  links: Graph | null = null;
  /**
   * With a hop limit, capacities or other `Limits`: the next hop of each vertex of `links`. A `Trial` keeps this in step
   * with its best roles.
   */
  nextHop: Ints | null = null;

  constructor(
    readonly field: Field,
    /** For each node of the subproblem, its number in the outer field. */
    readonly nodes: List,
    /** The roles from which work on the subproblem starts. Results are never written here. */
    public role: Roles,
  ) {}
}
