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
  wallTolerance,
  /** NaN for none. */
  budget,
  survives,
  /** Of a schedule; 0 for none. */
  slot,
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
  /** Only where sensors have their own. */
  radioRange,
  /** Four numbers for each wall, whether it blocks radio, and the places on the walls' plane. */
  wallEnds,
  wallBlocksRadio,
  flatX,
  flatY,
  targetFlatX,
  targetFlatY,
  weight,
  /** Each quota's sensors, followed by -1 less the most that may be awake. */
  quotas,
  /** The charge of each battery, and which one each node draws on. */
  charge,
  battery,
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
  marks,
  count,
}

/** The arrays of the wrapper's `Tables`. */
export enum Table {
  targetRows,
  demands,
  pairEnds,
  pairSensors,
  pairShares,
  linkEnds,
  separators,
  count,
}
