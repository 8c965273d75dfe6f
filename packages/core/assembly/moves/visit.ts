import { Random } from "../base/random";
import { RELINK_FACTOR } from "../parameters";
import { Limited } from "../routing/limited";
import { isOn } from "../steps";
import { Task } from "../subproblem/parcel";
import { Subproblem } from "../subproblem/subproblem";
import { SearchStep } from "../step-names";
import { Goal } from "./goal";
import { Regrow } from "./regrow";
import { Relink } from "./relink";
import { Swaps } from "./swaps";
import { Trade } from "./trade";
import { Trial } from "./trial";

const MAX_VISIT_WORK: f64 = 1e18;
/** The largest fraction of a window's work that goes to relinking or regrowing. Swaps always get the rest. */
const MAX_ANNEALING_SHARE: f64 = 0.97;
/**
 * Regrowing's fraction of the work is `REGROW_FACTOR` times the fraction of the window's cost that is relays and sinks.
 * It is reduced where there are more than `FEW_TARGETS_EACH` targets per awake sensor.
 */
const REGROW_FACTOR: f64 = 5;
const FEW_TARGETS_EACH: f64 = 1.3;

/**
 * The local search of one window. It starts with simulated annealing: on the routes, for a part of the work that grows
 * with the relays' part of the cost, or under a budget on the choice of targets. The remaining work goes to swaps. The
 * search can pause after any step.
 */
@final
export class Visit {
  readonly trial: Trial;
  private relink: Relink | null = null;
  private regrow: Regrow | null = null;
  private trade: Trade | null = null;
  private swaps: Swaps | null = null;
  private annealingShare: f64 = 0;
  private readonly goalCost: f64;
  isOver: bool = false;

  constructor(
    window: Subproblem,
    goal: Goal,
    private readonly random: Random,
  ) {
    const trial = new Trial(window, goal, random);
    const routing = trial.routing;
    this.trial = trial;
    this.goalCost = trial.cost - goal.mostSaving;
    if (QUESTIONS && trial.field.hasTree) changetype<Limited>(routing).mayOpen = goal.movesSinks;
    if (trial.field.survives || trial.field.hasTree) {
      trial.shed();
      trial.keepIfBest();
    }
    if (goal.trades) {
      this.annealingShare = 1;
    } else if (
      routing &&
      goal.task == Task.cheapen &&
      isOn(trial.field.hasTree ? SearchStep.regrow : SearchStep.relink)
    ) {
      const spare = this.spareFraction();
      if (QUESTIONS && trial.field.hasTree) {
        // Regrowing covers targets greedily, which works poorly when each sensor has many targets.
        const targetsEach = max(1, f64(trial.field.targetCount) / (trial.awake.size + 1) / FEW_TARGETS_EACH);
        this.regrow = new Regrow(trial, random);
        this.annealingShare = min(MAX_ANNEALING_SHARE, REGROW_FACTOR * spare) / targetsEach;
      } else {
        this.relink = new Relink(trial, routing, random);
        this.annealingShare = min(MAX_ANNEALING_SHARE, RELINK_FACTOR * spare);
      }
    }
  }

  private spareFraction(): f64 {
    const trial = this.trial;
    let spare: f64 = 0;
    for (let i = 0; i < trial.awake.size; i++)
      if (trial.isSpare(trial.awake.items[i])) spare += trial.plan.costOf(trial.awake.items[i]);
    return spare > 0 ? spare / trial.cost : 0;
  }

  @inline private get isGoalMet(): bool {
    const trial = this.trial;
    const task = trial.goal.task;
    if (QUESTIONS && (task == Task.tidy || task == Task.pursue)) return task == Task.tidy || trial.bestMissed == 0;
    return trial.bestCost <= this.goalCost;
  }

  /** Does about `allowed` work, out of a total of `length` for this window. Returns the work done. */
  run(allowed: f64, length: f64): f64 {
    const trial = this.trial;
    const began = trial.work;
    const end = i64(min(length, MAX_VISIT_WORK));
    const pause = min(end, began + i64(min(allowed, MAX_VISIT_WORK)) + 1);
    const annealingEnd = i64(f64(end) * this.annealingShare);
    if (trial.goal.trades && !this.trade) this.trade = new Trade(trial, this.random, length);
    while (!this.swaps && trial.work < min(pause, annealingEnd) && !this.isGoalMet) {
      const heat = 1 - f64(trial.work) / f64(annealingEnd);
      if (trial.goal.trades) this.trade!.step(heat);
      else if (QUESTIONS && trial.field.hasTree) this.regrow!.step(heat);
      else this.relink!.step(heat);
    }
    if (!this.swaps && trial.scores && trial.work >= annealingEnd) {
      if (this.annealingShare > 0) trial.returnToBest();
      // A single swap never saves enough to pay for opening a sink.
      if (QUESTIONS && trial.field.hasTree && trial.goal.task == Task.cheapen)
        changetype<Limited>(trial.routing).mayOpen = false;
      this.swaps = new Swaps(trial, this.random);
    }
    const swaps = this.swaps;
    while (swaps && trial.work < pause && !this.isGoalMet) swaps.step();
    this.isOver = trial.work >= end || this.isGoalMet;
    return f64(trial.work - began);
  }
}
