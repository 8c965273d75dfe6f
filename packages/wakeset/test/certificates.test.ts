import { ScenarioError, solve, solveColumns, tradeoff, verify } from "@wakeset/library";
import { validate } from "@wakeset/model";
import { checkCertificate } from "@wakeset/reference";
import { describe, expect, test } from "vitest";
import { Pace } from "../src/base/pace";
import { withCore } from "../src/core/modules";
import { runCore } from "../src/core/run";
import { solveWithCertificate } from "../src/solve/certificate/certify";
import { buildColumns } from "../src/solve/plan";
import { requestFor, solveProblem } from "../src/solve/solve";
import { Dice, plainField, ROUNDS, times } from "./support/fields";
import { forged } from "./support/forgery";
import { plantedScenario } from "./support/planted";
import { allChoices, anyScenario, weightOf } from "./support/questions";
import { forSeeds } from "./support/seeds";

const nullIfRefused = (error) => (error instanceof ScenarioError ? null : Promise.reject(error));
const saved = (value) => JSON.parse(JSON.stringify(value));
const shareOf = (flags) => flags.filter(Boolean).length / flags.length;

/** A plan with a certificate, but with the bound that the core itself arrived at. */
async function coreClaim(problem, effort, tileSize) {
  const request = { ...requestFor(problem, { effort }), tileSize };
  const run = (own) => withCore(own.module, (core) => runCore(core, problem, own, new Pace({}, own.prices, 0)));
  const outcome = await solveWithCertificate(run, problem, request, true);
  return new Pace({}, request.prices, 0).run(buildColumns(problem, outcome, "search", request));
}

/** By brute force: the most weight within the budget, or else the least cost. Infinite if no plan does all that it should. */
function optimumOf(scenario) {
  const { budget, coverShare, targets } = scenario;
  const choices = allChoices(scenario);
  const weigh = ({ covered }) => weightOf(scenario, covered);
  if (budget !== undefined) {
    const affordable = choices.filter(({ cost }) => cost <= budget * (1 + 1e-12));
    return Math.max(...affordable.map(weigh));
  }
  const wanted = (coverShare ?? 0) * weigh({ covered: targets.map(() => true) }) * (1 - 1e-12);
  const count = ({ covered, backedUp }) => [...covered, ...backedUp].filter(Boolean).length;
  const scoreOf = coverShare ? (choice) => Math.min(wanted, weigh(choice)) : count;
  const best = choices.reduce((most, choice) => Math.max(most, scoreOf(choice)), 0);
  return choices.reduce((least, choice) => (scoreOf(choice) === best ? Math.min(least, choice.cost) : least), Infinity);
}

