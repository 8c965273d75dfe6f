import {
  asksOnlyForSinks,
  type Column,
  hasAimed,
  limitOn,
  nodeOf,
  type Outcome,
  type Plan,
  type PlanColumns,
  type Problem,
  RELAY,
  type Scenario,
  ScenarioError,
  SENSE,
  show,
} from "@wakeset/model";
import { withCore } from "../core/modules";
import type { Request, Start } from "../core/request";
import { runCore } from "../core/run";
import { pairsInRange } from "./cover/pair-count";
import { type Algorithm, checkOptions, isColumns, isFromPaper, type Options } from "./options";
import { Pace, validateInTurns } from "../base/pace";
import { buildColumns, buildPlan } from "./plan";
import { Prices } from "../base/prices";

/** Discs with more pairs than this, which would take about 1 GB, are solved through coarser tables. */
const MOST_DISC_PAIRS = 20_000_000;

/** Sensors of the earlier plan that are gone are passed over. */
function startFrom(plan: Plan | PlanColumns, problem: Problem): Start {
  const { count, ids } = problem.sensors;
  const nodeCount = count + problem.sinks.count;
  const start = {
    roles: new Uint8Array(nodeCount),
    headings: hasAimed(problem) ? new Float64Array(count) : null,
    nextNodes: limitOn(problem) ? new Int32Array(nodeCount).fill(-1) : null,
  };
  const wake = (row: number, senses: boolean, hop: number, heading = 0): void => {
    if (start.nextNodes && hop >= count) start.roles[hop] = SENSE;
    if (!(row >= 0 && row < count)) return;
    start.roles[row] = senses ? SENSE : RELAY;
    if (start.headings) start.headings[row] = heading || 0;
    if (start.nextNodes) start.nextNodes[row] = hop >= 0 && hop < nodeCount ? hop : -1;
  };
  if (isColumns(plan)) {
    const { sensor, senses, next, heading } = plan.active;
    sensor.forEach((row, index) => wake(row, senses[index] === 1, next[index], heading?.[index]));
  } else {
    for (const { id, role, next, heading } of plan.active)
      wake(ids.rowOf(id), role === "sense", start.nextNodes && next !== null ? nodeOf(problem, next) : -1, heading);
  }
  // A backup sink ends no route.
  for (const { id } of problem.network.minSinks ? (plan.sinks ?? []) : []) {
    const sink = problem.sinks.ids.rowOf(id);
    if (sink >= 0) start.roles[count + sink] = SENSE;
  }
  return start;
}

function questionIn(problem: Problem): string | null {
  if (problem.budget !== null) return "budget";
  if (problem.coverShare !== null) return "coverShare";
  if (problem.survives) return "survive";
  if (problem.quotas.length > 0) return "groups";
  return hasAimed(problem) ? 'heading: "any"' : limitOn(problem);
}

/** What the paper's algorithms know nothing of. */
export function refuseBeyondPaper(problem: Problem, algorithm: Algorithm): void {
  const { sensors } = problem;
  const row = typeof sensors.force === "number" ? -1 : sensors.force.indexOf(1);
  const what =
    row < 0 ? questionIn(problem) : `force: "on", which sensors[${row}] (id ${show(sensors.ids.at(row))}) has`;
  if (what)
    throw new ScenarioError(`"${algorithm}" cannot honour ${what}. Use "search", "fast" or "exact".`, {
      code: "unsupported",
      option: "algorithm",
    });
}

export function requestFor(problem: Problem, options: Options): Request {
  const { algorithm = "search", seed = 1, threads, workerUrl } = options;
  const isQuestion = questionIn(problem) !== null;
  return {
    algorithm: algorithm === "mvmfa" || algorithm === "fast" ? algorithm : "search",
    seed,
    effort: options.effort ?? (options.timeLimit !== undefined && algorithm === "search" ? Infinity : 1),
    prices: Prices.of(problem),
    weights: Prices.ofWeights(problem.targets),
    threads,
    workerUrl,
    isQuestion,
    module:
      isQuestion || algorithm === "mvmfa" || problem.ground || problem.sensors.followsCurve !== 0
        ? "questions"
        : "plain",
    start: options.start ? startFrom(options.start, problem) : null,
  };
}

