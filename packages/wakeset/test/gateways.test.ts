import { ScenarioError, solve, verify } from "@wakeset/library";
import { validate } from "@wakeset/model";
import { expect, test } from "vitest";
import { requestFor, solveProblem } from "../src/solve/solve";
import { Judge } from "./support/brute";
import { Dice, times } from "./support/fields";
import { forSeeds } from "./support/seeds";

/** Nodes that are all awake, and sites for gateways, with any of the limits that a table of nodes can have. */
function anyNodes(seed: number, nodeCount: number, siteCount: number) {
  const dice = new Dice(seed);
  const isOnGlobe = dice.chance(0.2);
  const place = () => {
    const [x, y] = times(2, () => dice.between(0, 100));
    return isOnGlobe ? { lon: 179.9995 + x / 70_000, lat: 51 + y / 111_000 } : { x, y };
  };
  const maxHops = dice.pick([1, 1, 1, 2, 3]);
  const hasOwnRanges = dice.chance(0.2);
  const sensors = times(nodeCount, (row) => ({
    id: `n${row}`,
    ...place(),
    force: dice.chance(0.05) ? "off" : "on",
    ...(hasOwnRanges && { radioRange: dice.between(40, 70) }),
  }));
  const sinks = times(siteCount, (row) => ({
    id: `g${row}`,
    ...place(),
    ...(dice.chance(0.4) && { cost: dice.pick([seed % 3 ? 0.5 : 0, 1.5, 4]), radioRange: dice.between(30, 90) }),
  }));
  return {
    ...{ sensors, sinks, maxHops, targets: [], cost: dice.pick([0, 0, 0.25]), sinkCost: 1, radioRange: 60 / maxHops },
    ...(dice.chance(0.6) && { sinkRange: 60 }),
    ...(maxHops === 1 && dice.chance(0.6) && { minSinks: dice.pick([1, 2, 2, 3]) }),
    ...(maxHops === 1 && dice.chance(0.3) && { sinkCapacity: Math.ceil(nodeCount / dice.whole(2, 6)) }),
    ...(maxHops > 1 && { leaves: sensors.filter(() => dice.chance(0.3)).map(({ id }) => id) }),
    ...(dice.chance(0.2) && { obstacles: [{ points: [place(), place()], radio: true }] }),
  };
}

/** With tables of at most this many pairs, which makes a small field dense. */
function solveCoarsely(scenario, options, mostPairs) {
  const problem = validate(scenario);
  return solveProblem(problem, options, performance.now(), { ...requestFor(problem, options), mostPairs });
}

const refusalOrThrow = (error) => (error instanceof ScenarioError ? error : Promise.reject(error));

test("gateways for a few nodes agree with brute force, however coarse the tables are", async () => {
  const results = await forSeeds(120, async (seed) => {
    const scenario = anyNodes(seed, 5, 6);
    const judge = new Judge(scenario);
    const awake = judge.rows.filter((row) => scenario.sensors[row].force === "on");
    const least = scenario.cost * awake.length + judge.sinkCost(awake);
    const algorithm = ["search", "search", "fast", "exact"][seed % 4];
    const mostPairs = seed % 4 === 1 ? 4 : undefined;
    const plan = await solveCoarsely(scenario, { algorithm, effort: 0.01 }, mostPairs).catch(refusalOrThrow);
    if (plan instanceof ScenarioError) {
      expect([least, plan.code, /forc/.test(plan.message)]).toEqual([Infinity, "infeasible", false]);
      return "refused";
    }
    expect(verify(scenario, plan).problems).toEqual([]);
    expect(plan.lowerBound ?? 0).toBeLessThanOrEqual(least + 1e-9);
    if (algorithm === "exact") expect(plan.status).toBe("optimal");
    if (plan.status === "optimal") expect(plan.cost).toBeCloseTo(least, 9);
    return plan.status;
  });
  for (const kind of ["refused", "optimal", "feasible"])
    expect(results.filter((result) => result === kind).length).toBeGreaterThan(10);
});

test("coarse tables give a valid plan near that of the whole table, and a bound that no plan beats", async () => {
  const ratios = await forSeeds(12, async (seed) => {
    const scenario = { ...anyNodes(seed, 400, 200), obstacles: undefined };
    const [whole, coarse] = await Promise.all(
      [undefined, 3000].map((mostPairs) => solveCoarsely(scenario, { effort: 0.03 }, mostPairs)),
    );
    expect(verify(scenario, coarse).problems).toEqual([]);
    expect(coarse.lowerBound).toBeLessThanOrEqual(whole.cost);
    expect(whole.lowerBound).toBeLessThanOrEqual(coarse.cost);
    return (coarse.lowerBound + 1) / (coarse.cost + 1);
  });
  expect(ratios.reduce((sum, ratio) => sum + ratio) / ratios.length).toBeGreaterThan(0.7);
});

