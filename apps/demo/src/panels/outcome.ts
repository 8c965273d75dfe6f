import type { Plan, Progress, TargetResult } from "@wakeset/library";
import type { Field } from "../field";
import { byId, duration, element, figure, say, showStatus } from "../page";
import type { Solved } from "../work/tasks";

const MOST_LISTED = 3;
const REASONS = {
  "out-of-range": "No sensor sees it",
  "too-weak": "All its sensors together fall short",
  "cut-off": "Too few of its sensors can reach a sink",
};

export function whyUncovered({ reason = "too-weak", best = 0, required }: TargetResult): string {
  return `${REASONS[reason]}: at best ${(Math.floor(1000 * best) / 1000).toFixed(3)} of ${required}.`;
}

export function showProgress({ cost, lowerBound, seconds }: Progress): void {
  say("cost", figure(cost));
  say("bound", lowerBound === null ? "none" : figure(lowerBound));
  say(
    "gap",
    lowerBound === cost ? "0%" : lowerBound ? `${Math.ceil(1000 * (cost / lowerBound - 1)) / 10}%` : "unknown",
  );
  say("time", duration(seconds));
}

function changesFrom(start: Plan, plan: Plan): string {
  const before = new Set(start.active.map(({ id }) => id));
  const kept = plan.active.filter(({ id }) => before.has(id)).length;
  return `Repaired: ${figure(plan.active.length - kept)} to wake, ${figure(before.size - kept)} to let sleep, ${figure(kept)} unchanged.`;
}

export function showOutcome(field: Field, { plan, seconds }: Solved, start: Plan | undefined): void {
  const uncovered = plan.targets.filter(({ covered }) => !covered);
  showProgress({ ...plan, seconds });
  say("awake", `${figure(plan.active.length)} of ${figure(field.sensorCount)}`);
  say("covered", `${figure(plan.targets.length - uncovered.length)} of ${figure(plan.targets.length)}`);
  const proof = plan.lowerBound === plan.cost ? "proved optimal" : "not proved optimal";
  const unplaced = field.places.sensor.x.some(Number.isFinite) ? "" : " These sensors have no places to draw.";
  showStatus((start ? changesFrom(start, plan) : `Solved by ${plan.algorithm}, ${proof}.`) + unplaced);

  const lines = uncovered.slice(0, MOST_LISTED).map((target) => `Target ${target.id}. ${whyUncovered(target)}`);
  if (uncovered.length > MOST_LISTED)
    lines.push(`And ${figure(uncovered.length - MOST_LISTED)} more, marked on the map.`);
  byId("reasons").replaceChildren(...lines.map((line) => element("li", line)));
  byId("uncovered").hidden = uncovered.length === 0;
}
