import { Bytes, copyOf, filled, Floats, Ints, zeros } from "../base/arrays";
import { List } from "../base/lists";
import { Pause } from "../base/pauses";
import { Selection } from "../coverage/selection";
import { Field } from "../field/field";

/**
 * Groups sensors into clusters: the connected components of the relation "shares a target". If routes are ignored, each
 * cluster is an independent covering problem.
 */
@final
export class Clusters {
  count: i32 = 0;
  /** Each node's cluster, or -1 for a node that is fixed or sees no target that still needs covering. */
  readonly clusterOf: Ints;
  /** The nodes, grouped by cluster: cluster c has the nodes from index `start[c]` up to `start[c + 1]`. */
  readonly nodes: List;
  readonly start: Ints;

  /** Only the targets marked in `isOpen` are considered. */
  constructor(field: Field, isOpen: Bytes) {
    this.clusterOf = filled<i32>(field.nodeCount, -1);
    this.nodes = new List(field.nodeCount);
    this.start = zeros<i32>(field.targetCount + 1);

    const mark = markArena();
    const isUnvisited = copyOf<u8>(isOpen);
    const start = field.targetsOf.start;
    const targets = field.targetsOf.other;
    for (let first = 0, head = 0; first < field.targetCount; first++) {
      if (!isUnvisited[first]) continue;
      for (this.visitTarget(field, first, isUnvisited); head < this.nodes.size; head++) {
        Pause.after(20);
        for (let e = start[this.nodes.at(head)], end = start[this.nodes.at(head) + 1]; e < end; e++)
          if (isUnvisited[targets[e]]) this.visitTarget(field, targets[e], isUnvisited);
      }
      this.start[++this.count] = head;
    }
    rewindArena(mark);
  }

  private visitTarget(field: Field, target: i32, isUnvisited: Bytes): void {
    const sensors = field.sensorsOf.other;
    const clusterOf = this.clusterOf;
    isUnvisited[target] = 0;
    for (let e = field.sensorsOf.start[target], end = field.sensorsOf.start[target + 1]; e < end; e++) {
      const node = sensors[e];
      if (clusterOf[node] >= 0 || !field.hasChoice(node)) continue;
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

  /** The cost of each cluster's awake sensors, not counting forced sensors. */
  costsIn(selection: Selection): Floats {
    const costs = zeros<f64>(this.count);
    const awake = selection.listAwake();
    for (let i = 0; i < awake.size; i++)
      if (this.clusterOf[awake.at(i)] >= 0) costs[this.clusterOf[awake.at(i)]] += selection.freeCostOf(awake.at(i));
    return costs;
  }
}
