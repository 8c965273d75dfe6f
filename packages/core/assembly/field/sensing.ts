import { blank, Bytes, Floats, gather, Ints, valueAt, zeros } from "../base/arrays";
import { List } from "../base/lists";
import { input, setting } from "../request";
import { Input, Setting } from "../wire";
import { decaysToGains } from "./gains";
import { Grid } from "./grid";
import { Pairs } from "./pairs";
import { Points } from "./points";
import { Walls } from "./walls";

const RADIANS: f64 = Math.PI / 180;
/** Up to this many possible pairs, room is made for all of them and the exact count is skipped. */
const UNCOUNTED_PAIRS: i64 = 8_000_000;
const REACH_SAMPLES = 15;

function reachOf(row: i32): f64 {
  return min(valueAt(input(Input.range), row), setting(Setting.decayLimit) / valueAt(input(Input.alpha), row));
}

/** The median reach of a sample of sensors: the natural size of a grid cell. */
export function typicalReach(): f64 {
  if (i32(setting(Setting.sensorCount)) == 0) return Infinity;
  const sample = blank<f64>(REACH_SAMPLES);
  for (let i = 0; i < REACH_SAMPLES; i++) {
    const reach = reachOf(i32((i64(i) * i32(setting(Setting.sensorCount))) / REACH_SAMPLES));
    let at = i;
    for (; at > 0 && sample[at - 1] > reach; at--) sample[at] = sample[at - 1];
    sample[at] = reach;
  }
  return sample[REACH_SAMPLES >> 1];
}

/**
 * Finds sensing pairs by distance. Each target asks the sensors' grid within a common radius. Sensors that reach
 * much further than most would make that radius useless, so they ask the targets' grid themselves.
 */
@final
export class PairFinder {
  private readonly alpha: Floats;
  private readonly range: Floats;
  /** 1 for the nodes that a target's query should pass over: sinks, dead sensors and far-sighted ones. */
  private readonly passedOver: Bytes;
  private readonly farSighted: List;
  private readonly slots: Ints;
  private readonly squares: Floats;
  private readonly decayLimit: f64 = setting(Setting.decayLimit);
  private readonly fov: Floats = input(Input.fov);
  private readonly heading: Floats = input(Input.heading);
  private readonly lon: Floats = input(Input.lon);
  private readonly lat: Floats = input(Input.lat);
  private radius: f64 = 0;

  constructor(
    private readonly nodes: Grid,
    private readonly targets: Grid,
    private readonly walls: Walls | null,
  ) {
    const most = max(i32(setting(Setting.nodeCount)), i32(setting(Setting.targetCount))) + 1;
    this.alpha = gather(input(Input.alpha), nodes.order, i32(setting(Setting.nodeCount)));
    this.range = gather(input(Input.range), nodes.order, i32(setting(Setting.nodeCount)));
    this.passedOver = zeros<u8>(i32(setting(Setting.nodeCount)));
    this.farSighted = new List(i32(setting(Setting.nodeCount)));
    this.slots = blank<i32>(most);
    this.squares = blank<f64>(most);
  }

  /** Gains by target, or null if there are more pairs than the limit. */
  find(): Pairs | null {
    this.sortOutSensors();
    const room = this.countPairs();
    if (room > i64(i32(setting(Setting.pairLimit)))) return null;

    const targetCount = i32(setting(Setting.targetCount));
    const far = this.findFarPairs().transposed(targetCount);
    const pairs = Pairs.withRoom(targetCount, i32(room));
    let count = 0;
    for (let target = 0; target < targetCount; target++) {
      for (let i = 0, found = this.sensorsOf(target); i < found; i++) {
        pairs.other[count] = this.slots[i];
        pairs.value[count++] = this.squares[i];
      }
      for (let e = far.start[target]; e < far.start[target + 1]; e++) {
        pairs.other[count] = this.farSighted.at(far.other[e]);
        pairs.value[count++] = far.value[e];
      }
      pairs.start[target + 1] = count;
    }
    decaysToGains(pairs.value, count);
    return pairs;
  }

  private sortOutSensors(): void {
    const usual = 2 * typicalReach();
    let radius: f64 = 0;
    const force = input(Input.force);
    const sensorCount = i32(setting(Setting.sensorCount));
    for (let node = 0; node < this.passedOver.length; node++) {
      const row = this.nodes.order[node];
      const reach = this.reach(node);
      if (row >= sensorCount || valueAt(force, row) < 0) {
        this.passedOver[node] = 1;
      } else if (reach > usual) {
        this.passedOver[node] = 1;
        this.farSighted.push(node);
      } else if (reach > radius) {
        radius = reach;
      }
    }
    this.radius = radius;
  }

