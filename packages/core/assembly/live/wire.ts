// The wire format of the planner's calls, which the TypeScript wrapper imports too. After `load`, the two sides share
// a table of *notes*: f64 values, with a record for each node in input order, followed by one value for each target.

/** A node's record. */
export enum Note {
  /** Input: a `Standing`. */
  standing,
  /** Input: 1 if the node may have a link to a sensor that is not in the request. */
  isBorder,
  /** Input, for an anchor: its number of hops to its sink, or 1 if hops are not limited. */
  depth,
  /** Input, for a sink or an anchor if sinks have a capacity: the row that represents its sink, and that sink's room. */
  sink,
  room,
  /** Output: the node's role, the row of its next hop or -1, and its heading or NaN. */
  role,
  next,
  heading,
  /** Output: 1 if it is proved that the sensor can have no route. */
  isStranded,
  /** Output: 1 if the node's next hop in the earlier plan is a usable link, and it has its `minSinks` there. */
  isLinked,
  count,
}

/** What a repair may do with a node. */
export enum Standing {
  /** A sensor whose role may change, or a sink. */
  free,
  /** A sensor that keeps its role and its route. Other routes may end at it. */
  anchor,
  /** A sensor that keeps its role, but whose route passes through the window and may change. */
  dependent,
  /** A sink that is in the request only because the loader makes no links without one. */
  absent,
}

/** A target's note. The input is 1 if the repair should cover the target, and the output is one of these. */
export enum Finding {
  covered,
  /** The repair was not asked to cover it. */
  ignored,
  /** The request's sensors cannot cover it, even if every border node has a route. */
  hopeless,
  /** It needs sensors that have no route within the request. */
  unreached,
  /** Sensors with routes could cover it, but groups, headings or full sinks stood in the way. */
  barred,
}
