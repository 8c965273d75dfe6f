import type { Plan, Progress } from "@wakeset/library";
import { words } from "@wakeset/library/explain";
import type { Field } from "../field";
import { byId, element, say, showStatus } from "../page";
import type { Solved } from "../work/tasks";

const MOST_LISTED = 3;

export function showProgress({ cost, lowerBound, seconds }: Progress): void {
  say("cost", words.figure(cost));
  say("bound", lowerBound === null ? "none" : words.figure(lowerBound));
  say("gap", lowerBound === null ? "unknown" : words.gap(cost, lowerBound));
  say("time", words.duration(seconds));
}

function changesFrom(start: Plan, plan: Plan): string {
  const before = new Set(start.active.map(({ id }) => id));
  const kept = plan.active.filter(({ id }) => before.has(id)).length;
  return `Repaired: ${words.figure(plan.active.length - kept)} to wake, ${words.figure(before.size - kept)} to let sleep, ${words.figure(kept)} unchanged.`;
}

export function showOutcome(field: Field, { plan, seconds }: Solved, start: Plan | undefined): void {
  const uncovered = plan.targets.filter(({ covered }) => !covered);
  showProgress({ ...plan, seconds });
  say("awake", `${words.figure(plan.active.length)} of ${words.figure(field.sensorCount)}`);
  say("covered", `${words.figure(plan.targets.length - uncovered.length)} of ${words.figure(plan.targets.length)}`);
  const verdict = plan.status === "infeasible" ? "Infeasible. Solved in part" : "Solved";
  const unplaced = field.places.sensor.x.some(Number.isFinite) ? "" : " These sensors have no places to draw.";
  showStatus((start ? changesFrom(start, plan) : `${verdict} by ${plan.algorithm}, ${words.proof(plan)}.`) + unplaced);

  const lines = uncovered.slice(0, MOST_LISTED).map((target) => `Target ${target.id}: ${words.whyUncovered(target)}.`);
  if (uncovered.length > MOST_LISTED)
    lines.push(`And ${words.figure(uncovered.length - MOST_LISTED)} more, marked on the map.`);
  byId("reasons").replaceChildren(...lines.map((line) => element("li", line)));
  byId("uncovered").hidden = uncovered.length === 0;
}
