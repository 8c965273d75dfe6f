import { blank } from "../../base/arrays";
import { power } from "../../base/power";
import { Selection } from "../../coverage/selection";
import {
  CORE_PER_AWAKE,
  COVER_BOUND_WORK,
  COVER_WAVES,
  COVER_WORK,
  HOPELESS_RELAY_SHARE,
  HURRIED_WORK,
  IDLE_EPOCHS,
  JOINT_BOUND_WORK,
  JOINT_PROMISE,
  JOINT_RELAY_SHARE,
  JOINT_SLEEPER,
  LEAST_WAVE,
  LEAST_WAVE_WORK,
  LONG_ROUTES_RELAY_SHARE,
  PROOF_WORK,
  PROVABLE_AWAKE,
  ROUTE_REACH,
  ROUTE_WAVES,
  ROUTE_WORK,
  SMALL_FIELD,
  SMALL_PLAN_AWAKE,
  SOLE_BOUND_RELAY_SHARE,
  TREE_WORK,
  WORTHWHILE_COVER,
  WORTHWHILE_GAIN,
} from "../../parameters";
import { unpackingWorkOf } from "../../subproblem/tile";
import { BoundWave } from "../../waves/bound-wave";
import { Epochs, searchSizeOf, sizeFactorOf } from "../../waves/epochs";
import { Wave } from "../../waves/wave";
import { pursuit } from "../fast";
import { Options, Solver } from "../solver";
import { Shares, Use } from "./shares";
import { coverBoundWave, coverWave, endCoverBound, endJointBound, jointBoundWave, planWave } from "./stages";
import { State } from "./state";

/** Where the joint bound is sought in a large field, the covers' bound gets this share of its work. */
const BESIDE_JOINT: f64 = 0.1;
/** For planning the time: the least share of the plan that is taken to be due. */
const LEAST_DUE: f64 = 0.05;
/** The share of a cost by which a bound may pass it through rounding alone. */
const BOUND_ROUNDING: f64 = 1e-9;

enum Stage {
  pursuit,
  coverBound,
  cover,
  plan,
  jointBound,
}

const FIRST_COVER = 2;
const FIRST_PLAN = FIRST_COVER + COVER_WAVES;
const EPOCH_LENGTH = FIRST_PLAN + ROUTE_WAVES + 1;

/** An epoch's stages. Each search comes more than once, since a wave leaves its seams as they are. */
function stageAt(position: i32): Stage {
  if (position < FIRST_COVER) return position == 0 ? Stage.pursuit : Stage.coverBound;
  if (position < FIRST_PLAN) return Stage.cover;
  return position == FIRST_PLAN + (ROUTE_WAVES >> 1) ? Stage.jointBound : Stage.plan;
}

function isInSecondHalf(position: i32): bool {
  return position >= (position < FIRST_PLAN ? FIRST_COVER + (COVER_WAVES >> 1) : FIRST_PLAN + (ROUTE_WAVES >> 1));
}

function useOf(stage: Stage): Use {
  return stage == Stage.coverBound ? Use.coverBound : stage == Stage.jointBound ? Use.jointBound : Use.search;
}

/**
 * Plans the search from a valid plan: epochs that grow until the effort is spent or the bound is met, each a run of
 * waves. Memory is linear in nodes and sensing pairs. It may force sensors of its field on.
 */
@final
export class Search extends Solver {
  readonly state: State;
  private readonly epochs: Epochs;
  private position: i32 = EPOCH_LENGTH;
  private isHurried: bool = false;
  private readonly shares: Shares = new Shares();
  private isFirstEpoch: bool = true;
  private boundFactor: f64 = 1;
  private awakeCount: f64 = 0;
  private searchSize: f64 = 0;
  private jointSize: f64 = 0;
  private gap: f64 = 0;
  /** The work of the waves that were too short to run, and how much of the field was due in the last that ran. */
  private owed: f64 = 0;
  private due: f64 = 1;
  /** What the cover cost when it was last made a plan. */
  private offeredCost: f64 = Infinity;
  private mark: usize = 0;

  constructor(plan: Selection, options: Options) {
    super();
    const field = plan.field;
    const isHurried = options.affordable < HURRIED_WORK * field.seenBy.count;
    const state = new State(plan, options, isHurried);
    this.state = state;
    this.epochs = new Epochs(options.effort);
    this.mark = markArena();
    this.isHurried = isHurried;
    this.awakeCount = plan.listAwake().size - field.sinks.size;
    const smallness = field.hasTree ? 1 : min(1, (this.awakeCount + 1) / SMALL_PLAN_AWAKE);
    this.searchSize = searchSizeOf(field, this.awakeCount) * max(smallness, min(1, 2 / sizeFactorOf(field)));
    const jointFactor = max(sizeFactorOf(field), min(1, state.relayShare / LONG_ROUTES_RELAY_SHARE));
    this.jointSize = jointFactor * (this.awakeCount + JOINT_SLEEPER * field.nodeCount);
    if (!field.radio || !field.hasOneCost) state.offerCover();
    this.takeStock();
  }

