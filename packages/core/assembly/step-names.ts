/**
 * The steps of the solvers, each of which the benchmark can switch off. `npm run bench -- steps` says what each is worth. They
 * are bits of a 32-bit mask.
 */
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
  /** The driver's steps for the cheapest plan. See `solvers/search`. */
  pursuit,
  coverSearch,
  planSearch,
  coverBound,
  jointBound,
  /** The driver's steps for a budget, and the restart from the relaxation's solution. See `solvers/budget`. */
  trade,
  cheapen,
  missedBound,
  restart,
  /** The driver's steps for a schedule. See `solvers/lifetime`. */
  newShifts,
  lifetimeBound,
  settling,
  /** Moves within a window. */
  relink,
  regrow,
  bypass,
  /** Quicker bookkeeping: of scores where any one sensor covers a target, and of the hops to the open sinks. */
  plainScores,
  balls,
  /** Parts of the relaxation. */
  ascent,
  ties,
  hopCuts,
  branching,
  count,
}
