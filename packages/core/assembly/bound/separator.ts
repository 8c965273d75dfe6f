import { blank, Floats, Ints, zeros } from "../base/arrays";
import { List, Marks } from "../base/lists";
import { Vector } from "../base/vector";
import { Field } from "../field/field";
import { isOn } from "../steps";
import { SearchStep } from "../step-names";
import { Covers } from "./covers";
import { Cuts } from "./cuts";

/** Values below this count as 0. A cut is added only if it is violated by more than twice this amount. */
const NEGLIGIBLE: f64 = 0.01;
const LEAST_ARC: f64 = 0.001;
/** Cuts are sought around sensors with at least this value. A lower threshold finds more cuts, but weaker ones. */
const IN_USE: f64 = 0.2;
/**
 * Only targets with at most this many sensors get ties, because the knapsack's pruning bound ignores the ties' fees.
 */
const MOST_TIED_SENSORS = 24;
const MOST_PATHS = 40;
const NEAREST_HORIZON = 8;

/** Cut separation: finds cuts that the program's values violate, by maximum flow over the few arcs that are in use. */
@final
export class Separator {
  // The arcs in use, grouped by head. `nextOut` links the arcs that leave the same sensor and have carried flow.
  private readonly start: Ints;
  private readonly tail: Ints;
  private readonly head: Ints;
  private readonly capacity: Floats;
  private readonly flow: Floats;
  private readonly firstOut: Ints;
  private readonly nextOut: Ints;
  private readonly flowing: List;
  private readonly isFlowing: Marks;
  /** The arc by which each sensor was reached, or ~arc if the search went against the arc's flow. */
  private readonly via: Ints;
  /** Each target's covers in use form a list through `nextCover`. */
  private readonly firstCover: Ints;
  private readonly nextCover: Vector<i32> = new Vector<i32>();
  /** Scratch space: for each sensor, the total value of the covers that contain the sensor. */
  private readonly use: Floats;
  private horizon: i32 = 0;
  private turn: i32 = 0;
  private tries: i32 = 0;

  constructor(
    private readonly cuts: Cuts,
    private readonly covers: Covers,
    private readonly field: Field,
  ) {
    const count = field.nodeCount;
    const arcs = cuts.parents.start[count];
    this.start = zeros<i32>(count + 1);
    this.tail = blank<i32>(arcs);
    this.head = blank<i32>(arcs);
    this.capacity = blank<f64>(arcs);
    this.flow = blank<f64>(arcs);
    this.nextOut = blank<i32>(arcs);
    this.firstOut = blank<i32>(count + 1);
    this.flowing = new List(arcs);
    this.isFlowing = new Marks(count + 1);
    this.via = blank<i32>(count + 1);
    this.firstCover = blank<i32>(field.sensorsOf.ownerCount);
    this.use = blank<f64>(count);
  }

  /**
   * Tries targets and sensors until the work is spent, resuming where the last call stopped. Tries each at most once.
   */
  run(work: i64): void {
    const program = this.cuts.program;
    const targetCount = this.field.sensorsOf.ownerCount;
    const count = targetCount + this.field.nodeCount;
    this.findArcsInUse();
    this.findCoversInUse();
    for (let i = 0, end = program.work + work; i < count && program.work < end; i++) {
      // A prime stride spreads an incomplete pass over the whole field.
      this.turn = (this.turn + (count % 7919 ? 7919 : 1)) % count;
      if (this.turn < targetCount) this.tryTarget(this.turn);
      else this.trySensor(this.turn - targetCount);
    }
  }

  private findArcsInUse(): void {
    const cuts = this.cuts;
    const value = cuts.program.value;
    let count = 0;
    for (let sensor = 0; sensor < cuts.sink; sensor++) {
      for (let e = cuts.parents.start[sensor]; value[sensor] > 0 && e < cuts.parents.start[sensor + 1]; e++) {
        if (value[cuts.firstArc + e] <= LEAST_ARC) continue;
        this.tail[count] = cuts.parents.to[e];
        this.head[count] = sensor;
        this.flow[count] = -1;
        this.capacity[count++] = value[cuts.firstArc + e];
      }
      this.start[sensor + 1] = count;
    }
    this.flowing.size = 0;
    cuts.program.work += 2 * cuts.sink + 10 * count;
  }

  private findCoversInUse(): void {
    const program = this.cuts.program;
    const next = this.nextCover.reset(program.poolValue.size);
    for (let target = 0; target < this.firstCover.length; target++) this.firstCover[target] = -1;
    for (let cover = 0; cover < program.poolValue.size; cover++) {
      if (program.poolValue.items[cover] <= NEGLIGIBLE) continue;
      const target = program.poolRows.items[program.poolStart.items[cover]] - this.covers.firstRow;
      next[cover] = this.firstCover[target];
      this.firstCover[target] = cover;
    }
  }

  /**
   * Looks for a violated cut that is tied to a target. Adds one source sensor after another, until every cover in use
   * contains a source. Each new source requires extra flow, equal to the value of the covers that it is first to meet.
   */
  private tryCovers(target: i32): void {
    const cuts = this.cuts;
    this.beginFlow();
    for (let sources = 0; ; sources++) {
      cuts.clear();
      for (let i = 0; i < sources; i++) cuts.enrol(cuts.members.at(i));
      const sensor = this.mostUsedOutside(target);
      if (sensor < 0) return;
      cuts.enrol(sensor);
      if (!this.pushFlow(this.use[sensor], -1, target)) return;
    }
  }

