import { blank, Bytes, filled, Ints, zeros } from "../base/arrays";
import { List } from "../base/lists";
import { MinTree } from "../base/min-tree";
import { ASLEEP, Selection, SENSE } from "../coverage/selection";
import { FREE } from "../field/field";
import { TINY } from "../parameters";
import { policyOf } from "../policies/choose";
import { findNextHops } from "../routing/subnet";

/**
 * Each round removes this fraction of the excess over the budget. A smaller fraction takes more rounds, but follows
 * changes in the routes more closely.
 */
const ROUND_SHARE: f64 = 0.4;
/** Once the excess is below about this fraction of the budget, one round removes all of it. */
const LAST_ROUND: f64 = 0.04;

/**
 * The total weight of the covered targets that depend on a sensor. A target that needs several sensors divides its
 * weight among them by their shares.
 */
export function weightRelyingOn(plan: Selection, node: i32): f64 {
  if (plan.role[node] < SENSE) return 0;
  const field = plan.field;
  const pairs = field.seenBy;
  const view = plan.viewOf(node);
  let weight: f64 = 0;
  for (let e = pairs.start[view]; e < pairs.start[view + 1]; e++) {
    const target = pairs.other[e];
    if (plan.dependsOn(target, view, pairs.value[e]))
      weight += field.weight(target) * min(1, pairs.value[e] / field.demand[target]);
  }
  return weight;
}

/**
 * Removes leaves from the tree of routes, starting with the leaf that loses the least target weight per cost saved. The
 * saving includes the relays that only this leaf uses.
 */
@final
class Trimming {
  private readonly awake: List;
  private readonly indexOf: Ints;
  private readonly nextHop: Ints;
  private readonly childCount: Ints;
  private readonly leaves: MinTree;
  /** The leaves that were tried, and whose targets cannot be spared. */
  private readonly isKept: Bytes;

  constructor(private readonly plan: Selection) {
    const field = plan.field;
    const awake = plan.listAwake();
    this.awake = awake;
    this.indexOf = blank<i32>(field.nodeCount);
    this.nextHop = filled<i32>(field.nodeCount, -1);
    this.childCount = zeros<i32>(field.nodeCount);
    this.isKept = zeros<u8>(field.nodeCount);
    this.leaves = new MinTree(awake.size);
    if (field.radio) findNextHops(plan, this.nextHop, false);
    for (let i = 0; i < awake.size; i++) {
      this.indexOf[awake.at(i)] = i;
      if (this.nextHop[awake.at(i)] >= 0) this.childCount[this.nextHop[awake.at(i)]]++;
    }
    for (let i = 0; i < awake.size; i++) this.updateScore(awake.at(i));
  }

  private updateScore(node: i32): void {
    const plan = this.plan;
    if (plan.role[node] == ASLEEP || this.isKept[node]) return;
    let saving = plan.costOf(node);
    // A sink at which no route ends may be a backup, which only pruning can tell.
    const mayBeBackup = plan.field.isRoot(node) && plan.field.limits!.needsBackups;
    const isLeaf = this.childCount[node] == 0 && plan.field.kind[node] == FREE && !mayBeBackup;
    for (
      let hop = this.nextHop[node];
      isLeaf && hop >= 0 && this.childCount[hop] == 1 && plan.isSpare(hop);
      hop = this.nextHop[hop]
    )
      saving += plan.costOf(hop);
    this.leaves.set(
      this.indexOf[node],
      isLeaf ? min(f64.MAX_VALUE, weightRelyingOn(plan, node) / (saving + TINY)) : Infinity,
    );
  }

  /** Removes the next leaf, unless the plan would then miss more than `mostMissed`. Returns false if no leaf is left. */
  takeLeaf(mostMissed: f64): bool {
    const plan = this.plan;
    const field = plan.field;
    if (this.leaves.least == Infinity) return false;
    const node = this.awake.at(this.leaves.first);
    const view = plan.role[node] >= SENSE ? plan.viewOf(node) : -1;
    const hop = this.nextHop[node];
    this.leaves.set(this.indexOf[node], Infinity);
    const role = plan.role[node];
    plan.assign(node, ASLEEP);
    if (plan.missed > mostMissed) {
      plan.assign(node, role);
      this.isKept[node] = 1;
      return true;
    }
    if (hop >= 0 && --this.childCount[hop] == 0) this.updateScore(hop);
    for (let e = view < 0 ? 0 : field.seenBy.start[view]; view >= 0 && e < field.seenBy.start[view + 1]; e++) {
      const target = field.seenBy.other[e];
      if (plan.left[target] - field.seenBy.value[e] > 0) continue;
      for (let k = field.sensorsOf.start[target]; k < field.sensorsOf.start[target + 1]; k++)
        this.updateScore(field.sensorsOf.other[k]);
    }
    return true;
  }
}

/** Drops targets until a valid plan fits the budget, or until only the forced sensors and their routes are left. */
export function trim(plan: Selection, budget: f64): void {
  for (let before = Infinity; plan.cost > budget && plan.cost < before; plan.recount()) {
    const mark = markArena();
    const excess = (before = plan.cost) - budget;
    const goal =
      excess > LAST_ROUND * budget + (4 * plan.cost) / plan.listAwake().size
        ? plan.cost - ROUND_SHARE * excess
        : budget;
    const trimming = new Trimming(plan);
    while (plan.cost > goal && trimming.takeLeaf(Infinity));
    rewindArena(mark);
    if (plan.field.radio) policyOf(plan.field).prune(plan);
  }
}

/** Drops targets from a valid plan for as long as it misses no more than this weight. */
export function trimSurplus(plan: Selection, mostMissed: f64): void {
  for (let before = Infinity; plan.cost < before; plan.recount()) {
    const mark = markArena();
    const surplus = mostMissed - plan.missed;
    const goal = surplus > LAST_ROUND * mostMissed ? plan.missed + ROUND_SHARE * surplus : mostMissed;
    const trimming = new Trimming(plan);
    before = plan.cost;
    while ((plan.missed <= goal || plan.cost == before) && trimming.takeLeaf(mostMissed));
    rewindArena(mark);
    if (plan.field.radio) policyOf(plan.field).prune(plan);
  }
}
