// `minSinks` above 1 where the plan also chooses sensors. The core plans as if one sink were enough, which is a relaxation,
// so its bound holds. The sinks for its awake sensors are then chosen as for a table of nodes.
import { type Outcome, type Problem, ScenarioError } from "@wakeset/model";
import type { Pace } from "../../base/pace";
import { Prices } from "../../base/prices";
import { budgetError } from "../../core/refusal";
import type { Request } from "../../core/request";
import { linksOf } from "./links";
import { starOf } from "./reach";
import { chooseSites, type Sites } from "./siting";

/** The share of the remaining time that a choice of sensors gets, and then the choice of their sinks. */
const SHARE = 0.7;
/** If the backups overdraw a budget, the sensors are chosen again for less, at most this often. */
const MOST_RETRIES = 8;

type Solve = (problem: Problem, request: Request, pace: Pace) => Promise<Outcome>;

async function withSinks(problem: Problem, plan: Outcome, request: Request, pace: Pace): Promise<[Outcome, Sites]> {
  const { prices } = request;
  const costs = problem.network.sinkCost ? prices.sinkCost : new Float64Array(problem.sinks.count);
  const links = await linksOf(problem, plan.rows, request, pace);
  const sites = await chooseSites({
    ...starOf(problem, links, costs),
    problem,
    links,
    request,
    pace: pace.part(SHARE, prices),
  });
  return [{ ...plan, sinks: sites.sinks, nextNodes: plan.rows.map((row) => sites.nextNodes[row]) }, sites];
}

/** A plan of only the forced sensors and their sinks. Throws if that overdraws the budget too. */
async function leastPlan(
  solveRelaxed: Solve,
  problem: Problem,
  request: Request,
  pace: Pace,
  funds: number,
): Promise<Outcome> {
  const { prices } = request;
  const idle = {
    ...request,
    algorithm: "fast" as const,
    start: null,
    weights: Prices.ofWeights({ ...problem.targets, weight: 0 }),
  };
  const forced = await solveRelaxed({ ...problem, budget: Number.MAX_VALUE }, idle, pace.part(SHARE, prices));
  const [kept] = await withSinks(problem, forced, request, pace);
  if (prices.unitsOf(kept) <= funds) return kept;
  const [plan, sites] = await withSinks(
    problem,
    forced,
    { ...request, algorithm: "search", effort: 1, start: null },
    pace,
  );
  const found = prices.unitsOf(plan);
  if (found <= funds) return plan;
  const least = found - sites.cost + (sites.lowerBound ?? 0);
  throw budgetError(problem, prices.fromUnits(found), prices.fromUnits(least), least > funds);
}

/** Null for an error that says that the forced sensors overdraw the budget. */
function unlessOverdrawn(error: unknown): null {
  if (error instanceof ScenarioError && error.path?.[0] === "budget") return null;
  throw error;
}

async function withinBudget(
  solveRelaxed: Solve,
  problem: Problem,
  budget: number,
  request: Request,
  pace: Pace,
): Promise<Outcome> {
  const { prices } = request;
  const funds = prices.budgetInUnits(budget) * (1 + 1e-12);
  let lowerBound = request.algorithm === "search" ? 0 : null;
  for (let retries = 0, allowed = budget; retries <= MOST_RETRIES; retries++) {
    const relaxed = await solveRelaxed({ ...problem, budget: allowed }, request, pace.part(SHARE, prices)).catch(
      unlessOverdrawn,
    );
    if (!relaxed) break;
    if (retries === 0) lowerBound = relaxed.lowerBound;
    const [plan] = await withSinks(problem, relaxed, request, pace);
    const cost = prices.unitsOf(plan);
    if (cost <= funds) return { ...plan, lowerBound, isOptimal: retries === 0 && relaxed.isOptimal };
    allowed = (Math.min(allowed, prices.fromUnits(prices.unitsOf(relaxed))) * funds) / cost;
  }
  return { ...(await leastPlan(solveRelaxed, problem, request, pace, funds)), lowerBound, isOptimal: false };
}

/** Solves a problem in which each awake sensor needs several sinks. `solveRelaxed` runs the core on it. */
export async function solveWithBackups(
  solveRelaxed: Solve,
  problem: Problem,
  request: Request,
  pace: Pace,
): Promise<Outcome> {
  const { prices } = request;
  if (problem.budget !== null) return withinBudget(solveRelaxed, problem, problem.budget, request, pace);
  const relaxed = await solveRelaxed(problem, request, pace.part(SHARE, prices));
  const [plan] = await withSinks(problem, relaxed, request, pace);
  return { ...plan, isOptimal: relaxed.isOptimal && prices.unitsOf(plan) <= prices.unitsOf(relaxed) };
}
