/** A place on a plane in any one unit of length, or in WGS 84 degrees with `z` and every range in metres. */
export interface Place {
  x?: number;
  y?: number;
  lon?: number;
  lat?: number;
  z?: number;
}

export interface Sink extends Place {
  id: string | number;
}

export interface Target extends Place {
  /** Default: the row's position from 0. */
  id?: string | number;
  /** Replaces the scenario's. */
  epsilon?: number;
}

export interface Sensor extends Place {
  /** Default: the row's position from 0. */
  id?: string | number;
  /** Detection falls with distance d as exp(−alpha·d). Default: −ln(pMin) / range. */
  alpha?: number;
  /** Nothing further away is detected. */
  range?: number;
  /** Of sensing. Default 1. */
  cost?: number;
  /** Of only forwarding, from 0 to `cost`. Default: `cost`. */
  relayCost?: number;
  /** Degrees clockwise from north (+y). */
  heading?: number;
  /** The full angle of view around the heading, in degrees. Default 360. */
  fov?: number;
  /** "on" must sense; "off" is dead or forbidden. */
  force?: "on" | "off";
}

/** The same fields as arrays of equal length, typed or plain. `null` leaves a value out. */
export type Columns<Row> = { [Field in keyof Row]?: ArrayLike<Row[Field] | null | undefined> };
export type SensorColumns = Columns<Sensor>;
export type TargetColumns = Columns<Target>;

export interface Detection {
  sensor: string | number;
  target: string | number;
  p: number;
}

export interface Scenario {
  version?: 1;
  /** The probability with which each target must be detected, between 0 and 1. */
  epsilon: number;
  /** A pair counts only if p > pMin. Default 0.2, or 0 with `detections`. */
  pMin?: number;
  /** This and the next three are defaults for the sensors. */
  alpha?: number;
  range?: number;
  cost?: number;
  relayCost?: number;
  /** Two nodes are linked when strictly closer than this. */
  radioRange?: number;
  /** A route to any one will do. With none, no routes are needed. */
  sinks: readonly Sink[];
  sensors: readonly Sensor[] | SensorColumns;
  targets: readonly Target[] | TargetColumns;
  /** Measured probabilities, in place of the distance model. */
  detections?: readonly Detection[];
  /** Measured two-way links between sensors and sinks, in place of `radioRange`. */
  links?: readonly (readonly [string | number, string | number])[];
}
