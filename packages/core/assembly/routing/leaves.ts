// Handles leaves (sensors that never forward) in a plan that must survive a failure. Biconnected components are
// computed without the leaves. A leaf then needs a link to a sink, or links to two sensors that forward.
import { Bytes, zeros } from "../base/arrays";
import { List } from "../base/lists";
import { Pause } from "../base/pauses";
import { ASLEEP, Selection } from "../coverage/selection";
import { Field, SINK, UNUSABLE } from "../field/field";
import { Blocks } from "./blocks";
import { withoutLeaves } from "./subnet";

/**
 * Marks each of `nodes` that still has a route within `nodes` after any one other sensor fails. The routes may only
 * pass through sensors that are marked too.
 */
export function markTwoRouted(field: Field, nodes: List): Bytes {
  const radio = field.radio!;
  const forwarding = withoutLeaves(field, nodes);
  const blocks = Blocks.among(field, forwarding);
  const isTwoRouted = zeros<u8>(field.nodeCount);
  for (let i = 0; i < forwarding.size; i++)
    isTwoRouted[forwarding.at(i)] = u8(field.kind[forwarding.at(i)] == SINK || blocks.hasTwoRoutes(forwarding.at(i)));
  for (let i = 0; i < nodes.size && field.hasLimits; i++) {
    Pause.after(50);
    let uplinks = 0;
    for (let k = field.isLeaf(nodes.at(i)) ? radio.neighbours(nodes.at(i)) - 1 : -1; k >= 0; k--)
      if (isTwoRouted[radio.found[k]] && !field.isLeaf(radio.found[k]))
        uplinks += field.kind[radio.found[k]] == SINK ? 2 : 1;
    if (uplinks >= 2) isTwoRouted[nodes.at(i)] = 1;
  }
  return isTwoRouted;
}

/**
 * Wakes the cheapest neighbours of each awake leaf until the leaf is linked to a sink or to two awake sensors that
 * forward. Leaves that no target needs are put to sleep instead. Returns false if some leaf has too few neighbours.
 */
export function hookLeaves(plan: Selection): bool {
  const field = plan.field;
  const radio = field.radio!;
  let isDone = true;
  for (let leaf = 0; leaf < field.nodeCount; leaf++) {
    if (field.isLeaf(leaf) && plan.isSpare(leaf)) plan.assign(leaf, ASLEEP);
    while (field.isLeaf(leaf) && plan.role[leaf] != ASLEEP) {
      let uplinks = 0;
      let cheapest = -1;
      Pause.after(50);
      for (let k = radio.neighbours(leaf) - 1; k >= 0; k--) {
        const node = radio.found[k];
        if (field.isLeaf(node) || field.kind[node] == UNUSABLE || plan.isBlocked(node)) continue;
        if (plan.role[node] != ASLEEP) uplinks += field.kind[node] == SINK ? 2 : 1;
        else if (cheapest < 0 || field.relayCost(node) < field.relayCost(cheapest)) cheapest = node;
      }
      if (uplinks < 2 && cheapest < 0) isDone = false;
      if (uplinks >= 2 || cheapest < 0) break;
      plan.assign(cheapest, plan.forwardingRole(cheapest));
    }
  }
  return isDone;
}

/** Sets `isHeld` for every leaf, and for two awake neighbours of each awake leaf that can forward for it. */
export function holdLeaves(plan: Selection, isHeld: Bytes): void {
  const field = plan.field;
  const radio = field.radio!;
  for (let leaf = 0; leaf < field.nodeCount; leaf++) {
    if (!field.isLeaf(leaf)) continue;
    isHeld[leaf] = 1;
    for (let k = plan.role[leaf] ? radio.neighbours(leaf) - 1 : -1, uplinks = 0; k >= 0 && uplinks < 2; k--) {
      if (plan.role[radio.found[k]] == ASLEEP || field.isLeaf(radio.found[k])) continue;
      isHeld[radio.found[k]] = 1;
      uplinks++;
    }
  }
}
