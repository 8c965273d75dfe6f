import { blank, Bytes, filled, Floats, Ints, zeros } from "../../base/arrays";
import { List, Marks } from "../../base/lists";
import { MinTree } from "../../base/min-tree";
import { ASLEEP, RELAY, Selection, SENSE } from "../../coverage/selection";
import { Field, UNUSABLE } from "../../field/field";
import { TOLERANCE } from "../../field/load";
import { Radio } from "../../field/radio";

/**
 * Flows are compared in whole units of 2^-30, so that this solver and the TypeScript reference break ties in the same
 * way even if their last bits differ.
 */
const UNITS: f64 = 1073741824;
const FIRST_HORIZON = 2;

/** The residual flow graph, with the bounds that let FindPath search only where the best path can be. */
@final
export class FlowGraph {
  /** For each node: the fewest sleeping sensors that must follow it on a path to an awake node, capped at `horizon`. */
  readonly gap: Ints;
  /** For each target: a lower bound on count / flow for a complete path from it. Ties are ranked as in FindPath. */
  readonly bestCase: MinTree;
  /** For each target, the sensing edge that attains `bestCase`. */
  readonly bestPair: Ints;
  /** The largest flow of any path. */
  widestFlow: i64 = 0;

  /**
   * The cap on `gap`. Each node's gap can decrease up to this many times, so the cap is kept low, and is raised only
   * when a distant target is about to be chosen.
   */
  private horizon: i32 = FIRST_HORIZON;
  private readonly negatedFlows: MinTree;
  private readonly residual: Floats;
  private readonly saturated: Bytes;
  /** A radio whose single walk lasts the whole solve, so that each neighbour of the awake nodes is found only once. */
  private readonly adjacencyRadio: Radio | null;
  private readonly queue: List;
  private readonly stale: List;
  private readonly isStale: Marks;

  constructor(
    readonly field: Field,
    readonly selection: Selection,
  ) {
    this.gap = filled<i32>(field.nodeCount, field.radio ? FIRST_HORIZON : 0);
    this.bestCase = new MinTree(field.targetCount);
    this.bestPair = blank<i32>(field.targetCount);
    this.negatedFlows = new MinTree(field.targetCount);
    this.residual = blank<f64>(field.targetCount);
    this.saturated = zeros<u8>(field.sensorsOf.count);
    this.adjacencyRadio = field.radio ? field.radio!.fork() : null;
    this.queue = new List(2 * field.nodeCount);
    this.stale = new List(field.targetCount);
    this.isStale = new Marks(field.targetCount);
    for (let target = 0; target < field.targetCount; target++) {
      this.residual[target] = field.demand[target] > 0 ? field.need[target] : 0;
      this.touch(target);
    }
    for (let i = 0; i < field.sinks.size; i++) this.queue.push(field.sinks.at(i));
    this.settle();
  }

  @inline isShort(target: i32): bool {
    return this.residual[target] > TOLERANCE;
  }

  /** Whether an uncovered target's best case relies on a gap that is capped, and so may really be larger. */
  isBeyondHorizon(target: i32): bool {
    return this.gap[this.field.sensorsOf.other[this.bestPair[target]]] == this.horizon;
  }

  widenHorizon(): void {
    const wider = this.horizon + max(1, this.horizon >> 1);
    for (let node = 0; node < this.gap.length; node++) {
      if (this.gap[node] == this.horizon - 1) this.queue.push(node);
      if (this.gap[node] == this.horizon) this.gap[node] = wider;
    }
    this.horizon = wider;
    for (let target = 0; target < this.field.targetCount; target++) if (this.isShort(target)) this.touch(target);
    this.spreadGaps(0);
    this.settle();
  }

  /** The flow that a sensing edge can still carry, in units of 2^-30. 0 if the edge is saturated or unusable. */
  flowThrough(target: i32, pair: i32): i64 {
    const pairs = this.field.sensorsOf;
    if (this.saturated[pair] || this.field.kind[pairs.other[pair]] == UNUSABLE) return 0;
    return max<i64>(1, i64(floor(min(pairs.value[pair], this.residual[target]) * UNITS + 0.5)));
  }

  wake(node: i32): void {
    this.selection.assign(node, RELAY);
    this.queue.push(node);
    this.touchTargetsOf(node);
  }

