/** The steps of the solvers that the benchmark can switch off. docs/performance.md says what each is worth. */
export enum SearchStep {
  /** The first plan: wake one sensor in the place of two. */
  exchange,
  /** The first plan: a second cover, which prefers sensors that are linked to awake ones. */
  huddledCover,
  /** The first plan: try again with random sensors barred, while targets are missed. */
  retry,
  /** A second greedy cover where costs differ, and the multipliers that guide it. */
  secondCover,
  pricing,
  /** Reductions. */
  forcing,
  impliedTargets,
  dominance,
  /** Keep the search of the cover to the sensors of lowest reduced cost. */
  core,
  /** Waves that improve the cover with routes ignored. */
  coverSearch,
  /** Moves within a window. */
  relink,
  regrow,
  bypass,
  /** Quicker bookkeeping: of scores where any one sensor covers a target, and of the hops to the open sinks. */
  plainScores,
  balls,
  /** Under a budget: go on from a plan that is built from the relaxation. */
  restart,
  /** Waves that raise the lower bound. */
  coverBound,
  jointBound,
  /** Parts of the relaxation. */
  ascent,
  ties,
  hopCuts,
  branching,
  count,
}
