import { Floats, valueAt } from "../base/arrays";
import { Input } from "../wire";
import { Grid } from "./grid";
import { Ground } from "./ground";
import { Request } from "./request";
import { Walls } from "./walls";

const RADIANS: f64 = Math.PI / 180;
/** A target this near to straight above or below, as a share of its distance, has no bearing. */
const PLUMB: f64 = 1e-6;
/** Degrees by which a target may lie outside a field of view, for rounding. */
const VIEW_TOLERANCE: f64 = 1e-7;
/** A bearing that is read off a diamond in place of a circle is out by less than this many degrees. */
const DIAMOND_ERROR: f64 = 4.1;

/** In degrees, from 0 to 180. */
export function angleBetween(a: f64, b: f64): f64 {
  return abs(a - b - 360 * nearest((a - b) / 360));
}

/** Whether a sensor has a target in its field of view, with no wall or hill between. Both are given by their grids' slots. */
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
  @inline angleToAim(node: i32): f64 {
    return QUESTIONS && this.aimedFov.length ? this.aimedFov[this.nodes.order[node]] : 0;
  }

  /** A sensor that is yet to be aimed could face any way. */
  isClear(node: i32, target: i32): bool {
    const row = this.nodes.order[node];
    const walls = this.walls;
    const fov = this.fov.length && this.angleToAim(node) == 0 ? valueAt(this.fov, row) : 360;
    if (fov < 360 && this.locate(node, target) && !this.liesWithin(fov / 2, valueAt(this.heading, row))) return false;
    if (walls && walls.hides(row, this.targets.order[target])) return false;
    if (!QUESTIONS || !this.ground) return true;
    const to = this.targets.points;
    const square = this.nodes.points.squaredDistance(node, to.x[target], to.y[target], to.height(target));
    return !this.ground!.hides(row, this.targets.order[target], square);
  }

  /** Degrees clockwise from north. NaN straight above or below, which is in every view. */
  bearing(node: i32, target: i32): f64 {
    return this.locate(node, target) ? Math.atan2(this.east, this.north) / RADIANS : NaN;
  }

  /** The arc tangent is slow, so it is worked out only near the edge of the view. */
  @inline private liesWithin(angle: f64, heading: f64): bool {
    const rough = copysign(90 - (90 * this.north) / (abs(this.east) + abs(this.north)), this.east);
    const excess = angleBetween(rough, heading) - angle;
    if (abs(excess) > DIAMOND_ERROR) return excess < 0;
    return angleBetween(Math.atan2(this.east, this.north) / RADIANS, heading) <= angle + VIEW_TOLERANCE;
  }

  /** Finds how far east and north of a sensor a target lies. Returns false if it has no bearing. */
  @inline private locate(node: i32, target: i32): bool {
    const from = this.nodes.points;
    const to = this.targets.points;
    const square = from.squaredDistance(node, to.x[target], to.y[target], to.height(target));
    let east = to.x[target] - from.x[node];
    let north = to.y[target] - from.y[node];
    if (this.lon.length) {
      const lon = this.lon[this.nodes.order[node]] * RADIANS;
      const lat = this.lat[this.nodes.order[node]] * RADIANS;
      const outward = Math.cos(lon) * east + Math.sin(lon) * north;
      east = Math.cos(lon) * north - Math.sin(lon) * east;
      north = Math.cos(lat) * (to.z[target] - from.z[node]) - Math.sin(lat) * outward;
    }
    this.east = east;
    this.north = north;
    return east * east + north * north > PLUMB * PLUMB * square;
  }
}
