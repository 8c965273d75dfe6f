import { blank, filled, Floats, Ints, Longs, zeros } from "../base/arrays";
import { List } from "../base/lists";
import { Random } from "../base/random";
import { BYPASS_ODDS, LEAF_MARKUP, REST_SPREAD } from "../parameters";
import { Network } from "../patch/network";
import { Paths } from "../patch/paths";
import { Trial } from "../patch/trial";
import { ASLEEP, RELAY, SENSE } from "../plan/selection";

/** Keeps ratios finite where a sensor is free. */
const TINY: f64 = 1e-100;

// A choice is the least of some *keys*, as whole numbers are compared without a branch. From its top, a key has a bit
// for "not now", a ratio to three digits, the step of the sensor's last change, and the sensor.
const NOT_NOW: i64 = i64.MIN_VALUE;
const RATIO: i64 = i64.MAX_VALUE & (i64(-1) << 44);
const NEVER: i64 = reinterpret<i64>(Infinity);
const SENSOR_BITS = 24;
const SENSOR: i64 = (1 << SENSOR_BITS) - 1;
const LAST_STEP = (1 << 20) - 1;

function lesser(key: i64, other: i64): i64 {
  return i64(min(u64(key), u64(other)));
}

/**
 * Weighted swaps. The trial is held just cheaper than the best plan, so some target is usually short.
 * Each step wakes a sensor for one of those, lets the least missed ones sleep, and makes short targets weigh more.
 * Ties go to the sensor left alone the longest.
 */
@final
export class Swaps {
  private stepCount: i32 = 8;
  /** Each sensor's key without a ratio. Those that changed in this step are `fresh`, and marked "not now". */
  private readonly stamp: Longs;
  private readonly fresh: List;
  /** For each sensor: what sensing would cost it, if it hears no awake node, one, or more. Infinite where it cannot. */
  private readonly sensingCost: Floats;
  /** One over what it could save, if it is no cut vertex and if it is. A cut vertex can only stop sensing. */
  private readonly perSaving: Floats;
  /** The network's. Without one, every sensor is heard and none is a cut vertex. */
  private readonly heard: Ints;
  private readonly hanging: Ints;

  constructor(
    private readonly trial: Trial,
    private readonly paths: Paths | null,
    private readonly random: Random,
  ) {
    const count = trial.patch.sensorCount;
    const network = trial.network;
    this.stamp = blank<i64>(count);
    this.fresh = new List(count);
    this.sensingCost = blank<f64>(3 * count);
    this.perSaving = blank<f64>(2 * count);
    this.heard = network ? network.heard : filled<i32>(count, 1);
    this.hanging = network ? network.hanging : zeros<i32>(count);
    for (let sensor = 0; sensor < count; sensor++) {
      this.stamp[sensor] = sensor;
      this.price(sensor);
    }
  }

  step(): void {
    const trial = this.trial;
    const short = trial.coverage.short;
    if (++this.stepCount > LAST_STEP) this.forgetSteps();
    trial.moveWork += 30;
    trial.coverage.raiseShortWeights();
    if (short.size > 0) this.serve(short.at(this.random.below(short.size)));
    if (trial.network && this.random.below(BYPASS_ODDS) == 0) this.bypassSomeCut(trial.network!);
    trial.keepIfBest();
    while (trial.cost >= trial.bestCost - trial.slack && this.dropLeastMissed()) trial.keepIfBest();
    this.releaseFresh();
  }

  private forgetSteps(): void {
    this.stepCount = 8;
    for (let sensor = 0; sensor < this.stamp.length; sensor++) this.stamp[sensor] = sensor;
  }

  @inline private releaseFresh(): void {
    for (let i = 0; i < this.fresh.size; i++) this.stamp[this.fresh.at(i)] &= ~NOT_NOW;
    this.fresh.size = 0;
  }

  @inline private price(sensor: i32): void {
    const role = this.trial.role[sensor];
    const cost = this.trial.patch.cost[sensor];
    const relayCost = this.trial.patch.relayCost[sensor];
    const toSense = role == SENSE ? Infinity : role == RELAY ? cost - relayCost + TINY : cost + TINY;
    this.sensingCost[3 * sensor] = toSense + relayCost;
    this.sensingCost[3 * sensor + 1] =
      role == ASLEEP && this.paths != null ? toSense + LEAF_MARKUP * relayCost : toSense;
    this.sensingCost[3 * sensor + 2] = toSense;
    if (role == ASLEEP) return;
    this.perSaving[2 * sensor] = 1 / (cost + TINY);
    this.perSaving[2 * sensor + 1] = role == SENSE ? 1 / (cost - relayCost) : Infinity;
  }

