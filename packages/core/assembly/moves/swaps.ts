import { blank, filled, Floats, Ints, Longs, zeros } from "../base/arrays";
import { List } from "../base/lists";
import { Random } from "../base/random";
import { Scores } from "../coverage/scores";
import { ASLEEP, RELAY, SENSE } from "../coverage/selection";
import { FREE } from "../field/field";
import { BYPASS_CROWD, BYPASS_ODDS, REST_SPREAD, TINY } from "../parameters";
import { Network } from "../routing/network";
import { Trial } from "./trial";

// A choice is the least of some *keys*, as whole numbers are compared without a branch. From its top, a key has a bit
// for "not now", a ratio to three digits, the step of the sensor's last change, and the sensor.
const NOT_NOW: i64 = i64.MIN_VALUE;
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
 * A row weighting local search (Gao et al., 2015). The trial is held just cheaper than the best plan,
 * so some target is usually short. Each step wakes or turns a sensor for one of those, lets the least missed ones
 * sleep, and makes short targets more urgent. Ties go to the sensor left alone the longest.
 */
@final
export class Swaps {
  private readonly scores: Scores;
  private stepCount: i32 = FIRST_STEP;
  /** Each sensor's key without a ratio. Those that changed in this step are `fresh`, and marked "not now". */
  private readonly stamp: Longs;
  private readonly fresh: List;
  /** For each sensor: what sensing would cost it, if it hears no awake node, one, or more. Infinite where it cannot. */
  private readonly sensingCost: Floats;
  /** One over what it could save, if it is not pinned and if it is. A pinned one can only stop sensing. */
  private readonly perSaving: Floats;
  /** The routing's. Without one, every sensor is heard and none is pinned. */
  private readonly heard: Ints;
  private readonly pinned: Ints;
  /** What the last sensor that went to sleep was missed by, and scratch for the same by target. */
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
    this.fresh = new List(count);
    this.sensingCost = blank<f64>(3 * count);
    this.perSaving = blank<f64>(2 * count);
    this.heard = routing ? routing.heard : filled<i32>(count, 1);
    this.pinned = routing ? routing.pinned : zeros<i32>(count);
    this.lossAt = zeros<i64>(trial.field.hasViews ? trial.field.targetCount : 0);
    for (let sensor = 0; sensor < count; sensor++) {
      this.stamp[sensor] = sensor;
      this.tabulate(sensor);
    }
  }

  step(): void {
    const trial = this.trial;
    const short = this.scores.short;
    if (++this.stepCount > LAST_STEP) this.forgetSteps();
    trial.moveWork += 30;
    this.scores.raiseUrgencies();
    if (short.size > 0) this.serve(short.at(this.random.below(short.size)));
    if (trial.routing && this.random.below(BYPASS_ODDS) == 0) this.bypassSomePinned(trial.routing!.network);
    trial.keepIfBest();
    // While even the best roles miss a target, only the needless sleep, which makes room in their groups.
    if (QUESTIONS && trial.bestMissed > 0) while (this.dropLeastMissed(true)) trial.keepIfBest();
    else while (trial.cost >= trial.bestCost - trial.slack && this.dropLeastMissed(false)) trial.keepIfBest();
    this.releaseFresh();
  }

  private forgetSteps(): void {
    this.stepCount = FIRST_STEP;
    for (let sensor = 0; sensor < this.stamp.length; sensor++) this.stamp[sensor] = sensor;
  }

  @inline private releaseFresh(): void {
    for (let i = 0; i < this.fresh.size; i++) this.stamp[this.fresh.at(i)] &= ~NOT_NOW;
    this.fresh.size = 0;
  }

  @inline private tabulate(sensor: i32): void {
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
    this.perSaving[2 * sensor] = !QUESTIONS || field.kind[sensor] == FREE ? 1 / (cost + TINY) : Infinity;
    this.perSaving[2 * sensor + 1] = role >= SENSE ? 1 / (cost - relayCost) : Infinity;
  }

  @inline private rest(sensor: i32): void {
    if (this.stamp[sensor] >= 0) this.fresh.push(sensor);
    this.stamp[sensor] = NOT_NOW | (i64(this.stepCount) << SENSOR_BITS) | sensor;
  }

  private endMove(): void {
    const trial = this.trial;
    for (let i = 0; i < trial.changeCount; i++) {
      this.tabulate(trial.changed(i));
      this.rest(trial.changed(i));
    }
  }

  private serve(target: i32): void {
    const trial = this.trial;
    trial.beginMove();
    const view = this.bestViewFor(target);
    if (view < 0) return;
    const sensor = trial.field.nodeOf(view);
    if (!trial.take(view)) {
      // It can have no routes within this window, so it is not offered again from where it stands.
      this.sensingCost[3 * sensor + min(2, this.heard[sensor])] = Infinity;
    } else if (trial.field.hasGroups && !this.makeRoom()) {
      trial.undoTo(0);
      this.rest(sensor);
    }
    this.endMove();
  }

  /** In each group that the move has overfilled, the least missed of the other members sleeps. */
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

  /** Waking sensors for targets alone seldom frees a pinned one, so now and then a neighbour of one is woken too. */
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

  /** The one that costs least for its benefit, or -1. One that is still resting comes last. */
  private bestViewFor(target: i32): i32 {
    const field = this.trial.field;
    const pairs = field.viewsOf;
    const views = pairs.other;
    const benefit = this.scores.benefit;
    const sensingCost = this.sensingCost;
    const heard = this.heard;
    const stamp = this.stamp;
    const resting = i64(this.stepCount - 1 - this.random.below(REST_SPREAD)) << SENSOR_BITS;
    this.scores.weighViewsOf(target);
    if (field.hasViews) this.weighTurns(target);
    let least = NEVER;
    let best = -1;
    for (let e = pairs.start[target], end = pairs.start[target + 1]; e < end; e++) {
      const view = views[e];
      const sensor = field.nodeOf(view);
      const gained = f64(benefit[view] & ((stamp[sensor] - resting) >> 63)) + TINY;
      const ratio = sensingCost[3 * sensor + min(2, heard[sensor])] / gained;
      const key = (reinterpret<i64>(ratio) & RATIO) | stamp[sensor];
      if (QUESTIONS && u64(key) < u64(least) && benefit[view] >= 0) best = view;
      if (!QUESTIONS || benefit[view] >= 0) least = lesser(least, key);
    }
    return QUESTIONS ? best : least == NEVER ? -1 : i32(least & SENSOR);
  }

  /**
   * A turn loses the targets that leave the view, but unlike a new sensor it puts no other to sleep. So that the two
   * can be compared, it is credited with the last such loss. A view that is already taken gets a benefit below 0.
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

  private dropLeastMissed(onlyIfNeedless: bool): bool {
    const trial = this.trial;
    let least = this.leastRegret();
    if (least == NEVER && !onlyIfNeedless) {
      this.releaseFresh();
      least = this.leastRegret();
    }
    if (least == NEVER || (onlyIfNeedless && least & RATIO)) return false;
    const sensor = i32(least & SENSOR);
    this.lastLoss = this.scores.loss[sensor];
    trial.beginMove();
    if (this.pinned[sensor] > 0) trial.change(sensor, RELAY);
    else trial.release(sensor);
    this.endMove();
    return true;
  }

  private leastRegret(): i64 {
    const trial = this.trial;
    const awake = trial.awake.items;
    const loss = this.scores.loss;
    const perSaving = this.perSaving;
    const pinned = this.pinned;
    const stamp = this.stamp;
    let least = NEVER;
    for (let i = trial.awake.size - 1; i >= 0; i--) {
      const sensor = awake[i];
      // One that can save nothing comes to infinity or NaN.
      const regret = f64(loss[sensor]) * perSaving[2 * sensor + i32(pinned[sensor] > 0)];
      least = lesser(least, (reinterpret<i64>(regret) & RATIO) | stamp[sensor]);
    }
    trial.moveWork += trial.awake.size;
    return least;
  }
}
