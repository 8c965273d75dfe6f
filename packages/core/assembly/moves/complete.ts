import { copyInto, copyOf } from "../base/arrays";
import { ASLEEP, Roles, Selection } from "../coverage/selection";
import { Field, FREE, UNUSABLE } from "../field/field";
import { Reach } from "../field/reach";
import { addSecondRoutes, listUnrouted } from "../routing/ears";
import { Forest } from "../routing/forest";
import { joinPieces } from "../routing/join";
import { hookLeaves } from "../routing/leaves";
import { prune } from "../routing/prune";
import { coverGreedily, dropSpareSensors } from "./cover";
import { exchange } from "./exchange";
import { spend } from "./spend";

/** In a cover that keeps its sensors together, one that hears no awake node looks this many relays dearer. */
export const DETOUR: f64 = 0.7;
/** How often other sensors are tried for the targets whose own were cut off by a group. More takes longer, and bars more. */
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

/**
 * Wakes relays until every awake sensor has its routes, and prunes what single routes do not need. Returns false if
 * some sensor can have none.
 */
export function connect(selection: Selection, earlierRole: Roles | null): bool {
  if (!selection.field.radio) return true;
  if (selection.field.hasTree) return growTree(selection);
  const areHooked = !selection.field.hasLimits || hookLeaves(selection);
  if (!joinPieces(selection, earlierRole)) return false;
  if (QUESTIONS && selection.field.survives) return addSecondRoutes(selection) && areHooked;
  prune(selection);
  return true;
}

function growTree(selection: Selection): bool {
  const mark = markArena();
  const forest = new Forest(selection);
  const isJoined = forest.join();
  if (isJoined) forest.prune();
  rewindArena(mark);
  return isJoined;
}

/** Covers what it can with the sensors that the sinks in use can reach, and lets the others sleep. */
function coverWithinReach(selection: Selection): void {
  const field = selection.field;
  const mark = markArena();
  const kind = copyOf<u8>(field.kind);
  const reach = new Reach(field.limits!, field.radio!, kind);
  for (let node = 0; node < field.nodeCount; node++)
    if (field.isRoot(node) && selection.role[node]) reach.addRoot(node);
  reach.spread();
  for (let node = 0; node < field.nodeCount && reach.met.size > 0; node++) {
    if (kind[node] != FREE || reach.reaches(node)) continue;
    selection.assign(node, ASLEEP);
    field.kind[node] = UNUSABLE;
  }
  if (selection.missed > 0) coverGreedily(selection, DETOUR);
  copyInto<u8>(field.kind, kind);
  rewindArena(mark);
}

/** Lets members of overfull groups sleep, the spare ones first. */
export function relieveGroups(selection: Selection): void {
  for (let pass = 0; pass < 2; pass++) {
    for (let node = 0; node < selection.role.length && selection.overfull > 0; node++) {
      const mayGo = pass == 0 ? selection.isSpare(node) : selection.field.kind[node] == FREE;
      if (mayGo && selection.groupBelow(node, 0) >= 0) selection.assign(node, ASLEEP);
    }
  }
}

/**
 * Makes any roles a valid plan, which covers what the greedy choice can unless there is a budget. A sensor that the
 * groups or full sinks cut off gives way to others. Returns false if that one is forced, or has no route at all.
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
  for (let round = 0; !isDone && barUnrouted(selection); round++) {
    if (covers && round < COVER_ROUNDS) cover(selection, DETOUR);
    isDone = connect(selection, earlierRole);
  }
  // Listing the unrouted sensors hangs them where it can, so the last of them may have found a route that way.
  if (!isDone && listUnrouted(selection).size == 0) isDone = connect(selection, earlierRole);
  copyInto<u8>(field.kind, kind);
  rewindArena(mark);
  // What is left is sought from the connected side, where the routes can be seen.
  if (isDone && covers && !field.survives) spend(selection, f64.MAX_VALUE, COVER_ROUNDS);
  return isDone;
}

/** Makes unusable the sensors that lack their routes, but for the forced ones. Returns whether there were any. */
function barUnrouted(selection: Selection): bool {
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
