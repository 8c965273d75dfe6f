import { Bytes, copyOf, filled, Floats, Ints, zeros } from "../base/arrays";
import { List } from "../base/lists";
import { Selection } from "../coverage/selection";
import { Field } from "../field/field";

/** Sensors grouped by the targets that they share. Without routes, each cluster is a covering problem of its own. */
@final
export class Clusters {
  count: i32 = 0;
  /** -1 for a node that sees no target in need. */
  readonly clusterOf: Ints;
  /** The nodes cluster by cluster: cluster c has those from `start[c]` up to `start[c + 1]`. */
  readonly nodes: List;
  readonly start: Ints;

  /** Only the open targets count. */
  constructor(field: Field, isOpen: Bytes) {
    this.clusterOf = filled<i32>(field.nodeCount, -1);
    this.nodes = new List(field.nodeCount);
    this.start = zeros<i32>(field.targetCount + 1);

    const mark = markArena();
    const isUnmet = copyOf<u8>(isOpen);
    const start = field.targetsOf.start;
    const targets = field.targetsOf.other;
    for (let first = 0, head = 0; first < field.targetCount; first++) {
      if (!isUnmet[first]) continue;
      for (this.meet(field, first, isUnmet); head < this.nodes.size; head++) {
        for (let e = start[this.nodes.at(head)], end = start[this.nodes.at(head) + 1]; e < end; e++)
          if (isUnmet[targets[e]]) this.meet(field, targets[e], isUnmet);
      }
      this.start[++this.count] = head;
    }
    rewindArena(mark);
  }

  private meet(field: Field, target: i32, isUnmet: Bytes): void {
    const sensors = field.sensorsOf.other;
    const clusterOf = this.clusterOf;
    isUnmet[target] = 0;
    for (let e = field.sensorsOf.start[target], end = field.sensorsOf.start[target + 1]; e < end; e++) {
      const node = sensors[e];
      if (clusterOf[node] >= 0 || !field.isOpen(node)) continue;
      this.clusterOf[node] = this.count;
      this.nodes.push(node);
    }
  }

  @inline size(cluster: i32): i32 {
    return this.start[cluster + 1] - this.start[cluster];
  }

  list(cluster: i32): List {
    const nodes = new List(this.size(cluster));
    for (let i = this.start[cluster]; i < this.start[cluster + 1]; i++) nodes.push(this.nodes.at(i));
    return nodes;
  }

  /** What each cluster's free sensors cost. */
  costsIn(selection: Selection): Floats {
    const costs = zeros<f64>(this.count);
    const awake = selection.listAwake();
    for (let i = 0; i < awake.size; i++)
      if (this.clusterOf[awake.at(i)] >= 0) costs[this.clusterOf[awake.at(i)]] += selection.freeCostOf(awake.at(i));
    return costs;
  }
}
