import { ScenarioError, solve, solveColumns, verify } from "@wakeset/library";
import { describe, expect, test } from "vitest";
import { Dice, ROUNDS, seeds } from "./support/fields";
import { allChoices, anyScenario, anyStart, weightOf } from "./support/questions";
import { solveInTiles } from "./support/tiles";

const count = (flags) => flags.filter(Boolean).length;
const near = (value) => 1e-9 * value + 1e-9;

function checkBudget(scenario, plan, choices, isExact) {
  const most = Math.max(...choices.map(({ covered }) => weightOf(scenario, covered)));
  expect(plan.weightBound ?? Infinity).toBeGreaterThanOrEqual(most - near(most));
  if (plan.status === "optimal" || isExact) expect(plan.weight).toBeCloseTo(most, 9);
  if (isExact) expect(plan.status).toBe("optimal");
}

function checkCost(plan, choices, isExact) {
  const scoreOf = ({ covered, backedUp }) => count(covered) + count(backedUp);
  const best = choices.reduce((most, choice) => Math.max(most, scoreOf(choice)), 0);
  const least = choices.reduce(
    (cost, choice) => (scoreOf(choice) === best ? Math.min(cost, choice.cost) : cost),
    Infinity,
  );
  const score = count(plan.targets.flatMap(({ covered, backedUp }) => [covered, backedUp]));
  if (isExact || !plan.unproved) expect(score).toBe(best);
  expect(plan.lowerBound ?? 0).toBeLessThanOrEqual(least + near(least));
  if (plan.status === "optimal" || isExact) expect(Math.abs(plan.cost - least)).toBeLessThanOrEqual(near(least) + 1e-6);
  if (isExact && !plan.unproved) expect(plan.lowerBound).toBe(plan.cost);
}

async function compareWithBruteForce(seed, run) {
  const dice = new Dice(seed);
  const scenario = anyScenario(seed, dice.whole(3, 8));
  const choices = allChoices(scenario).filter(({ cost }) => cost <= (scenario.budget ?? Infinity) * (1 + 1e-12));
  const options = {
    algorithm: dice.pick(["fast", "search", "search", "exact", "exact"]),
    effort: dice.pick([0, 0.002, 0.01]),
    ...(dice.chance(0.3) && { start: anyStart(seed, scenario) }),
    ...(dice.chance(0.1) && { timeLimit: 0 }),
  };
  const plan = await run(scenario, options, dice).catch((error) =>
    error instanceof ScenarioError ? error : Promise.reject(error),
  );
  if (plan instanceof ScenarioError) {
    expect(plan.message).toMatch(/forced/);
    // Routes for the forced sensors that fit the budget may take a search to find.
    if (
      !/^The budget/.test(plan.message) ||
      (options.algorithm !== "fast" && options.effort > 0 && options.timeLimit !== 0)
    )
      expect(choices.length, plan.message).toBe(0);
    return "refused";
  }
  expect(verify(scenario, plan).problems).toEqual([]);
  // With wild costs, the allowance for rounding may be more than a proof can spare.
  const costs = scenario.sensors.map(({ cost }) => cost);
  const isProvable = !costs.some((cost) => cost > 1e11 || cost === 1e-6);
  const isExact = options.algorithm === "exact" && options.timeLimit !== 0 && isProvable;
  if (scenario.budget === undefined) checkCost(plan, choices, isExact);
  else checkBudget(scenario, plan, choices, isExact);
  return plan.status;
}

/** Names the seeds that fail, and returns what the others gave. */
async function forSeeds(many, check) {
  const [results, failures] = [[], []];
  for (const seed of seeds(many * ROUNDS))
    await check(seed).then(
      (result) => results.push(result),
      (error) => failures.push(`seed ${seed}: ${error.stack.split("\n").slice(0, 4).join("")}`),
    );
  expect(failures.slice(0, 12)).toEqual([]);
  return results;
}

describe("with every feature drawn together", { timeout: 120_000 * ROUNDS }, () => {
  test("plans, bounds, proofs and refusals agree with brute force", async () => {
    const results = await forSeeds(1200, (seed) => compareWithBruteForce(seed, solve));
    expect([...new Set(results)].sort()).toEqual(["feasible", "infeasible", "optimal", "refused"]);
  });

  test("and on the seeds that once failed", async () => {
    for (const seed of [1494, 2581, 9140, 11_012, 1_000_577]) await compareWithBruteForce(seed, solve);
  });

  test("so they do when the field is cut into several tiles", async () => {
    await forSeeds(600, (seed) =>
      compareWithBruteForce(seed + 1e6, (scenario, options, dice) =>
        solveInTiles(scenario, options, dice.pick([0.3, 0.7, 1.5])),
      ),
    );
  });

  test("solveColumns gives the plan of solve", async () => {
    await forSeeds(150, async (seed) => {
      const scenario = anyScenario(seed, 12);
      const [plan, columns] = await Promise.all(
        [solve, solveColumns].map((run) => run(scenario, { effort: 0.002 }).catch(String)),
      );
      if (typeof plan === "string") return expect(columns).toBe(plan);
      const ids = [...scenario.sensors, ...scenario.sinks].map(({ id }) => id);
      const { sensor, senses, next, heading } = columns.active;
      const { probability, required, covered, backedUp, uncoverable } = columns.targets;
      const active = [...sensor].map((row, i) => ({
        id: ids[row],
        role: senses[i] ? "sense" : "relay",
        next: ids[next[i]] ?? null,
        ...(heading?.[i] >= 0 && { heading: heading[i] }),
      }));
      const reasons = new Map(uncoverable.map(({ target, ...why }) => [target, why]));
      const targets = plan.targets.map(({ id }, row) => ({
        id,
        ...reasons.get(row),
        required: required[row],
        probability: probability[row],
        covered: covered[row] === 1,
        ...(backedUp && { backedUp: backedUp[row] === 1 }),
      }));
      expect({ ...columns, active, targets }).toEqual(plan);
    });
  });

  // Above effort 1 there are later epochs, whose bounds go on from the earlier ones.
  test.each([
    [0.01, 60],
    [3, 4],
  ])(
    "at effort %d a larger field gets a valid plan in any tiles, and no bound passes another run's plan",
    async (effort, count) => {
      await forSeeds(count, async (seed) => {
        const scenario = anyScenario(seed, 40 + 30 * (seed % (effort > 1 ? 3 : 9)));
        const runs = [3, 12, undefined].map((tileSize) => solveInTiles(scenario, { effort, seed }, tileSize));
        const plans = await Promise.all(runs).catch((error) => expect(error.message).toMatch(/forced/) && []);
        for (const plan of plans) {
          expect(verify(scenario, plan).problems).toEqual([]);
          for (const other of plans.filter(({ unproved }) => !unproved)) {
            expect(plan.lowerBound ?? 0).toBeLessThanOrEqual(other.cost + near(other.cost));
            expect(plan.weightBound ?? 0).toBeGreaterThanOrEqual(other.weight ?? 0);
          }
        }
      });
    },
  );
});
