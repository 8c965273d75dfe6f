import { accumulate, blank, Bytes, filled, Floats, Ints, invert, sequence, valueAt, zeros } from "../base/arrays";
import { Edges } from "../base/graph";
import { List } from "../base/lists";
import { input, isSet, setting } from "../request";
import { Input, Setting } from "../wire";
import { Grid } from "./grid";
import { Pairs } from "./pairs";
import { Points } from "./points";
import { Radio } from "./radio";
import { PairFinder, typicalReach } from "./sensing";
import { Walls } from "./walls";

export const FREE: u8 = 0;
export const FORCED: u8 = 1;
export const SINK: u8 = 2;
/** Forced off, or found to have no route. */
export const UNUSABLE: u8 = 3;

/** A target is covered when its gains fall short of its need by no more than this. */
export const TOLERANCE: f64 = 1e-9;

/** Rounds to a multiple of 2^-44, so that shares are added and taken away without drift. */
function exactlySummable(value: f64): f64 {
  return value + 256 - 256;
}

function inSlotOrder(name: Input, grid: Grid | null): Floats {
  return grid ? grid.sorting.arrange(input(name)) : input(name);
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
  wholeCosts: bool = false;
  /** A bound this near to a cost proves it. */
  slack: f64 = 0;
  /** The nodes' places, if they have any. */
  points: Points | null = null;
  /** For each node, or one for all. */
  costs!: Floats;
  relayCosts!: Floats;

  @inline cost(node: i32): f64 {
    return valueAt(this.costs, node);
  }

  @inline relayCost(node: i32): f64 {
    return valueAt(this.relayCosts, node);
  }

  get hasOneCost(): bool {
    return this.costs.length == 1;
  }

  @inline share(target: i32, gain: f64): f64 {
    const share = gain / this.need[target];
    return share < 1 ? exactlySummable(share) : 1;
  }

  /** Returns false if there are too many sensing pairs or links. */
  load(): bool {
    this.nodeCount = i32(setting(Setting.nodeCount));
    this.targetCount = i32(setting(Setting.targetCount));

    this.wholeCosts = isSet(Setting.wholeCosts);
    this.slack = setting(Setting.slack);
    const routed = i32(setting(Setting.nodeCount)) > i32(setting(Setting.sensorCount));
    const byDistance = routed && !isSet(Setting.measuredLinks);
    const range = setting(Setting.radioRange);
    const cellSize = isSet(Setting.measuredPairs) ? range : typicalReach();
    const nodes =
      byDistance || !isSet(Setting.measuredPairs)
        ? Grid.over(new Points(input(Input.x), input(Input.y), input(Input.z)), cellSize)
        : null;
    this.nodeRow = nodes ? nodes.order : sequence(i32(setting(Setting.nodeCount)));
    const walls = Walls.load();
    this.points = nodes ? nodes.points : null;
    this.readNodes(nodes);

    if (isSet(Setting.measuredPairs)) {
      this.targetRow = sequence(i32(setting(Setting.targetCount)));
      this.sensorsOf = this.readPairs();
    } else {
      const targets = Grid.over(new Points(input(Input.targetX), input(Input.targetY), input(Input.targetZ)), cellSize);
      this.targetRow = targets.order;
      const pairs = new PairFinder(nodes!, targets, walls, this.findBlind()).find();
      if (!pairs) return false;
      this.sensorsOf = pairs;
    }
    this.deriveShares();

    if (byDistance) {
      const gridFits = range >= cellSize / 2 && range <= cellSize * 3;
      this.radio = gridFits ? Radio.fromGrid(nodes!, range) : Radio.fromPoints(nodes!.points, range);
      if (input(Input.radioRange).length > 0 || (walls != null && walls.stopsAnyRadio)) return this.listLinks(walls);
    } else if (routed) {
      this.radio = this.readLinks();
    }
    return true;
  }

  /** Each node's role in the request's earlier plan, if it has one. */
  earlierRoles(): Bytes | null {
    const byRow = input(Input.startRole);
    if (byRow.length == 0) return null;
    const roles = blank<u8>(this.nodeCount);
    for (let node = 0; node < this.nodeCount; node++) roles[node] = u8(byRow[this.nodeRow[node]]);
    return roles;
  }

  /** This and the next make a field of a tile, in place of `load`. */
  adoptNodes(kind: Bytes, costs: Floats, relayCosts: Floats): void {
    this.nodeCount = kind.length;
    this.kind = kind;
    this.costs = costs;
    this.relayCosts = relayCosts;
    this.sinks = new List(kind.length);
    this.forced = new List(kind.length);
    for (let node = 0; node < kind.length; node++) {
      if (kind[node] == SINK) this.sinks.push(node);
      else if (kind[node] == FORCED) this.forced.push(node);
    }
  }

  adoptShares(demand: Floats, targetsOf: Pairs): void {
    this.targetCount = demand.length;
    this.demand = demand;
    this.need = filled<f64>(demand.length, 1);
    this.targetsOf = targetsOf;
    this.sensorsOf = targetsOf.transposed(demand.length);
  }

  private readNodes(grid: Grid | null): void {
    const count = this.nodeCount;
    this.costs = inSlotOrder(Input.cost, grid);
    this.relayCosts = input(Input.relayCost).length ? inSlotOrder(Input.relayCost, grid) : this.costs;
    this.kind = zeros<u8>(count);
    const sensorCount = i32(setting(Setting.sensorCount));
    const forces = input(Input.force);
    this.sinks = new List(count - sensorCount);
    this.forced = new List(sensorCount);
    for (let node = 0; node < count; node++) {
      const row = this.nodeRow[node];
      const force = valueAt(forces, row);
      if (row >= sensorCount) {
        this.kind[node] = SINK;
        this.sinks.push(node);
      } else if (force != 0) {
        this.kind[node] = force > 0 ? FORCED : UNUSABLE;
        if (force > 0) this.forced.push(node);
      }
    }
  }

  /** 1 for the nodes that sense nothing. */
  private findBlind(): Bytes {
    const kind = this.kind;
    const isBlind = blank<u8>(kind.length);
    for (let node = 0, count = kind.length; node < count; node++) isBlind[node] = u8(kind[node] >= SINK);
    return isBlind;
  }

  private readPairs(): Pairs {
    const sensors = input(Input.pairSensor);
    const targets = input(Input.pairTarget);
    const gains = input(Input.pairGain);
    const count = gains.length;
    const nodeOf = invert(this.nodeRow);
    const pairs = Pairs.withRoom(this.targetCount, count);
    for (let i = 0; i < count; i++) pairs.start[i32(targets[i])]++;
    accumulate(pairs.start);
    for (let i = count - 1; i >= 0; i--) {
      const at = --pairs.start[i32(targets[i])];
      pairs.other[at] = nodeOf[i32(sensors[i])];
      pairs.value[at] = gains[i];
    }
    return pairs;
  }

  /** Where distance alone does not decide, the links are written out. Returns false if they are too many. */
  private listLinks(walls: Walls | null): bool {
    const radio = this.radio!;
    const points = this.points!;
    const ranges = input(Input.radioRange);
    const limit = i32(setting(Setting.pairLimit));
    const links = new Edges(4 * this.nodeCount);
    for (let node = 0; node < this.nodeCount && links.count <= limit; node++) {
      const row = this.nodeRow[node];
      for (let i = radio.neighbours(node) - 1; i >= 0; i--) {
        const other = radio.found[i];
        if (other > node || (walls != null && walls.parts(row, this.nodeRow[other]))) continue;
        const away = sqrt(points.squaredDistance(other, points.x[node], points.y[node], points.height(node)));
        if (ranges.length == 0 || away < min(ranges[row], ranges[this.nodeRow[other]])) links.add(node, other);
      }
    }
    if (links.count <= limit) this.radio = Radio.fromTable(this.nodeCount, links);
    return links.count <= limit;
  }

  private readLinks(): Radio {
    const ends = input(Input.linkEnds);
    const nodeOf = invert(this.nodeRow);
    const links = new Edges(ends.length >> 1);
    for (let i = 0; i < ends.length; i += 2) links.add(nodeOf[i32(ends[i])], nodeOf[i32(ends[i + 1])]);
    return Radio.fromTable(this.nodeCount, links);
  }

  private deriveShares(): void {
    this.need = blank<f64>(this.targetCount);
    this.demand = blank<f64>(this.targetCount);
    const needs = input(Input.need);
    for (let target = 0; target < this.targetCount; target++) {
      const need = valueAt(needs, this.targetRow[target]);
      this.need[target] = need;
      this.demand[target] = max(0, exactlySummable(1 - TOLERANCE / need));
    }
    const pairs = this.sensorsOf.transposed(this.nodeCount);
    for (let e = 0, count = pairs.count; e < count; e++) pairs.value[e] = this.share(pairs.other[e], pairs.value[e]);
    this.targetsOf = pairs;
  }
}
