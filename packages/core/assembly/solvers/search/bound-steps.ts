// The search's steps that raise the lower bound. No bound is computed for a plan that misses targets.
import { copyInto, zeros } from "../../base/arrays";
import { isCertifying } from "../../bound/proof-log";
import { COVER_BOUND_WORK, JOINT_BOUND_WORK, JOINT_RELAY_SHARE, JOINT_SLEEPER, SMALL_FIELD } from "../../parameters";
import { SearchStep } from "../../step-names";
import { isOn } from "../../steps";
import { BoundWave } from "../../waves/bound-wave";
import { Wave } from "../../waves/wave";
import { Epoch } from "../driver/epoch";
import { sizeFactorOf } from "../driver/sizes";
import { Step } from "../driver/step";
import { State } from "./state";

/**
 * In a small field with at most `PROVABLE_AWAKE` awake sensors, a bound may spend `PROOF_WORK` on proving optimality.
 * Most proofs that need more work need ten times as much.
 */
const PROVABLE_AWAKE = 70;
const PROOF_WORK: f64 = 22_000_000;
/** The joint bound gets this share of that work. Its rounds are expensive, so its branching seldom finishes. */
const JOINT_PROOF_SHARE: f64 = 0.6;
/** If less than this fraction of the first epoch fits in the time limit, the bounds give all their time to the plan. */
const LEAST_TIME_SHARE: f64 = 0.25;
/**
 * If relays make up this fraction of the cost, the joint bound's work is not scaled down for a large field, because its
 * dual ascent has long routes to follow.
 */
const LONG_ROUTES_RELAY_SHARE: f64 = 0.3;
/**
 * If relays make up more than this fraction of the cost, the cover bound is nearly useless, so the joint bound is never
 * skipped for lack of time.
 */
const SOLE_BOUND_RELAY_SHARE: f64 = 0.9;
/** The joint bound is expected to rise by at most this fraction of the relays' cost in one epoch. */
const JOINT_PROMISE: f64 = 0.2;
/** The sinks keep a part of their cost in the joint bound, or every route would end at the nearest candidate. */
const MAX_SINK_DISCOUNT: f64 = 0.9;

abstract class BoundStep extends Step {
  constructor(
    name: SearchStep,
    protected readonly state: State,
  ) {
    super(name, false);
  }

  /** Extra work for a field small enough to be solved to optimality. A proof usually needs only a small part of it. */
  protected get proofWork(): f64 {
    return this.state.awakeCount <= PROVABLE_AWAKE && this.state.field.nodeCount < SMALL_FIELD ? PROOF_WORK : 0;
  }

  /** The factor on the bound's work for a time limit that is too short for the first epoch. */
  protected timeFactor(epoch: Epoch): f64 {
    if (!epoch.isFirst || this.state.relayShare > SOLE_BOUND_RELAY_SHARE) return 1;
    return epoch.timeShare < LEAST_TIME_SHARE ? 0 : epoch.timeShare * epoch.timeShare;
  }
}

/** Bounds the cost of each cluster's cover, with routes ignored. Its multipliers also choose the search's core. */
@final
export class CoverBoundStep extends BoundStep {
  constructor(state: State) {
    super(SearchStep.coverBound, state);
  }

  usualWork(epoch: Epoch): f64 {
    const state = this.state;
    const field = state.field;
    if (state.plan.missed > 0 || state.isHurried) return 0;
    const size = max(1, sizeFactorOf(field)) * (state.reductions.plainSize + state.reductions.knapsackSize);
    return (COVER_BOUND_WORK * size + this.proofWork) * this.timeFactor(epoch);
  }

  begin(): Wave | null {
    const state = this.state;
    const isIncluded = state.markUnprovedSensors();
    for (let node = 0; node < isIncluded.length && !isCertifying(); node++)
      isIncluded[node] &= ~state.reductions.isDominated[node];
    const wave = new BoundWave(state.boundBoard.cutOnce(state.plan, state.clusters), state.cover, false, isIncluded);
    wave.slack = state.field.slack / (2 * state.clusters.count);
    if (CHECKED && state.known) wave.knownRole = state.known!.cover.role;
    return wave;
  }

  end(result: Wave | null, _isLastTurn: bool): f64 {
    const state = this.state;
    const wave = changetype<BoundWave>(result);
    const field = state.field;
    const clusters = state.clusters;
    const tiling = state.boundBoard.tiling;
    // A sensor ruled out of a cluster's cover is ruled out of the plan only if nothing else couples the clusters.
    const isPlanCover = !field.radio && !state.earlierRole && !field.hasGroups;
    const isUnproved = state.markUnproved();
    for (let cluster = 0; cluster < clusters.count; cluster++) {
      if (!isUnproved[cluster]) continue;
      let proved: f64 = 0;
      for (let i = clusters.start[cluster]; i < clusters.start[cluster + 1]; i++) {
        const node = clusters.nodes.at(i);
        proved += wave.proved[node];
        if (wave.hasCore && isOn(SearchStep.core)) state.isUnpromising[node] = 1 - wave.isPromising[node];
        if (isPlanCover) state.isRuledOut[node] |= wave.isRuledOut[node];
      }
      const isSum = tiling.count > 1 && !tiling.keepsWhole(clusters.size(cluster));
      state.clusterBound[cluster] = max(state.clusterBound[cluster], state.roundUp(proved, isSum));
    }
    // Test this before adopting the new cover, or the cover's saving would be mistaken for the cost of routes.
    const mayPay = !state.areRoutesDear;
    state.adoptCover(wave.next);
    if (mayPay) state.offerCover();
    return wave.rise;
  }

