// The wire format, which the wrapper imports too. A request is a run of f64 arrays: the settings, then each column.
// An answer is a list of the addresses of its arrays. `count` ends each list.

export enum Algorithm {
  search,
  fast,
  mvmfa,
  /** The earlier plan as it stands if it is valid, and else as `fast` repairs it. */
  given,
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
  /** The ground's grid, which has no columns where there is none. The wavelength is 0 for no Fresnel zone. */
  groundColumns,
  groundRows,
  groundBlocksSensing,
  groundBlocksRadio,
  wavelength,
  metresPerUnit,
  /** Whether anything is asked beyond the plain question. */
  isQuestion,
  /** NaN for none. */
  budget,
  survives,
  /** 0 for no limit. */
  maxHops,
  sinksCost,
  /** Of a schedule; 0 for none. */
  slot,
  /** Awake sensors in a tile, or 0 for the usual number. Tests set it to cut small fields. */
  tileSize,
  count,
}

/** Nodes are the sensors followed by the sinks. An empty column is absent; a column of one value holds for all rows. */
export enum Input {
  x,
  y,
  z,
  alpha,
  range,
  /** 1 for the sensors that follow a curve of measured points, or else a half-normal one. */
  followsCurve,
  curveDistance,
  curveChance,
  cost,
  relayCost,
  /** 1 for on, -1 for off. */
  force,
  heading,
  fov,
  /** The field of view of each sensor whose heading the plan chooses, and 0 for the others. */
  aimedFov,
  /** Where places are earth-centred, these say which way is north. */
  lon,
  lat,
  startRole,
  startHeading,
  /** Each node's next hop in the earlier plan, or -1. */
  startNext,
  /** For the debug build: a valid plan, against which it checks every reduction, cut, fixing and bound. */
  knownRole,
  knownHeading,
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
  /** The ground's cells as f32, and for each node and target its column, its row and its height above the sea. */
  elevations,
  nodesOnGround,
  targetsOnGround,
  weight,
  /** Each group's sensors, followed by -1 less the most that may be awake. */
  groups,
  /** 1 for the sensors that never forward. */
  isLeaf,
  /** Of each sink. Their costs follow the sensors' in `cost`, where `sinksCost` is set. */
  capacity,
  /** For a schedule: what each sensor's battery holds. */
  charge,
  count,
}

/** What `advance` returns when it has no wave of jobs to run. */
export enum Step {
  finished = -1,
  paused = 0,
}

/** Why `begin` found no plan. */
export enum Cause {
  /** The search found no routes for the forced sensors, but some may exist. */
  unknown,
  /** It is proved that a forced sensor cannot have its routes. */
  noRoute,
  /** It is proved that some forced sensors outnumber the room in all the sinks that they can reach. */
  noRoom,
}

/** The numbers that `begin` returns when it finds no plan. The last two are set for `Cause.noRoom`. */
export enum Refusal {
  cause,
  /** Of a forced sensor that lacks its routes, or -1. */
  row,
  sensorCount,
  room,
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
  headings,
  hasTwoRoutes,
  count,
}

/** The arrays of the wrapper's `Tables`. */
export enum Table {
  targetRows,
  demands,
  backupDemands,
  pairEnds,
  pairSensors,
  pairHeadings,
  pairShares,
  linkEnds,
  separators,
  count,
}
