import { Bytes, copyOf, Ints, zeros } from "../base/arrays";
import { Marks } from "../base/lists";
import { ASLEEP, Selection, SENSE } from "../coverage/selection";
import { Field, FORCED, FREE } from "../field/field";

/** Comparing stops after this many looks for each sensing pair, so that the reductions stay linear. */
const PATIENCE: i64 = 4;
/** Each pair that is left out earns this many more, as it saves work in every wave. */
const REWARD = 64;
/** A pair in a knapsack gets this much of `COVER_BOUND_WORK`. */
const KNAPSACK_PAIR_SIZE: f64 = 0.7;

/** Forces on every sensor without which some target falls short. The plan must miss none. */
export function forceNeededSensors(field: Field, plan: Selection): void {
  const pairs = field.sensorsOf;
  for (let target = 0; target < field.targetCount; target++) {
    let surplus = -field.demand[target];
    const end = pairs.start[target + 1];
    for (let e = pairs.start[target]; e < end && surplus < 1; e++)
      if (field.kind[pairs.other[e]] <= FORCED) surplus += field.share(target, pairs.value[e]);
    for (let e = pairs.start[target]; e < end && surplus < 1 && field.demand[target] > 0; e++) {
      const node = pairs.other[e];
      if (field.kind[node] != FREE || field.isAimed(node) || field.share(target, pairs.value[e]) <= surplus) continue;
      assert(plan.role[node] == SENSE);
      field.force(node);
    }
  }
}

function replace(cover: Selection, node: i32, standIn: i32): void {
  if (cover.role[node] != SENSE) return;
  cover.assign(node, ASLEEP);
  cover.assign(standIn, SENSE);
}

/**
 * What the search can leave out. A target is *plain* if any one of its sensors covers it. It is *implied* if every
 * cover of another target covers it too. A sensor is *dominated* if another, no dearer, covers all its targets alone:
 * that holds for the bare cover only, since the other may have worse routes. No target of an aimed sensor is plain.
 */
@final
export class Reductions {
  /** The targets that are neither implied, nor covered by the forced sensors, nor beyond any plan. */
  readonly isOpen: Bytes;
  readonly isPlain: Bytes;
  readonly isDominated: Bytes;
  /** After `measure`: how much work the open targets' rows take, which is far less for the plain ones. */
  plainSize: f64 = 0;
  knapsackSize: f64 = 0;
  private readonly marks: Marks;
  private looksLeft: i64 = 0;

  /** `base` has only the forced sensors. It closes targets in `isOpen`. */
  constructor(
    private readonly base: Selection,
    isOpen: Bytes,
  ) {
    const field = base.field;
    const pairs = field.targetsOf;
    this.isOpen = isOpen;
    this.isPlain = copyOf<u8>(isOpen);
    this.isDominated = zeros<u8>(field.nodeCount);
    this.marks = new Marks(max(field.nodeCount, field.targetCount));
    for (let node = 0; node < field.nodeCount; node++) {
      for (let e = pairs.start[node]; e < pairs.start[node + 1] && field.isOpen(node); e++)
        if (field.isAimed(node) || base.gainFrom(pairs.other[e], pairs.value[e]) < base.left[pairs.other[e]])
          this.isPlain[pairs.other[e]] = 0;
    }
  }

  /** A dominated sensor gives way to the one that dominates it, in the cover and in any known cover of a debug build. */
  run(cover: Selection, known: Selection | null): void {
    const field = this.base.field;
    this.looksLeft = PATIENCE * field.targetsOf.count + 1_000_000;
    for (let target = 0; target < field.targetCount && this.looksLeft > 0; target++)
      if (this.isPlain[target] && this.isOpen[target]) this.closeImpliedBy(target);
    this.looksLeft = PATIENCE * field.targetsOf.count + 1_000_000;
    for (let node = 0; node < field.nodeCount && this.looksLeft > 0; node++) {
      const better = field.kind[node] == FREE ? this.dominatorOf(node) : -1;
      if (better < 0) continue;
      this.isDominated[node] = 1;
      this.looksLeft += REWARD * field.targetsOf.degree(node);
      replace(cover, node, better);
      if (CHECKED && known) replace(known, node, better);
    }
  }

  measure(): void {
    const field = this.base.field;
    for (let target = 0; target < field.targetCount; target++) {
      if (this.isOpen[target] && this.isPlain[target]) this.plainSize += sqrt<f64>(field.sensorsOf.degree(target)) / 2;
      else if (this.isOpen[target]) this.knapsackSize += KNAPSACK_PAIR_SIZE * field.sensorsOf.degree(target);
    }
  }

  /** Every target that it implies is seen by its sensor that sees the fewest. */
  private closeImpliedBy(target: i32): void {
    const field = this.base.field;
    const sensors = field.sensorsOf;
    const targets = field.targetsOf;
    let count = 0;
    let narrowest = -1;
    this.marks.clear();
    for (let e = sensors.start[target]; e < sensors.start[target + 1]; e++) {
      const node = sensors.other[e];
      if (field.kind[node] != FREE) continue;
      this.marks.add(node);
      if (count++ == 0 || targets.degree(node) < targets.degree(narrowest)) narrowest = node;
    }
    for (let e = targets.start[narrowest]; e < targets.start[narrowest + 1]; e++) {
      const other = targets.other[e];
      if (other == target || !this.isOpen[other] || !this.isPlain[other]) continue;
      if (!this.holdsAll(sensors.other, sensors.start[other], sensors.start[other + 1], count)) continue;
      this.isOpen[other] = 0;
      this.looksLeft += REWARD * sensors.degree(other);
    }
  }

  private dominatorOf(node: i32): i32 {
    const field = this.base.field;
    const sensors = field.sensorsOf;
    const targets = field.targetsOf;
    let count = 0;
    let rarest = -1;
    this.marks.clear();
    for (let e = targets.start[node]; e < targets.start[node + 1]; e++) {
      const target = targets.other[e];
      if (!this.isOpen[target]) continue;
      if (!this.isPlain[target]) return -1;
      this.marks.add(target);
      if (count++ == 0 || sensors.degree(target) < sensors.degree(rarest)) rarest = target;
    }
    if (count == 0) return -1;
    for (let e = sensors.start[rarest]; e < sensors.start[rarest + 1]; e++) {
      const other = sensors.other[e];
      this.looksLeft--;
      if (other == node || field.kind[other] != FREE || this.isDominated[other] || field.cost(other) > field.cost(node))
        continue;
      if (field.hasGroups && field.groups!.groupsOf.degree(other) > 0) continue;
      if (this.holdsAll(targets.other, targets.start[other], targets.start[other + 1], count)) return other;
    }
    return -1;
  }

  /** Whether a run of items holds all `count` marked ones. */
  @inline private holdsAll(items: Ints, first: i32, end: i32, count: i32): bool {
    let others = end - first - count;
    let e = first;
    for (; e < end && others >= 0; e++) others -= i32(!this.marks.has(items[e]));
    this.looksLeft -= 1 + e - first;
    return others >= 0;
  }
}
