import { blank, filled, Floats, Ints, Longs, zeros } from "../base/arrays";
import { List } from "../base/lists";
import { Random } from "../base/random";
import { Scores } from "../coverage/scores";
import { ASLEEP, RELAY, SENSE } from "../coverage/selection";
import { FREE } from "../field/field";
import { BYPASS_CROWD, BYPASS_ODDS, REST_SPREAD, TINY } from "../parameters";
import { Network } from "../routing/network";
import { isOn } from "../steps";
import { SearchStep } from "../step-names";
import { Trial } from "./trial";

// To choose a sensor without branching, each candidate is packed into a 64-bit key and the smallest key wins. From the
// most significant bit, a key holds: a tabu bit, a ratio to about three digits, the step at which the sensor last
// changed, and the sensor's number.
const TABU: i64 = i64.MIN_VALUE;
const RATIO: i64 = i64.MAX_VALUE & (i64(-1) << 44);
const NEVER: i64 = reinterpret<i64>(Infinity);
const SENSOR_BITS = 24;
const SENSOR: i64 = (1 << SENSOR_BITS) - 1;
const FIRST_STEP = 8;
const LAST_STEP = (1 << 20) - 1;

function lesser(key: i64, other: i64): i64 {
  return i64(min(u64(key), u64(other)));
}

/**
 * Row weighting local search for set cover (Gao et al., 2015). The trial's cost is kept just below the best plan's, so
 * some target is usually uncovered. Each step wakes or turns a sensor for one uncovered target, puts the sensors with
 * the lowest loss to sleep, and raises the weight (*urgency*) of the uncovered targets. Ties go to the sensor that has
 * been unchanged for longest.
 */
@final
export class Swaps {
  private readonly scores: Scores;
  private stepCount: i32 = FIRST_STEP;
  /** Each sensor's key, without the ratio. Sensors changed in this step have the tabu bit, and are in `justChanged`. */
  private readonly stamp: Longs;
  private readonly justChanged: List;
  /**
   * Three entries per sensor: the cost of making it sense if it has 0, 1, or more awake neighbours. An entry is
   * infinite if the sensor cannot be chosen.
   */
  private readonly sensingCost: Floats;
  /**
   * Two entries per sensor: the reciprocal of the saving from dropping it, if it is not pinned and if it is. A *pinned*
   * sensor is one that the routes need, so it can only stop sensing and stay on as a relay.
   */
  private readonly inverseSaving: Floats;
  /** The routing policy's arrays. Without routes, every sensor counts as having a neighbour, and none is pinned. */
  private readonly heard: Ints;
  private readonly pinned: Ints;
  /** The loss of the sensor that was dropped last, and scratch space for a sensor's loss per target. */
  private lastLoss: i64 = 0;
  private readonly lossAt: Longs;

  constructor(
    private readonly trial: Trial,
    private readonly random: Random,
  ) {
    const count = trial.field.nodeCount;
    const routing = trial.routing;
    this.scores = trial.scores!;
    this.stamp = blank<i64>(count);
    this.justChanged = new List(count);
    this.sensingCost = blank<f64>(3 * count);
    this.inverseSaving = blank<f64>(2 * count);
    this.heard = routing ? routing.heard : filled<i32>(count, 1);
    this.pinned = routing ? routing.pinned : zeros<i32>(count);
    this.lossAt = zeros<i64>(trial.field.hasViews ? trial.field.targetCount : 0);
    for (let sensor = 0; sensor < count; sensor++) {
      this.stamp[sensor] = sensor;
      this.updateCostTables(sensor);
    }
  }

  step(): void {
    const trial = this.trial;
    const short = this.scores.short;
    if (++this.stepCount > LAST_STEP) this.forgetSteps();
    trial.moveWork += 30;
    this.scores.raiseUrgencies();
    if (short.size > 0) this.wakeSensorFor(short.at(this.random.below(short.size)));
    if (trial.routing && this.random.below(BYPASS_ODDS) == 0 && isOn(SearchStep.bypass))
      this.bypassSomePinned(trial.routing!.network);
    trial.keepIfBest();
    // While even the best plan misses a target, drop only sensors with no loss. That frees capacity in their groups.
    if (QUESTIONS && trial.bestMissed > 0) while (this.dropLowestLoss(true)) trial.keepIfBest();
    else while (trial.cost >= trial.bestCost - trial.slack && this.dropLowestLoss(false)) trial.keepIfBest();
    this.clearTabu();
  }

  private forgetSteps(): void {
    this.stepCount = FIRST_STEP;
    for (let sensor = 0; sensor < this.stamp.length; sensor++) this.stamp[sensor] = sensor;
  }