  send(target: i32, pair: i32): void {
    this.residual[target] -= min(this.field.sensorsOf.value[pair], this.residual[target]);
    this.saturated[pair] = 1;
    this.selection.assign(this.field.sensorsOf.other[pair], SENSE);
  }

  /** Updates the graph after sensors have been woken: reduces the gaps, and sends the flows that need no new sensor. */
  settle(): void {
    this.narrowGaps();
    while (this.stale.size > 0) {
      const target = this.stale.pop();
      this.sendFreeFlows(target);
      this.rate(target);
    }
    this.isStale.clear();
    this.widestFlow = i64(max(0, -this.negatedFlows.least));
  }

  private touch(target: i32): void {
    if (this.isStale.has(target)) return;
    this.isStale.add(target);
    this.stale.push(target);
  }

  private touchTargetsOf(node: i32): void {
    const pairs = this.field.targetsOf;
    for (let e = pairs.start[node]; e < pairs.start[node + 1]; e++) {
      if (this.isShort(pairs.other[e])) this.touch(pairs.other[e]);
    }
  }

  private narrowGaps(): void {
    const queue = this.queue;
    const wokenCount = queue.size;
    for (let head = 0; head < wokenCount; head++) this.gap[queue.at(head)] = 0;
    for (let head = 0; head < wokenCount && this.adjacencyRadio; head++)
      this.narrowAround(queue.at(head), this.adjacencyRadio!, 0);
    this.spreadGaps(wokenCount);
  }

  /** Propagates the gaps breadth first, from index `first` of the queue, and then empties the queue. */
  private spreadGaps(first: i32): void {
    const radio = this.field.radio;
    const queue = this.queue;
    if (radio) radio.beginWalk();
    for (let head = first; head < queue.size && this.gap[queue.at(head)] + 1 < this.horizon; head++)
      this.narrowAround(queue.at(head), radio!, this.gap[queue.at(head)] + 1);
    queue.size = 0;
  }

  private narrowAround(from: i32, radio: Radio, gap: i32): void {
    for (let i = radio.claimAround(from) - 1; i >= 0; i--) {
      const node = radio.found[i];
      if (this.gap[node] <= gap || this.field.kind[node] == UNUSABLE) continue;
      this.gap[node] = gap;
      this.queue.push(node);
      this.touchTargetsOf(node);
    }
  }

  /**
   * Sends a target's flows through awake sensors. FindPath would choose these paths of count 0 first, and the paths of
   * different targets do not affect each other.
   */
  private sendFreeFlows(target: i32): void {
    const field = this.field;
    const pairs = field.sensorsOf;
    while (this.isShort(target)) {
      let best = -1;
      let bestFlow: i64 = 0;
      for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++) {
        if (this.selection.role[pairs.other[e]] == ASLEEP || this.saturated[e]) continue;
        const flow = this.flowThrough(target, e);
        if (flow > bestFlow || (flow == bestFlow && field.nodeRow[pairs.other[e]] < field.nodeRow[pairs.other[best]])) {
          best = e;
          bestFlow = flow;
        }
      }
      if (best < 0) return;
      this.send(target, best);
    }
  }

  private rate(target: i32): void {
    const pairs = this.field.sensorsOf;
    const rows = this.field.nodeRow;
    let best = -1;
    let bestFlow: i64 = 0;
    let bestCount = 1;
    let widestFlow: i64 = 0;
    for (let e = pairs.start[target], end = this.isShort(target) ? pairs.start[target + 1] : e; e < end; e++) {
      const flow = this.flowThrough(target, e);
      const count = 1 + this.gap[pairs.other[e]];
      let lead = flow * bestCount - bestFlow * count;
      if (lead < 0 && flow <= widestFlow) continue;
      widestFlow = max(widestFlow, flow);
      if (lead == 0) lead = flow - bestFlow;
      if (lead < 0 || flow == 0 || (lead == 0 && rows[pairs.other[e]] > rows[pairs.other[best]])) continue;
      best = e;
      bestFlow = flow;
      bestCount = count;
    }
    this.bestPair[target] = best;
    // For equal rho (flow / count), a larger count means a larger flow, which wins the tie.
    const rank = f64(this.field.targetRow[target]) - f64(bestCount) * i32.MAX_VALUE;
    this.bestCase.set(target, f64(bestCount) / f64(bestFlow), rank);
    this.negatedFlows.set(target, -f64(widestFlow));
  }
}
