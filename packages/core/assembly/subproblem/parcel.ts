import { blank, filled, shorten, zeros } from "../base/arrays";
import { Edges } from "../base/graph";

export enum Part {
  /** From a bound, for the tile's next job. The wrapper holds it meanwhile, so it comes first. */
  memo,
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
  // Its sensing pairs, by view.
  demand,
  pairStarts,
  pairTargets,
  pairShares,
  // What the other questions add.
  firstViews,
  groups,
  reserve,
  weights,
  isLeaf,
  rootDepth,
  sinkOf,
  capacity,
  /** For a search: where a window is worth cutting, the routes as they stand, and any earlier plan. */
  isDue,
  nextHop,
  linksBeyond,
  earlierRole,
  /** For a bound: the nodes that hear one outside, the sensors that another tile has too, and the fewest of each cluster. */
  hearsOutside,
  isShared,
  fewest,
  /** For a bound in the debug build: the roles of a known solution. */
  knownRole,
  /** From a bound: what it proved, filed under one node of each cluster, and what the reduced costs say of each node. */
  proved,
  isUnpromising,
  isRuledOut,
  /** From a bound: sets of nodes, each followed by -1, of which every plan wakes one. */
  separators,
  count,
}

/** What a job is to do with its tile. */
export enum Task {
  bound,
  /** Lower the cost, and keep every target covered. */
  cheapen,
  /** Only let needless sensors sleep. */
  tidy,
  /** Cover targets that are short, at any cost. */
  pursue,
  /** Take up and give up targets at a price, which follows what is left of the funds. */
  trade,
  /** The same, but no window may overdraw the funds. */
  tradeWithin,
}

export enum Term {
  task,
  survives,
  mostHops,
  isCapped,
  hasPrices,
  /** 0 for no routes, NaN for listed links. */
  radioRange,
  slack,
  seed,
  /** How much wider than usual the windows are. */
  windowScale,
  /** No more than this can be saved. */
  mostSaving,
  /** How many sensors of the earlier plan may be let sleep. */
  mayLeave,
  /** With a budget: what a unit of weight is worth in cost, and how much more the tile may spend. */
  price,
  funds,
  /** For a bound: how many sinks that cost are known to be in use. */
  fewestSinks,
  /** For a bound: above 0 if a later wave will want its memo. */
  series,
  /** In a result: the work that was done, and what a bound gained in the second half of it. */
  spent,
  rise,
  count,
}

/**
 * A job or its result: arrays that the wrapper carries between instances, and perhaps threads, without reading them.
 * A part that was not set is empty.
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
