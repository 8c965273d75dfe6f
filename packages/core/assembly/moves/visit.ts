import { Random } from "../base/random";
import { RELINK_FACTOR } from "../parameters";
import { Limited } from "../routing/limited";
import { Task } from "../subproblem/parcel";
import { Subproblem } from "../subproblem/subproblem";
import { Goal } from "./goal";
import { Regrow } from "./regrow";
import { Relink } from "./relink";
import { Swaps } from "./swaps";
import { Trade } from "./trade";
import { Trial } from "./trial";

const LONGEST_VISIT: f64 = 1e18;
/** However much of a window's cost is relays, swaps get the rest of this share. */
const MOST_RELINKING: f64 = 0.97;
/** Regrowing gets this many times the share of relays and sinks in a window's cost, up to this many targets for each sensor. */
const REGROW_FACTOR: f64 = 5;
const FEW_TARGETS_EACH: f64 = 1.3;

/**
 * The work spent on one window. It anneals first: the routes, as far as relays make up the cost, or with a budget the
 * choice of targets. The rest goes to swaps. It can pause at any step.
 */
@final
export class Visit {
  readonly trial: Trial;
  private relink: Relink | null = null;
  private regrow: Regrow | null = null;
  private trade: Trade | null = null;
  private swaps: Swaps | null = null;
  private annealingShare: f64 = 0;
  private readonly enough: f64;
  isOver: bool = false;

  constructor(
    window: Subproblem,
    goal: Goal,
    private readonly random: Random,
  ) {
    const trial = new Trial(window, goal, random);
    const routing = trial.routing;
    this.trial = trial;
    this.enough = trial.cost - goal.mostSaving;
    if (QUESTIONS && trial.field.hasTree) changetype<Limited>(routing).mayOpen = goal.movesSinks;
    if (trial.field.survives || trial.field.hasTree) {
      trial.shed();
      trial.keepIfBest();
    }
    if (goal.trades) {
      this.annealingShare = 1;
    } else if (routing && goal.task == Task.cheapen) {
      const spare = this.spareFraction();
      if (QUESTIONS && trial.field.hasTree) {
        // Its greedy covers are poor where each sensor has many targets.
        const targetsEach = max(1, f64(trial.field.targetCount) / (trial.awake.size + 1) / FEW_TARGETS_EACH);
        this.regrow = new Regrow(trial, random);
        this.annealingShare = min(MOST_RELINKING, REGROW_FACTOR * spare) / targetsEach;
      } else {
        this.relink = new Relink(trial, routing, random);
        this.annealingShare = min(MOST_RELINKING, RELINK_FACTOR * spare);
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

  @inline private get isContent(): bool {
    const trial = this.trial;
    const task = trial.goal.task;
    if (QUESTIONS && (task == Task.tidy || task == Task.pursue)) return task == Task.tidy || trial.bestMissed == 0;
    return trial.bestCost <= this.enough;
  }

  /** Works about as much as allowed, toward a total of `length`. Returns the work done. */
  run(allowed: f64, length: f64): f64 {
    const trial = this.trial;
    const began = trial.work;
    const end = i64(min(length, LONGEST_VISIT));
    const pause = min(end, began + i64(min(allowed, LONGEST_VISIT)) + 1);
    const annealingEnd = i64(f64(end) * this.annealingShare);
    if (trial.goal.trades && !this.trade) this.trade = new Trade(trial, this.random, length);
    while (!this.swaps && trial.work < min(pause, annealingEnd) && !this.isContent) {
      const heat = 1 - f64(trial.work) / f64(annealingEnd);
      if (trial.goal.trades) this.trade!.step(heat);
      else if (QUESTIONS && trial.field.hasTree) this.regrow!.step(heat);
      else this.relink!.step(heat);
    }
    if (!this.swaps && trial.scores && trial.work >= annealingEnd) {
      if (this.annealingShare > 0) trial.returnToBest();
      // A swap is too small a step to pay for a sink.
      if (QUESTIONS && trial.field.hasTree && trial.goal.task == Task.cheapen)
        changetype<Limited>(trial.routing).mayOpen = false;
      this.swaps = new Swaps(trial, this.random);
    }
    const swaps = this.swaps;
    while (swaps && trial.work < pause && !this.isContent) swaps.step();
    this.isOver = trial.work >= end || this.isContent;
    return f64(trial.work - began);
  }
}
