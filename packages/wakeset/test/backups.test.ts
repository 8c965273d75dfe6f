import { ScenarioError, solve, verify } from "@wakeset/library";
import { expect, test } from "vitest";
import { Dice, times } from "./support/fields";
import { allChoices, anyStart, weightOf } from "./support/questions";
import { forSeeds } from "./support/seeds";
import { solveInTiles } from "./support/tiles";

/** A field with targets, in which each awake sensor needs two or three of the sinks, most of which have a cost. */
function fieldWithBackups(seed: number, sensorCount: number, sinkCount: number) {
  const dice = new Dice(seed);
  const side = 9 * Math.sqrt(sensorCount);
  const place = () => ({ x: dice.between(0, side), y: dice.between(0, side) });
  const sensors = times(sensorCount, (row) => ({
    id: `s${row}`,
    ...place(),
    cost: dice.pick([0, 1, 1, 2]),
    ...(dice.chance(0.5 / sensorCount) && { force: "on" }),
  }));
  const question = dice.pick([{}, {}, {}, { budget: sensorCount * dice.between(0.3, 1.5) }, { coverShare: 0.6 }]);
  return {
    ...{ sensors, epsilon: 0.5, alpha: 0.1, maxHops: 1, minSinks: dice.pick([2, 2, 3]), sinkCost: 2, ...question },
    targets: times(Math.ceil(sensorCount / 2), (row) => ({ id: `t${row}`, ...place() })),
    sinks: times(sinkCount, (row) => ({ id: `g${row}`, ...place(), cost: dice.pick([0, 1, 2, 2, 2, 2, 3.5]) })),
    [dice.pick(["radioRange", "sinkRange"])]: dice.between(16, 24),
    ...(dice.chance(0.3) && { sinkCapacity: dice.whole(1, 4) }),
  };
}

const refusalOrThrow = (error) => (error instanceof ScenarioError ? error : Promise.reject(error));

test("plans and bounds that count the backups agree with brute force", async () => {
  const results = await forSeeds(60, async (seed) => {
    const scenario = { ...fieldWithBackups(seed, 4, 5), coverShare: undefined };
    const choices = allChoices(scenario).filter(({ cost }) => cost <= (scenario.budget ?? Infinity));
    const algorithm = ["search", "search", "search", "fast", "exact"][seed % 5];
    const options = { algorithm, effort: 0.01, ...(seed % 7 === 0 && { start: anyStart(seed, scenario) }) };
    const plan = await solve(scenario, options).catch(refusalOrThrow);
    if (plan instanceof ScenarioError) return expect(choices, plan.message).toEqual([]);
    expect(verify(scenario, plan).problems).toEqual([]);
    const most = Math.max(...choices.map(({ covered }) => weightOf(scenario, covered)));
    if (scenario.budget !== undefined) return expect(plan.weightBound ?? most).toBeGreaterThanOrEqual(most);
    const fullest = choices.filter(({ covered }) => weightOf(scenario, covered) === most);
    const least = Math.min(...fullest.map(({ cost }) => cost));
    expect(plan.lowerBound ?? 0).toBeLessThanOrEqual(least);
    if (plan.unproved) return undefined;
    if (algorithm === "exact") expect(plan.cost).toBe(least);
    return algorithm === "search" && !options.start ? plan.cost === least : undefined;
  });
  const searched = results.filter((isBest) => isBest !== undefined);
  expect(searched.length).toBeGreaterThan(12);
  expect(searched.filter(Boolean).length).toBeGreaterThan(0.9 * searched.length);
});

test("backups hold across tiles and windows, and no bound excludes another run's plan", async () => {
  await forSeeds(10, async (seed) => {
    const scenario = fieldWithBackups(seed, 300, 200);
    const known = await solve(scenario, { effort: 0.01 }).catch(refusalOrThrow);
    if (known instanceof ScenarioError) return expect(known.code).toBe("infeasible");
    const tiled = await solveInTiles(scenario, { effort: 0.01 }, 40, known);
    for (const plan of [known, tiled]) expect(verify(scenario, plan).problems).toEqual([]);
    if (!known.unproved) expect(tiled.lowerBound ?? 0).toBeLessThanOrEqual(known.cost);
  });
});

test("the bound counts the cost of the backups", async () => {
  const { sensors, targets, sinks } = fieldWithBackups(1, 200, 200);
  const scenario = {
    ...{ targets, epsilon: 0.5, alpha: 0.1, maxHops: 1, radioRange: 25, sinkCost: 1, cost: 0 },
    sensors: sensors.map(({ x, y }) => ({ x, y })),
    sinks: sinks.map(({ id, x, y }) => ({ id, x, y })),
  };
  const [single, triple] = await Promise.all(
    [1, 3].map((minSinks) => solve({ ...scenario, minSinks }, { effort: 0.05 })),
  );
  expect(triple.lowerBound).toBeGreaterThan(single.cost);
});
