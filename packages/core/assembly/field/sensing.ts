import { blank, Bytes, Floats, Ints, spreadOf, valueAt } from "../base/arrays";
import { List } from "../base/lists";
import { Pause } from "../base/pauses";
import { Input, Setting } from "../wire";
import { Curve } from "./curve";
import { CERTAIN_GAIN, decaysToGains } from "./gains";
import { Grid } from "./grid";
import { Pairs } from "./pairs";
import { HAIR, Points, SIFT_ROOM } from "./points";
import { Request } from "./request";
import { Sight } from "./sight";

/**
 * If there are at most this many candidate pairs, space is allocated for all of them and the exact count is skipped.
 */
const UNCOUNTED_PAIRS: i64 = 8_000_000;
const REACH_SAMPLES = 15;

/** The median sensing range of a sample of the sensors, which is a good size for a grid cell. */
export function typicalReach(request: Request): f64 {
  const count = request.count(Setting.sensorCount);
  if (count == 0) return Infinity;
  const sample = blank<f64>(REACH_SAMPLES);
  for (let i = 0; i < REACH_SAMPLES; i++) {
    const row = i32((i64(i) * count) / REACH_SAMPLES);
    const fading = request.setting(Setting.decayLimit) / valueAt(request.column(Input.alpha), row);
    const reach = min(valueAt(request.column(Input.range), row), fading);
    let at = i;
    for (; at > 0 && sample[at - 1] > reach; at--) sample[at] = sample[at - 1];
    sample[at] = reach;
  }
  return sample[REACH_SAMPLES >> 1];
}

/**
 * Finds the sensing pairs by distance. Each target queries the grid of sensors, using one common radius. A few
 * *far-sighted* sensors, whose range is much longer than most, would make that radius too large. They are therefore
 * left out of it, and query the grid of targets instead.
 */
@final
export class PairFinder {
  private readonly alpha: Floats;
  private readonly range: Floats;
  private readonly farSighted: List;
  private readonly slots: Ints;
  /** Receives the pairs that are only being counted. */
  private readonly scratch: Pairs;
  private readonly decayLimit: f64;
  private readonly nodes: Grid;
  private readonly targets: Grid;
  private curve: Curve | null = null;
  private radius: f64 = 0;
  /** Whether the detection probability falls with distance. False if every sensor is a disc. */
  private fades: bool = false;

  constructor(
    private readonly request: Request,
    private readonly sight: Sight,
    /** Marks the nodes that a target's query skips: sinks and unusable sensors. Far-sighted sensors are added later. */
    private readonly isSkipped: Bytes,
  ) {
    const most = max(isSkipped.length, sight.targets.points.count) + SIFT_ROOM;
    this.nodes = sight.nodes;
    this.targets = sight.targets;
    this.decayLimit = request.setting(Setting.decayLimit);
    this.alpha = sight.nodes.sorting.arrange(request.column(Input.alpha));
    this.range = sight.nodes.sorting.arrange(request.column(Input.range));
    this.farSighted = new List(isSkipped.length);
    this.slots = blank<i32>(most);
    this.scratch = Pairs.withRoom(0, most);
    if (QUESTIONS && request.has(Input.followsCurve)) this.curve = new Curve(request, sight.nodes.order);
    this.fades = this.curve != null;
    for (let node = 0; node < this.alpha.length && !this.fades; node++) this.fades = this.alpha[node] != 0;
  }

  /** Returns each target's sensors with their gains, or null if the number of pairs exceeds the limit. */
  find(): Pairs | null {
    this.sortOutSensors();
    const room = this.countPairs();
    if (room > i64(this.request.count(Setting.pairLimit))) return null;

    const targetCount = this.targets.points.count;
    const far = this.findFarPairs().transposed(targetCount);
    const pairs = this.pairsWithRoom(targetCount, i32(room));
    let count = 0;
    for (let target = 0; target < targetCount; target++) {
      count = this.appendSensorsOf(target, pairs, count);
      for (let e = far.start[target]; e < far.start[target + 1]; e++) {
        pairs.other[count] = this.farSighted.at(far.other[e]);
        pairs.value[count++] = far.value[e];
      }
      pairs.start[target + 1] = count;
    }
    Pause.after(count);
    if (this.fades) decaysToGains(pairs.value, count);
    else for (let e = 0; e < count; e++) pairs.value[e] = CERTAIN_GAIN;
    return pairs;
  }

  /** A query writes all its pairs before the blocked ones are dropped, so the last query needs spare capacity. */
  private pairsWithRoom(ownerCount: i32, count: i32): Pairs {
    return Pairs.withRoom(ownerCount, count + this.slots.length);
  }

