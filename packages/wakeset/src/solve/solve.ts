import {
  asksOnlyForSinks,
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
  validate,
} from "@wakeset/model";
import { moduleFor, withCore } from "../core/modules";
import type { Request, Start } from "../core/request";
import { runCore } from "../core/run";
import { isDenseWithDiscs } from "./cover/dense-area";
import { type Algorithm, checkOptions, isColumns, isFromPaper, type Options } from "./options";
import { Pace } from "../base/pace";
import { buildColumns, buildPlan } from "./plan";
import { Prices } from "../base/prices";

const LONG_CHECK_SECONDS = 0.05;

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
    module: isQuestion || algorithm === "mvmfa" ? "questions" : moduleFor(problem),
    start: options.start ? startFrom(options.start, problem) : null,
  };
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
  // Checking the scenario and its prices may have taken a long turn already.
  if (pace.seconds > LONG_CHECK_SECONDS) await pace.yield();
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

/** Reads the scenario without yielding, so that the caller may change it as soon as `solve` has returned its promise. */
function checked(scenario: Scenario, options: Options): Problem {
  checkOptions(options);
  options.signal?.throwIfAborted();
  return validate(scenario);
}

/**
 * Picks the cheapest sensors it can that detect every target and can all reach a sink.
 * With a budget, it covers the most weight instead. Bad input rejects with a ScenarioError. The scenario is never changed.
 */
export async function solve(scenario: Scenario, options: Options = {}): Promise<Plan> {
  const began = performance.now();
  return solveProblem(checked(scenario, options), options, began);
}

/** The plan of `solve` as typed arrays, which spares a large field an object for each row. */
export async function solveColumns(scenario: Scenario, options: Options = {}): Promise<PlanColumns> {
  const began = performance.now();
  const problem = checked(scenario, options);
  const request = requestFor(problem, options);
  return (await answer(problem, options, new Pace(options, request.prices, began), request))[1];
}
