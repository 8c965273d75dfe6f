import { readdirSync, readFileSync } from "node:fs";
import { ScenarioError, solve, solveColumns, tradeoff, verify } from "@wakeset/library";
import { describe, expect, test } from "vitest";
import { Dice, richField, ROUNDS } from "./support/fields";
import { allChoices, anyScenario, anyStart, weightOf } from "./support/questions";
import { forSeeds } from "./support/seeds";
import { solveInTiles } from "./support/tiles";

const REGRESSIONS = new URL("regressions/", import.meta.url);

const refusalOrThrow = (error) => (error instanceof ScenarioError ? error : Promise.reject(error));
const count = (flags) => flags.filter(Boolean).length;
const near = (value) => 1e-9 * value + 1e-9;

function checkBudget(scenario, plan, choices, isExact) {
  const most = Math.max(...choices.map(({ covered }) => weightOf(scenario, covered)));
  expect(plan.weightBound ?? Infinity).toBeGreaterThanOrEqual(most - near(most));
  if (plan.status === "optimal" || isExact) expect(plan.weight).toBeCloseTo(most, 9);
  if (isExact) expect(plan.status).toBe("optimal");
}

/** What a plan is judged by before its cost. Weight beyond the share that was asked for counts for nothing. */
function scoreIn(scenario) {
  if (scenario.coverShare === undefined) return ({ covered, backedUp }) => count(covered) + count(backedUp);
  const wanted =
    scenario.coverShare *
    weightOf(
      scenario,
      scenario.targets.map(() => true),
    ) *
    (1 - 1e-12);
  return ({ covered }) => Math.min(wanted, weightOf(scenario, covered));
}

function checkCost(scenario, plan, choices, isExact) {
  const scoreOf = scoreIn(scenario);
  const best = choices.reduce((most, choice) => Math.max(most, scoreOf(choice)), 0);
  const least = choices.reduce(
    (cost, choice) => (scoreOf(choice) === best ? Math.min(cost, choice.cost) : cost),
    Infinity,
  );
  const score = scoreOf({
    covered: plan.targets.map(({ covered }) => covered),
    backedUp: plan.targets.map(({ backedUp }) => backedUp),
  });
  if (isExact || !plan.unproved) expect(score).toBe(best);
  expect(plan.lowerBound ?? 0).toBeLessThanOrEqual(least + near(least));
  if (plan.status === "optimal" || isExact) expect(Math.abs(plan.cost - least)).toBeLessThanOrEqual(near(least) + 1e-6);
  if (isExact && !plan.unproved) expect(plan.lowerBound).toBe(plan.cost);
}

function drawCase(seed) {
  const dice = new Dice(seed);
  const scenario = anyScenario(seed, dice.whole(3, 8));
  const options = {
    algorithm: dice.pick(["fast", "search", "search", "exact", "exact"]),
    effort: dice.pick([0, 0.002, 0.01]),
    ...(dice.chance(0.3) && { start: anyStart(seed, scenario) }),
    ...(dice.chance(0.1) && { timeLimit: 0 }),
  };
  return { scenario, options };
}

function checkRefusal({ code, message }, { algorithm, timeLimit }, choices) {
  expect(code).toBeOneOf(["infeasible", "no-plan-found"]);
  // Routes that keep the budget may take a search to find, for which there was no time.
  if (code === "no-plan-found" && timeLimit === 0 && message.startsWith("The budget")) return;
  expect(choices.length, message).toBe(0);
  if (algorithm === "exact" && timeLimit !== 0) expect(code, message).toBe("infeasible");
}

async function compareWithBruteForce({ scenario, options }, run = solve) {
  const choices = allChoices(scenario).filter(({ cost }) => cost <= (scenario.budget ?? Infinity) * (1 + 1e-12));
  const plan = await run(scenario, options).catch(refusalOrThrow);
  if (plan instanceof ScenarioError) {
    checkRefusal(plan, options, choices);
    return "refused";
  }
  expect(verify(scenario, plan).problems).toEqual([]);
  // With wild costs, the allowance for rounding may be more than a proof can spare.
  const costs = scenario.sensors.map(({ cost }) => cost);
  const isProvable = !costs.some((cost) => cost > 1e11 || cost === 1e-6);
  const isExact = options.algorithm === "exact" && options.timeLimit !== 0 && isProvable;
  if (scenario.budget === undefined) checkCost(scenario, plan, choices, isExact);
  else checkBudget(scenario, plan, choices, isExact);
  const bound = scenario.budget === undefined ? plan.lowerBound : plan.weightBound;
  expect(bound === null).toBe(options.algorithm === "fast");
  return options.algorithm === "search" && options.effort > 0 && options.timeLimit !== 0 && plan.status !== "infeasible"
    ? `searched: ${plan.status}`
    : plan.status;
}

