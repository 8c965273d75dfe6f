import type { Ids } from "./ids";

/** A value for each row, or one for all. */
export type Column = Float64Array | number;

export function valueAt(column: Column, row: number): number {
  return typeof column === "number" ? column : column[row];
}

/** Cartesian places. Geographic ones are earth-centred, in metres, and keep what they were given as. */
export interface Places {
  x: Float64Array;
  y: Float64Array;
  z: Float64Array | null;
  globe: { lon: Float64Array; lat: Float64Array; height: Float64Array | null } | null;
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
  cost: Column;
  relayCost: Column;
  heading: Column;
  fov: Column;
  /** 1 for on, -1 for off, else 0. */
  force: Column;
}

export interface Targets extends Group {
  epsilon: Column;
}

/** Only the pairs that count: above pMin, of live sensors, and each once. */
export interface Detections {
  sensor: Int32Array;
  target: Int32Array;
  p: Float64Array;
}

/** A scenario that has been checked, as columns with every default filled in. */
export interface Problem {
  sensors: Sensors;
  targets: Targets;
  sinks: Group;
  /** A pair counts while alpha times distance is below this. */
  decayLimit: number;
  radioRange: number;
  detections: Detections | null;
  /** Link i joins nodes `links[2i]` and `links[2i + 1]`. Nodes are the sensors' rows, followed by the sinks. */
  links: Int32Array | null;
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
