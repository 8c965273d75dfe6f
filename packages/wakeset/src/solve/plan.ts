import {
  type ActiveSensor,
  nodeId,
  type Outcome,
  type Plan,
  type Problem,
  REASONS,
  SENSE,
  type TargetResult,
  valueAt,
} from "@wakeset/model";
import type { Prices } from "../base/prices";

/** To ten decimals, so that engines whose exp and log differ in the last bit write the same plan. */
function probabilityOf(gain: number): number {
  return Math.round(-Math.expm1(-gain) * 1e10) / 1e10 + 0;
}

function listActive(problem: Problem, { rows, roles, nextNodes }: Outcome): ActiveSensor[] {
  const active = new Array<ActiveSensor>(rows.length);
  for (let i = 0; i < rows.length; i++) {
    active[i] = {
      id: problem.sensors.ids.at(rows[i]),
      role: roles[i] === SENSE ? "sense" : "relay",
      next: nextNodes[i] < 0 ? null : nodeId(problem, nextNodes[i]),
    };
  }
  return active;
}

function listTargets({ targets }: Problem, { gains, reasons, bestGains }: Outcome): TargetResult[] {
  const results = new Array<TargetResult>(targets.count);
  for (let row = 0; row < targets.count; row++) {
    const reason = REASONS[reasons[row]];
    const result = {
      id: targets.ids.at(row),
      probability: probabilityOf(gains[row]),
      required: valueAt(targets.epsilon, row),
      covered: !reason,
    };
    results[row] = reason ? { ...result, reason, best: probabilityOf(bestGains[row]) } : result;
  }
  return results;
}

export function buildPlan(problem: Problem, outcome: Outcome, algorithm: string, prices: Prices): Plan {
  const cost = prices.fromUnits(prices.unitsOf(outcome));
  const { lowerBound, isOptimal } = outcome;
  return {
    version: 1,
    status: outcome.reasons.some(Boolean) ? "infeasible" : isOptimal ? "optimal" : "feasible",
    algorithm,
    cost,
    lowerBound: isOptimal ? cost : lowerBound === null ? null : Math.min(cost, prices.fromUnits(lowerBound)),
    active: listActive(problem, outcome),
    targets: listTargets(problem, outcome),
  };
}