/** The checks above would also pass if nearly every case were refused, or nothing were proved. */
function expectVariety(results) {
  const share = (kind) => results.filter((result) => result === kind).length / results.length;
  expect(share("refused")).toBeGreaterThan(0.05);
  expect(share("refused")).toBeLessThan(0.3);
  expect(share("infeasible")).toBeGreaterThan(0.1);
  expect(share("searched: optimal")).toBeGreaterThan(1.5 * share("searched: feasible") + 0.03);
}

describe("with every feature drawn together", { timeout: 120_000 * ROUNDS }, () => {
  test("plans, bounds, proofs and refusals agree with brute force", async () => {
    expectVariety(await forSeeds(1200, (seed) => compareWithBruteForce(drawCase(seed))));
  });

  test.each(readdirSync(REGRESSIONS))("so do they on %s, which once failed", async (name) => {
    await compareWithBruteForce(JSON.parse(readFileSync(new URL(name, REGRESSIONS), "utf8")));
  });

  test("so they do when the field is cut into several tiles", async () => {
    const inTiles = (seed) => (scenario, options) => solveInTiles(scenario, options, [0.3, 0.7, 1.5][seed % 3]);
    expectVariety(await forSeeds(600, (seed) => compareWithBruteForce(drawCase(seed + 1e6), inTiles(seed))));
  });

  test("costs and weights that lie many orders of magnitude apart never end in a fault", async () => {
    const curves = await forSeeds(40, async (seed) => {
      const dice = new Dice(seed);
      const field = richField(seed, dice.whole(4, 10));
      const amount = () => dice.pick([0.1, 1, 1, 3, 7]) * 10 ** dice.pick([-9, -3, 0, 0, 4, 11]);
      const scenario = {
        ...field,
        sensors: field.sensors.map((sensor) => ({ ...sensor, cost: amount(), relayCost: undefined, force: undefined })),
        targets: field.targets.map((target) => ({ ...target, weight: amount() })),
      };
      const plans = await tradeoff(scenario, { algorithm: dice.pick(["search", "exact"]), effort: 0.002 });
      for (const { budget, ...plan } of plans) expect(verify({ ...scenario, budget }, plan).problems).toEqual([]);
      return plans;
    });
    expect(curves.filter((plans) => plans.at(-1).weight > plans[0].weight).length).toBeGreaterThan(5);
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
    "at effort %d a larger field gets a valid plan in any tiles, and no cut, fixing or bound excludes another run's plan",
    async (effort, count) => {
      const solved = await forSeeds(count, async (seed) => {
        const scenario = anyScenario(seed, 40 + 30 * (seed % (effort > 1 ? 3 : 9)));
        const known = await solve(scenario, { effort, seed }).catch(refusalOrThrow);
        if (known instanceof ScenarioError) return expect(known.code).toBe("infeasible") && false;
        const plans = [known];
        for (const tileSize of [3, 12, undefined])
          plans.push(await solveInTiles(scenario, { effort: tileSize ? effort : 0.002 }, tileSize, known));
        for (const plan of plans) {
          expect(verify(scenario, plan).problems).toEqual([]);
          for (const other of plans.filter(({ unproved }) => !unproved)) {
            if (scenario.budget === undefined)
              expect(plan.lowerBound).toBeLessThanOrEqual(other.cost + near(other.cost));
            else expect(plan.weightBound).toBeGreaterThanOrEqual(other.weight);
          }
        }
        return true;
      });
      expect(solved.filter(Boolean).length).toBeGreaterThanOrEqual(solved.length / 2);
    },
  );
});
