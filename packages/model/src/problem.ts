import type { Ids } from "./ids";

/** A value for each row, or one for all. */
export type Column = Float64Array | number;

export function valueAt(column: Column, row: number): number {
  return typeof column === "number" ? column : column[row];
}

export const ANY_HEADING = Infinity;

export interface Flat {
  x: Float64Array;
  y: Float64Array;
}

/** Cartesian places. Geographic ones are earth-centred, in metres, and keep what they were given as. */
export interface Places {
  x: Float64Array;
  y: Float64Array;
  z: Float64Array | null;
  globe: { lon: Float64Array; lat: Float64Array; height: Float64Array | null } | null;
  /** With walls on the globe: the places on the plane that the walls are drawn on. */
  flat?: Flat;
  /** With ground: for each place its column, its row, and its height above the sea in metres. */
  onGround?: Float64Array;
}

export interface Group {
  count: number;
  ids: Ids;
  /** Null where measured tables make them needless and they are not all given. */
  places: Places | null;
}

export interface Sensors extends Group {
  alpha: Column;
  range: Column;
  /** 1 for those that follow a half-normal curve or measured points. The first reaches pMin where alpha says, and the second has alpha 0. */
  followsCurve: Column;
  cost: Column;
  relayCost: Column;
  /** `ANY_HEADING` where the plan aims it. */
  heading: Column;
  fov: Column;
  /** 1 for on, -1 for off, else 0. */
  force: Column;
  radioRange: Column;
}

export interface Targets extends Group {
  epsilon: Column;
  weight: Column;
}

/** Only the pairs that count: above pMin, of live sensors, and each once. */
export interface Detections {
  sensor: Int32Array;
  target: Int32Array;
  /** By pair. In a problem that is made only for the core, one value may stand for all pairs. */
  p: Float64Array;
}

export interface Walls {
  /** Wall i runs from (`ends[4i]`, `ends[4i + 1]`) to (`ends[4i + 2]`, `ends[4i + 3]`). */
  ends: Float64Array;
  blocksRadio: Uint8Array;
  /** A place this near to a wall's line is on it. */
  tolerance: number;
}

export interface Quota {
  rows: number[];
  most: number;
}

export type Curve = "exponential" | "disc" | "half-normal" | { distances: Float64Array; chances: Float64Array };

/** A scenario's ground, checked and unpacked. */
export interface Terrain {
  box: readonly number[];
  warp: readonly number[];
  columns: number;
  rows: number;
  /** NaN for no value. */
  elevations: Float32Array;
  height: number;
  targetHeight: number;
  /** 0 where there is no frequency. */
  wavelength: number;
  blocksSensing: boolean;
  blocksRadio: boolean;
  metresPerUnit: number;
}

/** What real radios ask of the routes. */
export interface Network {
  /** Infinite for no limit. */
  maxHops: number;
  /** 1 for the sensors that never forward. */
  leaves: Uint8Array | null;
  /** By sink. */
  sinkCost: Float64Array | null;
  sinkCapacity: Float64Array | null;
  /** By sink: the distance within which it is linked to a sensor. Null if the sensors' ranges decide that. */
  sinkRange: Float64Array | null;
  /** How many sinks in use each awake sensor must be linked to. Null if the scenario does not say, which means 1. */
  minSinks: number | null;
}

/** A scenario that has been checked, as columns with every default filled in. */
export interface Problem {
  sensors: Sensors;
  targets: Targets;
  sinks: Group;
  /** A pair counts while alpha times distance is below this. */
  decayLimit: number;
  /** The longest of the sensors'. */
  radioRange: number;
  detections: Detections | null;
  /** Link i joins nodes `links[2i]` and `links[2i + 1]`. Nodes are the sensors' rows, followed by the sinks. */
  links: Int32Array | null;
  budget: number | null;
  coverShare: number | null;
  survives: boolean;
  quotas: Quota[];
  network: Network;
  walls: Walls | null;
  curve: Curve;
  ground: Terrain | null;
  /** The obstacles' chains and the areas' rings, as they were given. */
  chains: Places[];
  areas: Places[][];
  crs: string | null;
  /** Null where the unit of length is unknown. */
  metresPerUnit: number | null;
}

export function isAimed({ sensors, detections }: Problem, row: number): boolean {
  return !detections && valueAt(sensors.heading, row) === ANY_HEADING && valueAt(sensors.fov, row) < 360;
}

export function hasAimed(problem: Problem): boolean {
  const { heading, count } = problem.sensors;
  for (let row = 0; row < count && (heading === ANY_HEADING || typeof heading !== "number"); row++)
    if (isAimed(problem, row)) return true;
  return false;
}

/** The key of a limit that the routes have, or null. */
export function limitOn({ network, sinks }: Problem): string | null {
  if (sinks.count === 0) return null;
  if (network.maxHops < Infinity) return "maxHops";
  return (["leaves", "sinkCost", "sinkCapacity"] as const).find((key) => network[key]) ?? null;
}

/** Whether a plan has a list of the sinks that it uses. */
export function listsSinks({ network }: Problem): boolean {
  return network.sinkCost !== null || network.sinkCapacity !== null || network.minSinks !== null;
}

/** Whether the only question is which sinks the forced sensors need, as for a table of nodes. */
export function asksOnlyForSinks({ targets, network }: Problem): boolean {
  return targets.count === 0 && network.sinkCost !== null;
}

/** Whether a sink stands already: it is free, among candidates that have a cost. */
export function isOwned({ network }: Problem, sink: number): boolean {
  return network.sinkCost?.[sink] === 0;
}

/** Whether a target that no reason rules out may still be beyond every plan, which only `exact` can tell. */
export function mayBarTargets(problem: Problem): boolean {
  return problem.quotas.length > 0 || problem.network.sinkCapacity !== null || hasAimed(problem);
}

type Nodes = Pick<Problem, "sensors" | "sinks">;

export function nodeId({ sensors, sinks }: Nodes, node: number): string {
  return node < sensors.count ? sensors.ids.at(node) : sinks.ids.at(node - sensors.count);
}

/** -1 for an unknown id. */
export function nodeOf({ sensors, sinks }: Nodes, id: string): number {
  const row = sensors.ids.rowOf(id);
  const sink = row < 0 ? sinks.ids.rowOf(id) : -1;
  return sink < 0 ? row : sensors.count + sink;
}
