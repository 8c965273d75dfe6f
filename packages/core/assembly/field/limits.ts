import { Bytes, filled, Ints, zeros } from "../base/arrays";

/** Means that hops or a sink's capacity have no limit. Twice this value still fits in an i32. */
export const UNLIMITED = 1 << 28;
export const NO_ROOT = -1;

/**
 * The constraints on routes: a hop limit, sink capacities, sensors that never forward, and sinks that have a cost.
 *
 * A *root* is a node where a route may end. It is a sink or, in a subproblem, a sensor whose own route is held fixed. A
 * sink that has a cost is optional: it is a `FREE` node with no sensing pairs, and serves as a root only while awake.
 */
@final
export class Limits {
  mostHops: i32 = UNLIMITED;
  /** How many open sinks each awake sensor must be linked to. Above 1, every route has one hop. */
  minSinks: i32 = 1;
  /** Whether any sink has a capacity, and whether any sink has a cost. */
  isCapped: bool = false;
  hasPrices: bool = false;
  /** The sensors that never forward. */
  isLeaf: Bytes;
  /** For each root, the number of hops from it to its sink. `NO_ROOT` for the other nodes. */
  rootDepth: Ints;
  /** For each root, the index in `capacity` of its sink. If no sink has a capacity, every root uses index 0. */
  sinkOf: Ints;
  capacity: Ints;

  constructor(count: i32) {
    this.isLeaf = zeros<u8>(count);
    this.rootDepth = filled<i32>(count, NO_ROOT);
    this.sinkOf = zeros<i32>(count);
    this.capacity = filled<i32>(count, UNLIMITED);
  }

  @inline get count(): i32 {
    return this.isLeaf.length;
  }

  /**
   * Whether a plan must take care to open further sinks, or *backups*, for its sensors. If no sink has a cost, all are
   * open, and the survey has already ruled out the sensors that have too few.
   */
  @inline get needsBackups(): bool {
    return this.minSinks > 1 && this.hasPrices;
  }

  @inline isRoot(node: i32): bool {
    return this.rootDepth[node] != NO_ROOT;
  }
}
