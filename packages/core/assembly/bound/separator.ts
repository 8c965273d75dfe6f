import { blank, Floats, Ints, zeros } from "../base/arrays";
import { List, Marks } from "../base/lists";
import { Field } from "../field/field";
import { Cuts } from "./cuts";

/** Less than this is taken for nothing, and a cut must be broken by more than twice as much. */
const NEGLIGIBLE: f64 = 0.01;
const LEAST_ARC: f64 = 0.001;
/** Cuts are sought around sensors with at least this value, and past those with at most this. Wider finds more, and weaker ones. */
const IN_USE: f64 = 0.2;
const UNUSED: f64 = 0.05;
/** An arc with this share of its room taken lets a cut be slipped round. Less widens cuts further. */
const NEARLY_FULL: f64 = 0.98;
const MOST_PATHS = 16;
const NEAREST_HORIZON = 16;

/** Finds the cuts that the program's values break, by maximum flow along the few arcs that are in use. */
@final
export class Separator {
  // The arcs in use, by their heads, with a list through `nextOut` of those that leave each sensor.
  private readonly start: Ints;
  private readonly tail: Ints;
  private readonly head: Ints;
  private readonly capacity: Floats;
  private readonly flow: Floats;
  private readonly firstOut: Ints;
  private readonly nextOut: Ints;
  private readonly flowing: List;
  private readonly isFlowing: Marks;
  /** The arc by which a sensor was reached, complemented if against its flow. */
  private readonly via: Ints;
  private turn: i32 = 0;
  private tries: i32 = 0;

  constructor(
    private readonly cuts: Cuts,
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
  }

  /** Goes on through the targets and sensors from where it last stopped, once round at most. */
  run(work: i64): void {
    const program = this.cuts.program;
    const targetCount = this.field.sensorsOf.ownerCount;
    const count = targetCount + this.field.nodeCount;
    this.findArcsInUse();
    for (let i = 0, end = program.work + work; i < count && program.work < end; i++) {
      // A stride that is prime spreads a partial turn over the field.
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

  private trySensor(sensor: i32): void {
    const program = this.cuts.program;
    if (program.value[sensor] < IN_USE) return;
    this.cuts.clear();
    this.cuts.enrol(sensor);
    this.separate(program.value[sensor], sensor);
  }

  /** Tries all its sensors, and then the set without unused ones that could not cover it alone. */
  private tryTarget(target: i32): void {
    const cuts = this.cuts;
    const pairs = this.field.sensorsOf;
    for (let pass = 0; pass < 2; pass++) {
      const unused = pass == 0 ? -1 : UNUSED;
      let left = this.field.demand[target];
      cuts.clear();
      for (let i = 0, count = pairs.degree(target); i < count; i++) {
        const e = pairs.start[target] + ((i + this.tries) % count);
        if (cuts.program.value[pairs.other[e]] <= unused && pairs.value[e] < left) left -= pairs.value[e];
        else cuts.enrol(pairs.other[e]);
      }
      cuts.program.work += 3 * pairs.degree(target);
      if (unused < 0 || cuts.members.size < pairs.degree(target)) this.separate(1, -1);
    }
  }

  /** The sources are the set in hand. Far away counts as a sink, and how far varies so that each scale gets equal work. */
  private separate(wanted: f64, sensor: i32): void {
    const cuts = this.cuts;
    const sources = cuts.members.size;
    const horizon = sources + (NEAREST_HORIZON << min(ctz(++this.tries), 20));
    while (this.flowing.size > 0) this.flow[this.flowing.pop()] = -1;
    this.isFlowing.clear();
    for (let paths = 0; paths < MOST_PATHS && wanted > 2 * NEGLIGIBLE; paths++) {
      const end = this.explore(sources, horizon);
      if (end < 0) {
        cuts.add(sensor);
        if (this.widen()) cuts.add(sensor);
        return;
      }
      wanted -= this.augment(end);
    }
  }

  /** Leaves all that it reached as the set in hand. Returns where a path ends, or -1. */
  private explore(sources: i32, horizon: i32): i32 {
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

  private augment(end: i32): f64 {
    const via = this.via;
    const flow = this.flow;
    let amount: f64 = 1;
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

  /** Takes in the unused sensors through which the values would slip round the cut for nothing. */
  private widen(): bool {
    const cuts = this.cuts;
    const parents = cuts.parents;
    const size = cuts.members.size;
    for (let i = 0; i < size; i++) {
      const sensor = cuts.members.at(i);
      for (let e = parents.start[sensor], end = parents.start[sensor + 1]; e < end; e++) {
        const parent = parents.to[e];
        if (parent == cuts.sink || cuts.isMember.has(parent) || cuts.program.value[parent] > NEGLIGIBLE) continue;
        if (cuts.load[cuts.firstArc + e] >= NEARLY_FULL * cuts.room[sensor]) cuts.enrol(parent);
      }
    }
    return cuts.members.size > size;
  }
}