/** Whether the problem is a plain cover by discs with too many pairs to write out. */
function isDenseWithDiscs(
  problem: Problem,
  { algorithm, isQuestion, start, mostPairs = MOST_DISC_PAIRS }: Request,
): boolean {
  const { sensors, targets, sinks, detections, walls, ground } = problem;
  if (algorithm === "mvmfa" || isQuestion || start || sinks.count > 0 || (detections ?? walls ?? ground)) return false;
  const isAll = (column: Column, value: number): boolean =>
    typeof column === "number" ? column === value : column.every((own) => own === value);
  if (sensors.count * targets.count <= mostPairs || !isAll(sensors.alpha, 0) || !isAll(sensors.followsCurve, 0))
    return false;
  return isAll(sensors.fov, 360) && isAll(sensors.force, 0) && pairsInRange(problem) > mostPairs;
}

async function decide(problem: Problem, request: Request, options: Options, pace: Pace): Promise<Outcome> {
  const { algorithm = "search" } = options;
  if (isFromPaper(algorithm)) {
    refuseBeyondPaper(problem, algorithm);
    if (algorithm !== "mvmfa" || options.engine === "reference")
      return (await import("@wakeset/reference/solvers")).solveByReference(problem, algorithm);
  }
  const prove = algorithm === "exact" ? (await import("../exact/exact")).solveExactly : undefined;
  if (asksOnlyForSinks(problem)) {
    const outcome = await (await import("./gateways/nodes")).solveForNodes(problem, request, pace, prove);
    if (outcome) return outcome;
  }
  if (!prove && isDenseWithDiscs(problem, request))
    return (await import("./cover/discs")).solveForDiscs(problem, request, pace);
  return withCore(request.module, (core) => (prove ?? runCore)(core, problem, request, pace));
}

async function answer(
  problem: Problem,
  options: Options,
  pace: Pace,
  request: Request,
): Promise<[Outcome, PlanColumns]> {
  const run = (own: Request): Promise<Outcome> => decide(problem, own, options, pace);
  const outcome = await (options.certificate
    ? (await import("./certificate/certify")).solveWithCertificate(run, problem, request, options.algorithm === "exact")
    : run(request));
  options.signal?.throwIfAborted();
  const columns = await pace.run(buildColumns(problem, outcome, options.algorithm ?? "search", request));
  const { cost, lowerBound, weight, weightBound } = columns;
  pace.tell({ cost, lowerBound, ...(weight !== undefined && { weight, weightBound }) });
  return [outcome, columns];
}

/** For options that have been checked. */
export async function solveProblem(
  problem: Problem,
  options: Options,
  began: number,
  request = requestFor(problem, options),
): Promise<Plan> {
  const pace = new Pace(options, request.prices, began);
  return pace.run(buildPlan(problem, ...(await answer(problem, options, pace, request))));
}

/**
 * Picks the cheapest sensors it can that detect every target and can all reach a sink.
 * With a budget, it covers the most weight instead. Bad input rejects with a ScenarioError. The scenario is never changed.
 */
export async function solve(scenario: Scenario, options: Options = {}): Promise<Plan> {
  const began = performance.now();
  checkOptions(options);
  return solveProblem(await validateInTurns(scenario, options.signal), options, began);
}

/** The plan of `solve` as typed arrays, which spares a large field an object for each row. */
export async function solveColumns(scenario: Scenario, options: Options = {}): Promise<PlanColumns> {
  const began = performance.now();
  checkOptions(options);
  const problem = await validateInTurns(scenario, options.signal);
  const request = requestFor(problem, options);
  return (await answer(problem, options, new Pace(options, request.prices, began), request))[1];
}
