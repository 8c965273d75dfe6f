import { Floats, valueAt } from "../base/arrays";
import { Input } from "../wire";
import { Grid } from "./grid";
import { Ground } from "./ground";
import { Request } from "./request";
import { Walls } from "./walls";

const RADIANS: f64 = Math.PI / 180;
/** A target has no bearing if its horizontal offset from the sensor is at most this fraction of its distance. */
const VERTICAL_TOLERANCE: f64 = 1e-6;
/** The degrees by which a target may lie outside a field of view, to allow for rounding. */
const VIEW_TOLERANCE: f64 = 1e-7;
/** The largest error, in degrees, of the "diamond angle" that `liesWithin` uses to approximate a bearing. */
const DIAMOND_ERROR: f64 = 4.1;

/** The difference between two bearings, in degrees from 0 to 180. */
export function angleBetween(a: f64, b: f64): f64 {
  return abs(a - b - 360 * nearest((a - b) / 360));
}

/**
 * Decides whether a target is in a sensor's field of view, with no wall or ground in between. Sensors and targets are
 * identified by their slots in their grids.
 */
@final
export class Sight {
  private readonly fov: Floats;
  private readonly heading: Floats;
  private readonly aimedFov: Floats;
  private readonly lon: Floats;
  private readonly lat: Floats;
  /** Set by `locate`. */
  private east: f64 = 0;
  private north: f64 = 0;

  constructor(
    request: Request,
    readonly nodes: Grid,
    readonly targets: Grid,
    private readonly walls: Walls | null,
    private readonly ground: Ground | null,
  ) {
    this.fov = request.column(Input.fov);
    this.heading = request.column(Input.heading);
    this.aimedFov = request.column(Input.aimedFov);
    this.lon = request.column(Input.lon);
    this.lat = request.column(Input.lat);
  }

  @inline get isEverBlocked(): bool {
    return this.fov.length > 0 || this.walls != null || this.ground != null;
  }

  /** The field of view of a sensor whose heading the plan chooses, and 0 for any other. */
  @inline aimedFovOf(node: i32): f64 {
    return QUESTIONS && this.aimedFov.length ? this.aimedFov[this.nodes.order[node]] : 0;
  }

  /**
   * Whether a sensor can see a target. A sensor whose heading the plan chooses is treated as seeing in all directions.
   */
  isClear(node: i32, target: i32): bool {
    const row = this.nodes.order[node];
    const walls = this.walls;
    const fov = this.fov.length && this.aimedFovOf(node) == 0 ? valueAt(this.fov, row) : 360;
    if (fov < 360 && this.locate(node, target) && !this.liesWithin(fov / 2, valueAt(this.heading, row))) return false;
    if (walls && walls.hides(row, this.targets.order[target])) return false;
    // A scenario with ground always gets the module that is built with `QUESTIONS`.
    if (!QUESTIONS || !this.ground) return true;
    const to = this.targets.points;
    const square = this.nodes.points.squaredDistance(node, to.x[target], to.y[target], to.height(target));
    return !this.ground!.hides(row, this.targets.order[target], square);
  }

  /** In degrees clockwise from north. NaN for a target straight above or below the sensor, which is in every view. */
  bearing(node: i32, target: i32): f64 {
    return this.locate(node, target) ? Math.atan2(this.east, this.north) / RADIANS : NaN;
  }

  /** `atan2` is slow, so it is called only when the approximate bearing is near the edge of the field of view. */
  @inline private liesWithin(angle: f64, heading: f64): bool {
    const rough = copysign(90 - (90 * this.north) / (abs(this.east) + abs(this.north)), this.east);
    const excess = angleBetween(rough, heading) - angle;
    if (abs(excess) > DIAMOND_ERROR) return excess < 0;
    return angleBetween(Math.atan2(this.east, this.north) / RADIANS, heading) <= angle + VIEW_TOLERANCE;
  }

  /** Sets `east` and `north` to the target's offset from the sensor. Returns false if the target has no bearing. */
  @inline private locate(node: i32, target: i32): bool {
    const from = this.nodes.points;
    const to = this.targets.points;
    const square = from.squaredDistance(node, to.x[target], to.y[target], to.height(target));
    let east = to.x[target] - from.x[node];
    let north = to.y[target] - from.y[node];
    // Earth-centred coordinates are rotated into the sensor's local east and north.
    if (this.lon.length) {
      const lon = this.lon[this.nodes.order[node]] * RADIANS;
      const lat = this.lat[this.nodes.order[node]] * RADIANS;
      const outward = Math.cos(lon) * east + Math.sin(lon) * north;
      east = Math.cos(lon) * north - Math.sin(lon) * east;
      north = Math.cos(lat) * (to.z[target] - from.z[node]) - Math.sin(lat) * outward;
    }
    this.east = east;
    this.north = north;
    return east * east + north * north > VERTICAL_TOLERANCE * VERTICAL_TOLERANCE * square;
  }
}
