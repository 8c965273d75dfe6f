import { accumulate, blank, Bytes, Floats, invert, sequence, valueAt, zeros } from "../base/arrays";
import { Pause } from "../base/pauses";
import { Input, Setting } from "../wire";
import { Aiming } from "./aiming";
import { exactlySummable, Field, FORCED, FREE, shareOf, SINK, UNUSABLE } from "./field";
import { Grid } from "./grid";
import { Ground } from "./ground";
import { Groups } from "./groups";
import { Hills } from "./hills";
import { Limits, UNLIMITED } from "./limits";
import { listLinks, readLinks } from "./links";
import { Pairs } from "./pairs";
import { Points } from "./points";
import { Radio } from "./radio";
import { Request } from "./request";
import { PairFinder, typicalReach } from "./sensing";
import { Sight } from "./sight";
import { Walls } from "./walls";

/** A target counts as covered if the sum of its gains is below its need by no more than this. */
export const TOLERANCE: f64 = 1e-9;

/**
 * Builds the field from a request. Walls, ground, geometry and sensing curves are reduced here to sensing pairs and
 * links, so the solvers do not deal with them.
 */
@final
class Loader {
  readonly field: Field = new Field();
  private nodes: Grid | null = null;
  private walls: Walls | null = null;
  private ground: Ground | null = null;
  private sight: Sight | null = null;
  private cellSize: f64 = 0;

  constructor(private readonly request: Request) {}

  private get linksByDistance(): bool {
    const request = this.request;
    return (
      request.count(Setting.nodeCount) > request.count(Setting.sensorCount) && !request.isSet(Setting.measuredLinks)
    );
  }

  private pointsIn(x: Input, y: Input, z: Input): Points {
    return new Points(this.request.column(x), this.request.column(y), this.request.column(z));
  }

  private inSlotOrder(name: Input): Floats {
    const nodes = this.nodes;
    return nodes ? nodes.sorting.arrange(this.request.column(name)) : this.request.column(name);
  }

  readNodes(): void {
    const request = this.request;
    const field = this.field;
    const isMeasured = request.isSet(Setting.measuredPairs);
    // Tiling and cache locality rely on the grid's node order. If no sensing is by distance, size the cells by the
    // radio range instead of the sensing range.
    const followsRadio = isMeasured || (this.linksByDistance && request.count(Setting.targetCount) == 0);
    this.cellSize = followsRadio ? request.setting(Setting.radioRange) : typicalReach(request);
    if (request.isSet(Setting.cellSize)) this.cellSize = request.setting(Setting.cellSize);
    if (this.linksByDistance || !isMeasured || request.isSet(Setting.cellSize))
      this.nodes = Grid.over(this.pointsIn(Input.x, Input.y, Input.z), this.cellSize);
    if (request.has(Input.wallEnds)) this.walls = new Walls(request);
    if (QUESTIONS && request.has(Input.elevations)) this.ground = new Ground(request);
    const nodes = this.nodes;
    const rows = nodes ? nodes.order : sequence(request.count(Setting.nodeCount));
    const sensorCount = request.count(Setting.sensorCount);
    const forces = request.column(Input.force);
    const kind = zeros<u8>(rows.length);
    const isAnyForced = forces.length > 1 || forces[0] != 0;
    for (let node = 0, count = rows.length; node < count; node++) {
      if (rows[node] >= sensorCount) kind[node] = SINK;
      else if (isAnyForced && valueAt(forces, rows[node]))
        kind[node] = valueAt(forces, rows[node]) > 0 ? FORCED : UNUSABLE;
    }
    const costs = this.inSlotOrder(Input.cost);
    field.setNodes(kind, costs, request.has(Input.relayCost) ? this.inSlotOrder(Input.relayCost) : costs);
    field.nodeRow = rows;
    field.points = nodes ? nodes.points : null;
    field.wholeCosts = request.isSet(Setting.wholeCosts);
    field.slack = request.setting(Setting.slack);
  }

  readGroups(): void {
    const column = this.request.column(Input.groups);
    if (column.length == 0) return;
    const nodeOf = invert(this.field.nodeRow);
    const list = blank<i32>(column.length);
    for (let i = 0; i < list.length; i++) list[i] = column[i] >= 0 ? nodeOf[i32(column[i])] : i32(max(-2e9, column[i]));
    this.field.groups = Groups.fromList(list, this.field.nodeCount);
  }

  /**
   * Returns false if the number of pairs exceeds the limit. `findViews` and `findLinks` report their limits likewise.
   */
  findPairs(): bool {
    const request = this.request;
    const field = this.field;
    field.targetCount = request.count(Setting.targetCount);
    if (request.isSet(Setting.measuredPairs)) {
      field.targetRow = sequence(field.targetCount);
      field.sensorsOf = this.readPairs();
    } else {
      // The greedy cover sweeps the targets in this order. Thin rows give it a straight front, which packs more
      // tightly.
      const targets = Grid.over(this.pointsIn(Input.targetX, Input.targetY, Input.targetZ), this.cellSize, true);
      this.sight = new Sight(request, this.nodes!, targets, this.walls, this.ground);
      const pairs = new PairFinder(request, this.sight!, this.findBlind()).find();
      if (!pairs) return false;
      field.targetRow = targets.order;
      field.sensorsOf = pairs;
    }
    this.readNeeds();
    field.viewsOf = field.sensorsOf;
    field.seenBy = field.targetsOf = field.sensorsOf.transposed(field.nodeCount);
    if (QUESTIONS && request.has(Input.aimedFov) && !this.findViews()) return false;
    this.deriveShares(field.targetsOf);
    return true;
  }

