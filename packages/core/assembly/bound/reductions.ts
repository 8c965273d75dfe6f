import { Bytes, Ints, zeros } from "../base/arrays";
import { List, Marks } from "../base/lists";
import { Pause } from "../base/pauses";
import { LARGEST_QUORUM, quorumBetween } from "../coverage/quorum";
import { ASLEEP, Selection, SENSE } from "../coverage/selection";
import { Field, FORCED, FREE } from "../field/field";
import { isOn } from "../steps";
import { SearchStep } from "../step-names";

/** Each reduction stops after about this many comparisons per sensing pair, so that it takes linear time. */
const COMPARISONS_PER_PAIR: i64 = 4;
/** Each pair that is eliminated allows this many more comparisons, because it saves work in every wave. */
const REWARD = 64;
/** A pair in a knapsack gets this fraction of `COVER_BOUND_WORK`. */
const KNAPSACK_PAIR_SIZE: f64 = 0.7;

/** Forces on every sensor without which some target cannot be covered. The plan must cover every target. */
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

/**
 * Replaces a sensor in a cover by the first of its dominators that is not yet in the cover. If the cover has them all,
 * the sensor is redundant and is simply removed.
 */
function replace(cover: Selection, node: i32, dominators: List): void {
  if (cover.role[node] != SENSE) return;
  cover.assign(node, ASLEEP);
  let i = 0;
  while (i < dominators.size && cover.role[dominators.at(i)] == SENSE) i++;
  if (i < dominators.size) cover.assign(dominators.at(i), SENSE);
}

/**
 * Finds the targets and sensors that the search can leave out. Only targets with a quorum, and their sensors, qualify.
 *
 * A target is *implied* if its sensors include all the sensors of another target whose quorum is no smaller.
 *
 * A sensor is *dominated* if k other sensors each see all its targets and cost no more, where k is the largest quorum
 * among those targets. Dominance holds only for the bare cover, since the other sensors may have worse routes.
 */
@final
export class Reductions {
  /** The targets that still need a cover: not implied, not covered by the forced sensors, and not uncoverable. */
  readonly isOpen: Bytes;
  /** How many free sensors each open target needs. It is 0 where the shares form a knapsack, or a sensor is aimed. */
  readonly quorum: Bytes;
  readonly isDominated: Bytes;
  /** After `measure`: the size of the open targets' rows, for planning work. Plain targets take far less work. */
  plainSize: f64 = 0;
  knapsackSize: f64 = 0;
  private readonly marks: Marks;
  private readonly dominators: List = new List(LARGEST_QUORUM);
  private comparisonsLeft: i64 = 0;

  /** `base` has only the forced sensors awake. `run` clears the implied targets in `isOpen`. */
  constructor(
    private readonly base: Selection,
    isOpen: Bytes,
  ) {
    const field = base.field;
    this.isOpen = isOpen;
    this.quorum = zeros<u8>(field.targetCount);
    this.isDominated = zeros<u8>(field.nodeCount);
    this.marks = new Marks(max(field.nodeCount, field.targetCount));
    for (let target = 0; target < field.targetCount; target++)
      if (isOpen[target]) this.quorum[target] = this.findQuorum(target);
  }

  private findQuorum(target: i32): u8 {
    const base = this.base;
    const field = base.field;
    const pairs = field.sensorsOf;
    let weakest: f64 = Infinity;
    let strongest: f64 = 0;
    for (let e = pairs.start[target], end = pairs.start[target + 1]; e < end; e++) {
      if (!field.hasChoice(pairs.other[e])) continue;
      if (field.isAimed(pairs.other[e])) return 0;
      if (pairs.value[e] < weakest) weakest = pairs.value[e];
      if (pairs.value[e] > strongest) strongest = pairs.value[e];
    }
    const reserve = field.survives ? base.strongest[target] : Infinity;
    return quorumBetween(field.share(target, weakest), field.share(target, strongest), base.left[target], reserve);
  }

