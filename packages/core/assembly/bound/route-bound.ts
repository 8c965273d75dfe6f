import { blank, Floats } from "../base/arrays";
import { Heap } from "../base/heap";
import { List } from "../base/lists";
import { Field, FREE, SINK, UNUSABLE } from "../field/field";
import { Clusters } from "./clusters";

/**
 * A bound on what is paid to sensors outside every cluster, by dual ascent. Every plan crosses each moat between
 * a target and the sinks. So one target after another is charged its cheapest way there, and what its moats
 * have used of each relay's cost is not charged again.
 */
@final
class Moats {
  work: i64 = 0;
  private readonly unpaid: Floats;
  private readonly enteredAt: Floats;
  private readonly entered: List;
  private readonly frontier: Heap;

  constructor(
    private readonly field: Field,
    clusters: Clusters,
  ) {
    this.unpaid = blank<f64>(field.nodeCount);
    this.enteredAt = blank<f64>(field.nodeCount);
    this.entered = new List(field.nodeCount);
    this.frontier = new Heap(field.nodeCount);
    for (let node = 0; node < field.nodeCount; node++) {
      this.unpaid[node] = field.kind[node] == FREE && clusters.clusterOf[node] < 0 ? field.relayCost(node) : 0;
    }
  }

  begin(): void {
    this.field.radio!.beginWalk();
    this.frontier.size = this.entered.size = 0;
  }

  enter(node: i32, distance: f64): void {
    if (this.field.kind[node] == UNUSABLE) return;
    this.field.radio!.claim(node);
    this.enteredAt[node] = distance;
    this.entered.push(node);
    this.frontier.push(distance + this.unpaid[node], node);
  }

  /** Grows the moats until they reach a sink or the work runs out, and returns their width. */
  charge(workLimit: i64): f64 {
    const radio = this.field.radio!;
    let width: f64 = 0;
    while (this.frontier.size > 0) {
      width = this.frontier.leastKey;
      const node = this.frontier.pop();
      if (this.field.kind[node] == SINK || ++this.work > workLimit) break;
      for (let i = radio.claimAround(node) - 1; i >= 0; i--) this.enter(radio.found[i], width);
    }
    for (let i = 0; i < this.entered.size; i++) {
      const node = this.entered.at(i);
      this.unpaid[node] = max(0, this.unpaid[node] - (width - this.enteredAt[node]));
    }
    this.work += this.entered.size >> 2;
    return width;
  }
}

/** The limit counts the nodes that are asked for their neighbours. */
export function routeBound(field: Field, clusters: Clusters, workLimit: i64): f64 {
  const mark = markArena();
  const moats = new Moats(field, clusters);
  const pairs = field.sensorsOf;
  let bound: f64 = 0;
  for (let i = 0; i < field.forced.size && moats.work < workLimit; i++) {
    moats.begin();
    moats.enter(field.forced.at(i), 0);
    bound += moats.charge(workLimit);
  }
  for (let target = 0; target < field.targetCount && moats.work < workLimit; target++) {
    if (field.demand[target] == 0) continue;
    moats.begin();
    for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++) moats.enter(pairs.other[e], 0);
    bound += moats.charge(workLimit);
  }
  rewindArena(mark);
  return bound;
}