test("in a dense field whose edges are sparse, sinks with a capacity end nearly full", async () => {
  const dice = new Dice(1);
  const bell = () => times(4, () => dice.between(0, 100)).reduce((sum, value) => sum + value);
  const places = times(2000, () => ({ x: bell(), y: bell() }));
  const scenario = {
    ...{ maxHops: 1, sinkRange: 30, sinkCapacity: 20, cost: 0, sinkCost: 1, targets: [] },
    sensors: places.map((place) => ({ ...place, force: "on" })),
    sinks: places.map((place, row) => ({ ...place, id: `g${row}` })),
  };
  const plan = await solveCoarsely(scenario, { algorithm: "fast" }, 20_000);
  expect(verify(scenario, plan).problems).toEqual([]);
  expect(plan.cost).toBeLessThan(125);
});

test("dense discs get the reasons of the whole table, a valid plan and a true bound", async () => {
  const areCoarser = await forSeeds(4, async (seed) => {
    const dice = new Dice(seed);
    // Whole coordinates put many targets at exactly a sensor's range.
    const place = (side) => ({ x: dice.whole(0, side), y: dice.whole(0, 40) });
    const sensors = times(450, () => ({
      ...place(40),
      ...(seed % 2 && { range: dice.pick([5, 10]), cost: dice.whole(1, 3) }),
    }));
    const scenario = { curve: "disc", range: 5, sinks: [], sensors, targets: times(450, () => place(60)) };
    const [whole, coarse] = await Promise.all(
      [undefined, 2000].map((mostPairs) => solveCoarsely(scenario, { effort: 0.03 }, mostPairs)),
    );
    expect(verify(scenario, coarse).problems).toEqual([]);
    expect(coarse.targets).toEqual(whole.targets);
    expect(coarse.lowerBound).toBeLessThanOrEqual(whole.cost);
    return coarse.lowerBound < whole.lowerBound;
  });
  expect(areCoarser).toContain(true);
});

test("on a lattice of discs, the bound is no weaker than the count of targets allows", async () => {
  const lattice = (side, step) =>
    times(side * side, (at) => ({ x: step * (at % side), y: step * Math.floor(at / side) }));
  const scenario = { curve: "disc", range: 5, sinks: [], sensors: lattice(30, 2), targets: lattice(60, 1) };
  // A disc of radius 5 holds 81 points of the lattice.
  const { lowerBound } = await solveCoarsely(scenario, { effort: 0.01 }, 3000);
  expect(lowerBound).toBeGreaterThanOrEqual(3600 / 81);
});

const STREET = {
  ...{ maxHops: 1, sinkRange: 25, cost: 0, sinkCost: 1, targets: [] },
  sensors: times(10, (row) => ({ id: `n${row}`, x: 10 * row, y: 0, force: "on" })),
  sinks: times(10, (row) => ({ id: `g${row}`, x: 10 * row, y: 1 })),
};

test("a sink's range is strict, and is the user's own key without sinkRange", async () => {
  const scenario = { ...STREET, sensors: [STREET.sensors[0]], sinks: [{ id: "g", x: 3, y: 4, radioRange: 5 }] };
  await expect(solve(scenario)).rejects.toMatchObject({ code: "infeasible", path: ["sensors", 0] });
  expect((await solve({ ...scenario, sinkRange: undefined, radioRange: 6 })).cost).toBe(1);
});

test("verify misses no backup that is taken away or is not paid for, and a repair keeps the backups", async () => {
  const scenario = { ...STREET, minSinks: 2 };
  const plan = await solve(scenario);
  const single = await solve(STREET);
  expect(verify(scenario, single).problems.join()).toMatch(/is linked to fewer than 2 sinks in use/);
  expect(verify(scenario, { ...plan, cost: single.cost }).problems.join()).toMatch(/their sinks cost/);
  const dearer = {
    ...scenario,
    sinks: STREET.sinks.map((sink) => (sink.id === plan.sinks[0].id ? { ...sink, cost: 9 } : sink)),
  };
  expect((await solve(dearer, { start: plan })).sinks).toEqual(plan.sinks);
});

test.each([
  [
    { minSinks: 2, maxHops: 2, radioRange: 9 },
    { code: "conflict", path: ["minSinks"], option: "maxHops" },
  ],
  [{ maxHops: 2 }, { code: "missing", path: ["radioRange"], option: "radioRange" }],
  [{ minSinks: 1.5 }, { code: "out-of-range", path: ["minSinks"], option: "minSinks" }],
  [{ sinkRange: 0 }, { code: "out-of-range", path: ["sinkRange"], option: "sinkRange" }],
])("%o is refused", async (change, error) => {
  await expect(solve({ ...STREET, ...change })).rejects.toMatchObject(error);
});