  @inline private reach(node: i32): f64 {
    const fading = this.decayLimit / valueAt(this.alpha, node);
    const range = valueAt(this.range, node);
    return range < fading ? range : fading;
  }

  /** At least the number of pairs. It stops counting once past the limit. */
  private countPairs(): i64 {
    const targetCount = i32(setting(Setting.targetCount));
    const limit = i64(i32(setting(Setting.pairLimit)));
    const places = this.targets.points;
    let far: i64 = 0;
    for (let i = 0; i < this.farSighted.size && far <= limit; i++) far += this.targetsOf(this.farSighted.at(i));
    let count = far;
    for (let target = 0; target < targetCount; target++) {
      count += this.nodes.countAround(places.x[target], places.y[target], places.height(target), this.radius);
    }
    if (count <= min(UNCOUNTED_PAIRS, limit)) return count;
    count = far;
    for (let target = 0; target < targetCount && count <= limit; target++) count += this.sensorsOf(target);
    return count;
  }

  private findFarPairs(): Pairs {
    const sensors = this.farSighted;
    let count = 0;
    for (let i = 0; i < sensors.size; i++) count += this.targetsOf(sensors.at(i));
    const pairs = Pairs.withRoom(sensors.size, count);
    count = 0;
    for (let i = 0; i < sensors.size; i++) {
      for (let k = 0, found = this.targetsOf(sensors.at(i)); k < found; k++) {
        pairs.other[count] = this.slots[k];
        pairs.value[count++] = this.squares[k];
      }
      pairs.start[i + 1] = count;
    }
    return pairs;
  }

  /** Leaves a target's sensors in `slots` and their decays in `squares`. Returns how many. */
  private sensorsOf(target: i32): i32 {
    const slots = this.slots;
    const near = this.lookAround(this.nodes, this.targets.points, target, this.radius);
    let count = 0;
    for (let i = 0; i < near; i++) {
      const node = slots[i];
      slots[count] = node;
      count += i32(this.measure(node, target, this.squares[i], count)) & i32(!this.passedOver[node]);
    }
    return count;
  }

  /** The same for a far-sighted sensor's targets. */
  private targetsOf(node: i32): i32 {
    const slots = this.slots;
    const near = this.lookAround(this.targets, this.nodes.points, node, this.reach(node));
    let count = 0;
    for (let i = 0; i < near; i++) {
      slots[count] = slots[i];
      count += i32(this.measure(node, slots[i], this.squares[i], count));
    }
    return count;
  }

  private lookAround(grid: Grid, centres: Points, centre: i32, radius: f64): i32 {
    return grid.within(centres.x[centre], centres.y[centre], centres.height(centre), radius, this.slots, this.squares);
  }

  /** Stores the pair's decay, and says whether the pair counts. */
  @inline private measure(node: i32, target: i32, square: f64, storeAt: i32): bool {
    const distance = sqrt(square);
    const decay = valueAt(this.alpha, node) * distance;
    this.squares[storeAt] = decay;
    if (this.fov.length && !this.faces(node, target, distance)) return false;
    const counts = bool(i32(decay < this.decayLimit) & i32(distance <= valueAt(this.range, node)));
    const walls = this.walls;
    return walls ? counts && !walls.hides(this.nodes.order[node], this.targets.order[target]) : counts;
  }

  private faces(node: i32, target: i32, distance: f64): bool {
    const row = this.nodes.order[node];
    const fov = valueAt(this.fov, row);
    if (fov >= 360) return true;
    let east = this.targets.points.x[target] - this.nodes.points.x[node];
    let north = this.targets.points.y[target] - this.nodes.points.y[node];
    if (this.lon.length) {
      const lon = this.lon[row] * RADIANS;
      const lat = this.lat[row] * RADIANS;
      const outward = Math.cos(lon) * east + Math.sin(lon) * north;
      east = Math.cos(lon) * north - Math.sin(lon) * east;
      north = Math.cos(lat) * (this.targets.points.z[target] - this.nodes.points.z[node]) - Math.sin(lat) * outward;
    }
    // Straight above or below has no bearing, and is in view.
    if (sqrt(east * east + north * north) <= 1e-6 * distance) return true;
    const turn = Math.atan2(east, north) / RADIANS - valueAt(this.heading, row);
    return abs(turn - 360 * nearest(turn / 360)) <= fov / 2 + 1e-7;
  }
}
