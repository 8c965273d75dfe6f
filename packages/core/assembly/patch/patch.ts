import { blank, Bytes, Floats, Ints } from "../base/arrays";
import { Graph } from "../base/graph";
import { List, Marks } from "../base/lists";
import { Field } from "../field/field";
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

  @inline get sensorCount(): i32 {
    return this.role.length;
  }
}

/** Holds the tables as large as the field, so that cutting a patch costs only the patch's size. */
@final
export class PatchCutter {
  private readonly isMet: Marks;
  private readonly demand: Floats;
  private readonly numberOf: Ints;

  constructor(private readonly field: Field) {
    this.isMet = new Marks(field.targetCount);
    this.demand = blank<f64>(field.targetCount);
    this.numberOf = blank<i32>(field.targetCount);
  }

  cut(selection: Selection, nodes: List): Patch {
    const patch = new Patch(nodes);
    patch.cost = blank<f64>(nodes.size);
    patch.relayCost = blank<f64>(nodes.size);
    patch.role = blank<u8>(nodes.size);
    for (let sensor = 0; sensor < nodes.size; sensor++) {
      const node = nodes.at(sensor);
      patch.cost[sensor] = this.field.cost(node);
      patch.relayCost[sensor] = this.field.relayCost(node);
      patch.role[sensor] = selection.role[node];
      patch.awakeCount += i32(selection.role[node] != ASLEEP);
    }
    this.copyPairs(patch, this.findDemands(selection, nodes));
    return patch;
  }

  /** Returns how many pairs the nodes have. */
  private findDemands(selection: Selection, nodes: List): i32 {
    const pairs = this.field.targetsOf;
    let pairCount = 0;
    this.isMet.clear();
    for (let i = 0; i < nodes.size; i++) {
      const node = nodes.at(i);
      pairCount += pairs.degree(node);
      for (let e = pairs.start[node]; e < pairs.start[node + 1]; e++) {
        const target = pairs.other[e];
        if (!this.isMet.has(target)) {
          this.isMet.add(target);
          this.demand[target] = selection.left[target];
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
      for (let e = pairs.start[node]; e < pairs.start[node + 1]; e++) {
        const target = pairs.other[e];
        if (this.demand[target] <= 0 || this.field.demand[target] == 0) continue;
        if (this.numberOf[target] < 0) {
          this.numberOf[target] = targetCount;
          demand[targetCount++] = this.demand[target];
        }
        own.other[count] = this.numberOf[target];
        own.value[count++] = pairs.value[e];
      }
      own.start[sensor + 1] = count;
    }
    patch.demand = demand;
    patch.targetsOf = own;
    patch.sensorsOf = own.transposed(targetCount);
  }
}
