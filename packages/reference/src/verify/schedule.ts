import {
  type Column,
  mayBarTargets,
  type Problem,
  type Schedule,
  show,
  type TargetResult,
  valueAt,
} from "@wakeset/model";
import { gainsFrom, rowsUpTo } from "../field/sensing";
import type { Report } from "./awake";
import { checkMinSinks, checkNetwork } from "./network";
import { aimedAs, checkGroups, checkRoles, checkRoutes } from "./sensors";
import { checkSurvival, checkUnbacked } from "./survival";
import { checkCover, checkExcuses } from "./targets";

const ROUNDING = 1e-9;

/** Returns the targets that every shift must cover, and those that it must back up. */
function checkUncovered(problem: Problem, schedule: Schedule, report: Report): [number[], number[]] {
  const listed = new Map<number, TargetResult>();
  for (const target of schedule.uncovered) {
    const row = problem.targets.ids.rowOf(target.id);
    if (row < 0) report(`target ${show(target.id)} is not in the scenario`);
    else listed.set(row, target);
  }
  const mayBar = schedule.unproved === true && mayBarTargets(problem);
  checkExcuses(problem, new Map([...listed].filter(([, { covered }]) => !covered)), mayBar, null, report);
  if (!mayBar)
    checkUnbacked(
      problem,
      [...listed.keys()].filter((row) => listed.get(row)?.covered),
      report,
    );
  if (listed.size > 0 !== (schedule.status === "infeasible"))
    report(`the status is "${schedule.status}", but ${listed.size} targets are listed as uncovered`);
  const all = rowsUpTo(problem.targets.count);
  return [all.filter((row) => listed.get(row)?.covered !== false), all.filter((row) => !listed.has(row))];
}

export function checkSchedule(problem: Problem, batteries: Column, schedule: Schedule, report: Report): void {
  const { sensors } = problem;
  const [covered, backedUp] = checkUncovered(problem, schedule, report);
  const drained = new Float64Array(sensors.count);
  schedule.shifts.forEach((shift, index) => {
    const inShift: Report = (text) => report(`shift ${index + 1}: ${text}`);
    if (!(shift.duration > 0)) inShift(`its duration is ${shift.duration}`);
    const awake = checkRoles(problem, shift, inShift);
    const aimed = aimedAs(problem, awake, inShift);
    const gains = gainsFrom(aimed, awake.sensingRows(), covered);
    checkRoutes(problem, awake, inShift);
    checkNetwork(problem, awake, inShift);
    checkMinSinks(problem, rowsUpTo(problem.sinks.count), awake, inShift);
    checkGroups(problem, awake, inShift);
    for (const target of covered) checkCover(problem, target, gains[target], inShift);
    if (problem.survives) checkSurvival(aimed, awake, backedUp, covered.length === backedUp.length, inShift);
    for (const [place, { id, role }] of awake.sensors.entries()) {
      const row = awake.rows[place];
      const limit = valueAt(batteries, row) * (1 + ROUNDING);
      const before = drained[row];
      drained[row] += shift.duration * valueAt(role === "sense" ? sensors.cost : sensors.relayCost, row);
      if (before <= limit && drained[row] > limit)
        inShift(`sensor ${show(id)} runs out: it has drawn ${drained[row]} of its ${valueAt(batteries, row)}`);
    }
  });
  const total = schedule.shifts.reduce((sum, { duration }) => sum + duration, 0);
  if (Math.abs(total - schedule.lifetime) > ROUNDING * total)
    report(`the lifetime is given as ${schedule.lifetime}, but the shifts last ${total}`);
  if (schedule.upperBound < total * (1 - ROUNDING))
    report(`the upper bound ${schedule.upperBound} is below the schedule's own lifetime`);
  if (schedule.status === "optimal" && schedule.upperBound > total * (1 + 2e-6))
    report(`the schedule is called optimal, but its lifetime does not reach its upper bound ${schedule.upperBound}`);
}