  private takeStock(): void {
    this.gap = this.state.plan.missed > 0 ? Infinity : this.state.plan.freeCost - this.state.freeBound;
    rewindArena(this.mark);
  }

  /** The work of one wave of a stage at effort 1, if all of the field is due. */
  private workOf(stage: Stage): f64 {
    return this.usualWorkOf(stage) * this.shares.factor[useOf(stage)];
  }

  private usualWorkOf(stage: Stage): f64 {
    const state = this.state;
    const field = state.field;
    // Nothing is proved of a plan that misses targets, so all the work goes to the plan itself.
    if (QUESTIONS && state.plan.missed > 0)
      return stage == Stage.pursuit || stage == Stage.plan ? ROUTE_WORK * this.searchSize : 0;
    const isJoint = state.relayShare > (field.nodeCount < SMALL_FIELD || !this.isFirstEpoch ? 0 : JOINT_RELAY_SHARE);
    if (stage == Stage.pursuit) return 0;
    if (stage == Stage.cover) return state.relayShare < HOPELESS_RELAY_SHARE ? COVER_WORK * this.searchSize : 0;
    if (stage == Stage.plan)
      return field.radio != null || state.earlierRole != null ? ROUTE_WORK * this.treeFactor * this.searchSize : 0;
    if (stage == Stage.jointBound)
      return field.radio != null && isJoint
        ? (JOINT_BOUND_WORK * this.jointSize + this.proofWork) * this.boundFactor
        : 0;
    if (this.isHurried) return 0;
    // Where the multipliers of plain targets choose a core for the search, a lack of time does not cut them short.
    const reductions = state.reductions;
    const steers = this.isFirstEpoch && field.nodeCount > 2 * CORE_PER_AWAKE * this.awakeCount;
    const factor = this.boundFactor < LEAST_WAVE / 4 ? 0 : this.boundFactor;
    const size = reductions.plainSize * (steers ? 1 : factor) + reductions.knapsackSize * factor;
    const share = isJoint && field.nodeCount >= SMALL_FIELD && !field.hasTree ? BESIDE_JOINT : 1;
    return COVER_BOUND_WORK * max(1, sizeFactorOf(field)) * size * share + this.proofWork * this.boundFactor;
  }

  /** Swaps need no more work for a tree, and where sensors have many targets they do most of it. */
  private get treeFactor(): f64 {
    const field = this.state.field;
    return field.hasTree ? max(1, TREE_WORK / max(1, field.targetCount / this.awakeCount)) : 1;
  }

  /** A field that is small enough to be proved gets work for that, and mostly ends long before it is spent. */
  private get proofWork(): f64 {
    return this.awakeCount <= PROVABLE_AWAKE && this.state.field.nodeCount < SMALL_FIELD ? PROOF_WORK : 0;
  }

  /** Of the rest of the epoch, or only of its waves for one use. */
  private workFrom(position: i32, use: Use = Use.count): f64 {
    let work: f64 = 0;
    for (; position < EPOCH_LENGTH; position++) {
      if (use != Use.count && use != useOf(stageAt(position))) continue;
      const isPartly = stageAt(position) == Stage.plan && this.state.plan.missed == 0;
      work +=
        (isPartly ? min(1, 2 * ROUTE_REACH * this.state.relayShare + LEAST_DUE) : 1) * this.workOf(stageAt(position));
    }
    return work;
  }

