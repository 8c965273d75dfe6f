import { type Plan, planShapeFault, type Scenario, validate } from "@wakeset/model";
import { checkCost, checkRoles, checkRoutes } from "./sensors";
import { checkTargets } from "./targets";

const MOST_PROBLEMS = 100;

export interface Verdict {
  valid: boolean;
  /** The first hundred, and then how many more. */
  problems: string[];
}

/**
 * Recomputes a plan's coverage, routes and cost from the scenario, with none of the solvers' code.
 * It cannot check a lower bound beyond that it fits the cost. A bad scenario is a ScenarioError.
 */
export function verify(scenario: Scenario, plan: Plan): Verdict {
  const problem = validate(scenario);
  const fault = planShapeFault(plan);
  if (fault) return { valid: false, problems: [fault] };

  const problems: string[] = [];
  let count = 0;
  const report = (text: string): void => {
    if (++count <= MOST_PROBLEMS) problems.push(text);
  };
  const awake = checkRoles(problem, plan, report);
  checkRoutes(problem, awake, report);
  checkCost(problem, plan, awake, report);
  checkTargets(
    problem,
    plan,
    [...awake.keys()].filter((row) => awake.get(row)?.role === "sense"),
    report,
  );
  if (count > MOST_PROBLEMS) problems.push(`and ${count - MOST_PROBLEMS} more`);
  return { valid: count === 0, problems };
}
