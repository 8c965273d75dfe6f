import type { Plan, Schedule, Verdict } from "@wakeset/library";
import { words } from "@wakeset/library/explain";

/** How much of a result's bound its certificate proves. It is "none" if the result claims no bound. */
export type BoundCheck = "certified" | "partial" | "unchecked" | "none";

/** What --json prints. */
export interface FullVerdict extends Verdict {
  boundCheck: BoundCheck;
}

/** The checker rounds in the safe direction, so a certified bound may fall short of its claim by this fraction. */
const ROUNDING = 1e-7;

/** The bound that a result claims, or null. Every cost is at least 0, so that is no claim. */
function boundOf(result: Plan | Schedule): number | null {
  if ("shifts" in result) return result.upperBound;
  return result.weight === undefined ? result.lowerBound || null : (result.weightBound ?? null);
}

export function checkOfBound(result: Plan | Schedule, certifiedBound: number | undefined): BoundCheck {
  const bound = boundOf(result);
  if (bound === null) return "none";
  if (certifiedBound === undefined || "shifts" in result) return "unchecked";
  const lack = result.weight === undefined ? bound - certifiedBound : certifiedBound - bound;
  return lack <= ROUNDING * bound ? "certified" : "partial";
}

function statementOf(result: Plan | Schedule, bound: number): string {
  const figure = words.figure(bound);
  if ("shifts" in result) return `no schedule lasts longer than ${figure}`;
  if (result.weight !== undefined) return `no plan within the budget covers a weight above ${figure}`;
  return `no plan ${result.status === "infeasible" ? "that covers all that can be covered " : ""}costs less than ${figure}`;
}

/** Says whether the bound of a valid result was checked. */
export function describeBound(result: Plan | Schedule, certifiedBound: number | undefined): string {
  const bound = boundOf(result);
  if (bound === null) return "The plan claims no bound, so there is none to check.";
  const check = checkOfBound(result, certifiedBound);
  const isOptimal = result.status === "optimal";
  const claim = statementOf(result, bound);
  if (check === "certified")
    return `Bound checked: the certificate proves that ${claim}${isOptimal ? ", so this plan is optimal" : ""}.`;
  const unchecked = `the claim that ${isOptimal ? "it is optimal" : claim}`;
  if (check === "partial")
    return `Bound partly checked: the certificate proves that ${statementOf(result, certifiedBound ?? 0)}, but not ${unchecked}.`;
  return "shifts" in result
    ? `Bound NOT checked: schedules have no certificates, so nothing here supports ${unchecked}.`
    : `Bound NOT checked: the plan has no certificate for ${unchecked}. Solve with --certificate to get one.`;
}
