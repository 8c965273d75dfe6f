import { Bytes, copyOf, filled, Floats, Ints, valueAt } from "../base/arrays";
import { List } from "../base/lists";
import { Groups } from "./groups";
import { Limits } from "./limits";
import { Pairs } from "./pairs";
import { Points } from "./points";
import { Radio } from "./radio";
import { Views } from "./views";

export const FREE: u8 = 0;
export const FORCED: u8 = 1;
export const SINK: u8 = 2;
/** Forced off, or found to have no route. */
export const UNUSABLE: u8 = 3;

/** Rounds to a multiple of 2^-44, so that shares are added and taken away without drift. */
export function exactlySummable(value: f64): f64 {
  return value + 256 - 256;
}

/** The least is taken of the bits, which sort as the numbers do and take no branch. */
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
  /** Of the whole field only: the input row of each node and target, the nodes' places, and the targets' needs. */
  nodeRow!: Ints;
  targetRow!: Ints;
  points: Points | null = null;
  need!: Floats;

  kind!: Bytes;
  sinks!: List;
  forced!: List;
  /** For each node. The whole field may have one for all. */
  costs!: Floats;
  relayCosts!: Floats;
  wholeCosts: bool = false;
  /** A bound this near to a cost proves it. */
  slack: f64 = 0;

  /** The sum of shares that covers a target; 0 for one that no plan can cover. */
  demand!: Floats;
  /** Each sensor's targets with their shares, and each target's sensors with their gains, whichever way they face. */
  targetsOf!: Pairs;
  sensorsOf!: Pairs;
  /** The same by view. Where nothing is aimed, each node is its own view, and these are the two above. */
  seenBy!: Pairs;
  viewsOf!: Pairs;
  /** Null when no routes are needed. */
  radio: Radio | null = null;

  // What the other questions add. Each is null unless it is asked for.
  views: Views | null = null;
  groups: Groups | null = null;
  /** To survive a failure: for each target, the strongest share that it has from outside this field. */
  reserve: Floats | null = null;
  /** With a budget: what each target is worth. */
  weights: Floats | null = null;

  limits: Limits | null = null;
  /** In a budget's bound: whether each target has a sensor that stands for letting it go. */
  hasWaivers: bool = false;
  /** Debug builds only: the roles of a valid plan that a test has supplied. */
  knownRole: StaticArray<u16> | null = null;

  // The plain question's module is compiled without `QUESTIONS`, which drops all code behind these.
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

  /** Whether the routes are an explicit tree. A plan that must survive has no limit but leaves, and has its own routing. */
  @inline get hasTree(): bool {
    return QUESTIONS ? this.limits != null && !this.survives : false;
  }

  /** Whether any sink costs. */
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

  /** A node's views are numbered from this up to the next node's. */
  @inline firstView(node: i32): i32 {
    return this.hasViews ? changetype<Views>(this.views).first[node] : node;
  }

  @inline nodeOf(view: i32): i32 {
    return this.hasViews ? changetype<Views>(this.views).nodeOf[view] : view;
  }

  /** Whether a node can face more ways than one. */
  @inline isAimed(node: i32): bool {
    return this.hasViews ? this.firstView(node + 1) - this.firstView(node) > 1 : false;
  }

  /** Whether a plan has a choice about a node: to wake it, or at least to turn it. */
  @inline isOpen(node: i32): bool {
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

  /** Works out the other tables of a part from `seenBy`. Every need is 1, so that gains are shares. */
  indexPairs(): void {
    this.targetCount = this.demand.length;
    this.need = filled<f64>(this.targetCount, 1);
    this.targetsOf = this.seenBy;
    this.sensorsOf = this.viewsOf = this.seenBy.transposed(this.targetCount);
    if (!this.hasViews) return;
    this.sensorsOf = this.views!.mergeByNode(this.viewsOf);
    this.targetsOf = this.sensorsOf.transposed(this.nodeCount);
  }

  /** A copy whose kinds and demands can be changed. It shares all else. */
  fork(): Field {
    const field = new Field();
    memory.copy(changetype<usize>(field), changetype<usize>(this), offsetof<Field>());
    field.setNodes(copyOf<u8>(this.kind), this.costs, this.relayCosts);
    field.demand = copyOf<f64>(this.demand);
    return field;
  }
}
