import { type Outcome, type Problem, UNMET } from "@wakeset/model";
import { checkCertificate } from "@wakeset/reference";
import { checkBound } from "../../base/bounds";
import { weightWhere } from "../../base/share";
import { Evidence } from "../../core/evidence";
import type { Request } from "../../core/request";
import { assemble } from "./assemble";
import { writeOut } from "./draft";

/** The outcome with the bound that a certificate proves in place of the solver's own. */
function claiming(certified: number, problem: Problem, { prices, weights }: Request, outcome: Outcome): Outcome {
  const { reasons, marks } = outcome;
  const scale = problem.budget === null ? prices : weights;
  const units = scale.isWhole ? Math.round(scale.toUnits(certified)) : certified;
  // With a budget, the bound is on the weight that is missed among the targets that could be covered.
  const [lowerBound, value] =
    problem.budget === null
      ? [units, prices.unitsOf(outcome)]
      : [
          weightWhere(problem, weights, (row) => !reasons[row]) - units,
          weightWhere(problem, weights, (row) => !reasons[row] && marks?.[row] === UNMET),
        ];
  checkBound(lowerBound, value, 1e-9 * units);
  return { ...outcome, lowerBound, isOptimal: value - lowerBound <= scale.slack };
}

/**
 * Solves a problem so that its outcome has a certificate. The certificate is checked here, and the outcome claims what it
 * proves. `keepsBound` keeps the solver's own claim instead.
 */
export async function solveWithCertificate(
  solve: (request: Request) => Promise<Outcome>,
  problem: Problem,
  request: Request,
  keepsBound: boolean,
): Promise<Outcome> {
  const evidence = new Evidence();
  const outcome = await solve({ ...request, module: "questions", evidence });
  let certificate = assemble(problem, request, evidence);
  let checked = checkCertificate(problem, certificate);
  // A certificate beyond the checker's limits gives way to one that proves only the cost of the forced sensors.
  if (checked.fault) checked = checkCertificate(problem, (certificate = { ...certificate, ...writeOut([], {}) }));
  // A plan that groups, headings or full sinks keep from its targets has the bound 0, as it may cost less than any full plan.
  const fallsShort = problem.budget === null && outcome.lowerBound === 0;
  return { ...(keepsBound || fallsShort ? outcome : claiming(checked.bound, problem, request, outcome)), certificate };
}