  private change(sensor: i32, role: u8): void {
    this.trial.assign(sensor, role);
    this.price(sensor);
    if (this.stamp[sensor] >= 0) this.fresh.push(sensor);
    this.stamp[sensor] = NOT_NOW | (i64(this.stepCount) << SENSOR_BITS) | sensor;
  }

  private serve(target: i32): void {
    const trial = this.trial;
    const sensor = this.bestSensorFor(target);
    if (sensor < 0) return;
    const paths = this.paths;
    if (paths && this.heard[sensor] == 0) {
      paths.clear();
      paths.startAt(sensor);
      if (!paths.find(0.5, Infinity, 1)) {
        // It has no route within this patch, so it is not offered again.
        this.sensingCost[3 * sensor] = Infinity;
        return;
      }
      for (let i = 0; i < paths.relays.size; i++)
        this.change(paths.relays.at(i), trial.forwardingRole(paths.relays.at(i)));
    }
    this.change(sensor, SENSE);
  }

  /** Waking sensors for targets alone seldom frees a cut vertex, so now and then a neighbour of one is woken too. */
  private bypassSomeCut(network: Network): void {
    const trial = this.trial;
    if (trial.awake.size == 0) return;
    const cut = trial.awake.items[this.random.below(trial.awake.size)];
    if (network.hanging[cut] == 0) return;
    const first = network.links.start[cut];
    const sensor = network.links.to[first + this.random.below(network.links.start[cut + 1] - first)];
    if (!network.isAwake[sensor] && network.heard[sensor] > 1) this.change(sensor, trial.forwardingRole(sensor));
  }

  /** The one that costs least for its benefit. One that is still resting comes last. */
  private bestSensorFor(target: i32): i32 {
    const coverage = this.trial.coverage;
    const pairs = this.trial.patch.sensorsOf;
    const sensors = pairs.other;
    const benefit = coverage.benefit;
    const sensingCost = this.sensingCost;
    const heard = this.heard;
    const stamp = this.stamp;
    const resting = i64(this.stepCount - 1 - this.random.below(REST_SPREAD)) << SENSOR_BITS;
    coverage.weighSensorsOf(target);
    let least = NEVER;
    for (let e = pairs.start[target], end = pairs.start[target + 1]; e < end; e++) {
      const sensor = sensors[e];
      const gained = f64(benefit[sensor] & ((stamp[sensor] - resting) >> 63)) + TINY;
      const ratio = sensingCost[3 * sensor + min(2, heard[sensor])] / gained;
      least = lesser(least, (reinterpret<i64>(ratio) & RATIO) | stamp[sensor]);
    }
    return least == NEVER ? -1 : i32(least & SENSOR);
  }

  private dropLeastMissed(): bool {
    const network = this.trial.network;
    if (network) network.findCuts();
    let least = this.leastRegret();
    if (least == NEVER) {
      this.releaseFresh();
      least = this.leastRegret();
    }
    const sensor = i32(least & SENSOR);
    if (least != NEVER) this.change(sensor, this.hanging[sensor] > 0 ? RELAY : ASLEEP);
    return least != NEVER;
  }

  private leastRegret(): i64 {
    const trial = this.trial;
    const awake = trial.awake.items;
    const loss = trial.coverage.loss;
    const perSaving = this.perSaving;
    const hanging = this.hanging;
    const stamp = this.stamp;
    let least = NEVER;
    for (let i = trial.awake.size - 1; i >= 0; i--) {
      const sensor = awake[i];
      // One that can save nothing comes to infinity or NaN.
      const regret = f64(loss[sensor]) * perSaving[2 * sensor + i32(hanging[sensor] > 0)];
      least = lesser(least, (reinterpret<i64>(regret) & RATIO) | stamp[sensor]);
    }
    trial.moveWork += trial.awake.size;
    return least;
  }
}