  @inline private clearTabu(): void {
    for (let i = 0; i < this.justChanged.size; i++) this.stamp[this.justChanged.at(i)] &= ~TABU;
    this.justChanged.size = 0;
  }

  @inline private updateCostTables(sensor: i32): void {
    const field = this.trial.field;
    const routing = this.trial.routing;
    const role = this.trial.plan.role[sensor];
    const cost = field.costs[sensor];
    const relayCost = field.relayCosts[sensor];
    const toTurn = field.isAimed(sensor) ? cost + TINY : Infinity;
    const toSense = role >= SENSE ? toTurn : role == RELAY ? cost - relayCost + TINY : cost + TINY;
    const isJoining = role == ASLEEP && routing != null;
    this.sensingCost[3 * sensor] = isJoining ? toSense + routing!.relaysIfAlone * relayCost : toSense;
    this.sensingCost[3 * sensor + 1] = isJoining ? toSense + routing!.relaysIfLeaf * relayCost : toSense;
    this.sensingCost[3 * sensor + 2] = toSense;
    if (role == ASLEEP) return;
    this.inverseSaving[2 * sensor] = !QUESTIONS || field.kind[sensor] == FREE ? 1 / (cost + TINY) : Infinity;
    this.inverseSaving[2 * sensor + 1] = role >= SENSE ? 1 / (cost - relayCost) : Infinity;
  }

  @inline private makeTabu(sensor: i32): void {
    if (this.stamp[sensor] >= 0) this.justChanged.push(sensor);
    this.stamp[sensor] = TABU | (i64(this.stepCount) << SENSOR_BITS) | sensor;
  }

  private endMove(): void {
    const trial = this.trial;
    for (let i = 0; i < trial.changeCount; i++) {
      this.updateCostTables(trial.changed(i));
      this.makeTabu(trial.changed(i));
    }
  }

  private wakeSensorFor(target: i32): void {
    const trial = this.trial;
    trial.beginMove();
    const view = this.bestViewFor(target);
    if (view < 0) return;
    const sensor = trial.field.nodeOf(view);
    if (!trial.take(view)) {
      // The sensor cannot be routed within this window, so do not choose it again with this number of neighbours.
      this.sensingCost[3 * sensor + min(2, this.heard[sensor])] = Infinity;
    } else if (trial.field.hasGroups && !this.makeRoom()) {
      trial.undoTo(0);
      this.makeTabu(sensor);
    }
    this.endMove();
  }

  /**
   * In each group that the move has overfilled, puts to sleep the unchanged member with the lowest loss. Returns false
   * if some group has no member that can sleep.
   */
  private makeRoom(): bool {
    const trial = this.trial;
    const members = trial.field.groups!.membersOf;
    for (let i = 0; i < trial.changeCount && trial.plan.overfull > 0; i++) {
      for (let group: i32; (group = trial.plan.groupBelow(trial.changed(i), 0)) >= 0;) {
        let least = -1;
        for (let e = members.start[group]; e < members.start[group + 1]; e++) {
          const member = members.other[e];
          if (trial.plan.role[member] == ASLEEP || trial.isPinned(member) || trial.hasChanged(member)) continue;
          if (least < 0 || this.scores.loss[member] < this.scores.loss[least]) least = member;
        }
        trial.moveWork += 3 * members.degree(group);
        if (least < 0) return false;
        trial.release(least);
      }
    }
    return true;
  }

  /**
   * Wakes a random neighbour of a pinned sensor, in the hope of bypassing that sensor. Sensors that are woken only for
   * their targets rarely do so.
   */
  private bypassSomePinned(network: Network): void {
    const trial = this.trial;
    if (trial.awake.size == 0) return;
    const pinned = trial.awake.items[this.random.below(trial.awake.size)];
    if (this.pinned[pinned] == 0) return;
    const first = network.links.start[pinned];
    const count = network.links.start[pinned + 1] - first;
    if (count > BYPASS_CROWD && this.random.fraction() * count * count > BYPASS_CROWD * BYPASS_CROWD) return;
    const sensor = network.links.to[first + this.random.below(count)];
    if (network.isAwake[sensor] || network.heard[sensor] < 2) return;
    if (QUESTIONS && (trial.plan.isBlocked(sensor) || trial.field.kind[sensor] != FREE)) return;
    if (trial.field.isLeaf(sensor) || trial.field.isRoot(sensor)) return;
    trial.beginMove();
    trial.wake(sensor, trial.plan.forwardingRole(sensor));
    if (trial.field.hasTree && trial.routing!.findLacking() >= 0) trial.undoTo(0);
    this.endMove();
  }

