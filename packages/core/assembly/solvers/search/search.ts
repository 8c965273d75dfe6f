import { Selection } from "../../coverage/selection";
import {
  HURRIED_WORK,
  IDLE_EPOCHS,
  LEAST_WAVE,
  LEAST_WAVE_WORK,
  WORTHWHILE_COVER,
  WORTHWHILE_GAIN,
} from "../../parameters";
import { unpackingWorkOf } from "../../subproblem/tile";
import { BoundWave } from "../../waves/bound-wave";
import { Epochs } from "../../waves/epochs";
import { Wave } from "../../waves/wave";
import { pursuit } from "../fast";
import { Options, Solver } from "../solver";
import { EPOCH_LENGTH, FIRST_PLAN, isInSecondHalf, Stage, stageAt, useOf } from "./order";
import { Use } from "./shares";
import { coverBoundWave, coverWave, endCoverBound, endJointBound, jointBoundWave, planWave } from "./stages";
import { State } from "./state";
import { Workload } from "./workload";

/** The relative amount by which a bound may exceed a cost because of rounding errors alone. */
const BOUND_ROUNDING: f64 = 1e-9;

/**
 * Directs the search, starting from a valid plan. It runs epochs of growing length, each a sequence of waves, until the
 * effort is spent or the plan's cost meets the lower bound. Memory is linear in the number of nodes and sensing pairs.
 * The search may change its field by forcing sensors on.
 */
@final
export class Search extends Solver {
  state!: State;
  private epochs!: Epochs;
  private workload!: Workload;
  private position: i32 = EPOCH_LENGTH;
  private gap: f64 = 0;
  /** The work carried over from skipped waves, and the fraction of the plan that the last search wave had to visit. */
  private carriedWork: f64 = 0;
  private due: f64 = 1;
  /** The cost of the bare cover when it was last routed and offered as a plan. */
  private offeredCost: f64 = Infinity;
  private isCoverHeldBack: bool = false;
  /** Whether the plan missed targets when the search began, which rules out both the reductions and the bounds. */
  private isWaitingForCover: bool = false;
  private mark: usize = 0;

  constructor(
    plan: Selection,
    private readonly options: Options,
  ) {
    super();
    this.begin(plan, options.affordable);
  }

  private begin(plan: Selection, affordable: f64): void {
    const field = plan.field;
    const options = this.options;
    const isHurried = affordable < HURRIED_WORK * field.seenBy.count;
    options.affordable = affordable;
    const state = new State(plan, options, isHurried);
    this.state = state;
    this.epochs = new Epochs(options.effort);
    this.workload = new Workload(state, isHurried);
    this.position = EPOCH_LENGTH;
    this.isWaitingForCover = plan.missed > 0;
    this.mark = markArena();
    if (!field.radio || !field.hasOneCost) state.offerCover();
    this.updateGap();
  }

  private updateGap(): void {
    if (CHECKED && this.state.known) this.state.known!.checkBounds(this.state.clusters, this.state.clusterBound);
    this.gap = this.state.plan.missed > 0 ? Infinity : this.state.plan.freeCost - this.state.freeBound;
    rewindArena(this.mark);
  }

  advance(_work: f64, affordable: f64, _progress: f64): bool {
    // Once a plan covers every target, the search restarts from that plan, now with the reductions and the bounds.
    if (this.isWaitingForCover && this.state.plan.missed == 0) this.begin(this.state.plan, affordable);
    const epochs = this.epochs;
    const workload = this.workload;
    // Under a time limit the epochs never run out, so the search also ends after a few epochs with nothing to do.
    for (let idle = 0; idle < IDLE_EPOCHS * EPOCH_LENGTH; idle++, rewindArena(this.mark)) {
      if (this.position == FIRST_PLAN && this.isCoverHeldBack) {
        this.offerCover();
        this.updateGap();
      }
      if (!(this.gap > this.state.field.slack) || affordable < workload.leastWork) break;
      if (this.position == EPOCH_LENGTH) {
        this.position = 0;
        workload.beginEpoch(epochs.spent == 0, affordable);
        epochs.begin(affordable, workload.workFrom(0));
      }
      if (!(epochs.effort > 0)) break;
      const stage = stageAt(this.position++);
      const work = workload.workOf(stage) * epochs.effort;
      if (work > 0 && !this.isTooShort(stage, work, affordable) && this.beginWave(stage, work, affordable)) return true;
    }
    return false;
  }

