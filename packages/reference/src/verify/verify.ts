import {
  batteriesOf,
  isRecord,
  isSchedule,
  mayBarTargets,
  type Plan,
  planShapeFault,
  type Problem,
  type Scenario,
  type Schedule,
  type TargetResult,
  validate,
} from "@wakeset/model";
import { checkCertificate } from "../certificate/check";
import { rowsUpTo } from "../field/sensing";
import type { Report } from "./awake";
import { checkNetwork, checkSinkList } from "./network";
import { checkSchedule } from "./schedule";
import { aimedAs, checkCost, checkGroups, checkRoles, checkRoutes } from "./sensors";
import { checkSurvival, checkUnbacked } from "./survival";
import { checkExcuses, checkTargets, checkWeight } from "./targets";

const MOST_PROBLEMS = 100;
/** Where costs have more than six decimals, a plan is called optimal once its bound is this close, as a share of its cost. */
const CLAIM_TOLERANCE = 1e-7;

export interface Verdict {
  valid: boolean;
  /** The first hundred, and then how many more. */
  problems: string[];
  /**
   * If the plan has a certificate: what that proves for this scenario. No plan costs less or, with a budget, covers more
   * weight. A certificate that proves nothing gives 0, or the weight of all targets.
   */
  certifiedBound?: number;
}

function checkPlan(problem: Problem, plan: Plan, report: Report): void {
  const awake = checkRoles(problem, plan, report);
  const aimed = aimedAs(problem, awake, report);
  checkRoutes(problem, awake, report);
  checkNetwork(problem, awake, report);
  checkSinkList(problem, plan, awake, report);
  checkGroups(problem, awake, report);
  checkCost(problem, plan, awake, report);
  if (plan.targets.length !== problem.targets.count)
    return report(`the plan has ${plan.targets.length} targets, but the scenario has ${problem.targets.count}`);
  checkTargets(aimed, plan, awake.sensingRows(), report);
  const rowsWhere = (test: (target: TargetResult) => unknown): number[] =>
    rowsUpTo(plan.targets.length).filter((row) => test(plan.targets[row]));
  const isUnproved = plan.unproved === true && mayBarTargets(problem);
  const uncovered = new Map(rowsWhere(({ covered }) => !covered).map((row) => [row, plan.targets[row]]));
  checkExcuses(problem, uncovered, isUnproved || problem.budget !== null, awake, report);
  if (problem.budget !== null) checkWeight(problem, plan, report);
  if (!problem.survives) return;
  const unbacked = rowsWhere(({ covered, backedUp }) => covered && !backedUp);
  checkSurvival(
    aimed,
    awake,
    rowsWhere(({ backedUp }) => backedUp),
    unbacked.length === 0,
    report,
  );
  if (!isUnproved) checkUnbacked(problem, unbacked, report);
}

/** Returns what the plan's certificate proves. Only "exact" has another proof, so no other plan may claim more. */
function checkBound(problem: Problem, plan: Plan, report: Report): number {
  const { bound, fault } = checkCertificate(problem, plan.certificate);
  const { lowerBound, weightBound } = plan;
  if (fault) report(fault);
  if (fault || plan.algorithm === "exact") return bound;
  if (problem.budget === null && lowerBound !== null && lowerBound * (1 - CLAIM_TOLERANCE) > bound)
    report(`the lower bound is given as ${lowerBound}, but the certificate proves only ${bound}`);
  if (problem.budget !== null && typeof weightBound === "number" && weightBound < bound * (1 - CLAIM_TOLERANCE))
    report(`the weight bound is given as ${weightBound}, but the certificate proves only ${bound}`);
  return bound;
}

/**
 * Recomputes a plan's or a schedule's coverage, routes and cost from the scenario, with none of the solvers' code.
 * It checks a bound by the plan's certificate, and without one only that the bound fits the result. A bad scenario is a ScenarioError.
 */
export function verify(scenario: Scenario, plan: Plan | Schedule): Verdict {
  // A plan from a tradeoff names its own budget.
  const budget = isRecord(plan) && isRecord(scenario) && typeof plan.budget === "number" ? plan.budget : undefined;
  const problem = validate(budget === undefined || scenario.budget !== undefined ? scenario : { ...scenario, budget });
  const fault = planShapeFault(plan, isSchedule(plan) ? "schedule" : "plan");
  if (fault) return { valid: false, problems: [fault] };

  const problems: string[] = [];
  let count = 0;
  const report = (text: string): void => {
    if (++count <= MOST_PROBLEMS) problems.push(text);
  };
  if (isSchedule(plan)) checkSchedule(problem, batteriesOf(scenario), plan, report);
  else checkPlan(problem, plan, report);
  const hasCertificate = !isSchedule(plan) && plan.certificate !== undefined;
  const certified = hasCertificate && { certifiedBound: checkBound(problem, plan, report) };
  if (count > MOST_PROBLEMS) problems.push(`and ${count - MOST_PROBLEMS} more`);
  return { valid: count === 0, problems, ...certified };
}
