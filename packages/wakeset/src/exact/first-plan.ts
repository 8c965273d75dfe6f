import { runMilp } from "#highs";
import type { Problem } from "@wakeset/model";
import type { Pace } from "../base/pace";
import type { Tables } from "../core/answer";
import { infeasibleProgramError } from "../core/refusal";
import type { Request, Start } from "../core/request";
import { matrixOf } from "./blocks";
import { connectivityCuts } from "./cuts";
import { type Objective, Program } from "./program";
import { Separators } from "./separators";

/**
 * Routes the forced sensors within the groups, the capacities and the budget, where the search could not. It solves
 * the program with no targets and no objective. Returns null if it cannot tell, and throws if there are no such routes.
 */
export async function findFirstRoutes(
  problem: Problem,
  request: Request,
  tables: Tables,
  pace: Pace,
): Promise<Start | null> {
  const withoutTargets = {
    ...tables,
    demands: tables.demands.map(() => 0),
    backupDemands: tables.backupDemands.map(() => 0),
  };
  const objective: Objective =
    problem.budget === null
      ? { of: "cost", mostWaived: 0 }
      : { of: "weight", budget: request.prices.budgetInUnits(problem.budget) };
  const program = await pace.run(Program.of(problem, request, withoutTargets, objective));
  const { routes } = program.variables;
  if (!routes) return null;
  const separators = await pace.run(Separators.of(routes.toward));
  const costs = new Float64Array(program.variableCount);
  const variables = [...costs.keys()];
  for (let rows = await pace.run(program.firstRows()); !pace.isOver; await pace.yield()) {
    const matrix = await pace.run(matrixOf({ rows, variables }));
    const result = await runMilp(
      { ...matrix, costs, isIntegral: true, start: null, isWhole: true, slack: 0.5, seconds: pace.secondsLeft },
      pace,
    );
    if (result.bound === Infinity) throw infeasibleProgramError(problem);
    if (!result.values) return null;
    const values = result.values.map(Math.round);
    const cuts = [await pace.run(program.roundingCuts(values))];
    for (const layer of program.layers) cuts.push(await connectivityCuts(layer, separators, values, pace));
    if (cuts.flat().length === 0) return program.variables.rolesOf(values, true);
    rows = rows.concat(cuts.flat());
  }
  return null;
}
