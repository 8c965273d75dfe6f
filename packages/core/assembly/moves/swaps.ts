import { blank, Floats, Ints, zeros } from "../base/arrays";
import { Random } from "../base/random";
import { BYPASS_ODDS, REST_SPREAD } from "../parameters";
import { Network } from "../patch/network";
import { Paths } from "../patch/paths";
import { Trial } from "../patch/trial";
import { ASLEEP, RELAY, SENSE } from "../plan/selection";

/** Keeps ratios finite where a sensor is free. */
const TINY: f64 = 1e-100;

/**
 * Weighted swaps. The trial is held just cheaper than the best plan, so some target is usually short.
 * Each step wakes a sensor for one of those, lets the least missed ones sleep, and makes short targets weigh more.
 */
@final
export class Swaps {
  private stepCount: i32 = 8;
  /** The step at which each sensor last changed. Ties go to the one left alone the longest. */
  private readonly changedAt: Ints;
  /** For each sensor, one over what letting it sleep saves, and one over what only relaying would. */
  private readonly perSaving: Floats;

  constructor(
    private readonly trial: Trial,
    private readonly paths: Paths | null,
    private readonly random: Random,
  ) {
    const patch = trial.patch;
    this.changedAt = zeros<i32>(patch.sensorCount);
    this.perSaving = blank<f64>(2 * patch.sensorCount);
    for (let sensor = 0; sensor < patch.sensorCount; sensor++) {
      this.perSaving[2 * sensor] = 1 / (patch.cost[sensor] + TINY);
      this.perSaving[2 * sensor + 1] = 1 / (patch.cost[sensor] - patch.relayCost[sensor]);
    }
  }

  step(): void {
    const trial = this.trial;
    const short = trial.coverage.short;
    this.stepCount++;
    trial.moveWork += 30;
    if (short.size > 0) this.serve(short.items[this.random.below(short.size)]);
    if (trial.network && this.random.below(BYPASS_ODDS) == 0) this.bypassSomeCut(trial.network!);
    trial.keepIfBest();
    while (trial.cost >= trial.bestCost - trial.slack && this.dropLeastMissed()) trial.keepIfBest();
    trial.coverage.raiseShortWeights();
  }

  private serve(target: i32): void {
    const trial = this.trial;
    const sensor = this.bestSensorFor(target);
    if (sensor < 0) return;
    const paths = this.paths;
    if (paths && trial.network!.heard[sensor] == 0) {
      paths.clear();
      paths.startAt(sensor);
      if (!paths.find(0.5, Infinity, 1)) {
        // It has no route within this patch, so it is never offered again.
        this.changedAt[sensor] = i32.MAX_VALUE;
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

  @inline private change(sensor: i32, role: u8): void {
    this.trial.assign(sensor, role);
    this.changedAt[sensor] = this.stepCount;
  }

  private bestSensorFor(target: i32): i32 {
    const trial = this.trial;
    const patch = trial.patch;
    const pairs = patch.sensorsOf;
    const network = trial.network;
    const changedAt = this.changedAt;
    const restedBy = this.stepCount - 2 - this.random.below(REST_SPREAD);
    trial.coverage.weighSensorsOf(target);
    let best = -1;
    let bestWorth: f64 = -1;
    for (let e = pairs.start[target], end = pairs.start[target + 1]; e < end; e++) {
      const sensor = pairs.other[e];
      const role = trial.role[sensor];
      if (role == SENSE || changedAt[sensor] > this.stepCount) continue;
      let worth = trial.coverage.benefit[sensor];
      if (changedAt[sensor] > restedBy) worth = 0;
      else if (role == RELAY) worth /= patch.cost[sensor] - patch.relayCost[sensor] + TINY;
      else if (network && network.heard[sensor] == 0) worth /= patch.cost[sensor] + patch.relayCost[sensor] + TINY;
      else worth *= this.perSaving[2 * sensor];
      if (worth > bestWorth || (worth == bestWorth && changedAt[sensor] < changedAt[best])) {
        best = sensor;
        bestWorth = worth;
      }
    }
    return best;
  }

  /** A cut vertex cannot sleep, but it can stop sensing. */
  private dropLeastMissed(): bool {
    const trial = this.trial;
    const perSaving = this.perSaving;
    const network = trial.network;
    const awake = trial.awake.items;
    const loss = trial.coverage.loss;
    const changedAt = this.changedAt;
    if (network) network.findCuts();
    let best = -1;
    let leastRegret: f64 = Infinity;
    for (let i = 0, count = trial.awake.size; i < count; i++) {
      const sensor = awake[i];
      const isCut = network ? i32(network.hanging[sensor] > 0) : 0;
      let regret = loss[sensor] * perSaving[2 * sensor + isCut];
      // A cut vertex that can save nothing comes to infinity or NaN.
      if (!(regret <= leastRegret) || regret == Infinity) continue;
      if (isCut && trial.role[sensor] != SENSE) continue;
      if (changedAt[sensor] == this.stepCount) regret = f64.MAX_VALUE;
      if (regret < leastRegret || (regret == leastRegret && changedAt[sensor] < changedAt[best])) {
        best = sensor;
        leastRegret = regret;
      }
    }
    trial.moveWork += trial.awake.size;
    if (best >= 0) this.change(best, network && network.hanging[best] > 0 ? RELAY : ASLEEP);
    return best >= 0;
  }
}
