// The wire format between the core and the TypeScript wrapper, which imports this file too. A request is a sequence of
// f64 arrays: the settings, then each input column. An answer is a list of the addresses of its arrays. The `count`
// member at the end of an enum is the number of members before it.

export enum Algorithm {
  search,
  fast,
  mvmfa,
  /** Keeps the earlier plan unchanged if it is valid, and otherwise repairs it as `fast` does. */
  given,
  /** Searches from the earlier plan as `search` does from its own first plan, with no limit on what may change. */
  improve,
  /** Makes no plan. The wrapper only wants the field's tables. */
  none,
}

export enum Setting {
  algorithm,
  sensorCount,
  nodeCount,
  targetCount,
  measuredPairs,
  measuredLinks,
  /** A sensor detects a target only if alpha times their distance is below this. */
  decayLimit,
  radioRange,
  pairLimit,
  /** Whether every cost is a whole number. */
  wholeCosts,
  /** A plan counts as optimal if its cost is within this amount of the lower bound. */
  slack,
  seed,
  effort,
  /** An estimate of the work that fits in the time limit. */
  affordable,
  wallTolerance,
  /** The elevation grid, which has 0 columns if there is no ground. A wavelength of 0 turns off Fresnel clearance. */
  groundColumns,
  groundRows,
  groundBlocksSensing,
  groundBlocksRadio,
  wavelength,
  metresPerUnit,
  /** Whether the scenario asks for more than the plain problem of the cheapest connected cover. */
  isQuestion,
  /** NaN for none. */
  budget,
  /** With `coverShare`: the weight that may stay uncovered, including what no plan can cover. Otherwise NaN. */
  spareWeight,
  survives,
  /** 0 for no limit. */
  maxHops,
  sinksCost,
  /** How many sinks an awake sensor must be linked to. The core only rules out the sensors that have fewer in range. */
  minSinks,
  /** If pairs are measured and no links are by distance: the cell size by which to order the nodes, or 0 for no order. */
  cellSize,
  /** The length of a schedule's time slot, or 0 for no slots. */
  slot,
  /** The number of awake sensors per tile, or 0 for the default. Tests set it to divide small fields into tiles. */
  tileSize,
  count,
}

/**
 * The input columns. Nodes are the sensors followed by the sinks. An empty column is absent, and a column with one
 * value applies to all rows.
 */
export enum Input {
  x,
  y,
  z,
  alpha,
  range,
  /** 1 for the sensors that use the measured curve below, or a half-normal curve if there are no measured points. */
  followsCurve,
  curveDistance,
  curveChance,
  cost,
  relayCost,
  /** 1 for a sensor that is forced on, and -1 for a sensor that is forced off. */
  force,
  heading,
  fov,
  /** The field of view of each sensor whose heading the plan chooses, and 0 for the others. */
  aimedFov,
  /** With earth-centred coordinates, each node's longitude and latitude, which determine the direction of north. */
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
  /** Present only if sensors have individual radio ranges. */
  radioRange,
  /** Each sink's range, which alone decides its links. Present only if the scenario gives sinks a range. */
  sinkRange,
  /**
   * Each wall's endpoints (four numbers) and whether it blocks radio, then the nodes and targets in the walls' plane.
   */
  wallEnds,
  wallBlocksRadio,
  flatX,
  flatY,
  targetFlatX,
  targetFlatY,
  /** The elevation grid as f32 values, then each node's and each target's column, row and height above sea level. */
  elevations,
  nodesOnGround,
  targetsOnGround,
  weight,
  /** Each group's sensors, followed by the negative number `-1 - limit`, where at most `limit` may be awake. */
  groups,
  /** 1 for the sensors that never forward. */
  isLeaf,
  /** Each sink's capacity. If `sinksCost` is set, the sinks' costs follow the sensors' costs in `cost`. */
  capacity,
  /** For a schedule: the charge of each sensor's battery. */
  charge,
  count,
}

/** The values that `advance` returns when it has not planned a wave of jobs. */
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
  /** It is proved that some forced sensors outnumber the total capacity of the sinks that they can reach. */
  noRoom,
}

/** The numbers that `begin` returns when it finds no plan. The last two are set for `Cause.noRoom`. */
export enum Refusal {
  cause,
  /** The input row of a forced sensor that could not be routed, or -1. */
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
  /** With `minSinks` above 1: the sinks in use, as node rows in any order. */
  sinks,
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

/**
 * A *proof log* is an f64 array of lemmas, from which the wrapper makes a certificate. A list is its length followed by
 * its values. A lemma is a list of: its `LemmaKind`, its bound, the price of a unit of missed weight, the discount on
 * sinks, a list with each node's row and its costs for being awake and for sensing, and then the entries of its proof.
 * Target t's waiver has the row ~t.
 */
export enum LemmaKind {
  /** Bounds the cover of a whole cluster, by the multipliers of the first pass. */
  firstPass,
  /** Bounds the cover of the part of a cluster that lies in one tile. */
  cover,
  /** Bounds the covers and routes of a tile. */
  joint,
}

/**
 * An entry of a proof is three numbers: one of these, an index and an amount. Some are followed by lists. Where the sinks
 * are chosen by a covering problem, its row for target t has the index ~(2t), and that for sensor s the index ~(2s + 1).
 */
export enum Entry {
  /** The index is a node. The proof for the plans in which it is awake or senses follows, and then that for the others. */
  splitAwake,
  splitSensing,
  /** The index is a target, and the amount is the price of each of its sensors. */
  onePrice,
  /** The index is a target. A list follows, of nodes that alternate with their prices. */
  prices,
  /** A route of the last target or of one sensor. Two lists follow: its starts, and nodes that alternate with heights. */
  targetRoute,
  sensorRoute,
  /** The amount is the multiplier of a row: a group's, that on the cluster of a node, or that on the number of sinks. */
  group,
  fewestSensors,
  fewestSinks,
  endOfSum,
}
