/** A place on a plane in any one unit of length, or in WGS 84 degrees with `z` and every range in metres. */
export interface Place {
  x?: number;
  y?: number;
  lon?: number;
  lat?: number;
  z?: number;
  /** Read only with `ground`: metres above it. */
  height?: number;
}

export interface Sink extends Place {
  id: string | number;
  /** Read only with `sinkCost`, which it replaces: 0 for a sink that stands already. */
  cost?: number;
  /** Read only with `sinkCapacity`, which it replaces. */
  capacity?: number;
  /** Read only with `sinkRange`, which it replaces. */
  radioRange?: number;
}

export interface Target extends Place {
  /** Default: the row's position from 0. */
  id?: string | number;
  /** Replaces the scenario's. */
  epsilon?: number;
  /** With `budget` or `coverShare`: what covering it is worth, from 0. Default 1. */
  weight?: number;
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
  /** Degrees clockwise from north (+y), or "any" to let the plan aim it. */
  heading?: number | "any";
  /** The full angle of view around the heading, in degrees. Default 360. */
  fov?: number;
  /** "on" must sense; "off" is dead or forbidden. */
  force?: "on" | "off";
  /** Replaces the scenario's. A link needs both ends in range. */
  radioRange?: number;
  /** For a schedule: its charge. A unit of time drains `cost` when sensing, and `relayCost` when relaying. Default 1. */
  battery?: number;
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

/** A grid of elevations in metres. `loadScenario` makes one of a GeoTIFF or an ASCII grid. */
export interface Ground {
  /** West, south, east and north of the outermost cells' centres, in the scenario's x and y or degrees. */
  box: readonly number[];
  columns: number;
  rows: number;
  /** Row by row from the south-west, with null or NaN for no value; or packed as text, in whole steps. */
  elevations: ArrayLike<number | null> | string;
  step?: number;
  /** For a grid in another system: the column and the row at each point of a square lattice over the box, from its south-west. */
  warp?: readonly number[];
  /** Of the sensors and sinks that have none of their own, in metres. Default 2. */
  height?: number;
  /** The same for targets. Default 0. */
  targetHeight?: number;
  /** In MHz. With it, a link must also clear 60% of its first Fresnel zone. */
  frequency?: number;
  /** Default "both". */
  blocks?: "sensing" | "radio" | "both";
}

export interface Scenario {
  version?: 1;
  /** The probability with which each target must be detected, between 0 and 1. It may be left out where it cannot matter. */
  epsilon?: number;
  /** A pair counts only if p > pMin. Default 0.2, or 0 with `detections`. */
  pMin?: number;
  /** How p falls with distance, for the sensors that have no alpha of their own. Points are joined by straight lines. */
  curve?: "exponential" | "disc" | "half-normal" | readonly (readonly [distance: number, p: number])[];
  ground?: Ground;
  /** This and the next six are defaults for the sensors. */
  alpha?: number;
  range?: number;
  cost?: number;
  relayCost?: number;
  battery?: number;
  fov?: number;
  heading?: number | "any";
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
  /** Cover the most weight for at most this cost. */
  budget?: number;
  /** Above 0 and up to 1: find the cheapest plan that covers this share of all targets' weight. */
  coverShare?: number;
  /** 1: whichever one awake sensor fails, the others still cover every target and all have a route. */
  survive?: 0 | 1;
  /** At most so many of each group's sensors are awake. */
  groups?: readonly { sensors: readonly (string | number)[]; most: number }[];
  /** No route has more links than this. A sensor beside its sink has 1. */
  maxHops?: number;
  /** The ids of the sensors that never forward. */
  leaves?: readonly (string | number)[];
  /** Makes the sinks candidates. Each that is used costs this. */
  sinkCost?: number;
  /** At most so many awake sensors, relays included, end their routes at one sink. */
  sinkCapacity?: number;
  /**
   * A sensor and a sink are linked when strictly closer than this, or than the sink's own `radioRange`. The sensor's
   * range plays no part, so with `maxHops: 1` the scenario's `radioRange` may be left out.
   */
  sinkRange?: number;
  /** Each awake sensor is linked to at least this many sinks in use. A value above 1 needs `maxHops: 1`. */
  minSinks?: number;
  /** Chains of walls, of any height. They block sensing, and with `radio` links too. */
  obstacles?: readonly { points: readonly Place[]; radio?: boolean }[];
  /** The ground that the targets stand for, each an outline and its holes. Only maps and summaries use it. Reports give the coverage of each `id`. */
  areas?: readonly { id?: string; rings: readonly (readonly Place[])[] }[];
  /** The name of the system that x and y are in, such as "EPSG:32632". Only output uses it. */
  crs?: string;
  /** The metres in the unit of x, y and every other length, where that is known. On the globe it is always 1. */
  metresPerUnit?: number;
  /** Says that a battery divided by a cost is hours, as with mAh and mA. Only output uses it. */
  timeUnit?: "hours";
  /** What the readers record for maps, lists and reports. No solver reads it. */
  annotations?: {
    /** The user's own keys of sensors, targets and sinks that the outputs carry. */
    keep?: readonly string[];
    /** The catalogue from which the rows with a `site` and a `device` were made. */
    devices?: readonly { name: string; cost: number; relayCost?: number }[];
    /** The unit of every cost, such as "€" or "USD". */
    currency?: string;
    /** The zones whose sites were turned off or left out, each an outline and its holes. */
    excluded?: readonly { id?: string; rings: readonly (readonly Place[])[] }[];
    /** The sites were made from an outline, so outputs number those in use 1, 2, 3. */
    numberSites?: boolean;
    /** The ids of sites in the order of their numbers, so that a site keeps its number from one plan to the next. */
    siteOrder?: readonly string[];
    /** The ids of the sensors and gateways that stand already. Outputs then list only the others as still to buy. */
    installed?: readonly string[];
    /** The link budget from which sinks got their ranges: the greatest path loss in dB, at a frequency in MHz. */
    linkBudget?: { loss: number; frequency: number; environment: string };
  };
}
