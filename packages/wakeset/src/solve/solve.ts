import {
  type Outcome,
  type Plan,
  type Problem,
  RELAY,
  type Scenario,
  ScenarioError,
  SENSE,
  show,
  validate,
} from "@wakeset/model";
import { withCore } from "../core/instance";
import type { Request } from "../core/request";
import { runCore } from "../core/run";
import { type Algorithm, checkOptions, isFromPaper, type Options } from "./options";
import { Pace } from "../base/pace";
import { buildPlan } from "./plan";
import { Prices } from "../base/prices";

/** Sensors of the earlier plan that are gone are passed over. */
function rolesIn(start: Plan, { sensors }: Problem): Uint8Array {
  const roles = new Uint8Array(sensors.count);
  for (const { id, role } of start.active) {
    const row = sensors.ids.rowOf(id);
    if (row >= 0) roles[row] = role === "sense" ? SENSE : RELAY;
  }
  return roles;
}

export function refuseForcedSensors({ sensors }: Problem, algorithm: Algorithm): void {
  const row = typeof sensors.force === "number" ? -1 : sensors.force.indexOf(1);
  if (row < 0) return;
  throw new ScenarioError(
    `"${algorithm}" cannot honour force: "on", which sensors[${row}] (id ${show(sensors.ids.at(row))}) has. Use "search", "fast" or "exact".`,
  );
}

async function decide(
  problem: Problem,
  algorithm: Algorithm,
  options: Options,
  prices: Prices,
  pace: Pace,
): Promise<Outcome> {
  if (isFromPaper(algorithm)) {
    refuseForcedSensors(problem, algorithm);
    if (algorithm !== "mvmfa" || options.engine === "reference")
      return (await import("@wakeset/reference/solvers")).solveByReference(problem, algorithm);
  }
  const request: Request = {
    algorithm: algorithm === "mvmfa" || algorithm === "fast" ? algorithm : "search",
    seed: options.seed ?? 1,
    effort: options.effort ?? (options.timeLimit !== undefined && algorithm === "search" ? Infinity : 1),
    prices,
    threads: options.threads,
    workerUrl: options.workerUrl,
    startRoles: options.start ? rolesIn(options.start, problem) : null,
  };
  if (algorithm === "exact") return (await import("../exact/exact")).solveExactly(problem, request, pace);
  return withCore((core) => runCore(core, problem, request, pace));
}

/**
 * Picks the cheapest sensors it can that detect every target and can all reach a sink.
 * Bad input rejects with a ScenarioError. The scenario is never changed.
 */
export async function solve(scenario: Scenario, options: Options = {}): Promise<Plan> {
  const began = performance.now();
  checkOptions(options);
  options.signal?.throwIfAborted();
  const problem = validate(scenario);
  const algorithm = options.algorithm ?? "search";
  const prices = new Prices(problem.sensors);
  const pace = new Pace(options, prices, began);
  const outcome = await decide(problem, algorithm, options, prices, pace);
  options.signal?.throwIfAborted();
  const units = prices.unitsOf(outcome);
  pace.report(units, outcome.isOptimal ? units : outcome.lowerBound);
  return buildPlan(problem, outcome, algorithm, prices);
}
