import { LIMITS, type Outcome, type Problem, ScenarioError, show, showCount } from "@wakeset/model";
import type { Pace } from "../base/pace";
import { readOutcome } from "./answer";
import type { Core } from "./instance";
import { SLICE } from "./job";
import { type Request, writeRequest } from "./request";
import { USUAL_SPEED, Waves } from "./waves";

/** Solves on the core. Without a pace it runs to the end unwatched. */
export async function runCore(core: Core, problem: Problem, request: Request, pace: Pace | null): Promise<Outcome> {
  writeRequest(core, problem, request, USUAL_SPEED * (pace?.secondsLeft ?? Infinity));
  if (!core.load()) {
    throw new ScenarioError(
      `More than ${showCount(LIMITS.pairs)} pairs of sensor and target are in range, which is the limit. Shorten the range, raise pMin or split the field.`,
    );
  }
  const stranded = core.begin();
  if (stranded >= 0) {
    const name = `sensors[${stranded}] (id ${show(problem.sensors.ids.at(stranded))})`;
    throw new ScenarioError(
      `${name} is forced on, but has no possible route to a sink. Take away its force, or lengthen the radio range.`,
    );
  }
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
