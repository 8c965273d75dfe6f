import { Floats } from "./base/arrays";

/** Leaves room before the request for the object that describes it. */
export function requestAddress(): usize {
  return (__heap_base + 512) & ~15;
}

/**
 * What the wrapper wrote: a run of f64 arrays, laid out like arena blocks. The order here is the wire format.
 * Nodes are the sensors followed by the sinks. An empty column is absent; a column of one value holds for all rows.
 */
@final
export class Request {
  private cursor: usize = requestAddress();

  algorithm: i32 = 0;
  sensorCount: i32 = 0;
  nodeCount: i32 = 0;
  targetCount: i32 = 0;
  measuredPairs: bool = false;
  measuredLinks: bool = false;
  /** A pair counts while alpha times distance is below this. */
  decayLimit: f64 = 0;
  radioRange: f64 = 0;
  pairLimit: i32 = 0;
  /** Every cost is a multiple of this, or it is 0. */
  costGrain: f64 = 0;
  seed: u64 = 0;
  effort: f64 = 0;

  x!: Floats;
  y!: Floats;
  z!: Floats;
  alpha!: Floats;
  range!: Floats;
  cost!: Floats;
  relayCost!: Floats;
  /** 1 for on, -1 for off. */
  force!: Floats;
  heading!: Floats;
  fov!: Floats;
  /** Where places are earth-centred, these say which way is north. */
  lon!: Floats;
  lat!: Floats;
  startRole!: Floats;
  targetX!: Floats;
  targetY!: Floats;
  targetZ!: Floats;
  need!: Floats;
  pairSensor!: Floats;
  pairTarget!: Floats;
  pairGain!: Floats;
  linkEnds!: Floats;

  /** Reads the request into this object, and returns the first free address after it. */
  read(): usize {
    const settings = this.next();
    this.algorithm = i32(settings[0]);
    this.sensorCount = i32(settings[1]);
    this.nodeCount = i32(settings[2]);
    this.targetCount = i32(settings[3]);
    this.measuredPairs = settings[4] != 0;
    this.measuredLinks = settings[5] != 0;
    this.decayLimit = settings[6];
    this.radioRange = settings[7];
    this.pairLimit = i32(settings[8]);
    this.costGrain = settings[9];
    this.seed = u64(i64(settings[10]));
    this.effort = settings[11];
    this.x = this.next();
    this.y = this.next();
    this.z = this.next();
    this.alpha = this.next();
    this.range = this.next();
    this.cost = this.next();
    this.relayCost = this.next();
    this.force = this.next();
    this.heading = this.next();
    this.fov = this.next();
    this.lon = this.next();
    this.lat = this.next();
    this.startRole = this.next();
    this.targetX = this.next();
    this.targetY = this.next();
    this.targetZ = this.next();
    this.need = this.next();
    this.pairSensor = this.next();
    this.pairTarget = this.next();
    this.pairGain = this.next();
    this.linkEnds = this.next();
    return this.cursor;
  }

  private next(): Floats {
    const column = changetype<Floats>(this.cursor + 16);
    this.cursor = (this.cursor + 16 + (usize(column.length) << 3) + 15) & ~15;
    return column;
  }
}
