import { ProofLog } from "../../bound/proof-log";
import { Selection } from "../../coverage/selection";
import { UNPACK_NODE_WORK, UNPACK_PAIR_WORK } from "../../parameters";
import { unpackingWorkOf } from "../../subproblem/tile";
import { Driver } from "../driver/driver";
import { Options, Solver } from "../solver";
import { CoverBoundStep, JointBoundStep } from "./bound-steps";
import { logFirstPass } from "./first-pass";
import { CoverStep, PlanStep, PursuitStep } from "./plan-steps";
import { State } from "./state";

/** The relative amount by which a bound may exceed a cost because of rounding errors alone. */
const BOUND_ROUNDING: f64 = 1e-9;

/**
 * Returns a driver with the table of steps for the cheapest plan. Each local search gets several turns, because a single wave cannot improve
 * the plan along the seams between its tiles. More turns move the seams more often, but each has a set-up cost.
 */
function driverFor(state: State, effort: f64): Driver {
  const driver = new Driver(effort, unpackingWorkOf(state.field));
  const planStep = new PlanStep(state);
  if (QUESTIONS) driver.add(new PursuitStep(state));
  return driver
    .add(new CoverBoundStep(state))
    .add(new CoverStep(state), 4)
    .add(planStep, 3)
    .add(new JointBoundStep(state))
    .add(planStep, 4);
}

/**
 * Searches for the cheapest plan, starting from a valid one, until the effort is spent or the plan's cost meets the
 * lower bound. Memory is linear in the number of nodes and sensing pairs. The search may change its field by forcing
 * sensors on.
 */
@final
export class Search extends Solver {
  state!: State;
  private driver!: Driver;
  private gap: f64 = 0;
  /** A lower estimate of the work of setting up a wave. No wave starts if the time left allows less than this. */
  private leastWork: f64 = 0;
  /** Whether the plan missed targets when the search began, which rules out both the reductions and the bounds. */
  private isWaitingForCover: bool = false;

  constructor(
    plan: Selection,
    private readonly options: Options,
  ) {
    super();
    this.begin(plan, options.affordable);
  }

  private begin(plan: Selection, affordable: f64): void {
    const field = plan.field;
    this.options.affordable = affordable;
    const state = new State(plan, this.options);
    this.state = state;
    this.driver = driverFor(state, this.options.effort);
    this.isWaitingForCover = plan.missed > 0;
    this.leastWork = 0;
    for (let node = 0; node < field.nodeCount; node++)
      if (!state.isUnpromising[node])
        this.leastWork += UNPACK_NODE_WORK + UNPACK_PAIR_WORK * field.targetsOf.degree(node);
    const mark = markArena();
    // With routes and equal costs, the first plan was already built from this cover.
    if (!field.radio || !field.hasOneCost) state.offerCover();
    rewindArena(mark);
    this.updateGap();
  }

  private updateGap(): void {
    const mark = markArena();
    if (CHECKED && this.state.known) this.state.known!.checkBounds(this.state.clusters, this.state.clusterBound);
    this.gap = this.state.plan.missed > 0 ? Infinity : this.state.plan.freeCost - this.state.freeBound;
    rewindArena(mark);
  }

  advance(work: f64, affordable: f64, _progress: f64): bool {
    // Once a plan covers every target, the search restarts from that plan, now with the reductions and the bounds,
    // and with its whole effort.
    if (this.isWaitingForCover && this.state.plan.missed == 0) this.begin(this.state.plan, affordable);
    if (!(this.gap > this.state.field.slack) || affordable < this.leastWork) return false;
    const isWorking = this.driver.advance(work, affordable);
    this.wave = this.driver.wave;
    return isWorking;
  }

  endWave(): void {
    this.driver.endWave();
    this.updateGap();
  }

  logLemmas(log: ProofLog): void {
    if (QUESTIONS) logFirstPass(this.state, log);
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