  private beginEpoch(affordable: f64): void {
    this.isFirstEpoch = this.epochs.spent == 0;
    this.position = 0;
    this.boundFactor = 1;
    // Where time is short, the plan comes before its proof.
    if (!this.isFirstEpoch) this.divideWork();
    else if (!this.isJointSole) this.boundFactor = power(min(1, affordable / this.workFrom(0)), 2);
    this.epochs.begin(affordable, this.workFrom(0));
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

  advance(_work: f64, affordable: f64, _progress: f64): bool {
    const state = this.state;
    const epochs = this.epochs;
    // Under a time limit the epochs never run out, so the search also ends when a few of them find nothing to do.
    for (
      let idle = 0;
      idle < IDLE_EPOCHS * EPOCH_LENGTH && this.gap > state.field.slack;
      idle++, rewindArena(this.mark)
    ) {
      if (this.position == EPOCH_LENGTH) this.beginEpoch(affordable);
      if (!(epochs.effort > 0)) break;
      const stage = stageAt(this.position++);
      const own = this.workOf(stage) * epochs.effort;
      if (!(own > 0) || this.isTooShort(stage, own, affordable)) continue;
      const wave = this.waveOf(stage);
      const isOfCover = stage == Stage.coverBound || stage == Stage.cover;
      const awake = this.awakeCount * (isOfCover ? 1 - state.relayShare : 1);
      const due = stage == Stage.pursuit ? 1 : min(1, wave.totalClaim / awake);
      const whole = own + (useOf(stage) == Use.search ? this.owed : 0);
      if (useOf(stage) == Use.search) this.owed = 0;
      if (useOf(stage) == Use.search) this.due = this.isLastOfKind ? 1 : due;
      if (!epochs.fit(wave, whole * due, this.workFrom(this.position), affordable)) continue;
      this.wave = wave;
      return true;
    }
    return false;
  }

  private waveOf(stage: Stage): Wave {
    const state = this.state;
    if (QUESTIONS && stage == Stage.pursuit) return pursuit(state.board, state.plan);
    if (stage == Stage.coverBound) return coverBoundWave(state);
    if (stage == Stage.jointBound) return jointBoundWave(state);
    return stage == Stage.cover ? coverWave(state) : planWave(state);
  }

  /** A search's wave that its setting up would eat passes its work on. The last runs if no later one can use it. */
  private isTooShort(stage: Stage, work: f64, affordable: f64): bool {
    const field = this.state.field;
    const later = this.workFrom(this.position);
    if (stage <= Stage.coverBound || (stage == Stage.jointBound && this.isJointSole)) return false;
    if (stage == Stage.jointBound)
      return this.epochs.allowedEffort(work, later, affordable) * this.boundFactor < LEAST_WAVE / 4;
    const whole = (work + this.owed) * this.due;
    const allowed = (whole * this.epochs.allowedEffort(whole, later, affordable)) / this.epochs.effort;
    const isLast = this.isLastOfKind && (stage == Stage.plan || !this.state.areRoutesDear);
    const isShort =
      allowed < LEAST_WAVE_WORK * unpackingWorkOf(field) ||
      (allowed < whole && allowed < (LEAST_WAVE * work * this.due) / this.epochs.effort);
    if (isLast || !isShort) return false;
    this.owed = this.isLastOfKind ? 0 : this.owed + work;
    return true;
  }

  private get isJointSole(): bool {
    return this.state.relayShare > SOLE_BOUND_RELAY_SHARE;
  }

  private get isLastOfKind(): bool {
    return this.position == FIRST_PLAN || this.position == EPOCH_LENGTH;
  }

  endWave(): void {
    const state = this.state;
    const wave = this.wave!;
    const stage = stageAt(this.position - 1);
    const before = state.plan.cost;
    const missed = state.plan.missed;
    if (stage == Stage.coverBound) endCoverBound(state, changetype<BoundWave>(wave));
    else if (stage == Stage.jointBound) endJointBound(state, changetype<BoundWave>(wave));
    else if (stage != Stage.cover) state.offer(wave.next);
    else this.endCoverWave(wave);
    if (useOf(stage) != Use.search) this.shares.gain[useOf(stage)] = changetype<BoundWave>(wave).rise;
    else if (isInSecondHalf(this.position - 1)) this.shares.gain[Use.search] += max(0, before - state.plan.cost);
    const hasPaid = before - state.plan.cost > WORTHWHILE_GAIN * (before - state.board.base.cost);
    const hasCovered = stage == Stage.pursuit && state.plan.missed < (1 - WORTHWHILE_COVER) * missed;
    if (!wave.isTimed && (hasCovered || (this.isLastOfKind && hasPaid))) this.position--;
    else if (stage == Stage.cover && !hasPaid && state.areRoutesDear) this.position = FIRST_PLAN;
    this.takeStock();
  }

  /** Routes take a look at the whole field, so a cover gets them only when it is much better, or none may follow. */
  private endCoverWave(wave: Wave): void {
    const state = this.state;
    state.adoptCover(wave.next);
    const isMuchBetter = state.cover.cost < (1 - WORTHWHILE_GAIN) * this.offeredCost;
    if (!isMuchBetter && !wave.isTimed && !this.isLastOfKind && state.board.tiling.count > 1) return;
    this.offeredCost = state.cover.cost;
    state.offerCover();
  }

  get plan(): Selection | null {
    return this.state.plan;
  }

  /** A bound that passes the cost by more than rounding is a fault. It is handed on as it is, for the wrapper to refuse. */
  get lowerBound(): f64 {
    const state = this.state;
    const cost = state.plan.cost;
    if (state.plan.missed > 0) return 0;
    if (this.gap <= state.field.slack && this.gap >= -BOUND_ROUNDING * cost) return cost;
    const bound = state.board.base.cost + state.freeBound;
    // Beside a huge forced cost, rounding could make the two look equal.
    return state.field.wholeCosts || this.gap < 0 ? bound : min(bound, cost) * (1 - 4 * f64.EPSILON);
  }
}
