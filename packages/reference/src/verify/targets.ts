import { mayBarTargets, type Plan, type Problem, show, type TargetResult, valueAt } from "@wakeset/model";
import { prospectsOf } from "../field/prospects";
import { routableSensors } from "../field/radio";
import { gainsFrom, needOf, rowsUpTo, TOLERANCE } from "../field/sensing";
import type { Awake, Report } from "./awake";

/** Two solvers may add the same gains in another order. */
export const ROUNDING = 1e-11;

function differs(probability: number | undefined, gain: number): boolean {
  return probability === undefined || Math.abs(probability + Math.expm1(-gain)) > 1e-6;
}

function showProbability(gain: number): string {
  return String(Number((-Math.expm1(-gain)).toPrecision(9)));
}

/** Mostly the awake sensors are enough to show that these have routes, which saves flooding the whole field. */
function routableAmong(problem: Problem, sensors: number[], awake: Awake | null): number[] {
  if (sensors.length === 0) return sensors;
  const near = awake?.rows.concat(sensors.filter((sensor) => !awake.has(sensor)));
  return near && routableSensors(problem, near).length === near.length ? sensors : routableSensors(problem);
}

/** A target may be left uncovered where no plan could cover it, which must be said, and where a limit `mayBar` it. `checkShare` judges the rest. */
export function checkExcuses(
  problem: Problem,
  uncovered: Map<number, TargetResult>,
  mayBar: boolean,
  awake: Awake | null,
  report: Report,
): void {
  if (uncovered.size === 0) return;
  const results = [...uncovered.values()];
  const routable = (sensors: number[]): number[] => routableAmong(problem, sensors, awake);
  prospectsOf(problem, [...uncovered.keys()], routable).forEach(({ reason, bestGain }, index) => {
    const stated = results[index];
    const name = `target ${show(stated.id)}`;
    if (!reason && (!(mayBar || problem.coverShare !== null) || stated.reason))
      report(`${name} is left uncovered, but can be covered`);
    else if (stated.reason !== reason) report(`${name} has the reason ${show(stated.reason)}, but it is "${reason}"`);
    else if (reason && differs(stated.best, bestGain))
      report(`${name} has the best probability ${show(stated.best)}, but it is ${showProbability(bestGain)}`);
  });
}

export function checkCover(problem: Problem, target: number, gain: number, report: Report): boolean {
  if (gain >= needOf(problem, target) - TOLERANCE - ROUNDING) return true;
  const { ids, epsilon } = problem.targets;
  report(
    `target ${show(ids.at(target))} is detected with probability ${showProbability(gain)}, below the required ${valueAt(epsilon, target)}`,
  );
  return false;
}

export function checkWeight({ targets }: Problem, plan: Plan, report: Report): void {
  const weight = plan.targets.reduce((sum, { covered }, row) => sum + (covered ? valueAt(targets.weight, row) : 0), 0);
  const slack = 1e-9 * weight;
  const bound = plan.weightBound ?? Infinity;
  if (!(Math.abs((plan.weight ?? NaN) - weight) <= slack))
    report(`the weight is given as ${show(plan.weight)}, but the covered targets weigh ${weight}`);
  if (bound < weight - slack) report(`the weight bound ${bound} is below the plan's own weight ${weight}`);
  if (plan.status === "optimal" && bound > weight + slack)
    report(`the plan is called optimal, but its weight ${weight} does not reach its bound`);
}

/** A plan that falls short of the share must say so, and must cover every target that counts and can be covered. */
function checkShare(problem: Problem, share: number, plan: Plan, report: Report): void {
  const { weight, ids } = problem.targets;
  const rows = rowsUpTo(plan.targets.length);
  const sumOf = (some: number[]): number => some.reduce((sum, row) => sum + valueAt(weight, row), 0);
  const missed = rows.filter((row) => !plan.targets[row].covered && valueAt(weight, row) > 0);
  const covered = sumOf(rows.filter((row) => plan.targets[row].covered));
  const wanted = share * sumOf(rows);
  const comparison = `the covered targets weigh ${covered}, and a coverShare of ${share} asks for ${Number(wanted.toPrecision(12))}`;
  if (plan.status !== "infeasible") {
    if (share === 1 ? missed.length > 0 : covered < wanted * (1 - 1e-9))
      report(`the status is "${plan.status}", but ${comparison}`);
    return;
  }
  if (missed.length === 0 || covered > wanted * (1 + 1e-9) || (covered === wanted && share < 1))
    report(`the status is "infeasible", but ${comparison}`);
  for (const row of plan.unproved && mayBarTargets(problem) ? [] : missed)
    if (!plan.targets[row].reason)
      report(`target ${show(ids.at(row))} is left uncovered, although the share is not met`);
}

/** The problem must be aimed as the plan says. */
export function checkTargets(problem: Problem, plan: Plan, sensing: number[], report: Report): void {
  const { targets } = problem;
  const gains = gainsFrom(problem, sensing, rowsUpTo(targets.count));
  plan.targets.forEach((stated, row) => {
    const name = (): string => `target ${show(targets.ids.at(row))}`;
    const epsilon = valueAt(targets.epsilon, row);
    if (stated.id !== targets.ids.at(row)) report(`${name()} should stand at position ${row}, not ${show(stated.id)}`);
    if (stated.required !== epsilon) report(`${name()} requires ${epsilon}, not ${stated.required}`);
    if ((!stated.covered || checkCover(problem, row, gains[row], report)) && differs(stated.probability, gains[row]))
      report(`${name()} is detected with probability ${showProbability(gains[row])}, not ${stated.probability}`);
    if (stated.covered && stated.reason) report(`${name()} is covered, but has a reason not to be`);
  });
  if (problem.coverShare !== null) return checkShare(problem, problem.coverShare, plan, report);
  const failing = plan.targets.filter(({ covered, backedUp }) => !covered || (problem.survives && !backedUp)).length;
  if ((failing > 0 && problem.budget === null) !== (plan.status === "infeasible"))
    report(
      `the status is "${plan.status}", but ${failing} targets are uncovered${problem.survives ? " or not backed up" : ""}`,
    );
}
