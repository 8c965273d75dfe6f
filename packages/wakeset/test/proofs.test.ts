import { generate, solve, verify } from "@wakeset/library";
import { words } from "@wakeset/library/explain";
import { expect, test } from "vitest";
import { Judge } from "./support/brute";
import { Dice, richField, seeds, times } from "./support/fields";

/** Shares that are a hair off a half, a third or a quarter of the need, so that many covers nearly tie it. */
function nearTies(seed) {
  const dice = new Dice(seed);
  const sensors = times(11, (id) => ({ id, cost: dice.whole(1, 9) }));
  const targets = times(dice.whole(2, 5), (id) => ({ id }));
  const share = () => (1 / dice.whole(2, 4)) * (1 + dice.pick([-1, 1]) * dice.pick([1e-8, 1e-7, 1e-6, 1e-5]));
  const detections = targets.flatMap(({ id: target }) =>
    sensors.filter(() => dice.chance(0.7)).map(({ id }) => ({ sensor: id, target, p: 1 - 0.2 ** share() })),
  );
  return { epsilon: 0.8, sinks: [], sensors, targets, detections };
}

test("where gains nearly tie the need, exact finds the optimum from a weak start and search's bound holds", async () => {
  for (const seed of seeds(300)) {
    const scenario = nearTies(seed);
    const optimum = new Judge(scenario).optimum();
    const exact = await solve(scenario, { algorithm: "exact", effort: 0 });
    expect([seed, exact.cost, exact.lowerBound, verify(scenario, exact).valid]).toEqual([seed, optimum, optimum, true]);
    expect((await solve(scenario)).lowerBound).toBeLessThanOrEqual(optimum);
  }
});

test.each(["search", "exact"])("in %s, a forced sensor of huge cost hides nothing", async (algorithm) => {
  for (const seed of seeds(40)) {
    const field = { ...richField(seed, 40), links: undefined, sinks: [] };
    const withGiant = (cost) => ({
      ...field,
      sensors: [...field.sensors, { ...field.sensors[0], id: "giant", cost, relayCost: cost, force: "on" }],
    });
    const optimum = (await solve(withGiant(0), { algorithm: "exact" })).cost;
    const plan = await solve(withGiant(1e12), { algorithm, effort: 0 });
    expect(plan.lowerBound - 1e12).toBeLessThanOrEqual(optimum + 0.01);
    if (algorithm === "exact") expect(plan.cost - 1e12).toBeCloseTo(optimum, 2);
  }
});

test("large costs with six decimals are proved", async () => {
  for (const seed of seeds(8)) {
    const dice = new Dice(seed);
    const field = generate({ sensors: 60, targets: 6, epsilon: 0.6, radioRange: 22, seed });
    const sensors = field.sensors.map((sensor) => ({ ...sensor, cost: dice.whole(1e8, 9e8) / 1e6 }));
    const plan = await solve({ ...field, sensors }, { algorithm: "exact", effort: 0 });
    expect(plan.lowerBound).toBe(plan.cost);
  }
});

test("a gap is rounded up, but a tiny one is not made to look large", () => {
  const gaps = [1, 1 + 1e-9, 1.00002, 1.0341, 2].map((cost) => words.gap(cost, 1));
  expect(gaps).toEqual(["0%", "under 0.0001%", "0.002%", "3.5%", "100.0%"]);
});
