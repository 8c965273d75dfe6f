// Plans that the engine did not just make: reading them, judging them, and keeping their routes.
import {
  hasAimed,
  isAimed,
  nodeOf,
  type Outcome,
  type Plan,
  type PlanColumns,
  type Problem,
  RELAY,
  SENSE,
  UNMET,
  valueAt,
} from "@wakeset/model";
import { Pace } from "../base/pace";
import { questionCores } from "../core/questions";
import { runCore } from "../core/run";
import { isColumns } from "../solve/options";
import { buildColumns, buildPlan } from "../solve/plan";
import { type Draft, emptyDraft, requestWith } from "./engine";
import { NONE } from "./roster";
import { keepRoutes } from "./routes";

/** Sensors and sinks that the problem does not have are left out. */
export function draftOf(problem: Problem, plan: Pick<Plan, "active"> | PlanColumns): Draft {
  const draft = emptyDraft(problem);
  const { count, ids } = problem.sensors;
  const wake = (row: number, senses: boolean, hop: number, heading = NaN): void => {
    if (!(row >= 0 && row < count)) return;
    draft.roles[row] = senses ? SENSE : RELAY;
    draft.headings[row] = heading || 0;
    if (!(hop >= 0 && hop < draft.roles.length)) return;
    draft.nextNodes[row] = hop;
    if (hop >= count) draft.roles[hop] = SENSE;
  };
  const given = plan as Plan | PlanColumns;
  if (isColumns(given)) {
    const { sensor, senses, next, heading } = given.active;
    sensor.forEach((row, index) => wake(row, senses[index] === 1, next[index], heading?.[index]));
  } else {
    for (const { id, role, next, heading } of given.active)
      wake(ids.rowOf(id), role === "sense", next === null ? NONE : nodeOf(problem, next), heading);
  }
  return draft;
}

/** The next hops of a valid plan, with the earlier ones in their place wherever those still serve. */
export function withEarlierHops(
  problem: Problem,
  fresh: Pick<Draft, "roles" | "nextNodes">,
  earlier: Draft,
): Int32Array {
  const { maxHops, sinkCapacity, sinkCost } = problem.network;
  const { count } = problem.sensors;
  const isOpen = (node: number): boolean => fresh.roles[node] > 0 || (node >= count && !sinkCost?.[node - count]);
  return keepRoutes(
    fresh.nextNodes,
    earlier.nextNodes.map((hop) => (isOpen(hop) ? hop : NONE)),
    {
      maxHops,
      depthOf: () => 0,
      capacity: sinkCapacity && { sinkOf: (root) => root - count, roomAt: (sink) => sinkCapacity[sink] },
    },
  );
}

/** What the core makes of a draft. The budget is left out, as it plays no part in what a plan covers. */
function evaluate(problem: Problem, draft: Draft): Promise<Outcome> {
  const unbounded = { ...problem, budget: null };
  const request = requestWith(unbounded, draft);
  return questionCores.lend((core) => runCore(core, unbounded, request, new Pace({}, request.prices, 0)));
}

/** The core knows only the headings that it would choose, so the draft's own are given to it as fixed headings. */
async function evaluateAsAimed(problem: Problem, draft: Draft): Promise<Outcome> {
  if (!hasAimed(problem)) return evaluate(problem, draft);
  const { sensors } = problem;
  const isAimedNow = (row: number): boolean => draft.roles[row] === SENSE && isAimed(problem, row);
  const heading = draft.headings.map((own, row) => (isAimedNow(row) ? own : valueAt(sensors.heading, row)));
  const outcome = await evaluate({ ...problem, sensors: { ...sensors, heading } }, draft);
  const headings = Float64Array.from(outcome.rows, (row) => (isAimedNow(row) ? heading[row] : NaN));
  // Whether a target could be covered depends on every heading that the sensors could take.
  const { reasons, bestGains } = outcome.marks?.includes(UNMET) ? await evaluate(problem, draft) : outcome;
  return { ...outcome, headings, reasons, bestGains };
}

/**
 * The whole plan for a draft, or null if the draft's sensors break a rule. It may leave coverable targets uncovered.
 * The draft's hops must be links. Any that are missing or break a limit are replaced.
 */
export async function planAsItIs(problem: Problem, draft: Draft, algorithm: string): Promise<Plan | null> {
  const { count, force } = problem.sensors;
  const awake: number[] = [];
  for (let row = 0; row < count; row++) {
    if (valueAt(force, row) > 0 && draft.roles[row] !== SENSE) return null;
    if (draft.roles[row] > 0) awake.push(row);
  }
  const evaluated = await evaluateAsAimed(problem, draft);
  const { rows } = evaluated;
  if (rows.length !== awake.length || rows.some((row, index) => row !== awake[index])) return null;
  const nextNodes = new Int32Array(draft.roles.length).fill(NONE);
  rows.forEach((row, index) => (nextNodes[row] = evaluated.nextNodes[index]));
  const kept = withEarlierHops(problem, { roles: draft.roles, nextNodes }, draft);
  const outcome = {
    ...evaluated,
    roles: Uint8Array.from(rows, (row) => draft.roles[row]),
    nextNodes: rows.map((row) => kept[row]),
  };
  const plan = buildPlan(problem, outcome, buildColumns(problem, outcome, algorithm, requestWith(problem, null)));
  return plan.cost > (problem.budget ?? Infinity) * (1 + 1e-12) ? null : plan;
}