  private sortOutSensors(): void {
    const usual = 2 * typicalReach(this.request);
    let radius: f64 = 0;
    const isSkipped = this.isSkipped;
    const alpha = this.alpha;
    const range = this.range;
    const decayLimit = this.decayLimit;
    const alphaSpread = spreadOf(alpha);
    const rangeSpread = spreadOf(range);
    for (let node = 0, count = isSkipped.length; node < count; node++) {
      // Most sensors reach no further than the radius so far, which this test detects without a division.
      if (range[node & rangeSpread] <= radius || alpha[node & alphaSpread] * radius > decayLimit || isSkipped[node])
        continue;
      const reach = this.reach(node);
      if (reach > usual) {
        isSkipped[node] = 1;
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

  /** Returns an upper bound on the number of pairs. Stops counting once the limit is exceeded. */
  private countPairs(): i64 {
    const targetCount = this.targets.points.count;
    const limit = i64(this.request.count(Setting.pairLimit));
    const places = this.targets.points;
    let far: i64 = 0;
    for (let i = 0; i < this.farSighted.size && far <= limit; i++)
      far += this.appendTargetsOf(this.farSighted.at(i), this.scratch, 0);
    let count = far;
    for (let target = 0; target < targetCount; target++) {
      count += this.nodes.countAround(places.x[target], places.y[target], places.height(target), this.radius);
      Pause.after(10);
    }
    if (count <= min(UNCOUNTED_PAIRS, limit)) return count;
    count = far;
    for (let target = 0; target < targetCount && count <= limit; target++)
      count += this.appendSensorsOf(target, this.scratch, 0);
    return count;
  }

  private findFarPairs(): Pairs {
    const sensors = this.farSighted;
    let count = 0;
    for (let i = 0; i < sensors.size; i++) count += this.appendTargetsOf(sensors.at(i), this.scratch, 0);
    const pairs = this.pairsWithRoom(sensors.size, count);
    for (let i = 0; i < sensors.size; i++)
      pairs.start[i + 1] = this.appendTargetsOf(sensors.at(i), pairs, pairs.start[i]);
    return pairs;
  }

  /** Writes a target's sensors and their decays to `pairs`, starting at index `first`. Returns the end index. */
  private appendSensorsOf(target: i32, pairs: Pairs, first: i32): i32 {
    return this.append(target, true, this.targets.points, this.nodes, this.radius, pairs, first);
  }

  /** Like `appendSensorsOf`, for the targets of a far-sighted sensor. */
  private appendTargetsOf(node: i32, pairs: Pairs, first: i32): i32 {
    return this.append(node, false, this.nodes.points, this.targets, this.reach(node), pairs, first);
  }

  @inline private append(
    centre: i32,
    isTarget: bool,
    centres: Points,
    grid: Grid,
    radius: f64,
    pairs: Pairs,
    first: i32,
  ): i32 {
    const x = centres.x[centre];
    const y = centres.y[centre];
    const z = centres.height(centre);
    const slots = this.slots;
    const points = grid.points;
    const others = pairs.other;
    const decays = pairs.value;
    const alpha = this.alpha;
    const range = this.range;
    const alphaSpread = spreadOf(alpha);
    const rangeSpread = spreadOf(range);
    const isSkipped = this.isSkipped;
    const decayLimit = this.decayLimit;
    const fades = this.fades;
    const near = grid.within(x, y, z, radius, isTarget && rangeSpread ? range : null, slots);
    let end = first;
    for (let i = 0; i < near; i++) {
      const other = slots[i];
      const node = isTarget ? other : centre;
      const square = points.squaredDistance(other, x, y, z);
      const reach = range[node & rangeSpread];
      // Well inside a disc the exact distance does not matter, so skip the slow square root.
      const distance = !fades && HAIR * square < reach * reach ? 0 : sqrt(square);
      let decay = alpha[node & alphaSpread] * distance;
      if (QUESTIONS && this.curve) decay = this.curve!.decayAt(node, distance, decay);
      others[end] = other;
      decays[end] = decay;
      end += i32(decay < decayLimit) & i32(distance <= reach) & ~(isTarget ? isSkipped[node] : 0);
    }
    Pause.after(20 + 4 * near);
    if (!this.sight.isEverBlocked) return end;
    let kept = first;
    for (let e = first; e < end; e++) {
      Pause.after(100);
      others[kept] = others[e];
      decays[kept] = decays[e];
      kept += i32(isTarget ? this.sight.isClear(others[e], centre) : this.sight.isClear(centre, others[e]));
    }
    return kept;
  }
}
