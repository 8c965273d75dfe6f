import type { Labels } from "@wakeset/files/labels";
import { hasAimed, type Plan, type Problem, type TargetResult } from "@wakeset/model";
import { unbackable } from "@wakeset/reference";
import { causeOf, figure, whyUncovered } from "./words";

const MOST_LISTED = 20;

export function listed<Item>(
  items: readonly Item[],
  nameOf: (item: Item) => string = String,
  most = MOST_LISTED,
): string {
  const more = items.length > most ? ` and ${figure(items.length - most)} more` : "";
  return items.length > 0
    ? items
        .slice(0, most)
        .map((item) => nameOf(item))
        .join(", ") + more
    : "none";
}

export function row(label: string, text: string): string {
  return label.padEnd(11) + text;
}

export function assumedRows(assumptions: string[]): string[] {
  return assumptions.map((text, index) => row(index === 0 ? "Assumed" : "", text));
}

function section(title: string, targets: TargetResult[], why: (shown: TargetResult[]) => string[]): string[] {
  if (targets.length === 0) return [];
  const shown = targets.slice(0, MOST_LISTED);
  const more =
    targets.length > MOST_LISTED ? [`  and ${figure(targets.length - MOST_LISTED)} more; the JSON lists them all`] : [];
  return ["", title, ...why(shown).map((cause, index) => `  ${shown[index].id}: ${cause}`), ...more];
}

function obstaclesIn(problem: Problem): string {
  const { quotas, network } = problem;
  return [
    quotas.length > 0 && "the groups",
    hasAimed(problem) && "the aiming",
    network.sinkCapacity && "the sinks' capacities",
  ]
    .filter(Boolean)
    .join(" or ");
}

/** The targets that fail, each with its cause. Those that a budget does not afford are no failure, nor are any once a share is reached. */
export function failures({ problem, isCertain }: Labels, targets: TargetResult[], status: Plan["status"]): string[] {
  if (problem.coverShare !== null && status !== "infeasible") return [];
  const why = (shown: TargetResult[]): string[] => shown.map(isCertain ? causeOf : whyUncovered);
  const whyUnbacked = (shown: TargetResult[]): string[] => {
    const rows = shown.map(({ id }) => problem.targets.ids.rowOf(id));
    const causes = unbackable(problem, rows);
    return rows.map((target) => {
      const cause = causes.get(target);
      if (!cause || cause.sensor < 0) return "the groups or the aiming stood in the search's way";
      return `it depends on ${cause.isRelay ? "the relay" : "sensor"} ${problem.sensors.ids.at(cause.sensor)}`;
    });
  };
  const barred =
    problem.budget === null && obstaclesIn(problem) ? targets.filter(({ covered, reason }) => !covered && !reason) : [];
  return [
    ...section(
      `${problem.budget === null ? "Infeasible: no" : "No"} plan can cover these targets.`,
      targets.filter(({ reason }) => reason),
      why,
    ),
    ...section(
      `Not covered, but not proved impossible: ${obstaclesIn(problem)} stood in the search's way.`,
      barred,
      why,
    ),
    ...section(
      "Infeasible: these targets are covered, but have no backup.",
      targets.filter(({ covered, backedUp }) => covered && backedUp === false),
      whyUnbacked,
    ),
  ];
}