describe("a certificate", { timeout: 120_000 * ROUNDS }, () => {
  test("confirms the core's own bound, with every feature, in tiles, and on fields too large for brute force", async () => {
    const results = await forSeeds(130, async (seed) => {
      const dice = new Dice(seed);
      const size = dice.pick([6, 12, 30, 80, 200]);
      const { scenario, plan: planted } =
        seed % 2 ? { scenario: anyScenario(seed, size) } : plantedScenario(seed, size);
      const problem = validate(scenario);
      const tileSize = dice.pick([undefined, undefined, 8]);
      const plan = await coreClaim(problem, dice.pick([0, 0.02, 0.04]), tileSize).catch(nullIfRefused);
      if (!plan) return null;
      const { bound, fault } = checkCertificate(problem, saved(plan.certificate));
      expect(fault).toBeUndefined();
      // Beside a cost of 5e11, a double has no digits left for a cost of 1e-6.
      const slack = 1e-6 * bound + (scenario.sensors.some(({ cost }) => cost > 1e11) ? 0.01 : 0);
      if (problem.budget === null) {
        expect(bound).toBeGreaterThanOrEqual(plan.lowerBound - slack);
        expect(bound).toBeLessThanOrEqual(planted?.cost ?? Infinity);
      } else {
        expect(bound).toBeLessThanOrEqual(plan.weightBound + slack);
        expect(bound).toBeGreaterThanOrEqual(Math.max(plan.weight - 1e-9, planted?.weight ?? 0));
      }
      return JSON.stringify(plan.certificate);
    });
    for (const key of ["covers", "routes", "reaches", "budget", "coverShare", "capacity", "yes"])
      expect(results.filter((text) => text?.includes(`"${key}"`)).length, key).toBeGreaterThan(0);
  });

  test("proves nothing false, however it is altered to raise its bound, and whichever scenario it came from", async () => {
    let borrowed = { version: 1, costUnit: 1, weightUnit: 1, lemmas: [], proof: {} };
    const results = await forSeeds(40, async (seed) => {
      const dice = new Dice(seed);
      const scenario = anyScenario(seed, 5);
      const problem = validate(scenario);
      const plan = await solve(scenario, { certificate: true, effort: 0.01 }).catch(nullIfRefused);
      // Where groups, headings or capacities leave no full plan, every bound on the full plans is true.
      if (!plan || plan.unproved) return null;
      expect(verify(scenario, plan).problems).toEqual([]);
      const sign = problem.budget === null ? 1 : -1;
      const optimum = sign * optimumOf(scenario);
      const boundOf = (certificate) => sign * checkCertificate(problem, certificate).bound;
      const reached = [plan.certificate, borrowed].map((first) => {
        let [certificate, bound] = [first, boundOf(first)];
        for (let tries = 0; tries < 40; tries++) {
          const next = forged(certificate, problem, dice);
          const own = boundOf(next);
          if (own >= bound) [certificate, bound] = [next, own];
        }
        expect(bound, JSON.stringify(certificate)).toBeLessThanOrEqual(optimum + 1e-9 * Math.abs(optimum));
        return bound > boundOf(first);
      });
      borrowed = plan.certificate;
      return reached[1];
    });
    // The alterations would also pass if they never raised a bound.
    expect(shareOf(results)).toBeGreaterThan(0.15);
  });

  test("proves the bound of gateways for nodes and of discs, from a whole table or a coarse one", async () => {
    const shares = await forSeeds(10, async (seed) => {
      const dice = new Dice(seed);
      const places = (count, own) => times(count, () => ({ x: dice.between(0, 99), y: dice.between(0, 99), ...own() }));
      const cost = () => ({ cost: dice.pick([10, 10, 15]) });
      const scenario =
        seed % 5 === 0
          ? {
              epsilon: 0.5,
              alpha: 0,
              range: 25,
              sinks: [],
              sensors: places(150, cost),
              targets: places(250, () => ({})),
            }
          : {
              ...{ targets: [], sinkCost: 10, cost: 1, radioRange: 15, sinkRange: 30, maxHops: 1 },
              ...[{}, { maxHops: 2 }, { minSinks: 2 }, { sinkCapacity: 12 }][seed % 4],
              sensors: places(250, () => ({ force: "on" })),
              sinks: places(150, cost).map((sink, row) => ({ ...sink, id: `g${row}` })),
            };
      const problem = validate(scenario);
      const mostPairs = seed > 5 && seed % 5 ? undefined : 2000;
      const [plain, plan] = await Promise.all(
        [false, true].map((certificate) => {
          const options = { certificate, effort: 0.03 };
          return solveProblem(problem, options, 0, { ...requestFor(problem, options), mostPairs });
        }),
      );
      expect(verify(scenario, plan)).toEqual({ valid: true, problems: [], certifiedBound: plan.lowerBound });
      const ofNodes = scenario.sinks.length > 0 ? 250 : 0;
      return (plan.lowerBound - ofNodes) / (plain.lowerBound - ofNodes);
    });
    expect(Math.min(...shares)).toBeGreaterThan(0.8);
  });

  test("prices the groups that make a plan dearer", async () => {
    const field = plainField(3);
    const free = await solve(field, { effort: 0.02 });
    const rows = new Set(free.active.map(({ id }) => id));
    const sensors = field.sensors.map((sensor) => ({ ...sensor, cost: rows.has(sensor.id) ? 1 : 3 }));
    const scenario = { ...field, sensors, groups: [{ sensors: [...rows], most: rows.size - 2 }] };
    const plan = await coreClaim(validate(scenario), 0.05, undefined);
    expect(plan.lowerBound).toBeGreaterThan(free.cost);
    expect(checkCertificate(validate(scenario), plan.certificate).bound).toBeGreaterThanOrEqual(plan.lowerBound);
  });

  test("closes small fields, and exposes a dearer plan that is called optimal", async () => {
    const results = await forSeeds(12, async (seed) => {
      const scenario = plainField(seed);
      const { status, cost, lowerBound, certificate } = await solve(scenario, { certificate: true, effort: 0.1 });
      const poor = { ...(await solve(scenario, { algorithm: "mwba" })), certificate };
      expect(verify(scenario, poor)).toEqual({ valid: true, problems: [], certifiedBound: lowerBound });
      if (poor.cost > cost)
        expect(verify(scenario, { ...poor, lowerBound: poor.cost }).problems).toEqual([
          `the lower bound is given as ${poor.cost}, but the certificate proves only ${lowerBound}`,
        ]);
      return [status === "optimal" || lowerBound === cost, poor.cost > cost];
    });
    expect(shareOf(results.map(([isClosed]) => isClosed))).toBeGreaterThan(0.6);
    expect(shareOf(results.map(([, isExposed]) => isExposed))).toBeGreaterThan(0.5);
  });

  test("comes with exact, columns and each plan of a tradeoff, and with no algorithm that has no bound", async () => {
    const scenario = plainField(3);
    const options = { certificate: true, effort: 0 };
    const exact = await solve(scenario, { ...options, algorithm: "exact" });
    const { valid, certifiedBound } = verify(scenario, exact);
    expect([valid, exact.lowerBound, certifiedBound > 0, certifiedBound < exact.cost]).toEqual([
      true,
      exact.cost,
      true,
      true,
    ]);
    expect((await solveColumns(scenario, options)).certificate).toEqual((await solve(scenario, options)).certificate);
    for (const plan of await tradeoff(scenario, { certificate: true, effort: 0.03, budgets: [2, 3, 4, 5] }))
      expect(verify(scenario, plan).problems).toEqual([]);
    await expect(solve(scenario, { certificate: true, algorithm: "fast" })).rejects.toMatchObject({
      code: "unsupported",
    });
    expect(verify(scenario, await solve(scenario, { effort: 0 }))).toEqual({ valid: true, problems: [] });
  });
});
