import { blank } from "../../base/arrays";
import { power } from "../../base/numbers";
import {
  CORE_PER_AWAKE,
  COVER_BOUND_WORK,
  COVER_WORK,
  HOPELESS_RELAY_SHARE,
  JOINT_BOUND_WORK,
  JOINT_PROMISE,
  JOINT_RELAY_SHARE,
  JOINT_SLEEPER,
  LEAST_WAVE,
  LONG_ROUTES_RELAY_SHARE,
  PROOF_WORK,
  PROVABLE_AWAKE,
  ROUTE_REACH,
  ROUTE_WORK,
  SMALL_FIELD,
  SMALL_PLAN_AWAKE,
  SOLE_BOUND_RELAY_SHARE,
  TREE_WORK,
  UNPACK_NODE_WORK,
  UNPACK_PAIR_WORK,
} from "../../parameters";
import { isOn } from "../../steps";
import { searchSizeOf, sizeFactorOf } from "../../waves/epochs";
import { SearchStep } from "../../step-names";
import { EPOCH_LENGTH, Stage, stageAt, useOf } from "./order";
import { Shares, Use } from "./shares";
import { State } from "./state";

/** If a large field also gets the joint bound, the cover bound gets only this share of its usual work. */
const BESIDE_JOINT: f64 = 0.1;
/** The joint bound gets this share of `proofWork`. Its rounds are expensive, so its branching seldom finishes. */
const JOINT_PROOF_SHARE: f64 = 0.6;
/** When the work of a plan wave is estimated, at least this share of the plan is assumed to need searching. */
const LEAST_DUE: f64 = 0.05;
/** Per sensor, a small plan gets at least this many times the work that an ordinary field gets. */
const LEAST_SMALL_FACTOR: f64 = 2;

/** Decides how much work each wave of an epoch gets, at effort 1. */
@final
export class Workload {
  readonly shares: Shares = new Shares();
  readonly awakeCount: f64;
  /** A factor on the bounds' work. It is below 1 if the time limit is too short for the first epoch. */
  boundFactor: f64 = 1;
  /** The work of unpacking the sensors that any wave would search. No wave starts if less than this is left. */
  readonly leastWork: f64;
  private isFirstEpoch: bool = true;
  private readonly firstRelayShare: f64;
  private readonly searchSize: f64;
  private readonly jointSize: f64;

  constructor(
    private readonly state: State,
    private readonly isHurried: bool,
  ) {
    const field = state.field;
    const awakeCount = f64(state.plan.listAwake().size - field.sinks.size);
    const smallness = field.hasTree ? 1 : max(awakeCount / SMALL_PLAN_AWAKE, LEAST_SMALL_FACTOR / sizeFactorOf(field));
    const jointFactor = max(sizeFactorOf(field), min(1, state.relayShare / LONG_ROUTES_RELAY_SHARE));
    let leastWork: f64 = 0;
    for (let node = 0; node < field.nodeCount; node++)
      leastWork +=
        (1 - state.isUnpromising[node]) * (UNPACK_NODE_WORK + UNPACK_PAIR_WORK * field.targetsOf.degree(node));
    this.leastWork = leastWork;
    this.awakeCount = awakeCount;
    this.firstRelayShare = state.relayShare;
    this.searchSize = searchSizeOf(field, awakeCount) * min(1, smallness);
    this.jointSize = jointFactor * (awakeCount + JOINT_SLEEPER * field.nodeCount);
  }

  beginEpoch(isFirst: bool, affordable: f64): void {
    this.isFirstEpoch = isFirst;
    this.boundFactor = 1;
    // If time is short, improving the plan takes priority over raising the bound.
    if (!isFirst) this.divideWork();
    else if (!this.isJointSole) this.boundFactor = power(min(1, affordable / this.workFrom(0)), 2);
  }

  private divideWork(): void {
    const state = this.state;
    const gain = this.shares.gain;
    const usual = blank<f64>(Use.count);
    const promise = JOINT_PROMISE * state.relayShare * state.plan.freeCost;
    gain[Use.jointBound] = state.jointBound > 0 ? min(promise, gain[Use.jointBound]) : promise;
    if (state.jointBound > state.coverBound + gain[Use.coverBound]) gain[Use.coverBound] = 0;
    for (let use = 0; use < Use.count; use++) usual[use] = this.workFrom(0, use) / this.shares.factor[use];
    this.shares.divide(usual);
  }

