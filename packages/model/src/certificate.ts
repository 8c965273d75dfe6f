// A proof of a plan's bound. docs/certificates.md defines the format, and shows why it proves what it does.
// Nodes are numbered from 0: the sensors in input order, then the sinks, then one waiver for each target.

/** An amount for each node of a list, or one amount for them all. */
export type Amounts = number | number[];

/** A position in a list, and the multiplier of the inequality that stands there. */
export type Multiple = [index: number, multiplier: number];

/** A route that starts at a node of `from` must descend to height 0, which is the height of every node not listed. */
export interface RouteTerm {
  from: number[];
  nodes: number[];
  heights: Amounts;
}

/** What the nodes are paid for serving one target or sensor. Without `nodes`, all that could serve it have one price. */
export interface Priced {
  nodes?: number[];
  prices: Amounts;
}

/** The sensors that sense must cover the target. Each route is needed if they include a node of its `from`. */
export interface CoverTerm extends Priced {
  target: number;
  routes?: RouteTerm[];
}

/** Sinks in use must lie within the hop limit of a forced sensor, or of enough of a target's sensors. */
export type ReachTerm = Priced & ({ target: number } | { sensor: number });

/** A sum of inequalities that every plan satisfies. */
export interface Sum {
  covers?: CoverTerm[];
  reaches?: ReachTerm[];
  /** Each starts at a single node, and is needed if that node is awake. */
  routes?: RouteTerm[];
  lemmas?: Multiple[];
  groups?: Multiple[];
  budget?: number;
  coverShare?: number;
  capacity?: number;
}

/** One proof for the plans in which a node is awake, or senses, and one for the other plans. */
export interface Split {
  node: number;
  is: "awake" | "sensing";
  yes: Proof;
  no: Proof;
}

export type Proof = Sum | Split;

/** A lower bound on what some nodes pay: `awake` for being awake, and `sensing` on top of that for sensing. */
export interface Lemma {
  nodes: number[];
  awake: Amounts;
  sensing: Amounts;
  proof: Proof;
}

/** A proof of a plan's lower bound or weight bound, which `verify` checks. It is plain JSON. */
export interface Certificate {
  version: 1;
  /** The proof counts costs and weights in these units. */
  costUnit: number;
  weightUnit: number;
  /** Each may use those before it. */
  lemmas: Lemma[];
  /** Bounds the cost or, with a budget, the weight that is missed. */
  proof: Proof;
}
