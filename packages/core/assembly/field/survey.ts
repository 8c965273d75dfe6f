import { Bytes, zeros } from "../base/arrays";
import { List } from "../base/lists";
import { Pause } from "../base/pauses";
import { Field, FORCED, UNUSABLE } from "./field";
import { Flood } from "./flood";
import { Radio } from "./radio";
import { Reach } from "./reach";

export const COVERABLE: u8 = 0;
const OUT_OF_RANGE: u8 = 1;
const TOO_WEAK: u8 = 2;
const CUT_OFF: u8 = 3;

/**
 * Determines which nodes can reach a sink. The search from a node stops at the first node known to have a route, and
 * its answer is recorded for every node that it visited.
 */
@final
class RouteFinder {
  private readonly hasRoute: Bytes;
  private readonly flood: Flood;

  constructor(
    private readonly field: Field,
    private readonly survey: Survey,
    routed: List,
  ) {
    this.hasRoute = zeros<u8>(field.nodeCount);
    this.flood = new Flood(field.radio!);
    for (let i = 0; i < routed.size; i++) this.hasRoute[routed.at(i)] = 1;
  }

  @inline examine(node: i32): void {
    if (!this.hasRoute[node] && this.field.kind[node] != UNUSABLE) this.searchFrom(node);
  }

  private searchFrom(first: i32): void {
    const flood = this.flood;
    const kind = this.field.kind;
    const found = this.field.radio!.found;
    const hasRoute = this.hasRoute;
    let isRouted: u8 = 0;
    flood.restart();
    for (flood.startAt(first); !flood.isOver && !isRouted;) {
      Pause.after(50);
      const node = flood.takeOldest();
      for (let i = kind[node] == UNUSABLE ? -1 : flood.spreadFrom(node) - 1; i >= 0; i--)
        isRouted |= hasRoute[found[i]];
    }
    for (let i = 0; i < flood.met.size; i++) {
      const node = flood.met.at(i);
      if (isRouted) hasRoute[node] = u8(kind[node] != UNUSABLE);
      else this.survey.cutOff(node);
    }
  }
}

/**
 * Finds what no plan can use or achieve, and removes it from the field: sensors with no possible route, and targets
 * that cannot be covered.
 */
@final
export class Survey {
  readonly reason: Bytes;
  /** The lowest input row of a forced sensor that has no route, or -1. */
  strandedRow: i32 = -1;
  /** Until this is set, every usable sensor is assumed to have a route. */
  private routesKnown: bool;
  private hasCutOff: bool = false;

  constructor(private readonly field: Field) {
    this.reason = zeros<u8>(field.targetCount);
    this.routesKnown = !field.radio;
    this.giveUpTargets(TOO_WEAK);
  }

  /**
   * Marks the sensors that have no possible route as unusable. `routed` lists the sinks and any other nodes known to
   * have routes. Returns false if a forced sensor has no route.
   */
  findRoutes(routed: List): bool {
    const field = this.field;
    if (this.routesKnown) return this.strandedRow < 0;
    this.routesKnown = true;

    const mark = markArena();
    if (field.hasLimits) {
      this.floodWithinLimits(field.radio!);
    } else {
      const finder = new RouteFinder(field, this, routed);
      for (let node = 0; node < field.nodeCount; node++) finder.examine(node);
    }
    rewindArena(mark);
    if (this.hasCutOff) this.giveUpTargets(CUT_OFF);
    return this.strandedRow < 0;
  }

  /**
   * Checks the routes of only those sensors that see a target that is too weakly sensed to be covered. The best
   * probability of such a target depends on which of its sensors have routes. Once a plan is finished, no other routes
   * need to be known.
   */
  findRoutesOfWeakTargets(routed: List): void {
    if (this.routesKnown) return;
    const pairs = this.field.sensorsOf;
    const mark = markArena();
    const finder = new RouteFinder(this.field, this, routed);
    for (let target = 0; target < pairs.ownerCount; target++) {
      if (this.reason[target] != TOO_WEAK) continue;
      for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++) finder.examine(pairs.other[e]);
    }
    rewindArena(mark);
  }

  /**
   * Applies the hop limit. A sensor whose shortest route already uses every allowed hop is marked as never forwarding.
   */
  private floodWithinLimits(radio: Radio): void {
    const field = this.field;
    const limits = field.limits!;
    const reach = new Reach(limits, radio, field.kind);
    for (let node = 0; node < field.nodeCount; node++) if (limits.isRoot(node)) reach.addRoot(node);
    reach.spread();
    reach.requireMinSinks();
    for (let node = 0; node < field.nodeCount; node++) {
      Pause.after(10);
      if (!reach.reaches(node)) this.cutOff(node);
      else if (reach.hops[node] == limits.mostHops) limits.isLeaf[node] = 1;
    }
  }

  cutOff(node: i32): void {
    this.hasCutOff = true;
    if (this.field.kind[node] == FORCED) this.strand(node);
    this.field.kind[node] = UNUSABLE;
  }

  /** Records a forced sensor that cannot have the routes that it needs. */
  strand(node: i32): void {
    if (u32(this.field.nodeRow[node]) < u32(this.strandedRow)) this.strandedRow = this.field.nodeRow[node];
  }

  private giveUpTargets(reason: u8): void {
    const field = this.field;
    const pairs = field.sensorsOf;
    for (let target = 0; target < field.targetCount; target++) {
      Pause.after(10);
      let left = field.demand[target];
      for (let e = pairs.start[target], end = pairs.start[target + 1]; e < end && left > 0; e++) {
        if (field.kind[pairs.other[e]] != UNUSABLE) left -= field.share(target, pairs.value[e]);
      }
      if (left <= 0) continue;
      field.demand[target] = 0;
      this.reason[target] = pairs.degree(target) ? reason : OUT_OF_RANGE;
    }
  }
}