  /**
   * Whether to compute the joint bound. Once the cover bound has given up work in its favour, the joint bound must run,
   * however many relays the search has saved since.
   */
  private get isJoint(): bool {
    const state = this.state;
    if (state.field.nodeCount < SMALL_FIELD || !this.isFirstEpoch) return state.relayShare > 0;
    return max(state.relayShare, this.firstRelayShare) > JOINT_RELAY_SHARE;
  }

  get isJointSole(): bool {
    return this.state.relayShare > SOLE_BOUND_RELAY_SHARE;
  }

  /** The work of one wave of a stage at effort 1, if the wave has to visit the whole field. */
  workOf(stage: Stage): f64 {
    return this.usualWorkOf(stage) * this.shares.factor[useOf(stage)];
  }

  private usualWorkOf(stage: Stage): f64 {
    const state = this.state;
    const field = state.field;
    // No bound is computed for a plan that misses targets, so all the work goes to improving the plan.
    if (QUESTIONS && state.plan.missed > 0)
      return stage == Stage.pursuit || stage == Stage.plan ? ROUTE_WORK * this.searchSize : 0;
    const isJoint = this.isJoint;
    if (stage == Stage.pursuit) return 0;
    if (stage == Stage.cover)
      return state.relayShare < HOPELESS_RELAY_SHARE && isOn(SearchStep.coverSearch) ? COVER_WORK * this.searchSize : 0;
    if (stage == Stage.plan)
      return field.radio != null || state.earlierRole != null ? ROUTE_WORK * this.treeFactor * this.searchSize : 0;
    if (stage == Stage.jointBound)
      return field.radio != null && isJoint && isOn(SearchStep.jointBound)
        ? (JOINT_BOUND_WORK * this.jointSize + JOINT_PROOF_SHARE * this.proofWork) * this.boundFactor
        : 0;
    if (this.isHurried || !isOn(SearchStep.coverBound)) return 0;
    // If the plain targets' multipliers choose the search's core, their work is not reduced for lack of time.
    const reductions = state.reductions;
    const steers = this.isFirstEpoch && !state.isPriced && field.nodeCount > 2 * CORE_PER_AWAKE * this.awakeCount;
    const factor = this.boundFactor < LEAST_WAVE / 4 ? 0 : this.boundFactor;
    const size = reductions.plainSize * (steers ? 1 : factor) + reductions.knapsackSize * factor;
    const share = isJoint && field.nodeCount >= SMALL_FIELD && !field.hasTree ? BESIDE_JOINT : 1;
    return COVER_BOUND_WORK * max(1, sizeFactorOf(field)) * size * share + this.proofWork * this.boundFactor;
  }

  /**
   * The factor on a plan wave's work if the routes are an explicit tree. It shrinks as the targets per sensor grow,
   * because swaps then do most of the work, and a tree does not make swaps need more.
   */
  private get treeFactor(): f64 {
    const field = this.state.field;
    return field.hasTree ? max(1, TREE_WORK / max(1, field.targetCount / this.awakeCount)) : 1;
  }

  /**
   * Extra work for a field small enough to be solved to optimality. The proof usually needs only a small part of it.
   */
  private get proofWork(): f64 {
    return this.awakeCount <= PROVABLE_AWAKE && this.state.field.nodeCount < SMALL_FIELD ? PROOF_WORK : 0;
  }

  /** The work of the epoch's waves from `position` on: all of them, or only the waves of one use. */
  workFrom(position: i32, use: Use = Use.count): f64 {
    let work: f64 = 0;
    for (; position < EPOCH_LENGTH; position++) {
      if (use != Use.count && use != useOf(stageAt(position))) continue;
      const isPartly = stageAt(position) == Stage.plan && this.state.plan.missed == 0;
      work +=
        (isPartly ? min(1, 2 * ROUTE_REACH * this.state.relayShare + LEAST_DUE) : 1) * this.workOf(stageAt(position));
    }
    return work;
  }
}
