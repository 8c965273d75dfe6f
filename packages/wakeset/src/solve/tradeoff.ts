import { type Plan, type Problem, type Scenario, ScenarioError, validate } from "@wakeset/model";
import { Prices } from "../base/prices";
import { checkOptions, isAmount, OPTION_CHECKS, type Options } from "./options";
import { solveProblem } from "./solve";

export interface TradeoffOptions extends Omit<Options, "start"> {
  /** Default: about twenty, up to the cost of covering everything. */
  budgets?: readonly number[];
}

const { start: _start, ...SHARED_CHECKS } = OPTION_CHECKS;
const CHECKS = {
  ...SHARED_CHECKS,
  budgets: [
    (value): boolean => Array.isArray(value) && value.length <= 10_000 && value.every(isAmount),
    "a list of costs from 0 up",
  ],
} satisfies typeof OPTION_CHECKS;

const STEPS = 20;
/** Each budget starts from its neighbour's plan, so it needs this share of the work of a fresh one. */
const WARM_EFFORT = 0.3;

/** Round steps, from the first that the forced sensors leave room for. */
async function usualBudgets(problem: Problem, full: number): Promise<number[]> {
  const { sensors, targets } = problem;
  const prices = Prices.of(problem);
  const idle = { ...problem, budget: Number.MAX_VALUE, targets: { ...targets, weight: 0 } };
  const isForcing = typeof sensors.force !== "number" && sensors.force.includes(1);
  const least = isForcing ? (await solveProblem(idle, { algorithm: "fast" }, 0)).cost : 0;
  const power = 10 ** Math.floor(Math.log10((full - least) / STEPS));
  const round =
    [1, 2, 5, 10].map((factor) => factor * power).find((step) => 1.4 * STEPS * step >= full - least) ?? power;
  const step = prices.isWhole ? Math.max(round, prices.fromUnits(1)) : round;
  const budgets = Array.from(
    { length: full > least ? Math.ceil(full / step) - Math.floor(least / step) - 1 : 0 },
    (_, index) => Number(((Math.floor(least / step) + index + 1) * step).toPrecision(12)),
  );
  return [...budgets.filter((budget) => budget < full), full];
}

/** A plan for each budget, in the order given. The weight never falls as the budget rises. */
export async function tradeoff(scenario: Scenario, options: TradeoffOptions = {}): Promise<Plan[]> {
  const began = performance.now();
  checkOptions(options, CHECKS);
  const key = (["survive", "coverShare"] as const).find((name) => scenario?.[name]);
  if (key)
    throw new ScenarioError(`A tradeoff sets budgets, which cannot be asked with ${key}. Leave ${key} out.`, {
      code: "conflict",
      path: [key],
      option: key,
    });
  const problem = validate(typeof scenario === "object" && scenario ? { ...scenario, budget: 0 } : scenario);
  const { budgets: given, timeLimit, ...rest } = options;
  const left = (parts: number): number | undefined =>
    timeLimit && Math.max(0, timeLimit - (performance.now() - began) / 1000) / parts;
  const unbounded = { ...problem, budget: null, targets: { ...problem.targets, weight: 1 } };
  const full = given
    ? undefined
    : await solveProblem(unbounded, { ...rest, onProgress: undefined, timeLimit: left(5) }, performance.now());
  const budgets = given ?? (await usualBudgets(problem, full?.cost ?? 0));
  const rising = [...new Set(budgets)].sort((a, b) => a - b);
  const plans: Plan[] = [];
  for (const [index, budget] of rising.entries()) {
    const start = budget === full?.cost ? full : plans.at(-1);
    const effort = timeLimit === undefined ? WARM_EFFORT * (rest.effort ?? 1) : rest.effort;
    plans.push(
      await solveProblem(
        { ...problem, budget },
        { ...rest, start, effort, timeLimit: left(rising.length - index) },
        performance.now(),
      ),
    );
  }
  // What bounds a larger budget bounds a smaller one too.
  for (let index = plans.length - 2; index >= 0; index--) {
    const [plan, { weightBound, certificate }] = [plans[index], plans[index + 1]];
    if (typeof weightBound === "number" && weightBound < (plan.weightBound ?? 0))
      Object.assign(plan, { weightBound }, certificate && { certificate });
    if (plan.weightBound === plan.weight) plan.status = "optimal";
  }
  return budgets.map((budget) => ({ ...plans[rising.indexOf(budget)], budget }));
}