  /** Returns the target's view with the lowest cost per benefit, or -1. Recently changed sensors rank last. */
  private bestViewFor(target: i32): i32 {
    const field = this.trial.field;
    const pairs = field.viewsOf;
    const views = pairs.other;
    const benefit = this.scores.benefit;
    const sensingCost = this.sensingCost;
    const heard = this.heard;
    const stamp = this.stamp;
    const tabuSince = i64(this.stepCount - 1 - this.random.below(REST_SPREAD)) << SENSOR_BITS;
    this.scores.weighViewsOf(target);
    if (field.hasViews) this.weighTurns(target);
    let least = NEVER;
    let best = -1;
    for (let e = pairs.start[target], end = pairs.start[target + 1]; e < end; e++) {
      const view = views[e];
      const sensor = field.nodeOf(view);
      const gained = f64(benefit[view] & ((stamp[sensor] - tabuSince) >> 63)) + TINY;
      const ratio = sensingCost[3 * sensor + min(2, heard[sensor])] / gained;
      const key = (reinterpret<i64>(ratio) & RATIO) | stamp[sensor];
      if (QUESTIONS && u64(key) < u64(least) && benefit[view] >= 0) best = view;
      if (!QUESTIONS || benefit[view] >= 0) least = lesser(least, key);
    }
    return QUESTIONS ? best : least == NEVER ? -1 : i32(least & SENSOR);
  }

  /**
   * Adjusts the benefits of the views that would turn a sensor that is already sensing. A turn loses the targets that
   * leave the view but, unlike waking a sensor, does not force another sensor to sleep. To make the two comparable, a
   * turn is credited with the loss of the last sensor dropped. If the sensor already faces the target, its views get a
   * negative benefit.
   */
  private weighTurns(target: i32): void {
    const plan = this.trial.plan;
    const field = plan.field;
    const pairs = field.viewsOf;
    const seen = field.seenBy;
    const benefit = this.scores.benefit;
    for (let e = pairs.start[target], end = pairs.start[target + 1]; e < end;) {
      const sensor = field.nodeOf(pairs.other[e]);
      if (plan.role[sensor] < SENSE) {
        e++;
        continue;
      }
      const taken = plan.viewOf(sensor);
      for (let k = seen.start[taken]; k < seen.start[taken + 1]; k++) {
        const other = seen.other[k];
        this.lossAt[other] = this.scores.lossOn(other, seen.value[k]) - this.scores.benefitOn(other, seen.value[k]);
      }
      const facesTarget = this.sees(taken, target);
      for (; e < end && field.nodeOf(pairs.other[e]) == sensor; e++) {
        const view = pairs.other[e];
        let net = benefit[view] + this.lastLoss - this.scores.loss[sensor];
        for (let k = seen.start[view]; k < seen.start[view + 1] && !facesTarget; k++) net += this.lossAt[seen.other[k]];
        benefit[view] = facesTarget ? -1 : max(0, net);
        this.trial.moveWork += 4 + seen.degree(view);
      }
      for (let k = seen.start[taken]; k < seen.start[taken + 1]; k++) this.lossAt[seen.other[k]] = 0;
      this.trial.moveWork += 12 * seen.degree(taken);
    }
  }

  private sees(view: i32, target: i32): bool {
    const seen = this.trial.field.seenBy;
    for (let e = seen.start[view]; e < seen.start[view + 1]; e++) if (seen.other[e] == target) return true;
    return false;
  }

  private dropLowestLoss(onlyIfRedundant: bool): bool {
    const trial = this.trial;
    let least = this.lowestLossKey();
    if (least == NEVER && !onlyIfRedundant) {
      this.clearTabu();
      least = this.lowestLossKey();
    }
    if (least == NEVER || (onlyIfRedundant && least & RATIO)) return false;
    const sensor = i32(least & SENSOR);
    this.lastLoss = this.scores.loss[sensor];
    trial.beginMove();
    if (this.pinned[sensor] > 0) trial.change(sensor, RELAY);
    else trial.release(sensor);
    this.endMove();
    return true;
  }

  private lowestLossKey(): i64 {
    const trial = this.trial;
    const awake = trial.awake.items;
    const loss = this.scores.loss;
    const inverseSaving = this.inverseSaving;
    const pinned = this.pinned;
    const stamp = this.stamp;
    let least = NEVER;
    for (let i = trial.awake.size - 1; i >= 0; i--) {
      const sensor = awake[i];
      // For a sensor that can save nothing this is infinity or NaN, so the sensor is never chosen.
      const lossPerSaving = f64(loss[sensor]) * inverseSaving[2 * sensor + i32(pinned[sensor] > 0)];
      least = lesser(least, (reinterpret<i64>(lossPerSaving) & RATIO) | stamp[sensor]);
    }
    trial.moveWork += trial.awake.size;
    return least;
  }
}
