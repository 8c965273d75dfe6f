import { Floats, zeros } from "../base/arrays";
import { List } from "../base/lists";
import { RELAY, Selection } from "../coverage/selection";
import { Field, FORCED, FREE } from "../field/field";
import { Reach } from "../field/reach";
import { listUnrouted } from "../policies/choose";
import { treeOf } from "../routing/forest";
import { Cause, Refusal } from "../wire";

/** Why no plan was found. Any cause other than `Cause.unknown` proves that the scenario has no plan. */
@final
export class Obstacle {
  /** Indexed by `Refusal`, for the wrapper. */
  readonly facts: Floats = zeros<f64>(Refusal.count);
  private hasCheckedRoutes: bool = false;

  constructor() {
    this.note(Cause.unknown, -1);
  }

  /** `row` is the input row of an unrouted forced sensor, or -1. */
  note(cause: Cause, row: i32): void {
    this.facts[Refusal.cause] = cause;
    this.facts[Refusal.row] = row;
  }

  /**
   * Given an attempt that left forced sensors unrouted, tries to prove that they cannot all be routed. Returns true if
   * it has a proof, and must not be called again after that.
   */
  examine(attempt: Selection, unrouted: List): bool {
    const field = attempt.field;
    const stranded = this.hasCheckedRoutes ? -1 : findStranded(field);
    this.hasCheckedRoutes = true;
    if (stranded >= 0) this.note(Cause.noRoute, field.nodeRow[stranded]);
    else this.note(Cause.unknown, field.nodeRow[unrouted.at(0)]);
    return stranded >= 0 || (field.hasTree && field.limits!.isCapped && this.findOverloadedSinks(attempt));
  }

  /**
   * Looks for a violation of Hall's condition: a set of sinks whose capacity is less than the number of forced sensors
   * that can reach no other sink. The set starts as all sinks. The search removes the sinks that the attempt has not
   * filled with forced sensors, and then each sink that holds a forced sensor which could move to a sink outside the
   * set.
   */
  private findOverloadedSinks(attempt: Selection): bool {
    const field = attempt.field;
    const limits = field.limits!;
    const tree = treeOf(attempt);
    const outside = new Reach(limits, field.radio!, field.kind);
    const forcedLoad = zeros<i32>(field.nodeCount);
    const isTrapped = zeros<u8>(field.nodeCount);
    // A sink is listed once for being unfilled, and once for each of its sensors that can move out.
    const sinksToRemove = new List(2 * field.nodeCount);
    let trappedCount = field.forced.size;
    let room: f64 = 0;
    for (let i = 0; i < field.forced.size; i++) {
      const sensor = field.forced.at(i);
      isTrapped[sensor] = 1;
      if (tree.parent[sensor] >= 0) forcedLoad[tree.sink[sensor]]++;
    }
    for (let sink = 0; sink < field.nodeCount; sink++) {
      if (limits.isRoot(sink)) room += limits.capacity[sink];
      if (limits.isRoot(sink) && forcedLoad[sink] < limits.capacity[sink]) sinksToRemove.push(sink);
    }
    while (trappedCount <= room) {
      if (sinksToRemove.size == 0) return false;
      while (sinksToRemove.size > 0) {
        const sink = sinksToRemove.pop();
        if (outside.reaches(sink)) continue;
        outside.addRoot(sink);
        room -= limits.capacity[sink];
      }
      outside.spread();
      for (let i = 0; i < outside.met.size; i++) {
        const sensor = outside.met.at(i);
        if (!isTrapped[sensor]) continue;
        isTrapped[sensor] = 0;
        trappedCount--;
        if (tree.parent[sensor] >= 0) sinksToRemove.push(tree.sink[sensor]);
      }
    }
    // The trapped sensors outnumber the room of their sinks, so the attempt left at least one of them unrouted.
    let named = 0;
    while (!isTrapped[named] || tree.parent[named] >= 0) named++;
    this.note(Cause.noRoom, field.nodeRow[named]);
    this.facts[Refusal.sensorCount] = trappedCount;
    this.facts[Refusal.room] = room;
    return true;
  }
}

/** A forced sensor that is unrouted even with every usable sensor awake and sink capacities ignored, or -1. */
function findStranded(field: Field): i32 {
  const everything = new Selection(field);
  for (let node = 0; node < field.nodeCount; node++) if (field.kind[node] == FREE) everything.assign(node, RELAY);
  if (field.hasTree) {
    const reach = new Reach(field.limits!, field.radio!, field.kind);
    for (let node = 0; node < field.nodeCount; node++) if (field.isRoot(node)) reach.addRoot(node);
    reach.spread();
    for (let i = 0; i < field.forced.size; i++) if (!reach.reaches(field.forced.at(i))) return field.forced.at(i);
    return -1;
  }
  const unrouted = listUnrouted(everything);
  for (let i = 0; i < unrouted.size; i++) if (field.kind[unrouted.at(i)] == FORCED) return unrouted.at(i);
  return -1;
}
