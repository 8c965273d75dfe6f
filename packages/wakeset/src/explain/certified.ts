import type { Plan, Scenario } from "@wakeset/model";
import { verify } from "@wakeset/reference";
import { figure } from "./words";

/** Which part of a plan's bound its certificate proves, as a clause. Null for a plan without one. */
export function certifiedPart(scenario: Scenario, plan: Plan): string | null {
  const claimed = plan.weight === undefined ? plan.lowerBound : plan.weightBound;
  if (!plan.certificate || typeof claimed !== "number") return null;
  const kind = plan.weight === undefined ? "lower bound" : "upper bound";
  // The search claims only what its certificate proves. `exact` may go on to prove more.
  const certified = plan.algorithm === "exact" ? (verify(scenario, plan).certifiedBound ?? NaN) : claimed;
  if (Number.isNaN(certified)) return "the certificate could not be checked";
  const shortfall = plan.weight === undefined ? claimed - certified : certified - claimed;
  return shortfall <= 1e-7 * claimed
    ? `the certificate proves the whole ${kind} of ${figure(claimed)}, which verify can check`
    : `the certificate proves ${kind === "lower bound" ? "a" : "an"} ${kind} of ${figure(certified)}, from the search. The rest, to ${figure(claimed)}, rests on the exact solver and is not certified`;
}