  private findViews(): bool {
    const field = this.field;
    const aiming = new Aiming(this.sight!, field.targetsOf, field.targetCount);
    const views = aiming.findViews(this.request.count(Setting.pairLimit));
    if (!views) return false;
    field.views = views;
    field.seenBy = aiming.listPairs(views);
    field.viewsOf = field.seenBy.transposed(field.targetCount);
    this.deriveShares(field.seenBy);
    // A forced sensor costs its full sensing cost, even while it is a relay because it has not been aimed yet.
    const relayCosts = blank<f64>(field.nodeCount);
    for (let node = 0; node < field.nodeCount; node++)
      relayCosts[node] = field.kind[node] == FORCED ? field.cost(node) : field.relayCost(node);
    field.relayCosts = relayCosts;
    return true;
  }

  findLinks(): bool {
    const request = this.request;
    const field = this.field;
    const walls = this.walls;
    const range = request.setting(Setting.radioRange);
    const hasHills = this.ground != null && this.ground!.blocksRadio;
    const hasOwnRanges = request.has(Input.radioRange) || request.has(Input.sinkRange);
    if (field.sinks.size == 0) return true;
    if (!this.linksByDistance) {
      field.radio = Radio.fromTable(field.nodeCount, readLinks(request, field.nodeRow));
    } else if (hasHills || hasOwnRanges || (walls != null && walls.stopsAnyRadio)) {
      const links = listLinks(request, field.points!, field.nodeRow, walls);
      if (!links) return false;
      const radio = Radio.fromTable(field.nodeCount, links);
      if (QUESTIONS && hasHills) radio.hills = new Hills(this.ground!, radio.table!, field.points!, field.nodeRow);
      field.radio = radio;
    } else {
      const gridFits = range >= this.cellSize / 2 && range <= this.cellSize * 3;
      field.radio = gridFits ? Radio.fromGrid(this.nodes!, range) : Radio.fromPoints(field.points!, range);
    }
    return true;
  }

  /** Must run last, because it changes the kind of each sink that has a cost from `SINK` to `FREE`. */
  readLimits(): void {
    const request = this.request;
    const field = this.field;
    const isLeaf = request.column(Input.isLeaf);
    const capacity = request.column(Input.capacity);
    const isAsked = request.isSet(Setting.maxHops) || request.isSet(Setting.sinksCost);
    if (!field.radio || !(isAsked || isLeaf.length > 0 || capacity.length > 0)) return;
    const limits = new Limits(field.nodeCount);
    if (request.isSet(Setting.maxHops)) limits.mostHops = i32(min<f64>(UNLIMITED, request.setting(Setting.maxHops)));
    limits.minSinks = i32(min<f64>(UNLIMITED, request.setting(Setting.minSinks)));
    limits.isCapped = capacity.length > 0;
    for (let node = 0; node < field.nodeCount; node++) {
      const sink = field.nodeRow[node] - request.count(Setting.sensorCount);
      if (sink < 0) {
        limits.isLeaf[node] = u8(isLeaf.length > 0 && isLeaf[field.nodeRow[node]] != 0);
        continue;
      }
      limits.rootDepth[node] = 0;
      if (limits.isCapped)
        limits.capacity[(limits.sinkOf[node] = node)] = i32(min<f64>(UNLIMITED, valueAt(capacity, sink)));
      if (request.isSet(Setting.sinksCost) && field.cost(node) > 0) field.kind[node] = FREE;
      if (field.kind[node] == FREE) limits.hasPrices = true;
    }
    field.limits = limits;
    field.setNodes(field.kind, field.costs, field.relayCosts);
  }

  /** Marks the nodes that cannot sense: sinks and unusable sensors. */
  private findBlind(): Bytes {
    const kind = this.field.kind;
    const isBlind = blank<u8>(kind.length);
    for (let node = 0, count = kind.length; node < count; node++) isBlind[node] = u8(kind[node] >= SINK);
    return isBlind;
  }

  private readPairs(): Pairs {
    const sensors = this.request.column(Input.pairSensor);
    const targets = this.request.column(Input.pairTarget);
    const gains = this.request.column(Input.pairGain);
    const count = sensors.length;
    const nodeOf = invert(this.field.nodeRow);
    const pairs = Pairs.withRoom(this.field.targetCount, count);
    for (let i = 0; i < count; i++) pairs.start[i32(targets[i])]++;
    accumulate(pairs.start);
    for (let i = count - 1; i >= 0; i--) {
      Pause.after(4);
      const at = --pairs.start[i32(targets[i])];
      pairs.other[at] = nodeOf[i32(sensors[i])];
      pairs.value[at] = valueAt(gains, i);
    }
    return pairs;
  }

  private readNeeds(): void {
    const field = this.field;
    const needs = this.request.column(Input.need);
    field.need = blank<f64>(field.targetCount);
    field.demand = blank<f64>(field.targetCount);
    for (let target = 0; target < field.targetCount; target++) {
      const need = valueAt(needs, field.targetRow[target]);
      field.need[target] = need;
      field.demand[target] = max(0, exactlySummable(1 - TOLERANCE / need));
    }
  }

  private deriveShares(gains: Pairs): void {
    const needs = this.field.need;
    const targets = gains.other;
    const values = gains.value;
    Pause.after(gains.count);
    for (let e = 0, count = gains.count; e < count; e++) values[e] = shareOf(values[e], needs[targets[e]]);
  }
}

/** Returns null if there are too many sensing pairs or links. */
export function loadField(request: Request): Field | null {
  const loader = new Loader(request);
  loader.readNodes();
  if (QUESTIONS) loader.readGroups();
  if (!loader.findPairs() || !loader.findLinks()) return null;
  if (QUESTIONS) loader.readLimits();
  return loader.field;
}
