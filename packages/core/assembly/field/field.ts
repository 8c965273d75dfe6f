import { Bytes, copyOf, filled, Floats, Ints, valueAt } from "../base/arrays";
import { List } from "../base/lists";
import { Groups } from "./groups";
import { Limits } from "./limits";
import { Pairs } from "./pairs";
import { Points } from "./points";
import { Radio } from "./radio";
import { Views } from "./views";

/** A node's kind. A *free* node is one that a plan may wake or leave asleep, whatever it costs. */
export const FREE: u8 = 0;
export const FORCED: u8 = 1;
export const SINK: u8 = 2;
/** Forced off, or found to have no route. */
export const UNUSABLE: u8 = 3;

/** Rounds to a multiple of 2^-44, so that shares can be added and subtracted without accumulating error. */
export function exactlySummable(value: f64): f64 {
  return value + 256 - 256;
}

/** Computes min(gain / need, 1). Non-negative floats sort like their bits, and an integer minimum needs no branch. */
export function shareOf(gain: f64, need: f64): f64 {
  return exactlySummable(reinterpret<f64>(min(reinterpret<i64>(abs(gain / need)), reinterpret<i64>(1.0))));
}

/**
 * The problem, or any part of it that was cut out, with nodes (sensors and sinks) and targets in spatial order.
 * A pair's *share* is its gain as a fraction of the target's need, at most 1.
 */
@final
export class Field {
  nodeCount: i32 = 0;
  targetCount: i32 = 0;
  /** Only in the whole field: each node's and target's input row, the nodes' coordinates, and the targets' needs. */
  nodeRow!: Ints;
  targetRow!: Ints;
  points: Points | null = null;
  need!: Floats;

  kind!: Bytes;
  sinks!: List;
  forced!: List;
  /**
   * Each node's cost when sensing and when only relaying. In the whole field, a single entry may stand for all nodes.
   */
  costs!: Floats;
  relayCosts!: Floats;
  wholeCosts: bool = false;
  /** A plan counts as optimal once the lower bound is this close to its cost. */
  slack: f64 = 0;

  /** The sum of shares that covers a target; 0 for one that no plan can cover. */
  demand!: Floats;
  /** Each sensor's targets with their shares, and each target's sensors with their gains, over all headings. */
  targetsOf!: Pairs;
  sensorsOf!: Pairs;
  /** The same two tables by view. If no sensor is aimed, each node is its own view, and these are the tables above. */
  seenBy!: Pairs;
  viewsOf!: Pairs;
  /** Null when no routes are needed. */
  radio: Radio | null = null;

  // The data for the other questions. Each field is null unless the request asks for that feature.
  views: Views | null = null;
  groups: Groups | null = null;
  /** If the plan must survive a failure: for each target, its strongest share from a sensor outside this field. */
  reserve: Floats | null = null;
  /** With a budget: what each target is worth. */
  weights: Floats | null = null;

  limits: Limits | null = null;
  /** In a budget's bound: whether each target has a waiver, an extra sensor that stands for leaving it uncovered. */
  hasWaivers: bool = false;
  /** Debug builds only: the roles of a valid plan that a test has supplied. */
  knownRole: StaticArray<u16> | null = null;

  // The plain question's module is compiled without `QUESTIONS`, which removes all code guarded by these getters.
  @inline get hasViews(): bool {
    return QUESTIONS ? this.views != null : false;
  }

  @inline get hasGroups(): bool {
    return QUESTIONS ? this.groups != null : false;
  }

  @inline get survives(): bool {
    return QUESTIONS ? this.reserve != null : false;
  }

  @inline get hasLimits(): bool {
    return QUESTIONS ? this.limits != null : false;
  }

  /**
   * Whether the routes are an explicit tree. A plan that must survive a failure has its own routing policy, and its
   * only route limit is that some sensors are leaves.
   */
  @inline get hasTree(): bool {
    return QUESTIONS ? this.limits != null && !this.survives : false;
  }

  /** Whether any sink has a cost. */
  @inline get hasPrices(): bool {
    return QUESTIONS ? this.limits != null && this.limits!.hasPrices : false;
  }

  @inline isLeaf(node: i32): bool {
    return this.hasLimits && changetype<Limits>(this.limits).isLeaf[node] != 0;
  }

  @inline isRoot(node: i32): bool {
    return this.hasLimits && changetype<Limits>(this.limits).isRoot(node);
  }

  @inline cost(node: i32): f64 {
    return valueAt(this.costs, node);
  }

  @inline relayCost(node: i32): f64 {
    return valueAt(this.relayCosts, node);
  }

  get hasOneCost(): bool {
    return this.costs.length == 1;
  }

  @inline weight(target: i32): f64 {
    const weights = this.weights;
    return weights ? weights[target] : 1;
  }

  @inline share(target: i32, gain: f64): f64 {
    return shareOf(gain, this.need[target]);
  }

  /** A node's views are numbered from `firstView(node)` up to `firstView(node + 1)`. */
  @inline firstView(node: i32): i32 {
    return this.hasViews ? changetype<Views>(this.views).first[node] : node;
  }

  @inline nodeOf(view: i32): i32 {
    return this.hasViews ? changetype<Views>(this.views).nodeOf[view] : view;
  }

  /** Whether a node has more than one view. */
  @inline isAimed(node: i32): bool {
    return this.hasViews ? this.firstView(node + 1) - this.firstView(node) > 1 : false;
  }

  /** Whether a plan has any choice about a node: whether to wake it, or, for a forced sensor, which way it faces. */
  @inline hasChoice(node: i32): bool {
    return this.kind[node] == FREE || (this.isAimed(node) && this.kind[node] == FORCED);
  }

  setNodes(kind: Bytes, costs: Floats, relayCosts: Floats): void {
    this.nodeCount = kind.length;
    this.kind = kind;
    this.costs = costs;
    this.relayCosts = relayCosts;
    this.sinks = new List(kind.length);
    this.forced = new List(kind.length);
    for (let node = 0, count = kind.length; node < count; node++) {
      if (kind[node] == SINK) this.sinks.push(node);
      else if (kind[node] == FORCED) this.forced.push(node);
    }
  }

  force(node: i32): void {
    this.kind[node] = FORCED;
    this.forced.push(node);
  }

  /**
   * Derives the other pair tables of a subproblem from `seenBy`. Every need is set to 1, so that gains equal shares.
   */
  indexPairs(): void {
    this.targetCount = this.demand.length;
    this.need = filled<f64>(this.targetCount, 1);
    this.targetsOf = this.seenBy;
    this.sensorsOf = this.viewsOf = this.seenBy.transposed(this.targetCount);
    if (!this.hasViews) return;
    this.sensorsOf = this.views!.mergeByNode(this.viewsOf);
    this.targetsOf = this.sensorsOf.transposed(this.nodeCount);
  }

  /** A copy whose kinds and demands can be changed. All other arrays are shared with the original. */
  fork(): Field {
    const field = new Field();
    memory.copy(changetype<usize>(field), changetype<usize>(this), offsetof<Field>());
    field.setNodes(copyOf<u8>(this.kind), this.costs, this.relayCosts);
    field.demand = copyOf<f64>(this.demand);
    return field;
  }
}