  /** Also replaces each dominated sensor by a dominator, both in `cover` and in a debug build's `known` cover. */
  run(cover: Selection, known: Selection | null): void {
    const field = this.base.field;
    this.comparisonsLeft = COMPARISONS_PER_PAIR * field.targetsOf.count + 1_000_000;
    for (let target = 0; target < field.targetCount && this.comparisonsLeft > 0; target++) {
      Pause.after(200);
      if (this.quorum[target] && this.isOpen[target] && isOn(SearchStep.impliedTargets)) this.closeImpliedBy(target);
    }
    this.comparisonsLeft = isOn(SearchStep.dominance) ? COMPARISONS_PER_PAIR * field.targetsOf.count + 1_000_000 : 0;
    for (let node = 0; node < field.nodeCount && this.comparisonsLeft > 0; node++) {
      Pause.after(100);
      if (field.kind[node] != FREE || !this.findDominators(node)) continue;
      this.isDominated[node] = 1;
      this.comparisonsLeft += REWARD * field.targetsOf.degree(node);
      replace(cover, node, this.dominators);
      if (CHECKED && known) replace(known, node, this.dominators);
    }
  }

  measure(): void {
    const field = this.base.field;
    for (let target = 0; target < field.targetCount; target++) {
      if (this.isOpen[target] && this.quorum[target]) this.plainSize += sqrt<f64>(field.sensorsOf.degree(target)) / 2;
      else if (this.isOpen[target]) this.knapsackSize += KNAPSACK_PAIR_SIZE * field.sensorsOf.degree(target);
    }
  }

  /**
   * Closes the targets that `target` implies. Each of them is seen by all of this target's free sensors, so only the
   * targets of the sensor that sees the fewest need checking.
   */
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
      if (other == target || !this.isOpen[other]) continue;
      if (this.quorum[other] == 0 || this.quorum[other] > this.quorum[target]) continue;
      if (!this.holdsAll(sensors.other, sensors.start[other], sensors.start[other + 1], count)) continue;
      this.isOpen[other] = 0;
      this.comparisonsLeft += REWARD * sensors.degree(other);
    }
  }

  /** Lists a sensor's dominators. Returns whether there are enough of them to make the sensor unnecessary. */
  private findDominators(node: i32): bool {
    const field = this.base.field;
    const sensors = field.sensorsOf;
    const targets = field.targetsOf;
    let count = 0;
    let rarest = -1;
    let wanted = 0;
    this.dominators.size = 0;
    this.marks.clear();
    for (let e = targets.start[node]; e < targets.start[node + 1]; e++) {
      const target = targets.other[e];
      if (!this.isOpen[target]) continue;
      if (this.quorum[target] == 0) return false;
      wanted = max(wanted, i32(this.quorum[target]));
      this.marks.add(target);
      if (count++ == 0 || sensors.degree(target) < sensors.degree(rarest)) rarest = target;
    }
    if (count == 0) return false;
    for (let e = sensors.start[rarest]; e < sensors.start[rarest + 1]; e++) {
      const other = sensors.other[e];
      this.comparisonsLeft--;
      if (other == node || field.kind[other] != FREE || this.isDominated[other] || field.cost(other) > field.cost(node))
        continue;
      if (field.hasGroups && field.groups!.groupsOf.degree(other) > 0) continue;
      if (this.holdsAll(targets.other, targets.start[other], targets.start[other + 1], count))
        this.dominators.push(other);
      if (this.dominators.size == wanted) return true;
    }
    return false;
  }

  /** Whether `items` from `first` up to `end` includes all `count` marked items. */
  @inline private holdsAll(items: Ints, first: i32, end: i32, count: i32): bool {
    let others = end - first - count;
    let e = first;
    for (; e < end && others >= 0; e++) others -= i32(!this.marks.has(items[e]));
    this.comparisonsLeft -= 1 + e - first;
    return others >= 0;
  }
}
