import { accumulate, blank, Bytes, Floats, gather, Ints, invert, valueAt, zeros } from "../base/arrays";
import { Edges } from "../base/graph";
import { List } from "../base/lists";
import { Request } from "../request";
import { Grid } from "./grid";
import { Pairs } from "./pairs";
import { Points } from "./points";
import { Radio } from "./radio";
import { PairFinder, typicalReach } from "./sensing";

export const FREE: u8 = 0;
const FORCED: u8 = 1;
export const SINK: u8 = 2;
/** Forced off, or found to have no route. */
export const UNUSABLE: u8 = 3;

/** A target is covered when its gains fall short of its need by no more than this. */
export const TOLERANCE: f64 = 1e-9;

/** Rounds to a multiple of 2^-44, so that shares are added and taken away without drift. */
function exactlySummable(value: f64): f64 {
  return value + 256 - 256;
}

function sequence(count: i32): Ints {
  const order = blank<i32>(count);
  for (let i = 0; i < count; i++) order[i] = i;
  return order;
}

/**
 * The problem, with nodes (sensors and sinks) and targets renumbered in spatial order.
 * A pair's *share* is its gain as a fraction of the target's need, at most 1.
 */
@final
export class Field {
  nodeCount: i32 = 0;
  targetCount: i32 = 0;
  /** The input row of each node, and of each target. */
  nodeRow!: Ints;
  targetRow!: Ints;
  kind!: Bytes;
  sinks!: List;
  forced!: List;
  need!: Floats;
  /** The sum of shares that covers a target; 0 for one that no plan can cover. */
  demand!: Floats;
  /** Each target's sensors, with their gains. */
  sensorsOf!: Pairs;
  /** Each sensor's targets, with their shares. */
  targetsOf!: Pairs;
  /** Null when no routes are needed. */
  radio: Radio | null = null;
  costGrain: f64 = 0;

  private costs!: Floats;
  private relayCosts!: Floats;

  @inline cost(node: i32): f64 {
    return valueAt(this.costs, node);
  }

  @inline relayCost(node: i32): f64 {
    return valueAt(this.relayCosts, node);
  }

  @inline share(target: i32, gain: f64): f64 {
    const share = gain / this.need[target];
    return share < 1 ? exactlySummable(share) : 1;
  }

  /** Returns false if there are too many sensing pairs. */
  load(request: Request): bool {
    this.nodeCount = request.nodeCount;
    this.targetCount = request.targetCount;
    this.costGrain = request.costGrain;

    const routed = request.nodeCount > request.sensorCount;
    const byDistance = routed && !request.measuredLinks;
    const range = request.radioRange;
    const cellSize = request.measuredPairs ? range : typicalReach(request);
    const nodes =
      byDistance || !request.measuredPairs ? Grid.over(new Points(request.x, request.y, request.z), cellSize) : null;
    this.nodeRow = nodes ? nodes.order : sequence(request.nodeCount);
    this.readNodes(request);

    if (request.measuredPairs) {
      this.targetRow = sequence(request.targetCount);
      this.sensorsOf = this.readPairs(request);
    } else {
      const targets = Grid.over(new Points(request.targetX, request.targetY, request.targetZ), cellSize);
      this.targetRow = targets.order;
      const pairs = new PairFinder(request, nodes!, targets).find();
      if (!pairs) return false;
      this.sensorsOf = pairs;
    }
    this.deriveShares(request);

    if (byDistance) {
      const gridFits = range >= cellSize / 2 && range <= cellSize * 3;
      this.radio = gridFits ? Radio.fromGrid(nodes!, range) : Radio.fromPoints(nodes!.points, range);
    } else if (routed) {
      this.radio = this.readLinks(request);
    }
    return true;
  }

  private readNodes(request: Request): void {
    const count = this.nodeCount;
    this.costs = gather(request.cost, this.nodeRow, count);
    this.relayCosts = request.relayCost.length ? gather(request.relayCost, this.nodeRow, count) : this.costs;
    this.kind = zeros<u8>(count);
    this.sinks = new List(count - request.sensorCount);
    this.forced = new List(request.sensorCount);
    for (let node = 0; node < count; node++) {
      const row = this.nodeRow[node];
      const force = valueAt(request.force, row);
      if (row >= request.sensorCount) {
        this.kind[node] = SINK;
        this.sinks.push(node);
      } else if (force != 0) {
        this.kind[node] = force > 0 ? FORCED : UNUSABLE;
        if (force > 0) this.forced.push(node);
      }
    }
  }

  private readPairs(request: Request): Pairs {
    const count = request.pairGain.length;
    const nodeOf = invert(this.nodeRow);
    const pairs = Pairs.withRoom(this.targetCount, count);
    for (let i = 0; i < count; i++) pairs.start[i32(request.pairTarget[i])]++;
    accumulate(pairs.start);
    for (let i = count - 1; i >= 0; i--) {
      const at = --pairs.start[i32(request.pairTarget[i])];
      pairs.other[at] = nodeOf[i32(request.pairSensor[i])];
      pairs.value[at] = request.pairGain[i];
    }
    return pairs;
  }

  private readLinks(request: Request): Radio {
    const ends = request.linkEnds;
    const nodeOf = invert(this.nodeRow);
    const links = new Edges(ends.length >> 1);
    for (let i = 0; i < ends.length; i += 2) links.add(nodeOf[i32(ends[i])], nodeOf[i32(ends[i + 1])]);
    return Radio.fromTable(this.nodeCount, links);
  }

  private deriveShares(request: Request): void {
    this.need = blank<f64>(this.targetCount);
    this.demand = blank<f64>(this.targetCount);
    for (let target = 0; target < this.targetCount; target++) {
      const need = valueAt(request.need, this.targetRow[target]);
      this.need[target] = need;
      this.demand[target] = max(0, exactlySummable(1 - TOLERANCE / need));
    }
    const pairs = this.sensorsOf.transposed(this.nodeCount);
    for (let e = 0, count = pairs.count; e < count; e++) pairs.value[e] = this.share(pairs.other[e], pairs.value[e]);
    this.targetsOf = pairs;
  }
}
