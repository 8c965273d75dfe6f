import { copyInto, copyOf } from "../base/arrays";
import { ASLEEP, Roles, Selection } from "../coverage/selection";
import { Field, FREE, UNUSABLE } from "../field/field";
import { Reach } from "../field/reach";
import { listUnrouted, policyOf } from "../policies/choose";
import { coverGreedily, dropSpareSensors } from "./cover";
import { exchange } from "./exchange";
import { spend } from "./spend";

/** The penalty, in relays, for a sensor with no awake neighbour. It makes a greedy cover keep its sensors together. */
export const DETOUR: f64 = 0.7;
/**
 * How many times to cover again the targets whose sensors were cut off by a group limit. More rounds take longer, and
 * exclude more sensors.
 */
const COVER_ROUNDS = 2;

export function cover(selection: Selection, detour: f64): void {
  coverGreedily(selection, selection.field.radio ? detour : 0);
  dropSpareSensors(selection);
}

/** A cheap cover with routes ignored. */
export function bareCover(field: Field): Selection {
  const selection = new Selection(field);
  cover(selection, 0);
  exchange(selection);
  return selection;
}

/** Gives every awake sensor its routes, if the field has a radio. See `Policy.repair`. */
export function connect(selection: Selection, earlierRole: Roles | null): bool {
  return !selection.field.radio || policyOf(selection.field).repair(selection, earlierRole);
}

/** Covers as much as possible with the sensors in reach of the open sinks, and puts the other sensors to sleep. */
function coverWithinReach(selection: Selection): void {
  const field = selection.field;
  const mark = markArena();
  const kind = copyOf<u8>(field.kind);
  const reach = new Reach(field.limits!, field.radio!, kind);
  for (let node = 0; node < field.nodeCount; node++)
    if (field.isRoot(node) && selection.role[node]) reach.addRoot(node);
  reach.spread();
  reach.requireMinSinks();
  for (let node = 0; node < field.nodeCount && reach.met.size > 0; node++) {
    if (kind[node] != FREE || reach.reaches(node)) continue;
    selection.assign(node, ASLEEP);
    field.kind[node] = UNUSABLE;
  }
  if (selection.missed > 0) coverGreedily(selection, DETOUR);
  copyInto<u8>(field.kind, kind);
  rewindArena(mark);
}

/** Puts members of overfull groups to sleep, starting with the members that no target needs. */
export function relieveGroups(selection: Selection): void {
  for (let pass = 0; pass < 2; pass++) {
    for (let node = 0; node < selection.role.length && selection.overfull > 0; node++) {
      const mayGo = pass == 0 ? selection.isSpare(node) : selection.field.kind[node] == FREE;
      if (mayGo && selection.groupBelow(node, 0) >= 0) selection.assign(node, ASLEEP);
    }
  }
}

/**
 * Repairs any assignment of roles into a valid plan. Unless there is a budget, it also covers as many targets as the
 * greedy algorithm can. A sensor that group limits or full sinks leave unrouted is replaced by other sensors. Returns
 * false if such a sensor is forced, or if a sensor has no possible route.
 */
export function complete(selection: Selection, earlierRole: Roles | null): bool {
  const field = selection.field;
  const covers = QUESTIONS ? !field.weights : false;
  if (field.hasGroups) relieveGroups(selection);
  if (covers && field.hasPrices) coverWithinReach(selection);
  if (covers && selection.missed > 0) coverGreedily(selection, field.radio ? DETOUR : 0);
  if (!field.radio) dropSpareSensors(selection);
  if (connect(selection, earlierRole)) return true;
  if (!field.hasGroups && !field.hasLimits) return false;

  const mark = markArena();
  const kind = copyOf<u8>(field.kind);
  let isDone = false;
  for (let round = 0; !isDone && excludeUnrouted(selection); round++) {
    if (covers && round < COVER_ROUNDS) cover(selection, DETOUR);
    isDone = connect(selection, earlierRole);
  }
  // `listUnrouted` attaches sensors to the tree where it can, so the last unrouted ones may have gained a route.
  if (!isDone && listUnrouted(selection).size == 0) isDone = connect(selection, earlierRole);
  copyInto<u8>(field.kind, kind);
  rewindArena(mark);
  // Cover the remaining targets by growing outward from the connected network, where routes are known.
  if (isDone && covers && !field.survives) spend(selection, f64.MAX_VALUE, COVER_ROUNDS);
  return isDone;
}

/** Puts the unrouted sensors to sleep and marks them unusable, except forced ones. Returns whether it changed any. */
function excludeUnrouted(selection: Selection): bool {
  const mark = markArena();
  const unrouted = listUnrouted(selection);
  let isAny = false;
  for (let i = 0; i < unrouted.size; i++) {
    const node = unrouted.at(i);
    if (selection.field.kind[node] != FREE) continue;
    selection.assign(node, ASLEEP);
    selection.field.kind[node] = UNUSABLE;
    isAny = true;
  }
  rewindArena(mark);
  return isAny;
}
