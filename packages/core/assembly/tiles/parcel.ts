import { blank, filled, zeros } from "../base/arrays";

export enum Part {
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
  // Its sensing pairs, by sensor.
  demand,
  pairStarts,
  pairTargets,
  pairShares,
  /** For a search: where a window is worth cutting, the routes as they stand, and any earlier plan. */
  isDue,
  nextHop,
  earlierRole,
  /** For a bound: the nodes that hear one outside, the sensors that another tile has too, and the fewest of each cluster. */
  hearsOutside,
  isShared,
  fewest,
  /** From a bound: what it proved, filed under one node of each cluster, and what the prices say of each node. */
  proved,
  isUnpromising,
  isRuledOut,
  /** From a bound: sets of nodes, each followed by -1, of which every plan wakes one. */
  separators,
  count,
}

export enum Term {
  isBound,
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

  term(name: Term): f64 {
    return this.get<f64>(Part.terms)[name];
  }

  setTerm(name: Term, value: f64): void {
    if (this.get<f64>(Part.terms).length == 0) this.set<f64>(Part.terms, zeros<f64>(Term.count));
    this.get<f64>(Part.terms)[name] = value;
  }
}
