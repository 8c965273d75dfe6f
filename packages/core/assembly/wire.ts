// The wire format, which the wrapper imports too. A request is a run of f64 arrays: the settings, then each column.
// An answer is a list of the addresses of its arrays. `count` ends each list.

export enum Algorithm {
  search,
  fast,
  mvmfa,
}

export enum Setting {
  algorithm,
  sensorCount,
  nodeCount,
  targetCount,
  measuredPairs,
  measuredLinks,
  /** A pair counts while alpha times distance is below this. */
  decayLimit,
  radioRange,
  pairLimit,
  /** Whether every cost is a whole number. */
  wholeCosts,
  /** A bound this near to a cost proves it. */
  slack,
  seed,
  effort,
  /** About how much work the time limit allows. */
  affordable,
  count,
}

/** Nodes are the sensors followed by the sinks. An empty column is absent; a column of one value holds for all rows. */
export enum Input {
  x,
  y,
  z,
  alpha,
  range,
  cost,
  relayCost,
  /** 1 for on, -1 for off. */
  force,
  heading,
  fov,
  /** Where places are earth-centred, these say which way is north. */
  lon,
  lat,
  startRole,
  targetX,
  targetY,
  targetZ,
  need,
  pairSensor,
  pairTarget,
  pairGain,
  linkEnds,
  count,
}

/** The arrays of the model's `Outcome`. */
export enum Output {
  rows,
  roles,
  nextNodes,
  gains,
  reasons,
  bestGains,
  count,
}

/** The arrays of the wrapper's `Tables`. */
export enum Table {
  demands,
  pairEnds,
  pairSensors,
  pairShares,
  linkEnds,
  separators,
  count,
}
