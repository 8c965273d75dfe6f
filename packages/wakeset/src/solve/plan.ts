import {
  type ActiveSensor,
  BACKED_UP,
  hasAimed,
  nodeId,
  type Outcome,
  type Plan,
  type Problem,
  REASONS,
  SENSE,
  type TargetResult,
  UNMET,
  valueAt,
} from "@wakeset/model";
import type { Request } from "../core/request";

/** To ten decimals, so that engines whose exp and log differ in the last bit write the same plan. */
function probabilityOf(gain: number): number {
  return Math.round(-Math.expm1(-gain) * 1e10) / 1e10 + 0;
}

export function listActive(problem: Problem, { rows, roles, nextNodes, headings }: Outcome): ActiveSensor[] {
  const { sensors } = problem;
  // Ids that are made on demand are made once, as collecting them takes longer than making them.
  const ids = new Array<string>(rows.length);
  const placeOf = new Int32Array(sensors.count);
  for (let i = 0; i < rows.length; i++) {
    ids[i] = sensors.ids.at(rows[i]);
    placeOf[rows[i]] = i;
  }
  const active = new Array<ActiveSensor>(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const next = nextNodes[i];
    active[i] = {
      id: ids[i],
      role: roles[i] === SENSE ? "sense" : "relay",
      next: next < 0 ? null : next < sensors.count ? ids[placeOf[next]] : nodeId(problem, next),
    };
    if (headings && !Number.isNaN(headings[i])) active[i].heading = headings[i];
  }
  return active;
}

export function listTargets(
  { targets, survives }: Problem,
  { gains, reasons, bestGains, marks }: Outcome,
): TargetResult[] {
  const results = new Array<TargetResult>(targets.count);
  for (let row = 0; row < targets.count; row++) {
    const reason = REASONS[reasons[row]];
    const result = {
      id: targets.ids.at(row),
      probability: probabilityOf(gains[row]),
      required: valueAt(targets.epsilon, row),
      covered: marks?.length ? marks[row] > UNMET : !reason,
    };
    results[row] = reason ? { ...result, reason, best: probabilityOf(bestGains[row]) } : result;
    if (survives) results[row].backedUp = marks?.[row] === BACKED_UP;
  }
  return results;
}

export function isFailing({ covered, backedUp }: TargetResult): boolean {
  return !covered || backedUp === false;
}

/** Whether groups or aiming may be all that stands in the way of some target. */
export function isUnproved(problem: Problem, targets: TargetResult[]): boolean {
  return (
    (problem.quotas.length > 0 || hasAimed(problem)) && targets.some((target) => isFailing(target) && !target.reason)
  );
}

export function buildPlan(problem: Problem, outcome: Outcome, algorithm: string, { prices, weights }: Request): Plan {
  const cost = prices.fromUnits(prices.unitsOf(outcome));
  const { lowerBound, isOptimal } = outcome;
  const targets = listTargets(problem, outcome);
  const status = isOptimal ? "optimal" : "feasible";
  const plan: Plan = {
    version: 1,
    status,
    algorithm,
    cost,
    lowerBound: null,
    active: listActive(problem, outcome),
    targets,
  };
  if (problem.budget === null) {
    plan.lowerBound = isOptimal ? cost : lowerBound === null ? null : Math.min(cost, prices.fromUnits(lowerBound));
    if (targets.some(isFailing)) plan.status = "infeasible";
    return plan.status === "infeasible" && isUnproved(problem, targets) ? { ...plan, unproved: true } : plan;
  }
  const weigh = (counts: (target: TargetResult) => boolean): number =>
    targets.reduce((sum, target, row) => sum + (counts(target) ? valueAt(weights.cost, row) : 0), 0);
  const weight = weights.fromUnits(weigh(({ covered }) => covered));
  const weightBound = isOptimal
    ? weight
    : lowerBound === null
      ? null
      : Math.max(weight, weights.fromUnits(weigh(({ reason }) => !reason) - lowerBound));
  return { ...plan, weight, weightBound };
}
