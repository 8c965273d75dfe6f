import type { Plan, Scenario } from "@wakeset/library";
import { duration, figure } from "./io/terminal";

const MOST_LISTED = 20;
const REASONS = {
  "out-of-range": "no sensor sees it",
  "too-weak": "all its sensors together fall short",
  "cut-off": "its sensors with a route fall short",
};

function listed(ids: string[]): string {
  const more = ids.length > MOST_LISTED ? ` and ${figure(ids.length - MOST_LISTED)} more` : "";
  return ids.length > 0 ? ids.slice(0, MOST_LISTED).join(", ") + more : "none";
}

function row(label: string, text: string): string {
  return label.padEnd(11) + text;
}

function sensorCount({ sensors }: Scenario): number {
  if (Array.isArray(sensors)) return sensors.length;
  const { id, x, lon, cost } = sensors as Record<string, ArrayLike<unknown> | undefined>;
  return (id ?? x ?? lon ?? cost ?? Object.values(sensors)[0]).length;
}

/** How far above the optimum a cost can be at most. */
export function gapOf(cost: number, lowerBound: number): string {
  return lowerBound > 0 || cost === 0
    ? `${(Math.ceil(1000 * (cost / lowerBound - 1) - 1e-9 || 0) / 10 + 0).toFixed(1)}%`
    : "unknown";
}

function proofOf({ cost, lowerBound, status }: Plan): string {
  if (lowerBound === null) return "not proved optimal (this algorithm has no bound)";
  if (lowerBound === cost)
    return status === "infeasible" ? "proved optimal for the targets that can be covered" : "proved optimal";
  return `not proved optimal: lower bound ${figure(lowerBound)}, gap ${gapOf(cost, lowerBound)}`;
}

function changesFrom(start: Plan, plan: Plan): string[] {
  const [before, after] = [start, plan].map(({ active }) => new Map(active.map(({ id, role }) => [id, role])));
  const recast = plan.active.filter(({ id, role }) => (before.get(id) ?? role) !== role);
  return [
    row("Wake", listed([...after.keys()].filter((id) => !before.has(id)))),
    row("Let sleep", listed([...before.keys()].filter((id) => !after.has(id)))),
    ...(recast.length > 0 ? [row("New role", listed(recast.map(({ id, role }) => `${id} (${role})`)))] : []),
  ];
}

function uncoveredIn({ targets }: Plan): string[] {
  const uncovered = targets.filter(({ covered }) => !covered);
  const lines = uncovered.slice(0, MOST_LISTED).map(({ id, reason = "too-weak", best = 0, required }) => {
    return `  ${id}: ${reason} (${REASONS[reason]}); best probability ${Math.floor(best * 1000) / 1000}, required ${required}`;
  });
  if (uncovered.length > MOST_LISTED)
    lines.push(`  and ${figure(uncovered.length - MOST_LISTED)} more; --json lists them all`);
  return uncovered.length > 0 ? ["", "Infeasible: no plan can cover these targets.", ...lines] : [];
}

export function summarise(scenario: Scenario, plan: Plan, start: Plan | undefined, seconds: number): string[] {
  const [sensing, relaying] = ["sense", "relay"].map((wanted) =>
    plan.active.filter(({ role }) => role === wanted).map(({ id }) => id),
  );
  const covered = plan.targets.filter((target) => target.covered);
  const lowest = covered.reduce((least, { probability }) => Math.min(least, probability), 1);
  return [
    row(
      "Awake",
      `${figure(plan.active.length)} of ${figure(sensorCount(scenario))} sensors (${figure(sensing.length)} sensing, ${figure(relaying.length)} relaying)`,
    ),
    row(
      "Covered",
      `${figure(covered.length)} of ${figure(plan.targets.length)} targets${covered.length > 0 ? `, the weakest with probability ${lowest.toFixed(3)}` : ""}`,
    ),
    row("Cost", `${figure(plan.cost)}, ${proofOf(plan)}`),
    row("Algorithm", `${plan.algorithm}, ${duration(seconds)}`),
    ...(start ? changesFrom(start, plan) : [row("Sensing", listed(sensing)), row("Relaying", listed(relaying))]),
    ...uncoveredIn(plan),
  ];
}
