import { blank, Bytes, filled, Floats, zeros } from "../../base/arrays";
import { List, Marks } from "../../base/lists";
import { MinTree } from "../../base/min-tree";
import { Field, TOLERANCE, UNUSABLE } from "../../field/field";
import { Radio } from "../../field/radio";
import { ASLEEP, RELAY, Selection, SENSE } from "../../plan/selection";

/** Flows are compared in whole units of 2^-30, so that both engines break ties alike whatever their last bits. */
const UNITS: f64 = 1073741824;
/** Gaps are tracked up to here. Beyond, they are underestimated, which only weakens the short cut. */
const WIDEST_GAP: u8 = 6;

/** The residual flow graph, and what FindPath needs to look only where the best path can be. */
@final
export class FlowGraph {
  /** For each node, the sleeping sensors that must follow it on any way to an awake node. */
  readonly gap: Bytes;
  /** The largest flow of any path. */
  widestFlow: f64 = 1;
  /** By target: the least count / flow that a whole path from it can have. */
  readonly bestCase: MinTree;
  /** By target: the least of 1 / flow + gap / widestFlow, which says when its entries can matter. */
  readonly influence: MinTree;

  private readonly residual: Floats;
  private readonly saturated: Bytes;
  /** One walk for the whole solve, so that each node is found beside an awake one only once. */
  private readonly earshot: Radio | null;
  private readonly wave: List;
  private readonly stale: List;
  private readonly isStale: Marks;

  constructor(
    readonly field: Field,
    readonly selection: Selection,
  ) {
    this.gap = filled<u8>(field.nodeCount, field.radio ? WIDEST_GAP : 0);
    this.bestCase = new MinTree(field.targetCount);
    this.influence = new MinTree(field.targetCount);
    this.residual = blank<f64>(field.targetCount);
    this.saturated = zeros<u8>(field.sensorsOf.count);
    this.earshot = field.radio ? field.radio!.fork() : null;
    this.wave = new List(2 * field.nodeCount);
    this.stale = new List(field.targetCount);
    this.isStale = new Marks(field.targetCount);
    for (let target = 0; target < field.targetCount; target++) {
      this.residual[target] = field.demand[target] > 0 ? field.need[target] : 0;
      this.widestFlow = max(this.widestFlow, nearest(this.residual[target] * UNITS));
      this.touch(target);
    }
    for (let i = 0; i < field.sinks.size; i++) this.wave.push(field.sinks.at(i));
    this.settle();
  }

  /** The flow in units that a sensing edge can still take; 0 if it is closed. */
  flowThrough(target: i32, pair: i32): i64 {
    const pairs = this.field.sensorsOf;
    if (this.saturated[pair] || this.field.kind[pairs.other[pair]] == UNUSABLE) return 0;
    return max<i64>(1, i64(floor(min(pairs.value[pair], this.residual[target]) * UNITS + 0.5)));
  }

  wake(node: i32): void {
    this.selection.assign(node, RELAY);
    this.wave.push(node);
    this.touchTargetsOf(node);
  }

  send(target: i32, pair: i32): void {
    this.residual[target] -= min(this.field.sensorsOf.value[pair], this.residual[target]);
    this.saturated[pair] = 1;
    this.selection.assign(this.field.sensorsOf.other[pair], SENSE);
  }

  /** Catches up with the sensors just woken: narrows the gaps, and sends the flows that wake nobody. */
  settle(): void {
    this.narrowGaps();
    while (this.stale.size > 0) {
      const target = this.stale.pop();
      this.sendFreeFlows(target);
      this.rate(target);
    }
    this.isStale.clear();
  }

  private touch(target: i32): void {
    if (this.isStale.has(target)) return;
    this.isStale.add(target);
    this.stale.push(target);
  }

  private touchTargetsOf(node: i32): void {
    const pairs = this.field.targetsOf;
    for (let e = pairs.start[node]; e < pairs.start[node + 1]; e++) {
      if (this.residual[pairs.other[e]] > TOLERANCE) this.touch(pairs.other[e]);
    }
  }

  private narrowGaps(): void {
    const radio = this.field.radio;
    const wave = this.wave;
    if (radio) {
      const wokenCount = wave.size;
      for (let head = 0; head < wokenCount; head++) {
        this.gap[wave.at(head)] = 0;
        this.narrowAround(wave.at(head), this.earshot!, 0);
      }
      radio.beginWalk();
      for (let head = wokenCount; head < wave.size && this.gap[wave.at(head)] + 1 < WIDEST_GAP; head++) {
        this.narrowAround(wave.at(head), radio, this.gap[wave.at(head)] + 1);
      }
    }
    wave.size = 0;
  }

  private narrowAround(from: i32, radio: Radio, gap: u8): void {
    for (let i = radio.claimAround(from) - 1; i >= 0; i--) {
      const node = radio.found[i];
      if (this.gap[node] <= gap || this.field.kind[node] == UNUSABLE) continue;
      this.gap[node] = gap;
      this.wave.push(node);
      this.touchTargetsOf(node);
    }
  }

  /** Paths with count 0 come first, and those of different targets do not affect each other. */
  private sendFreeFlows(target: i32): void {
    const field = this.field;
    const pairs = field.sensorsOf;
    while (this.residual[target] > TOLERANCE) {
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
    let bestCase: f64 = Infinity;
    let influence: f64 = Infinity;
    if (this.residual[target] > TOLERANCE) {
      for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++) {
        const perFlow = 1 / f64(this.flowThrough(target, e));
        const gap = f64(this.gap[pairs.other[e]]);
        bestCase = min(bestCase, (1 + gap) * perFlow);
        influence = min(influence, perFlow + gap / this.widestFlow);
      }
    }
    this.bestCase.set(target, bestCase);
    this.influence.set(target, influence);
  }
}
