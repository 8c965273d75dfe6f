import { BACKED_UP, MET, type Outcome, type Plan, type Problem, ScenarioError, valueAt } from "@wakeset/model";
import type { Pace } from "../base/pace";
import { readOutcome, readTables } from "../core/answer";
import type { Request } from "../core/request";
import { Aiming } from "./aiming";
import { type QuestionCore, questionCores } from "./instance";
import { checkQuotas, runQuestion } from "./run";

/** Answers a budget, surviving, groups and aiming, in any combination. */
class Designing {
  constructor(
    private readonly core: QuestionCore,
    private readonly problem: Problem,
    private readonly request: Request,
    private readonly pace: Pace,
  ) {}

  /** With a budget, the bound is on the weight that is missed. */
  private report(cost: number, missed: number, bound: number | null, total: number): void {
    const { prices, weights } = this.request;
    if (this.problem.budget === null) return missed > 0 ? undefined : this.pace.report(cost, bound);
    const weightBound = bound === null ? null : weights.fromUnits(total - bound);
    this.pace.tell({
      cost: prices.fromUnits(cost),
      lowerBound: null,
      weight: weights.fromUnits(total - missed),
      weightBound,
    });
  }

  async search(): Promise<Outcome> {
    const { core, problem, request } = this;
    await runQuestion(core, problem, request, this.pace, () => {
      const bound = core.lowerBound();
      this.report(core.cost(), core.missed(), Number.isNaN(bound) ? null : bound, core.worth());
    });
    const outcome = this.read();
    const cost = request.prices.unitsOf(outcome);
    if (problem.budget !== null && cost > request.prices.budgetInUnits(problem.budget) * (1 + 1e-12)) {
      throw new ScenarioError(
        `The budget is ${problem.budget}, but the forced sensors cost ${request.prices.fromUnits(cost)} with the routes that were found. Raise it, or force fewer.`,
      );
    }
    return outcome;
  }

  private read(): Outcome {
    const outcome = readOutcome(this.core, this.problem.budget === null ? this.core.cost : this.core.missed);
    // Sensors for the targets that have no backup come on top of what the bound knows.
    return { ...outcome, isOptimal: outcome.isOptimal && (this.problem.budget !== null || this.unmet(outcome) === 0) };
  }

  private unmet({ marks = new Uint8Array(), reasons }: Outcome): number {
    return marks.filter((mark, row) => !reasons[row] && mark < (this.problem.survives ? BACKED_UP : MET)).length;
  }

  async prove(searched: Outcome): Promise<Outcome> {
    const { core, problem, request, pace } = this;
    const { prices, weights } = request;
    const [isShort, total] = [problem.budget === null && this.unmet(searched) > 0, core.worth()];
    if (searched.isOptimal || pace.isOver || (isShort && problem.survives)) return searched;
    const [{ Program }, { MOST_LINKS, Prover }] = await Promise.all([
      import("../exact/program"),
      import("../exact/prover"),
    ]);
    const tables = readTables(core, MOST_LINKS);
    // Where the quotas barred a target, leaving one out is dearer than waking everything.
    let penalty = 1;
    for (let row = 0; row < problem.sensors.count; row++) penalty += valueAt(prices.cost, row);
    const budget = problem.budget === null ? null : prices.budgetInUnits(problem.budget);
    const program = new Program(problem, prices, tables, {
      budget,
      waiverCost: budget !== null ? weights.cost : isShort ? penalty : null,
    });
    const best = await new Prover(program, budget === null ? prices : weights, pace, searched, tables, {
      mend: async (startRoles): Promise<Outcome> => {
        await runQuestion(core, problem, { ...request, algorithm: "fast", startRoles }, null, () => undefined);
        const mended = this.read();
        return budget === null && !isShort && this.unmet(mended) > 0 ? searched : mended;
      },
      report: (plan, value, bound): void =>
        this.report(prices.unitsOf(plan), budget === null ? this.unmet(plan) : value, bound, total),
    }).prove();
    return budget === null && this.unmet(best) > 0 ? { ...best, lowerBound: 0, isOptimal: false } : best;
  }
}

export function solveDesign(
  given: Problem,
  request: Request,
  start: Plan | undefined,
  isExact: boolean,
  pace: Pace,
): Promise<Outcome> {
  checkQuotas(given);
  const aiming = new Aiming(given);
  const { problem } = aiming;
  const prices = problem === given ? request.prices : request.prices.forSensors(problem.sensors);
  return questionCores.lend(async (core) => {
    const designing = new Designing(
      core,
      problem,
      { ...request, prices, startRoles: start ? aiming.rolesOf(start) : null },
      pace,
    );
    const searched = await designing.search();
    return aiming.collapse(isExact ? await designing.prove(searched) : searched);
  });
}
