import { blank, Bytes, filled, Floats, Ints, zeros } from "../base/arrays";
import { List, Marks } from "../base/lists";
import { Vector } from "../base/vector";
import { ASLEEP, Selection, SENSE } from "../coverage/selection";
import { Field, FORCED, FREE, UNUSABLE } from "../field/field";
import { Groups } from "../field/groups";
import { Pairs } from "../field/pairs";
import { Views } from "../field/views";
import { RIVAL_WEIGHT } from "../parameters";
import { Subproblem } from "./subproblem";

/**
 * Extracts subproblems from a field. The cutter owns the scratch arrays that are as large as the field, so the time for
 * each extraction depends only on the size of the subproblem.
 */
@final
export class Cutter {
  /** When cutting a tile: the tile that owns each target, or -1 for a target that can be ignored. */
  owner: Ints | null = null;
  tile: i32 = 0;
  /**
   * Whether other tiles are changing the same plan concurrently. If so, their targets must keep the coverage that they
   * get from this tile, and this tile gets only a proportional part of each group's spare capacity. If not, the other
   * tiles' targets are left out.
   */
  hasRivals: bool = false;
  /** Awake nodes that must not change. Like all other fixed nodes, they get no sensing pairs and cost nothing. */
  isHeld: Bytes | null = null;
  /** Whether the plan covers all relevant targets. If so, only the targets of sensing sensors need to be examined. */
  isCovered: bool = false;
  /** Selects one member of each group. That member's tile rounds its part of the spare capacity up instead of down. */
  turn: i32 = 0;

  private readonly isTargetSeen: Marks;
  private readonly demand: Floats;
  private readonly reserve: Floats;
  /** Each outer target's number in the subproblem being cut. All entries are -1 between cuts. */
  private readonly numberOf: Ints;
  /** For each target and each group of the latest subproblem, its number in the outer field. */
  readonly targets: List;
  readonly groups: List;
  private readonly isInside: Marks;
  private readonly isGroupSeen: Marks;
  private readonly sensorOf: Ints;

  constructor(private readonly field: Field) {
    this.isTargetSeen = new Marks(field.targetCount);
    this.demand = blank<f64>(field.targetCount);
    this.reserve = blank<f64>(field.survives ? field.targetCount : 0);
    this.numberOf = filled<i32>(field.targetCount, -1);
    this.targets = new List(field.targetCount);
    this.groups = new List(field.hasGroups ? field.groups!.most.length : 0);
    this.isInside = new Marks(QUESTIONS ? field.nodeCount : 0);
    this.sensorOf = blank<i32>(field.hasGroups ? field.nodeCount : 0);
    this.isGroupSeen = new Marks(field.hasGroups ? field.groups!.most.length : 0);
  }

  cut(selection: Selection, nodes: List): Subproblem {
    const part = this.cutUnindexed(selection, nodes);
    part.field.indexPairs();
    return part;
  }

  /** Like `cut`, but builds only `seenBy` of the pair tables. A job's parcel carries no other table. */
  cutUnindexed(selection: Selection, nodes: List): Subproblem {
    const outer = this.field;
    const isHeld = this.isHeld;
    const field = new Field();
    const kind = nodes.gather<u8>(outer.kind);
    const costs = blank<f64>(nodes.size);
    const relayCosts = blank<f64>(nodes.size);
    this.isInside.clear();
    for (let sensor = 0; sensor < nodes.size; sensor++) {
      const node = nodes.at(sensor);
      if (isHeld && isHeld[node] && kind[sensor] == FREE) kind[sensor] = FORCED;
      costs[sensor] = kind[sensor] == FREE ? outer.cost(node) : 0;
      relayCosts[sensor] = kind[sensor] == FREE ? outer.relayCost(node) : 0;
      if (QUESTIONS && this.hasChoice(node)) this.isInside.add(node);
    }
    field.setNodes(kind, costs, relayCosts);
    field.slack = outer.slack;
    const part = new Subproblem(field, nodes, nodes.gather<u16>(selection.role));
    if (outer.hasGroups) this.cutGroups(selection, part);
    if (outer.hasViews) this.cutViews(part);
    this.findTargets(selection, nodes);
    field.demand = this.targets.gather<f64>(this.demand);
    field.seenBy = this.copyPairs(part);
    if (outer.survives) field.reserve = this.targets.gather<f64>(this.reserve);
    if (QUESTIONS && outer.weights) field.weights = this.findWeights();
    return part;
  }

