import { Bytes, copyOf, zeros } from "../base/arrays";
import { List } from "../base/lists";
import { Field, UNUSABLE } from "./field";

export const COVERABLE: u8 = 0;
const OUT_OF_RANGE: u8 = 1;
const TOO_WEAK: u8 = 2;
const CUT_OFF: u8 = 3;

/** Finds what no plan can do, and takes it out of the field: sensors with no route, targets with no cover. */
@final
export class Survey {
  readonly reason: Bytes;
  /** Until this is set, every live sensor is assumed to have a route. */
  routesKnown: bool;
  /** The lowest row of a sensor that is forced on and has no route, or -1. */
  strandedRow: i32 = -1;

  constructor(private readonly field: Field) {
    this.reason = zeros<u8>(field.targetCount);
    this.routesKnown = !field.radio;
    this.giveUpTargets(TOO_WEAK);
  }

  /** Floods the radio from the sinks. Returns false if a forced sensor is left out. */
  findRoutes(): bool {
    const field = this.field;
    const radio = field.radio;
    if (!radio || this.routesKnown) return this.strandedRow < 0;
    this.routesKnown = true;

    const mark = markArena();
    const pending = new List(field.nodeCount);
    let unreached = field.nodeCount - field.sinks.size;
    radio.beginWalk();
    for (let node = 0; node < field.nodeCount; node++) {
      if (field.kind[node] != UNUSABLE) continue;
      radio.claim(node);
      unreached--;
    }
    for (let i = 0; i < field.sinks.size; i++) {
      radio.claim(field.sinks.at(i));
      pending.push(field.sinks.at(i));
    }
    // Last in, first out: it leaps ahead, and has often claimed all nodes long before it has asked them all.
    while (pending.size > 0 && unreached > 0) {
      const count = radio.claimAround(pending.pop());
      for (let i = 0; i < count; i++) pending.push(radio.found[i]);
      unreached -= count;
    }
    rewindArena(mark);

    for (let i = 0; i < field.forced.size; i++) {
      const node = field.forced.at(i);
      if (!radio.isClaimed(node) && u32(field.nodeRow[node]) < u32(this.strandedRow))
        this.strandedRow = field.nodeRow[node];
    }
    for (let node = 0; node < field.nodeCount; node++) if (!radio.isClaimed(node)) field.kind[node] = UNUSABLE;
    if (unreached > 0) this.giveUpTargets(CUT_OFF);
    return this.strandedRow < 0;
  }

  /**
   * A weak target's best probability depends on which of its sensors have routes. Where no flood has told,
   * each is searched from until a node of the finished plan is met. `role` is 0 for the nodes outside it.
   */
  findRoutesOfWeakTargets(role: Bytes): void {
    if (this.routesKnown) return;
    const field = this.field;
    const pairs = field.sensorsOf;
    const mark = markArena();
    const hasRoute = copyOf<u8>(role);
    const reached = new List(field.nodeCount);
    for (let target = 0; target < field.targetCount; target++) {
      if (this.reason[target] != TOO_WEAK) continue;
      for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++) {
        if (hasRoute[pairs.other[e]] || field.kind[pairs.other[e]] == UNUSABLE) continue;
        const isRouted = this.reaches(pairs.other[e], hasRoute, reached);
        for (let i = 0; i < reached.size; i++) {
          if (isRouted) hasRoute[reached.at(i)] = 1;
          else field.kind[reached.at(i)] = UNUSABLE;
        }
      }
    }
    rewindArena(mark);
  }

  private reaches(from: i32, isGoal: Bytes, reached: List): bool {
    const radio = this.field.radio!;
    let isMet = false;
    radio.beginWalk();
    radio.claim(from);
    reached.size = 0;
    reached.push(from);
    for (let head = 0; head < reached.size && !isMet; head++) {
      for (let i = radio.claimAround(reached.at(head)) - 1; i >= 0; i--) {
        if (this.field.kind[radio.found[i]] == UNUSABLE) continue;
        reached.push(radio.found[i]);
        if (isGoal[radio.found[i]]) isMet = true;
      }
    }
    return isMet;
  }

  private giveUpTargets(reason: u8): void {
    const field = this.field;
    const pairs = field.sensorsOf;
    for (let target = 0; target < field.targetCount; target++) {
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
