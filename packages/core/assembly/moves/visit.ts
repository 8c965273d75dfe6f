import { Random } from "../base/random";
import { SearchStep } from "../step-names";
import { isOn } from "../steps";
import { Task } from "../subproblem/parcel";
import { Subproblem } from "../subproblem/subproblem";
import { Annealing } from "./annealing";
import { Goal } from "./goal";
import { Regrow } from "./regrow";
import { Relink } from "./relink";
import { Swaps } from "./swaps";
import { Trade } from "./trade";
import { Trial } from "./trial";

const MAX_VISIT_WORK: f64 = 1e18;

/** The annealing moves that suit a window, or null. `length` is the work that the window will get. */
function annealingFor(trial: Trial, random: Random, length: f64): Annealing | null {
  const routing = trial.routing;
  if (QUESTIONS && trial.goal.trades) return new Trade(trial, random, length);
  if (!routing || trial.goal.task != Task.cheapen) return null;
  if (QUESTIONS && trial.field.hasTree) return isOn(SearchStep.regrow) ? new Regrow(trial, random) : null;
  return isOn(SearchStep.relink) ? new Relink(trial, routing, random) : null;
}

/**
 * The local search of one window. It starts with simulated annealing: on the routes, for a part of the work that grows
 * with the relays' part of the cost, or under a budget on the choice of targets. The remaining work goes to swaps. The
 * search can pause after any step.
 */
@final
export class Visit {
  readonly trial: Trial;
  isOver: bool = false;
  private hasBegun: bool = false;
  private annealing: Annealing | null = null;
  private swaps: Swaps | null = null;
  private readonly goalCost: f64;

  constructor(
    window: Subproblem,
    goal: Goal,
    private readonly random: Random,
  ) {
    const trial = new Trial(window, goal, random);
    const routing = trial.routing;
    this.trial = trial;
    this.goalCost = trial.cost - goal.mostSaving;
    if (routing) routing.mayOpen = goal.movesSinks;
    // Unless the routes need only the cut vertices, the window may start with sensors that can simply sleep.
    if (QUESTIONS && (routing ? !routing.pinsCutVertices : trial.field.survives)) {
      trial.shed();
      trial.keepIfBest();
    }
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
    if (!this.hasBegun) this.annealing = annealingFor(trial, this.random, length);
    this.hasBegun = true;
    const annealing = this.annealing;
    const annealingEnd = annealing ? i64(f64(end) * annealing.share) : 0;
    while (annealing && !this.swaps && trial.work < min(pause, annealingEnd) && !this.isGoalMet)
      annealing.step(1 - f64(trial.work) / f64(annealingEnd));
    if (!this.swaps && trial.scores && trial.work >= annealingEnd) {
      if (annealing && annealing.share > 0) trial.returnToBest();
      // A single swap never saves enough to pay for opening a sink.
      if (trial.routing && trial.goal.task == Task.cheapen) trial.routing!.mayOpen = false;
      this.swaps = new Swaps(trial, this.random);
    }
    const swaps = this.swaps;
    while (swaps && trial.work < pause && !this.isGoalMet) swaps.step();
    this.isOver = trial.work >= end || this.isGoalMet;
    return f64(trial.work - began);
  }
}