  @inline private hasChoice(node: i32): bool {
    const isHeld = this.isHeld;
    return this.field.hasChoice(node) && !(isHeld && isHeld[node]);
  }

  @inline private hasPairs(node: i32): bool {
    return QUESTIONS ? this.isInside.has(node) : this.hasChoice(node);
  }

  /**
   * Keeps only the groups whose limit can be exceeded in the subproblem. A sensor whose group has no capacity there is
   * marked unusable.
   */
  private cutGroups(selection: Selection, part: Subproblem): void {
    const nodes = part.nodes;
    const groupsOf = this.field.groups!.groupsOf;
    const list = new Vector<i32>();
    this.isGroupSeen.clear();
    this.groups.size = 0;
    for (let sensor = 0; sensor < nodes.size; sensor++) this.sensorOf[nodes.at(sensor)] = sensor;
    for (let sensor = 0; sensor < nodes.size; sensor++) {
      for (let e = groupsOf.start[nodes.at(sensor)]; e < groupsOf.start[nodes.at(sensor) + 1]; e++) {
        if (!this.isGroupSeen.has(groupsOf.other[e])) this.cutGroup(selection, groupsOf.other[e], part.field, list);
        this.isGroupSeen.add(groupsOf.other[e]);
      }
    }
    for (let sensor = 0; sensor < nodes.size; sensor++)
      if (part.field.kind[sensor] == UNUSABLE) this.isInside.remove(nodes.at(sensor));
    part.field.groups = Groups.fromList(list.toArray(), nodes.size);
  }

  private cutGroup(selection: Selection, group: i32, field: Field, list: Vector<i32>): void {
    const members = this.field.groups!.membersOf;
    const first = list.size;
    const size = members.degree(group);
    let most = 0;
    let roundsUp = false;
    for (let i = 0; i < size; i++) {
      const node = members.other[members.start[group] + i];
      if (!this.isInside.has(node) || this.field.kind[node] != FREE) continue;
      list.push(this.sensorOf[node]);
      most += i32(selection.role[node] != ASLEEP);
      if (i == this.turn % size) roundsUp = true;
    }
    const inside = list.size - first;
    const room = min(size, selection.room[group]);
    const share = (f64(room) * inside) / size;
    most += !this.hasRivals ? room : i32(roundsUp ? ceil(share) : share);
    for (let i = first; i < list.size && most <= 0; i++) field.kind[list.items[i]] = UNUSABLE;
    if (most <= 0 || most >= inside) {
      list.size = first;
    } else {
      list.push(-1 - most);
      this.groups.push(group);
    }
  }

  private cutViews(part: Subproblem): void {
    const outer = this.field;
    const first = zeros<i32>(part.nodes.size + 1);
    for (let sensor = 0; sensor < part.nodes.size; sensor++) {
      const node = part.nodes.at(sensor);
      first[sensor + 1] = first[sensor] + (this.hasPairs(node) ? outer.firstView(node + 1) - outer.firstView(node) : 1);
    }
    if (first[part.nodes.size] > part.nodes.size) part.field.views = new Views(first);
  }

  @inline private isOwn(target: i32): bool {
    const owner = this.owner;
    return !owner || owner[target] == this.tile;
  }