  /**
   * Computes `use` for a target's sensors, counting only the covers that have no sensor in the current set. Returns the
   * sensor with the highest use, or -1.
   */
  private mostUsedOutside(target: i32): i32 {
    const program = this.cuts.program;
    const pairs = this.field.sensorsOf;
    const rows = program.poolRows.items;
    const start = program.poolStart.items;
    let best = -1;
    let most: f64 = 0;
    for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++) this.use[pairs.other[e]] = 0;
    for (let cover = this.firstCover[target]; cover >= 0; cover = this.nextCover.items[cover]) {
      let end = start[cover] + 1;
      let isMet = false;
      for (; end < start[cover + 1] && this.covers.isOfPair(rows[end]); end++)
        isMet = isMet || this.cuts.isMember.has(this.covers.sensorOf(target, rows[end]));
      for (let e = start[cover] + 1; e < end && !isMet; e++) {
        const sensor = this.covers.sensorOf(target, rows[e]);
        const use = (this.use[sensor] += program.poolValue.items[cover]);
        if (use > most) best = sensor;
        most = max(most, use);
      }
      program.work += 4 * (end - start[cover]);
    }
    program.work += 10 + pairs.degree(target);
    return best;
  }

  private trySensor(sensor: i32): void {
    const program = this.cuts.program;
    if (program.value[sensor] < IN_USE) return;
    this.cuts.startAt(this.field.sensorsOf.ownerCount + sensor);
    this.beginFlow();
    this.pushFlow(program.value[sensor], sensor, -1);
  }

  private tryTarget(target: i32): void {
    const cuts = this.cuts;
    const pairs = this.field.sensorsOf;
    cuts.startAt(target);
    if (pairs.degree(target) <= MOST_TIED_SENSORS && this.firstCover[target] >= 0 && isOn(SearchStep.ties)) {
      this.tryCovers(target);
      cuts.enrolSource(target);
    }
    cuts.program.work += 3 * pairs.degree(target);
    this.beginFlow();
    this.pushFlow(1, -1, -1);
  }

  /**
   * Resets the flow. A search that has visited `horizon` sensors counts as having reached a sink. Each doubling of the
   * horizon is used half as often, so that every scale gets equal work.
   */
  private beginFlow(): void {
    this.horizon = NEAREST_HORIZON << min(ctz(++this.tries), 20);
    while (this.flowing.size > 0) this.flow[this.flowing.pop()] = -1;
    this.isFlowing.clear();
  }

  /**
   * Sends `wanted` more flow to the current set. If the flow does not fit, adds the violated cut and returns false.
   * `sensor` and `target` are passed on to `Cuts.add`.
   */
  private pushFlow(wanted: f64, sensor: i32, target: i32): bool {
    const cuts = this.cuts;
    const sources = cuts.members.size;
    for (let paths = 0; paths < MOST_PATHS && wanted > 2 * NEGLIGIBLE; paths++) {
      const end = this.findPath(sources, sources + this.horizon);
      if (end < 0) {
        cuts.add(sensor, target);
        return false;
      }
      wanted -= this.augment(end, wanted);
    }
    return true;
  }

  /**
   * Searches breadth first for an augmenting path, and returns the path's last vertex, or -1. The vertices that were
   * reached become the current set.
   */
  private findPath(sources: i32, horizon: i32): i32 {
    const cuts = this.cuts;
    const members = cuts.members;
    cuts.clear();
    for (let i = 0; i < sources; i++) {
      cuts.enrol(members.at(i));
      this.via[members.at(i)] = i32.MAX_VALUE;
    }
    for (let i = 0; i < members.size; i++) {
      const sensor = members.at(i);
      if (sensor == cuts.sink || i >= horizon) return sensor;
      for (let arc = this.start[sensor], end = this.start[sensor + 1]; arc < end; arc++) {
        if (cuts.isMember.has(this.tail[arc]) || this.flow[arc] >= this.capacity[arc] - 1e-9) continue;
        if (!cuts.isUsable(this.tail[arc], sensor)) continue;
        cuts.enrol(this.tail[arc]);
        this.via[this.tail[arc]] = arc;
      }
      for (let arc = this.isFlowing.has(sensor) ? this.firstOut[sensor] : -1; arc >= 0; arc = this.nextOut[arc]) {
        if (cuts.isMember.has(this.head[arc]) || this.flow[arc] < NEGLIGIBLE) continue;
        cuts.enrol(this.head[arc]);
        this.via[this.head[arc]] = ~arc;
      }
      cuts.program.work += 6 + 3 * (this.start[sensor + 1] - this.start[sensor]);
    }
    return -1;
  }

  private augment(end: i32, amount: f64): f64 {
    const via = this.via;
    const flow = this.flow;
    for (let arc = via[end]; arc != i32.MAX_VALUE; arc = via[arc < 0 ? this.tail[~arc] : this.head[arc]])
      amount = min(amount, arc < 0 ? flow[~arc] : this.capacity[arc] - max(0, flow[arc]));
    for (let arc = via[end]; arc != i32.MAX_VALUE; arc = via[arc < 0 ? this.tail[~arc] : this.head[arc]]) {
      if (arc >= 0 && flow[arc] < 0) {
        const tail = this.tail[arc];
        flow[arc] = 0;
        this.flowing.push(arc);
        this.nextOut[arc] = this.isFlowing.has(tail) ? this.firstOut[tail] : -1;
        this.firstOut[tail] = arc;
        this.isFlowing.add(tail);
      }
      if (arc < 0) flow[~arc] -= amount;
      else flow[arc] += amount;
    }
    return amount;
  }
}
