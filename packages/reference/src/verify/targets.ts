import { type Plan, type Problem, show, valueAt } from "@wakeset/model";
import { prospectsOf } from "../field/prospects";
import { routableSensors } from "../field/radio";
import { gainsFrom, needOf, rowsUpTo, TOLERANCE } from "../field/sensing";
import type { Report } from "./sensors";

/** Two solvers may add the same gains in another order. */
const ROUNDING = 1e-11;

function differs(probability: number | undefined, gain: number): boolean {
  return probability === undefined || Math.abs(probability + Math.expm1(-gain)) > 1e-6;
}

function showProbability(gain: number): string {
  return String(Number((-Math.expm1(-gain)).toPrecision(9)));
}

/** A plan may leave a target uncovered only where no plan could cover it, and must say why. */
function checkExcuses(problem: Problem, plan: Plan, uncovered: number[], report: Report): void {
  prospectsOf(problem, uncovered, routableSensors(problem)).forEach(({ reason, bestGain }, index) => {
    const stated = plan.targets[uncovered[index]];
    const name = `target ${show(stated.id)}`;
    if (!reason) report(`${name} is left uncovered, but can be covered`);
    else if (stated.reason !== reason) report(`${name} has the reason ${show(stated.reason)}, but it is "${reason}"`);
    else if (differs(stated.best, bestGain))
      report(`${name} has the best probability ${show(stated.best)}, but it is ${showProbability(bestGain)}`);
  });
}

export function checkTargets(problem: Problem, plan: Plan, sensing: number[], report: Report): void {
  const { targets } = problem;
  if (plan.targets.length !== targets.count)
    return report(`the plan has ${plan.targets.length} targets, but the scenario has ${targets.count}`);
  const rows = rowsUpTo(targets.count);
  const gains = gainsFrom(problem, sensing, rows);
  plan.targets.forEach((stated, row) => {
    const name = (): string => `target ${show(targets.ids.at(row))}`;
    const epsilon = valueAt(targets.epsilon, row);
    if (stated.id !== targets.ids.at(row)) report(`${name()} should stand at position ${row}, not ${show(stated.id)}`);
    if (stated.required !== epsilon) report(`${name()} requires ${epsilon}, not ${stated.required}`);
    if (stated.covered && gains[row] < needOf(problem, row) - TOLERANCE - ROUNDING) {
      report(`${name()} is detected with probability ${showProbability(gains[row])}, below the required ${epsilon}`);
    } else if (differs(stated.probability, gains[row])) {
      report(`${name()} is detected with probability ${showProbability(gains[row])}, not ${stated.probability}`);
    }
    if (stated.covered && stated.reason) report(`${name()} is covered, but has a reason not to be`);
  });
  const uncovered = rows.filter((row) => !plan.targets[row].covered);
  if (uncovered.length > 0) checkExcuses(problem, plan, uncovered, report);
  if (uncovered.length > 0 !== (plan.status === "infeasible"))
    report(`the status is "${plan.status}", but ${uncovered.length} targets are uncovered`);
}
