import { Refusal, Step } from "@wakeset/core/wire";
import { LIMITS, option, type Outcome, type Problem, ScenarioError, showCount } from "@wakeset/model";
import type { Pace } from "../base/pace";
import { readOutcome, readTables, viewArrays } from "./answer";
import type { Core } from "./instance";
import { SLICE } from "./job";
import { budgetError, checkGroups, routingError } from "./refusal";
import { type Request, writeRequestInSteps } from "./request";
import { USUAL_SPEED, Waves } from "./waves";

async function load(core: Core, problem: Problem, request: Request, pace: Pace): Promise<void> {
  await pace.run(writeRequestInSteps(core, problem, request, USUAL_SPEED * pace.secondsLeft));
  if (!(await core.withPauses(pace, core.load))) {
    throw new ScenarioError(
      `More than ${showCount(LIMITS.pairs)} pairs of sensor and target are in range, counting each way that a sensor can face, or as many links must be written out, which is the limit. Shorten the ranges, raise ${option("pMin")} or split the field.`,
      { code: "too-large" },
    );
  }
}

/** The ends of the links that routes could use, after walls and ground. `load` has limited their number. */
export async function findLinks(core: Core, problem: Problem, request: Request, pace: Pace): Promise<Int32Array> {
  await load(core, problem, { ...request, algorithm: "none", start: null }, pace);
  await core.withPauses(pace, core.begin);
  return (await readTables(core, LIMITS.links, pace)).linkEnds as Int32Array;
}

async function begin(core: Core, problem: Problem, request: Request, pace: Pace): Promise<void> {
  checkGroups(problem);
  await load(core, problem, request, pace);
  if (request.evidence) core.certify(request.evidence.allowsSplits);
  const refusal = (await core.withPauses(pace, core.begin)) >>> 0;
  if (refusal) throw routingError(problem, new Float64Array(core.memory.buffer, refusal, Refusal.count));
}

/** Drives every solver: slices of its own work and waves of jobs, until it is finished or the pace says stop. */
export async function drive(
  core: Core,
  problem: Problem,
  request: Request,
  pace: Pace,
  report: () => void,
): Promise<void> {
  await begin(core, problem, request, pace);
  const waves = new Waves(core, pace, request);
  const hasPlan = (): boolean => !Number.isNaN(core.cost());
  try {
    for (let step = Step.paused; step !== Step.finished;) {
      if (pace.isWatched && hasPlan() && (step > Step.paused || pace.shouldYield || !pace.hasTold)) report();
      if (pace.shouldYield) await pace.yield();
      if (pace.isOver && hasPlan()) return;
      const began = performance.now();
      const [affordable, progress] = [waves.speed * pace.secondsLeft, pace.share];
      step = await core.withPauses(pace, () => core.advance(SLICE, affordable, progress));
      if (step > Step.paused) await waves.run(step, began);
    }
  } finally {
    waves.release();
  }
}

/** What a solver has reached. With a budget the bound is on the weight that is missed, and else on the cost. */
export interface Standing {
  cost: number;
  missed: number;
  bound: number | null;
}

/** Returns what tells the caller of a standing. A plan that misses more than it may has no cost to compare. */
export function reporter(
  core: Core,
  { budget }: Problem,
  { prices, weights }: Request,
  pace: Pace,
): (now: Standing) => void {
  return ({ cost, missed, bound }) => {
    if (budget === null) return missed > core.mostMissed() ? undefined : pace.report(cost, bound);
    const total = core.totalWeight();
    pace.tell({
      cost: prices.fromUnits(cost),
      lowerBound: null,
      weight: weights.fromUnits(total - missed),
      weightBound: bound === null ? null : weights.fromUnits(total - bound),
    });
  };
}

/** A way to solve a problem on an instance of the core. */
export type Run = (core: Core, problem: Problem, request: Request, pace: Pace) => Promise<Outcome>;

export async function runCore(core: Core, problem: Problem, request: Request, pace: Pace): Promise<Outcome> {
  const report = reporter(core, problem, request, pace);
  await drive(core, problem, request, pace, () => {
    const bound = core.lowerBound();
    report({ cost: core.cost(), missed: core.missed(), bound: Number.isNaN(bound) ? null : bound });
  });
  const { prices } = request;
  const funds = problem.budget === null ? Infinity : prices.budgetInUnits(problem.budget) * (1 + 1e-12);
  if (problem.budget !== null && core.cost() > funds) {
    const [found, least] = [core.cost(), core.leastCost()];
    throw budgetError(problem, prices.fromUnits(found), prices.fromUnits(least), least > funds);
  }
  request.evidence?.take(viewArrays(core, core.proofLog())[0]);
  return readOutcome(core, problem, prices, await core.withPauses(pace, core.finish));
}