  /**
   * A target's unmet demand, as this subproblem must treat it. Another tile's target has no surplus to use up, and
   * -Infinity means that the target is ignored.
   */
  @inline private leftOf(selection: Selection, target: i32): f64 {
    if (this.field.demand[target] == 0) return -Infinity;
    if (this.isOwn(target)) return selection.left[target];
    const isKept = this.hasRivals && this.owner![target] >= 0 && selection.left[target] <= 0;
    return isKept ? 0 : -Infinity;
  }

  /** Lists the targets that would be uncovered if all of `nodes` slept, and computes the demand that would be unmet. */
  private findTargets(selection: Selection, nodes: List): void {
    const field = this.field;
    const pairs = field.seenBy;
    const targets = this.targets;
    this.isTargetSeen.clear();
    targets.size = 0;
    for (let i = 0; i < nodes.size; i++) {
      const node = nodes.at(i);
      const senses = selection.role[node] >= SENSE;
      if (!this.hasPairs(node) || (this.isCovered && !senses)) continue;
      for (let e = field.targetsOf.start[node], end = field.targetsOf.start[node + 1]; e < end; e++)
        if (!this.isTargetSeen.has(field.targetsOf.other[e])) this.addTarget(selection, field.targetsOf.other[e]);
      if (!senses) continue;
      for (let view = selection.viewOf(node), e = pairs.start[view]; e < pairs.start[view + 1]; e++)
        this.demand[pairs.other[e]] += pairs.value[e];
    }
    const met = targets.size;
    targets.size = 0;
    for (let i = 0; i < met; i++) if (this.demand[targets.at(i)] > 0) targets.push(targets.at(i));
  }

  private addTarget(selection: Selection, target: i32): void {
    this.isTargetSeen.add(target);
    this.targets.push(target);
    this.demand[target] = this.leftOf(selection, target);
    if (!this.field.survives) return;
    this.reserve[target] = this.strongestOutside(selection, target);
    this.demand[target] += this.reserve[target] - selection.strongest[target];
  }

  private copyPairs(part: Subproblem): Pairs {
    const outer = this.field;
    const field = part.field;
    const start = outer.seenBy.start;
    const others = outer.seenBy.other;
    const shares = outer.seenBy.value;
    const numberOf = this.numberOf;
    let room = 0;
    for (let i = 0; i < part.nodes.size; i++)
      room += start[outer.firstView(part.nodes.at(i) + 1)] - start[outer.firstView(part.nodes.at(i))];
    const own = Pairs.withRoom(field.firstView(field.nodeCount), room);
    const ownOthers = own.other;
    const ownShares = own.value;
    for (let i = 0; i < this.targets.size; i++) numberOf[this.targets.at(i)] = i;
    for (let view = 0, count = 0; view < own.ownerCount; view++) {
      const sensor = field.nodeOf(view);
      const node = part.nodes.at(sensor);
      const outerView = outer.firstView(node) + view - field.firstView(sensor);
      for (let e = start[outerView], end = this.hasPairs(node) ? start[outerView + 1] : e; e < end; e++) {
        const target = numberOf[others[e]];
        ownOthers[count] = target;
        ownShares[count] = shares[e];
        count += i32(target >= 0);
      }
      own.start[view + 1] = count;
    }
    for (let i = 0; i < this.targets.size; i++) numberOf[this.targets.at(i)] = -1;
    return own;
  }

  private strongestOutside(selection: Selection, target: i32): f64 {
    const field = this.field;
    const pairs = field.viewsOf;
    let strongest = field.reserve![target];
    for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++) {
      if (selection.isTaken(pairs.other[e]) && !this.isInside.has(field.nodeOf(pairs.other[e])))
        strongest = max(strongest, field.share(target, pairs.value[e]));
    }
    return strongest;
  }

  private findWeights(): Floats {
    const weights = this.targets.gather<f64>(this.field.weights!);
    for (let i = 0; i < weights.length; i++) if (!this.isOwn(this.targets.at(i))) weights[i] *= RIVAL_WEIGHT;
    return weights;
  }
}
