import { type Problem, ScenarioError, valueAt } from "@wakeset/model";
import type { Pace } from "../base/pace";
import { SLICE } from "../core/job";
import type { Request } from "../core/request";
import { beginSolve } from "../core/run";
import type { QuestionCore } from "./instance";

export function checkQuotas({ quotas, sensors }: Problem): void {
  quotas.forEach(({ rows, most }, index) => {
    const forced = rows.filter((row) => valueAt(sensors.force, row) > 0).length;
    if (forced > most)
      throw new ScenarioError(
        `groups[${index}] has ${forced} sensors forced on, but allows ${most}. Raise its most, or force fewer.`,
      );
  });
}

/** Without a pace it runs to the end unwatched. */
export async function runQuestion(
  core: QuestionCore,
  problem: Problem,
  request: Request,
  pace: Pace | null,
  report: () => void,
): Promise<void> {
  beginSolve(core, problem, request, pace);
  if (pace?.isWatched) report();
  // With no search there is only the one pass that lets the needless sleep, which is always finished.
  while (!(pace?.isOver && request.algorithm === "search") && !core.advance(SLICE, pace?.share ?? 0)) {
    if (!pace?.shouldYield) continue;
    if (pace.isWatched) report();
    await pace.yield();
  }
}
