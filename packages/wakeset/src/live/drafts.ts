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
  ScenarioError,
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

/** The `algorithm` of a plan that the planner has changed, or that it took from `start`. */
export const LIVE = "live";

/** Whether a sink may be in use although no route ends at it. */
export function hasBackups({ network }: Problem): boolean {
  return (network.minSinks ?? 1) > 1;
}

/** Sensors and sinks that the problem does not have are left out. */
export function draftOf(problem: Problem, plan: Plan | PlanColumns): Draft {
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
  for (const { id } of hasBackups(problem) ? (plan.sinks ?? []) : [])
    if (nodeOf(problem, id) >= count) draft.roles[nodeOf(problem, id)] = SENSE;
  if (isColumns(plan)) {
    const { sensor, senses, next, heading } = plan.active;
    sensor.forEach((row, index) => wake(row, senses[index] === 1, next[index], heading?.[index]));
  } else {
    for (const { id, role, next, heading } of plan.active)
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

/** What the core makes of a draft. A budget or a share is left out, as it plays no part in what a plan covers. */
function evaluate(problem: Problem, draft: Draft): Promise<Outcome> {
  const unbounded = { ...problem, budget: null, coverShare: null };
  const request = requestWith(unbounded, draft);
  return questionCores.lend((core) => runCore(core, unbounded, request, new Pace({}, request.prices, 0)));
}

function isAimedIn(problem: Problem, draft: Draft, row: number): boolean {
  return draft.roles[row] === SENSE && isAimed(problem, row);
}

/** The core knows only the headings that it would choose, so the draft's own are given to it as fixed headings. */
async function evaluateAsAimed(problem: Problem, draft: Draft): Promise<Outcome> {
  if (!hasAimed(problem)) return evaluate(problem, draft);
  const { sensors } = problem;
  const heading = draft.headings.map((own, row) =>
    isAimedIn(problem, draft, row) ? own : valueAt(sensors.heading, row),
  );
  const outcome = await evaluate({ ...problem, sensors: { ...sensors, heading } }, draft);
  // Whether a target could be covered depends on every heading that the sensors could take.
  const { reasons, bestGains } = outcome.marks?.includes(UNMET) ? await evaluate(problem, draft) : outcome;
  return { ...outcome, reasons, bestGains };
}

/**
 * Without targets, the sinks that a draft does not use cannot matter to it. They lose their links, since those of every
 * candidate in a dense city are too many to list.
 */
export function withoutIdleSinks(problem: Problem, draft: Draft): Problem {
  const { network, sensors, targets } = problem;
  if (targets.count > 0 || !network.sinkRange) return problem;
  const sinkRange = network.sinkRange.map((range, sink) =>
    draft.roles[sensors.count + sink] ? range : Number.MIN_VALUE,
  );
  return { ...problem, network: { ...network, sinkRange } };
}

function awakeRowsOf({ sensors }: Problem, draft: Draft): Int32Array {
  const rows: number[] = [];
  for (let row = 0; row < sensors.count; row++) if (draft.roles[row] > 0) rows.push(row);
  return Int32Array.from(rows);
}

/** A valid draft as a plan. `evaluated` says what it does for the targets. */
async function planOf(problem: Problem, draft: Draft, evaluated: Partial<Outcome>): Promise<Plan> {
  const rows = awakeRowsOf(problem, draft);
  const sinkRoles = draft.roles.subarray(problem.sensors.count);
  const outcome: Outcome = {
    ...{ gains: new Float64Array(), reasons: new Uint8Array(), bestGains: new Float64Array() },
    ...evaluated,
    rows,
    roles: Uint8Array.from(rows, (row) => draft.roles[row]),
    nextNodes: rows.map((row) => draft.nextNodes[row]),
    headings: Float64Array.from(rows, (row) => (isAimedIn(problem, draft, row) ? draft.headings[row] : NaN)),
    lowerBound: null,
    isOptimal: false,
    sinks: hasBackups(problem) ? Int32Array.from(sinkRoles.keys()).filter((sink) => sinkRoles[sink]) : undefined,
  };
  const request = requestWith(problem, null);
  const pace = new Pace({}, request.prices, 0);
  return pace.run(buildPlan(problem, outcome, await pace.run(buildColumns(problem, outcome, LIVE, request))));
}

/** The whole plan for a draft that is known to be valid. */
export async function describe(problem: Problem, draft: Draft): Promise<Plan> {
  return planOf(problem, draft, problem.targets.count > 0 ? await evaluateAsAimed(problem, draft) : {});
}

/**
 * The whole plan for a draft, or null if the draft breaks a rule. It may leave coverable targets uncovered. The draft's
 * hops must be links.
 */
export async function planAsItIs(problem: Problem, draft: Draft): Promise<Plan | null> {
  const { count, force } = problem.sensors;
  for (let row = 0; row < count; row++) if (valueAt(force, row) > 0 && draft.roles[row] !== SENSE) return null;
  const rows = awakeRowsOf(problem, draft);
  if (problem.sinks.count > 0 && rows.some((row) => draft.nextNodes[row] === NONE)) return null;
  const evaluated = await evaluateAsAimed(withoutIdleSinks(problem, draft), draft).catch((error) => {
    if (error instanceof ScenarioError) return null;
    throw error;
  });
  if (evaluated?.rows.length !== rows.length || evaluated.rows.some((row, index) => row !== rows[index])) return null;
  const nextNodes = new Int32Array(draft.roles.length).fill(NONE);
  rows.forEach((row, index) => (nextNodes[row] = evaluated.nextNodes[index]));
  const kept = withEarlierHops(problem, { roles: draft.roles, nextNodes }, draft);
  if (kept.some((hop, row) => hop !== draft.nextNodes[row])) return null;
  const plan = await planOf(problem, draft, evaluated);
  return plan.cost > (problem.budget ?? Infinity) * (1 + 1e-12) ? null : plan;
}
