import {
  type ActiveSensor,
  BACKED_UP,
  forEachRow,
  inBatches,
  listsSinks,
  mayBarTargets,
  nodeId,
  type Outcome,
  type Plan,
  type PlanColumns,
  type Problem,
  REASONS,
  SENSE,
  type Steps,
  type TargetResult,
  UNMET,
  valueAt,
} from "@wakeset/model";
import { spareWeight, weightWhere } from "../base/share";
import type { Request } from "../core/request";

/** To ten decimals, so that engines whose exp and log differ in the last bit write the same plan. */
function probabilityOf(gain: number): number {
  return Math.round(-Math.expm1(-gain) * 1e10) / 1e10 + 0;
}

export function* listActive(problem: Problem, { rows, roles, nextNodes, headings }: Outcome): Steps<ActiveSensor[]> {
  const { sensors } = problem;
  // Ids that are made on demand are made once, as collecting them takes longer than making them.
  const ids = new Array<string>(rows.length);
  const placeOf = new Int32Array(sensors.count);
  yield* inBatches(rows.length, (first, end) => {
    for (let i = first; i < end; i++) {
      ids[i] = sensors.ids.at(rows[i]);
      placeOf[rows[i]] = i;
    }
  });
  const active = new Array<ActiveSensor>(rows.length);
  yield* inBatches(rows.length, (first, end) => {
    for (let i = first; i < end; i++) {
      const next = nextNodes[i];
      active[i] = {
        id: ids[i],
        role: roles[i] === SENSE ? "sense" : "relay",
        next: next < 0 ? null : next < sensors.count ? ids[placeOf[next]] : nodeId(problem, next),
      };
      if (headings && !Number.isNaN(headings[i])) active[i].heading = headings[i];
    }
  });
  return active;
}

function* listSinks({ sensors, sinks }: Problem, outcome: Outcome): Steps<NonNullable<Plan["sinks"]>> {
  const { rows, nextNodes } = outcome;
  const end = new Int32Array(sensors.count);
  const loads = new Int32Array(sinks.count);
  for (let i = 0; i < rows.length; i++) end[rows[i]] = nextNodes[i];
  yield* forEachRow(sinks.count > 0 ? rows.length : 0, (i) => {
    let sink = rows[i];
    while (sink < sensors.count) sink = end[sink];
    // The next walk that meets this route is one step from its sink.
    for (let node = rows[i], next; node !== sink; node = next) {
      next = end[node];
      end[node] = sink;
    }
    loads[sink - sensors.count]++;
  });
  const inUse = outcome.sinks ?? loads.map((_, sink) => sink).filter((sink) => loads[sink] > 0);
  return Array.from(inUse, (sink) => ({ id: sinks.ids.at(sink), load: loads[sink] }));
}

function listUncoverable({ reasons, bestGains }: Outcome): PlanColumns["targets"]["uncoverable"] {
  const uncoverable = [];
  for (let target = 0; target < reasons.length; target++) {
    const reason = REASONS[reasons[target]];
    if (reason) uncoverable.push({ target, reason, best: probabilityOf(bestGains[target]) });
  }
  return uncoverable;
}

function targetColumns({ survives, targets: { epsilon } }: Problem, outcome: Outcome): PlanColumns["targets"] {
  const { gains, reasons, marks } = outcome;
  const probability = new Float64Array(gains.length);
  const covered = new Uint8Array(gains.length);
  for (let row = 0; row < gains.length; row++) {
    probability[row] = probabilityOf(gains[row]);
    covered[row] = Number(marks?.length ? marks[row] > UNMET : !reasons[row]);
  }
  const columns = {
    probability,
    required: typeof epsilon === "number" ? new Float64Array(gains.length).fill(epsilon) : epsilon.slice(),
    uncoverable: listUncoverable(outcome),
    covered,
  };
  return survives ? { ...columns, backedUp: reasons.map((_, row) => Number(marks?.[row] === BACKED_UP)) } : columns;
}

export function* listTargets(
  problem: Problem,
  outcome: Outcome,
  columns = targetColumns(problem, outcome),
): Steps<TargetResult[]> {
  const { targets } = problem;
  const results = new Array<TargetResult>(targets.count);
  yield* inBatches(targets.count, (first, end) => {
    for (let row = first; row < end; row++) {
      results[row] = {
        id: targets.ids.at(row),
        probability: columns.probability[row],
        required: columns.required[row],
        covered: columns.covered[row] === 1,
      };
    }
  });
  yield* forEachRow(columns.uncoverable.length, (at) => {
    const { target, reason, best } = columns.uncoverable[at];
    Object.assign(results[target], { reason, best });
  });
  columns.backedUp?.forEach((is, row) => (results[row].backedUp = is === 1));
  return results;
}

export function isFailing({ covered, backedUp }: TargetResult): boolean {
  return !covered || backedUp === false;
}

/** Whether groups, aiming or full sinks may be all that stands in the way of some target. */
export function isUnproved(problem: Problem, outcome: Outcome, columns = targetColumns(problem, outcome)): boolean {
  const { covered, backedUp = covered } = columns;
  const isWanted = (row: number): boolean => !outcome.reasons[row] && valueAt(problem.targets.weight, row) > 0;
  return mayBarTargets(problem) && backedUp.some((is, row) => !is && isWanted(row));
}

export function* buildColumns(
  problem: Problem,
  outcome: Outcome,
  algorithm: string,
  { prices, weights }: Request,
): Steps<PlanColumns> {
  const cost = prices.fromUnits(prices.unitsOf(outcome));
  const { lowerBound, isOptimal, rows, roles, nextNodes, headings, reasons } = outcome;
  const targets = targetColumns(problem, outcome);
  const plan: PlanColumns = {
    version: 1,
    status: isOptimal ? "optimal" : "feasible",
    algorithm,
    cost,
    lowerBound: null,
    active: {
      sensor: rows,
      senses: roles.map((role) => Number(role === SENSE)),
      next: nextNodes,
      ...(headings && { heading: headings }),
    },
    targets,
    ...(listsSinks(problem) && { sinks: yield* listSinks(problem, outcome) }),
    ...(outcome.certificate && { certificate: outcome.certificate }),
  };
  if (problem.budget === null) {
    plan.lowerBound = isOptimal ? cost : lowerBound === null ? null : Math.min(cost, prices.fromUnits(lowerBound));
    const isShort =
      problem.coverShare === null
        ? (targets.backedUp ?? targets.covered).includes(0)
        : weightWhere(problem, weights, (row) => !targets.covered[row]) > spareWeight(problem, weights);
    if (isShort) plan.status = "infeasible";
    return plan.status === "infeasible" && isUnproved(problem, outcome, targets) ? { ...plan, unproved: true } : plan;
  }
  const weigh = (counts: (row: number) => unknown): number => weightWhere(problem, weights, counts);
  const weight = weights.fromUnits(weigh((row) => targets.covered[row]));
  const weightBound = isOptimal
    ? weight
    : lowerBound === null
      ? null
      : Math.max(weight, weights.fromUnits(weigh((row) => !reasons[row]) - lowerBound));
  return { ...plan, weight, weightBound };
}

/** The same plan with an object for each row. */
export function* buildPlan(problem: Problem, outcome: Outcome, columns: PlanColumns): Steps<Plan> {
  return {
    ...columns,
    active: yield* listActive(problem, outcome),
    targets: yield* listTargets(problem, outcome, columns.targets),
  };
}
