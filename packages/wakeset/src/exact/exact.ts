import { type Outcome, type Problem, ScenarioError } from "@wakeset/model";
import { type Pace, TimeIsUp } from "../base/pace";
import { readTables } from "../core/answer";
import type { Core } from "../core/instance";
import type { Request, Start } from "../core/request";
import { reporter, runCore } from "../core/run";
import { findFirstRoutes } from "./first-plan";
import { type Objective, Program, shortfallOf } from "./program";
import { type Caller, MOST_LINKS, Prover } from "./prover";
import { mergeTwins } from "./twins";

/** The search's plan. If the search cannot route the forced sensors, it starts again from the routes that HiGHS finds. */
async function search(core: Core, problem: Problem, request: Request, pace: Pace): Promise<Outcome> {
  try {
    return await runCore(core, problem, request, pace);
  } catch (error) {
    if (!(error instanceof ScenarioError && error.code === "no-plan-found")) throw error;
    const start = await findFirstRoutes(problem, request, await readTables(core, MOST_LINKS, pace), pace);
    if (!start) throw error;
    return runCore(core, problem, { ...request, start }, pace);
  }
}

/** Proves the core's plan optimal, or finds a better one. Where it misses targets, it first finds how little a plan can miss. */
export async function solveExactly(core: Core, problem: Problem, request: Request, pace: Pace): Promise<Outcome> {
  const searched = await search(core, problem, request, pace);
  if (searched.isOptimal || pace.isOver) return searched;
  const { prices } = request;
  const mostMissed = core.mostMissed();
  const given = await readTables(core, MOST_LINKS, pace);
  const { tables, weights } =
    (problem.budget ?? problem.coverShare) === null
      ? { tables: given, weights: request.weights }
      : await pace.run(mergeTwins(given, request.weights));
  const report = reporter(core, problem, request, pace);
  const shortfall = (plan: Outcome): number => shortfallOf(plan, tables, weights);
  const algorithms = request.isQuestion ? (["given", "fast"] as const) : (["fast"] as const);

  const mend = async (start: Start): Promise<Outcome[]> => {
    const plans = [];
    for (const algorithm of algorithms) {
      // Roles from which the forced sensors get no routes within the groups or the budget are of no use.
      const plan = runCore(core, problem, { ...request, algorithm, start }, pace.part(1, prices));
      plans.push(
        ...(await plan.then(
          (mended) => [mended],
          (error: unknown) => (error instanceof ScenarioError ? [] : Promise.reject(error)),
        )),
      );
    }
    return plans;
  };
  const prove = async (objective: Objective, first: Outcome): Promise<Outcome> => {
    // Building the rows of a large field takes seconds, and is given up if the time runs out.
    const building = pace.part(1, prices);
    building.abandonsWork = true;
    const caller: Caller = {
      mend,
      report: (plan, value, bound): void =>
        report({
          cost: prices.unitsOf(plan),
          missed: objective.of === "weight" ? value : shortfall(plan),
          bound: objective.of === "weight" && problem.budget === null ? 0 : bound,
        }),
    };
    try {
      const program = await building.run(Program.of(problem, { prices, weights }, tables, objective));
      const prover = new Prover(program, pace, first, caller);
      await building.run(prover.prepare());
      return await prover.prove();
    } catch (error) {
      if (error instanceof TimeIsUp) return first;
      throw error;
    }
  };

  if (problem.budget !== null) return prove({ of: "weight", budget: prices.budgetInUnits(problem.budget) }, searched);
  const unproved = (plan: Outcome): Outcome => ({ ...plan, lowerBound: 0, isOptimal: false });
  const isShort = (plan: Outcome): boolean => shortfall(plan) > mostMissed;
  const fullest = isShort(searched)
    ? unproved(await prove({ of: "weight", budget: Infinity }, unproved(searched)))
    : searched;
  const cheapest = await prove({ of: "cost", mostWaived: Math.max(mostMissed, shortfall(fullest)) }, fullest);
  return isShort(cheapest) ? unproved(cheapest) : cheapest;
}
