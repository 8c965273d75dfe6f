import { generate, solve, verify } from "@wakeset/library";
import { expect, test } from "vitest";
import { Judge } from "./support/brute";
import { Dice, seeds, times } from "./support/fields";
import { terrain, terrainNames } from "./support/terrains";

test.each(terrainNames)("on tiny fields of %s, the search proves what brute force finds", async (name) => {
  for (const seed of seeds(25)) {
    const scenario = terrain(name, 11, seed);
    const plan = await solve(scenario);
    expect([seed, plan.lowerBound, verify(scenario, plan).valid]).toEqual([seed, plan.cost, true]);
    expect(plan.cost).toBeCloseTo(new Judge(scenario).optimum(), 6);
  }
});

test.each(terrainNames)(
  "on small fields of %s, no bound or fixing passes the optimum that HiGHS finds unaided",
  async (name) => {
    for (const seed of seeds(4)) {
      const scenario = terrain(name, 45, seed);
      const { cost } = await solve(scenario, { algorithm: "exact", effort: 0 });
      for (const effort of [0.002, 0.2]) {
        expect((await solve(scenario, { effort })).lowerBound).toBeLessThanOrEqual(cost + 1e-6);
        expect((await solve(scenario, { effort, algorithm: "exact" })).cost).toBeCloseTo(cost, 6);
      }
    }
  },
);

test.each(terrainNames)("with no time to search %s, there is still a bound, and it holds", async (name) => {
  for (const seed of seeds(4)) {
    const scenario = terrain(name, 45, seed);
    const hurried = await solve(scenario, { timeLimit: 1e-6 });
    expect(verify(scenario, hurried).problems).toEqual([]);
    expect(hurried.lowerBound > 0).toBe(hurried.cost > 0);
    expect(hurried.lowerBound).toBeLessThanOrEqual((await solve(scenario, { effort: 0.02 })).cost + 1e-6);
  }
});

test.each([
  ["no routes", { sinks: [] }],
  ["free routes", { radioRange: 500 }],
])("with many sites and %s, a much better cover that the bound finds becomes the plan", async (_, change) => {
  for (const seed of seeds(10)) {
    const field = generate({ sensors: 600, targets: 60, side: 130, seed });
    const sensors = field.sensors.map(({ x, y }, row) => {
      const cost = 1 + (row % 20);
      return { x, y, alpha: 0, cost, range: 12 * Math.sqrt(cost) };
    });
    const { cost: bare, status } = await solve({ ...field, sensors, sinks: [] });
    expect([seed, status]).toEqual([seed, "optimal"]);
    const plan = await solve({ ...field, sensors, ...change }, { timeLimit: 60 });
    expect([seed, plan.cost, plan.status]).toEqual([seed, bare, "optimal"]);
  }
});

test("on a dense field of discs, the sweep of fast packs nearly as close as the search", async () => {
  const field = generate({ sensors: 6000, targets: 6000, seed: 1 });
  const scenario = { ...field, sensors: field.sensors.map(({ x, y }) => ({ x, y })), alpha: 0, range: 25, sinks: [] };
  const [swept, searched] = [await solve(scenario, { algorithm: "fast" }), await solve(scenario, { effort: 0.3 })];
  expect(swept.cost).toBeLessThan(1.12 * searched.cost);
});

test("with no time to search, prices give a cheaper first cover where some targets are rare", async () => {
  let [swept, priced] = [0, 0];
  for (const seed of [1, 2, 3]) {
    const dice = new Dice(seed);
    const sensors = times(4000, () => ({ cost: dice.whole(1, 2) }));
    const detections = sensors.flatMap((_, sensor) => {
      const seen = times(dice.whole(3, 9), () => Math.floor(200 * dice.between(0, 1) ** 3));
      return [...new Set(seen)].map((target) => ({ sensor, target, p: 1 }));
    });
    const scenario = { epsilon: 0.5, sensors, targets: times(200, () => ({})), detections, sinks: [] };
    const plan = await solve(scenario, { effort: 0 });
    expect(verify(scenario, plan).problems).toEqual([]);
    priced += plan.cost;
    swept += (await solve(scenario, { algorithm: "fast" })).cost;
  }
  // A greedy cover with no prices saves about 2%.
  expect(priced).toBeLessThan(0.95 * swept);
});

test("where relays are much of the cost, the bound counts them", async () => {
  const scenario = terrain("short radios", 500, 1);
  const [routed, bare] = [await solve(scenario, { effort: 0.3 }), await solve({ ...scenario, sinks: [] })];
  expect(routed.lowerBound).toBeGreaterThan(1.2 * bare.cost);
});

test("and still does where the search has since saved many of them", async () => {
  const scenario = generate({ sensors: 5000, targets: 330, radioRange: 19, seed: 1 });
  const [routed, bare] = [
    await solve(scenario, { effort: 0.5 }),
    await solve({ ...scenario, sinks: [] }, { effort: 0.1 }),
  ];
  expect(routed.lowerBound).toBeGreaterThan(0.93 * bare.cost);
});

test.each(["short radios", "discs"])(
  "a field of %s that is cut into tiles keeps a valid plan and bound",
  async (name) => {
    const scenario = terrain(name, 30_000, 1);
    const [first, searched] = [await solve(scenario, { algorithm: "fast" }), await solve(scenario, { effort: 0.1 })];
    expect(verify(scenario, searched).problems).toEqual([]);
    expect(searched.cost).toBeLessThan(first.cost);
    expect(searched.lowerBound).toBeGreaterThan(searched.cost / 3);
    expect(searched.lowerBound).toBeLessThan(searched.cost);
  },
);