  /** A rise of the cover bound does not narrow the gap while the joint bound stays above it. */
  expectedGain(): f64 {
    return this.state.jointBound > this.state.coverBound + this.gain ? 0 : this.gain;
  }
}

/** Bounds the cost of the covers and the routes together. */
@final
export class JointBoundStep extends BoundStep {
  private readonly firstRelayShare: f64;

  constructor(state: State) {
    super(SearchStep.jointBound, state);
    this.firstRelayShare = state.relayShare;
  }

  /** The joint bound is slow, so the first epoch of a large field has it only if the first plan had many relays. */
  private isWanted(epoch: Epoch): bool {
    const state = this.state;
    if (state.field.nodeCount < SMALL_FIELD || !epoch.isFirst) return state.relayShare > 0;
    return max(state.relayShare, this.firstRelayShare) > JOINT_RELAY_SHARE;
  }

  usualWork(epoch: Epoch): f64 {
    const state = this.state;
    const field = state.field;
    if (state.plan.missed > 0 || !field.radio || !this.isWanted(epoch)) return 0;
    const sizeFactor = max(sizeFactorOf(field), min(1, this.firstRelayShare / LONG_ROUTES_RELAY_SHARE));
    const size = sizeFactor * (state.awakeCount + JOINT_SLEEPER * field.nodeCount);
    return (JOINT_BOUND_WORK * size + JOINT_PROOF_SHARE * this.proofWork) * this.timeFactor(epoch);
  }

  begin(): Wave | null {
    const state = this.state;
    const field = state.field;
    const clusters = state.clusters;
    const fewest = zeros<f64>(field.nodeCount);
    for (let cluster = 0; cluster < clusters.count; cluster++) {
      let dearest: f64 = 0;
      for (let i = clusters.start[cluster]; i < clusters.start[cluster + 1]; i++)
        dearest = max(dearest, field.cost(clusters.nodes.at(i)));
      // Skip a cluster that may be split: by the tiling, or within its tile by groups that make sensors unusable.
      if (dearest == 0 || !state.board.tiling.keepsWhole(clusters.size(cluster)) || splitsInTile(state, cluster))
        continue;
      for (let i = clusters.start[cluster]; i < clusters.start[cluster + 1]; i++)
        fewest[clusters.nodes.at(i)] = ceil(state.clusterBound[cluster] / dearest - 1e-6);
    }
    const wave = new BoundWave(state.boundBoard.cutOnce(state.plan, clusters), state.plan, true, null);
    wave.fewest = fewest;
    if (CHECKED && state.known) wave.knownRole = state.known!.plan.role;
    if (field.hasPrices) this.includeSinkBound(wave);
    return wave;
  }

  /**
   * Lets the wave use the bound on the sinks' cost, which the relaxation would be slow to find by itself. In a single
   * tile that is a row, whose multiplier starts as a discount on every sink. No such row holds for a part of the field,
   * so several tiles get a fixed discount, and the same fraction of the sinks' bound is added to their sum. Cheap sinks
   * can replace relays, so there is no discount if the sinks' bound is less than half the cost of the plan's relays.
   */
  private includeSinkBound(wave: BoundWave): void {
    const state = this.state;
    const plan = state.plan;
    const proved = state.sinkBound!.cost(state.coverBound);
    let sinkCost: f64 = 0;
    for (let node = 0; node < plan.role.length; node++) if (plan.field.isRoot(node)) sinkCost += plan.freeCostOf(node);
    const isWorthRelays = proved > 0 && 2 * proved >= plan.cost - state.cover.cost - sinkCost;
    const share = isWorthRelays ? MAX_SINK_DISCOUNT * min(1, proved / sinkCost) : 0;
    if (state.boundBoard.tiling.count > 1) {
      wave.sinkDiscount = share;
    } else {
      wave.fewestSinks = state.sinkBound!.fewest(state.coverBound);
      wave.sinkMultiplier = share * state.sinkBound!.cheapestSink;
    }
  }

  end(result: Wave | null, _isLastTurn: bool): f64 {
    const state = this.state;
    const wave = changetype<BoundWave>(result);
    const ofSinks = wave.sinkDiscount > 0 ? wave.sinkDiscount * state.sinkBound!.cost(state.coverBound) : 0;
    state.jointBound = max(state.jointBound, state.roundUp(wave.total + ofSinks, state.boundBoard.tiling.count > 1));
    copyInto<i32>(state.separators.items, wave.separators.items);
    state.separators.size = wave.separators.size;
    if (!state.earlierRole) state.offer(wave.next);
    // The wave ruled sensors out only of plans cheaper than its own result. If the current plan costs more than that
    // result, those sensors may still improve the current plan.
    if (state.plan.freeCost > wave.next.freeCost) return wave.rise;
    for (let node = 0; node < state.isRuledOut.length; node++) state.isRuledOut[node] |= wave.isRuledOut[node];
    return wave.rise;
  }

  expectedGain(): f64 {
    const state = this.state;
    const promise = JOINT_PROMISE * state.relayShare * state.plan.freeCost;
    return state.jointBound > 0 ? min(promise, this.gain) : promise;
  }
}

function splitsInTile(state: State, cluster: i32): bool {
  const clusters = state.clusters;
  for (let i = clusters.start[cluster]; i < clusters.start[cluster + 1]; i++)
    if (state.board.base.isBlocked(clusters.nodes.at(i))) return true;
  return false;
}
