import { LIMITS, type Outcome, type Problem, ScenarioError, show, showCount } from "@wakeset/model";
import type { Pace } from "../base/pace";
import { readOutcome } from "./answer";
import type { Core, Solver } from "./instance";
import { SLICE } from "./job";
import { type Request, writeRequest } from "./request";
import { USUAL_SPEED, Waves } from "./waves";

export function beginSolve(core: Solver, problem: Problem, request: Request, pace: Pace | null): void {
  writeRequest(core, problem, request, USUAL_SPEED * (pace?.secondsLeft ?? Infinity));
  if (!core.load()) {
    throw new ScenarioError(
      `More than ${showCount(LIMITS.pairs)} pairs of sensor and target are in range, or as many links must be written out, which is the limit. Shorten the ranges, raise pMin or split the field.`,
    );
  }
  const stranded = core.begin();
  if (stranded >= 0) {
    const name = `sensors[${stranded}] (id ${show(problem.sensors.ids.at(stranded))})`;
    const lack = problem.survives ? "cannot have two separate routes" : "has no possible route";
    const within = problem.quotas.length > 0 ? " that the search could find within the groups" : "";
    throw new ScenarioError(
      `${name} is forced on, but ${lack} to a sink${within}. Take away its force, or lengthen the radio range.`,
    );
  }
}

/** Solves on the core. Without a pace it runs to the end unwatched. */
export async function runCore(core: Core, problem: Problem, request: Request, pace: Pace | null): Promise<Outcome> {
  beginSolve(core, problem, request, pace);
  const hasPlan = (): boolean => !Number.isNaN(core.cost());
  const report = (): void => {
    if (pace?.isWatched && hasPlan())
      pace.report(core.cost(), request.algorithm === "search" ? core.lowerBound() : null);
  };
  if (request.algorithm === "search" && pace) {
    report();
    await new Waves(core, pace, request).run(report);
  }
  while (!(pace?.isOver && hasPlan()) && !core.advance(SLICE)) {
    if (!pace?.shouldYield) continue;
    report();
    await pace.yield();
  }
  return readOutcome(core);
}
