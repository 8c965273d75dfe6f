import type { Plan, Scenario } from "@wakeset/model";
import { duration, figure, proof, whyUncovered } from "./words";

const MOST_LISTED = 20;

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
  const lines = uncovered.slice(0, MOST_LISTED).map((target) => `  ${target.id}: ${whyUncovered(target)}`);
  if (uncovered.length > MOST_LISTED)
    lines.push(`  and ${figure(uncovered.length - MOST_LISTED)} more; the plan lists them all`);
  return uncovered.length > 0 ? ["", "Infeasible: no plan can cover these targets.", ...lines] : [];
}

export interface SummaryOptions {
  /** The plan that this one repairs. The changes are then listed in place of the sensors. */
  start?: Plan;
  seconds?: number;
}

/** A plan in lines of plain text, as the command prints it. The wording may change between releases. */
export function summarise(scenario: Scenario, plan: Plan, { start, seconds }: SummaryOptions = {}): string[] {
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
    row("Cost", `${figure(plan.cost)}, ${proof(plan)}`),
    row("Algorithm", plan.algorithm + (seconds === undefined ? "" : `, ${duration(seconds)}`)),
    ...(start ? changesFrom(start, plan) : [row("Sensing", listed(sensing)), row("Relaying", listed(relaying))]),
    ...uncoveredIn(plan),
  ];
}