  /** Returns false if the wave would have nothing to do. */
  private beginWave(stage: Stage, work: f64, affordable: f64): bool {
    const wave = this.waveOf(stage);
    const isOfCover = stage == Stage.coverBound || stage == Stage.cover;
    const awake = this.workload.awakeCount * (isOfCover ? 1 - this.state.relayShare : 1);
    const due = stage == Stage.pursuit ? 1 : min(1, wave.totalClaim / awake);
    if (useOf(stage) == Use.search) {
      work += this.carriedWork;
      this.carriedWork = 0;
      this.due = this.isLastOfKind ? 1 : due;
    }
    if (!this.epochs.fit(wave, work * due, this.workload.workFrom(this.position), affordable)) return false;
    this.wave = wave;
    return true;
  }

  private waveOf(stage: Stage): Wave {
    const state = this.state;
    if (QUESTIONS && stage == Stage.pursuit) return pursuit(state.board, state.plan);
    if (stage == Stage.coverBound) return coverBoundWave(state);
    if (stage == Stage.jointBound) return jointBoundWave(state);
    return stage == Stage.cover ? coverWave(state) : planWave(state);
  }

  /**
   * Whether to skip a wave because setting it up would use too much of its work. A skipped search wave adds its work to
   * the next wave of its stage. The last wave of a stage runs regardless, unless it is a cover wave and routes are so
   * expensive that the plan waves matter more.
   */
  private isTooShort(stage: Stage, work: f64, affordable: f64): bool {
    const workload = this.workload;
    const effort = this.epochs.effort;
    if (stage <= Stage.coverBound || (stage == Stage.jointBound && workload.isJointSole)) return false;
    const whole = stage == Stage.jointBound ? work : (work + this.carriedWork) * this.due;
    const allowed = this.epochs.allowedEffort(whole, workload.workFrom(this.position), affordable);
    if (stage == Stage.jointBound) return allowed * workload.boundFactor < LEAST_WAVE / 4;
    const isLast = this.isLastOfKind && (stage == Stage.plan || !this.state.areRoutesDear);
    const isSqueezed = allowed < effort && allowed * (work + this.carriedWork) < LEAST_WAVE * work;
    const isShort = isSqueezed || (whole * allowed) / effort < LEAST_WAVE_WORK * unpackingWorkOf(this.state.field);
    if (isLast || !isShort) return false;
    this.carriedWork = this.isLastOfKind ? 0 : this.carriedWork + work;
    return true;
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
    if (useOf(stage) != Use.search) this.workload.shares.gain[useOf(stage)] = changetype<BoundWave>(wave).rise;
    else if (isInSecondHalf(this.position - 1))
      this.workload.shares.gain[Use.search] += max(0, before - state.plan.cost);
    const hasPaid = before - state.plan.cost > WORTHWHILE_GAIN * (before - state.board.base.cost);
    const hasCovered = stage == Stage.pursuit && state.plan.missed < (1 - WORTHWHILE_COVER) * missed;
    if (!wave.isTimed && (hasCovered || (this.isLastOfKind && hasPaid))) this.position--;
    else if (stage == Stage.cover && !hasPaid && state.areRoutesDear) this.position = FIRST_PLAN;
    this.updateGap();
  }

  /**
   * Routing a cover takes a pass over the whole field. So on a field with several tiles, the cover is routed only when
   * it has improved substantially, or when this may be the last cover wave.
   */
  private endCoverWave(wave: Wave): void {
    const state = this.state;
    state.adoptCover(wave.next);
    const mayWait = state.field.radio != null && wave.claims.length > 1 && !wave.isTimed && !this.isLastOfKind;
    this.isCoverHeldBack = mayWait && state.cover.cost > (1 - WORTHWHILE_GAIN) * this.offeredCost;
    if (!this.isCoverHeldBack) this.offerCover();
  }

  private offerCover(): void {
    this.isCoverHeldBack = false;
    this.offeredCost = this.state.cover.cost;
    this.state.offerCover();
  }

  get plan(): Selection | null {
    return this.state.plan;
  }

  /**
   * A bound that exceeds the cost by more than rounding error indicates a bug. Such a bound is returned unchanged, so
   * that the wrapper can reject it.
   */
  get lowerBound(): f64 {
    const state = this.state;
    const cost = state.plan.cost;
    if (state.plan.missed > 0) return 0;
    if (this.gap <= state.field.slack && this.gap >= -BOUND_ROUNDING * cost) return cost;
    const bound = state.board.base.cost + state.freeBound;
    // If the forced sensors' cost is huge, rounding could make the bound look equal to the cost.
    return state.field.wholeCosts || this.gap < 0 ? bound : min(bound, cost) * (1 - 4 * f64.EPSILON);
  }
}
