import { Ints } from "../base/arrays";
import { Graph } from "../base/graph";
import { List } from "../base/lists";
import { Roles } from "../coverage/selection";
import { Field } from "../field/field";

/**
 * A part of a field, represented as a field of its own, with the rest of the plan held fixed. Windows, clusters and
 * tiles all use this representation. A tile may be sent to another thread.
 */
@final
export class Subproblem {
  /** For a window: the links among its sensors and its *terminals*, extra vertices that stand for the plan outside. */
  links: Graph | null = null;
  /**
   * If routes have limits: the next hop of each vertex of `links`. A `Trial` keeps this in step with its best roles.
   */
  nextHop: Ints | null = null;

  constructor(
    readonly field: Field,
    /** For each node of the subproblem, its number in the outer field. */
    readonly nodes: List,
    /** The roles at the time when the subproblem was cut out. */
    public role: Roles,
  ) {}
}
