import { blank, filled, shorten, zeros } from "../base/arrays";
import { Edges } from "../base/graph";

/** The arrays that a parcel can hold. */
export enum Part {
  /**
   * The state that a bound job saves for the tile's next job. It comes first because the wrapper stores it in between.
   */
  memo,
  /** From a bound, if a certificate is wanted: its lemmas. It comes second because the wrapper reads it. */
  proofLog,
  terms,
  // A tile's nodes.
  kind,
  role,
  cost,
  relayCost,
  x,
  y,
  z,
  linkEnds,
  // The tile's sensing pairs, by view.
  demand,
  pairStarts,
  pairTargets,
  pairShares,
  // Data for the optional constraints and objectives.
  firstViews,
  groups,
  reserve,
  weights,
  isLeaf,
  rootDepth,
  sinkOf,
  capacity,
  /** Search input: the nodes that need a window around them, the current routes, and the earlier plan, if any. */
  isDue,
  nextHop,
  linksBeyond,
  earlierRole,
  /**
   * Bound input: the nodes with a link out of the tile, the sensors that also appear in another tile, and the minimum
   * number of sensors that each cluster needs.
   */
  hearsOutside,
  isShared,
  fewest,
  /** Bound input, if a certificate is wanted: the input row of each node, target and group. */
  nodeRows,
  targetRows,
  groupRows,
  /** Bound input, in the debug build: the roles of a known solution. */
  knownRole,
  /**
   * Bound output: each cluster's lower bound, stored at one of the cluster's nodes, and the nodes that their reduced
   * costs mark as unpromising or rule out.
   */
  proved,
  isUnpromising,
  isRuledOut,
  /** Bound output: sets of nodes, each terminated by -1. Every valid plan wakes at least one node of each set. */
  separators,
  /** From a bound: the relaxation's values, rounded. They may lack routes and miss targets. */
  suggestedRole,
  count,
}

/** What a job is to do with its tile. */
export enum Task {
  bound,
  /** Lower the cost, and keep every target covered. */
  cheapen,
  /** Only put redundant sensors to sleep. */
  tidy,
  /** Cover the uncovered targets, at any cost. */
  pursue,
  /** With a budget: add and drop targets, valuing their weight at a price that follows the remaining funds. */
  trade,
  /** Like `trade`, but no window may spend more than the remaining funds. */
  tradeWithin,
}

/** The scalar values that a parcel holds in `Part.terms`. */
export enum Term {
  task,
  survives,
  mostHops,
  minSinks,
  isCapped,
  hasPrices,
  /** 0 if no routes are needed, and NaN if the links are listed explicitly. */
  radioRange,
  slack,
  seed,
  /** The size of the windows, as a multiple of the usual size. */
  windowScale,
  /** An upper bound on the cost that can be saved. */
  mostSaving,
  /** How many sensors of the earlier plan may be put to sleep. */
  mayLeave,
  /** With a budget: the cost that one unit of target weight is worth, and how much more the tile may spend. */
  price,
  funds,
  /** Bound input: a lower bound on the number of optional sinks that a plan opens, and its first multiplier. */
  fewestSinks,
  sinkMultiplier,
  /** Bound input, for the proof log: whether it may branch, and the fraction of each sink's cost that is left out. */
  allowsSplits,
  sinkDiscount,
  /** Bound input: positive if a later wave will resume from this job's memo. */
  series,
  /** Output: the work that was done, and how much the lower bound rose during the second half of that work. */
  spent,
  rise,
  count,
}

/**
 * A job's input or result: a set of arrays that the TypeScript wrapper copies between WebAssembly instances, possibly
 * on different threads, without interpreting them. A part that was not set is an empty array.
 */
@final
export class Parcel {
  readonly parts: StaticArray<usize> = filled<usize>(Part.count, changetype<usize>(blank<u8>(0)));

  @inline get<T>(part: Part): StaticArray<T> {
    return changetype<StaticArray<T>>(this.parts[part]);
  }

  @inline set<T>(part: Part, array: StaticArray<T>): StaticArray<T> {
    this.parts[part] = changetype<usize>(array);
    return array;
  }

  has(part: Part): bool {
    return this.get<u8>(part).length > 0;
  }

  getEdges(part: Part): Edges {
    const edges = new Edges(0);
    edges.ends = this.get<i32>(part);
    edges.count = edges.ends.length >> 1;
    return edges;
  }

  setEdges(part: Part, edges: Edges): void {
    this.set<i32>(part, shorten<i32>(edges.ends, 2 * edges.count));
  }

  get task(): Task {
    return i32(this.term(Term.task));
  }

  term(name: Term): f64 {
    return this.get<f64>(Part.terms)[name];
  }

  setTerm(name: Term, value: f64): void {
    if (this.get<f64>(Part.terms).length == 0) this.set<f64>(Part.terms, zeros<f64>(Term.count));
    this.get<f64>(Part.terms)[name] = value;
  }
}
