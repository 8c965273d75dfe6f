import { blank, Bytes, Floats, Ints, shorten } from "../base/arrays";
import { Graph } from "../base/graph";
import { List, Marks } from "../base/lists";
import { Field, FREE } from "../field/field";
import { Pairs } from "../field/pairs";
import { ASLEEP, Selection, SENSE } from "../plan/selection";

/**
 * A few sensors cut out as a small problem of their own, with the rest of the plan held still.
 * Its vertices are the sensors, followed by *terminals*: pieces of the plan outside that must stay connected.
 */
@final
export class Patch {
  cost!: Floats;
  relayCost!: Floats;
  /** The sensors' roles when the patch was cut. */
  role!: Bytes;
  awakeCount: i32 = 0;
  /** What each target still needs from the patch. */
  demand!: Floats;
  /** Both hold shares. */
  targetsOf!: Pairs;
  sensorsOf!: Pairs;
  links: Graph | null = null;

  /** The list holds the field's node for each sensor. */
  constructor(readonly nodes: List) {}

  /** Needs no copy of the pairs. The list must hold every node in order, each free and asleep. */
  static ofWhole(selection: Selection, nodes: List): Patch {
    const field = selection.field;
    const patch = new Patch(nodes);
    patch.cost = field.costs;
    patch.relayCost = field.relayCosts;
    patch.role = selection.role;
    patch.demand = field.demand;
    patch.targetsOf = field.targetsOf;
    patch.sensorsOf = field.sensorsOf;
    return patch;
  }

  @inline get sensorCount(): i32 {
    return this.role.length;
  }

  /** Whether any one of a target's sensors covers it. */
  isPlain(target: i32): bool {
    const pairs = this.sensorsOf;
    for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++)
      if (pairs.value[e] < this.demand[target]) return false;
    return true;
  }
}

/** Holds the tables as large as the field, so that cutting a patch costs only the patch's size. */
@final
export class PatchCutter {
  /** For cutting a tile: which tile each target belongs to, or -1 for one that needs no care. */
  owner: Ints | null = null;
  tile: i32 = 0;
  /** Whether another tile's target must keep what it gets from this one, or is left out. */
  servesOthers: bool = false;
  /** Nodes that stay as they are, beside those that are not free. They get no pairs and cost nothing. */
  isHeld: Bytes | null = null;

  private readonly isMet: Marks;
  private readonly demand: Floats;
  private readonly numberOf: Ints;

  constructor(private readonly field: Field) {
    this.isMet = new Marks(field.targetCount);
    this.demand = blank<f64>(field.targetCount);
    this.numberOf = blank<i32>(field.targetCount);
  }

  cut(selection: Selection, nodes: List): Patch {
    const patch = this.cutBySensors(selection, nodes);
    patch.sensorsOf = patch.targetsOf.transposed(patch.demand.length);
    return patch;
  }

  /** Leaves `sensorsOf` unset. */
  cutBySensors(selection: Selection, nodes: List): Patch {
    const patch = new Patch(nodes);
    patch.cost = blank<f64>(nodes.size);
    patch.relayCost = blank<f64>(nodes.size);
    patch.role = blank<u8>(nodes.size);
    for (let sensor = 0; sensor < nodes.size; sensor++) {
      const node = nodes.at(sensor);
      patch.cost[sensor] = this.isFree(node) ? this.field.cost(node) : 0;
      patch.relayCost[sensor] = this.isFree(node) ? this.field.relayCost(node) : 0;
      patch.role[sensor] = selection.role[node];
      patch.awakeCount += i32(selection.role[node] != ASLEEP);
    }
    this.copyPairs(patch, this.findDemands(selection, nodes));
    return patch;
  }

  @inline isFree(node: i32): bool {
    const isHeld = this.isHeld;
    return this.field.kind[node] == FREE && !(isHeld && isHeld[node]);
  }

  @inline private leftOf(selection: Selection, target: i32): f64 {
    const owner = this.owner;
    if (this.field.demand[target] == 0) return -Infinity;
    if (!owner || owner[target] == this.tile) return selection.left[target];
    return this.servesOthers && owner[target] >= 0 ? 0 : -Infinity;
  }

  /** Returns how many pairs the nodes have. */
  private findDemands(selection: Selection, nodes: List): i32 {
    const pairs = this.field.targetsOf;
    let pairCount = 0;
    this.isMet.clear();
    for (let i = 0; i < nodes.size; i++) {
      const node = nodes.at(i);
      if (!this.isFree(node)) continue;
      pairCount += pairs.degree(node);
      for (let e = pairs.start[node]; e < pairs.start[node + 1]; e++) {
        const target = pairs.other[e];
        if (!this.isMet.has(target)) {
          this.isMet.add(target);
          this.demand[target] = this.leftOf(selection, target);
          this.numberOf[target] = -1;
        }
        if (selection.role[node] == SENSE) this.demand[target] += pairs.value[e];
      }
    }
    return pairCount;
  }

  private copyPairs(patch: Patch, room: i32): void {
    const pairs = this.field.targetsOf;
    const own = Pairs.withRoom(patch.sensorCount, room);
    const demand = blank<f64>(min(room, this.field.targetCount));
    let targetCount = 0;
    for (let sensor = 0, count = 0; sensor < patch.sensorCount; sensor++) {
      const node = patch.nodes.at(sensor);
      for (let e = pairs.start[node], end = this.isFree(node) ? pairs.start[node + 1] : e; e < end; e++) {
        const target = pairs.other[e];
        if (this.demand[target] <= 0) continue;
        if (this.numberOf[target] < 0) {
          this.numberOf[target] = targetCount;
          demand[targetCount++] = this.demand[target];
        }
        own.other[count] = this.numberOf[target];
        own.value[count++] = pairs.value[e];
      }
      own.start[sensor + 1] = count;
    }
    patch.demand = shorten<f64>(demand, targetCount);
    patch.targetsOf = own;
  }
}
