import { generate, solve, verify } from "@wakeset/library";
import { expect, test } from "vitest";
import { Judge } from "./support/brute";
import { richField, seeds } from "./support/fields";

const SLACK = 1e-7;

test("against brute force: bound ≤ optimum ≤ cost, optimal is the optimum, and nothing awake is needless", async () => {
  for (const seed of seeds(700)) {
    const scenario = richField(seed, 5 + (seed % 6));
    const judge = new Judge(scenario);
    const optimum = judge.optimum();
    for (const algorithm of ["fast", "search", "exact"]) {
      const label = `${algorithm}, seed ${seed}`;
      const solving = solve(scenario, { algorithm, effort: algorithm === "exact" ? 0 : 0.1 });
      if (optimum === Infinity) {
        await expect(solving, label).rejects.toThrow(/\(id "s\d+"\) is forced on, but has no possible route/);
        continue;
      }
      const plan = await solving;
      expect(verify(scenario, plan).problems, label).toEqual([]);
      expect(plan.lowerBound ?? 0, label).toBeLessThanOrEqual(optimum + SLACK);
      expect(plan.cost, label).toBeGreaterThanOrEqual(optimum - SLACK);
      if (plan.status === "optimal") expect(plan.cost, label).toBeCloseTo(optimum, 6);
      if (algorithm === "exact") expect(plan.lowerBound, label).toBe(plan.cost);
      expect(judge.needless(plan), label).toEqual([]);
    }
  }
});

/** Forcing is left to the small fields, where brute force says whether it can be met. */
function unforced(scenario) {
  for (const sensor of scenario.sensors) if (sensor.force === "on") delete sensor.force;
  return scenario;
}

test("on larger fields the plans are valid and minimal, and the search never loses to where it starts", async () => {
  for (const seed of seeds(60)) {
    const scenario = unforced(richField(seed, seed % 10 === 0 ? 1200 : 150));
    const judge = new Judge(scenario);
    const fast = await solve(scenario, { algorithm: "fast" });
    const searched = await solve(scenario, { effort: 0.05, seed });
    for (const plan of [fast, searched]) {
      expect(verify(scenario, plan).problems, `seed ${seed}`).toEqual([]);
      expect(judge.needless(plan), `seed ${seed}`).toEqual([]);
    }
    expect(searched.cost, `seed ${seed}`).toBeLessThanOrEqual(fast.cost + SLACK);
  }
});

test("the search's bound is never above what exact proves", async () => {
  for (const seed of seeds(60)) {
    const scenario = unforced(richField(seed + 1000, 40));
    const exact = await solve(scenario, { algorithm: "exact", effort: 0 });
    const searched = await solve(scenario, { effort: 0.3 });
    expect(exact.lowerBound, `seed ${seed}`).toBe(exact.cost);
    expect(searched.lowerBound, `seed ${seed}`).toBeLessThanOrEqual(exact.cost + SLACK);
    expect(searched.cost, `seed ${seed}`).toBeGreaterThanOrEqual(exact.cost - SLACK);
  }
});

test("sensors that the tree has woken do not make reduced costs rule out the optimum", async () => {
  const scenario = unforced(richField(1032, 40));
  const { cost } = await solve(scenario, { algorithm: "exact", effort: 0 });
  for (const seed of seeds(6))
    expect((await solve(scenario, { seed })).lowerBound, `seed ${seed}`).toBeLessThanOrEqual(cost + SLACK);
});

test("a problem has the same optimum by geometry and by tables", async () => {
  for (const seed of seeds(60)) {
    const { detections, links, ...scenario } = unforced(richField(seed, 20));
    const byGeometry = await solve(scenario, { algorithm: "exact", effort: 0.1 });
    const byTables = await solve(new Judge(scenario).asTables(scenario), { algorithm: "exact", effort: 0.1 });
    expect(byTables.cost, `seed ${seed}`).toBeCloseTo(byGeometry.cost, 6);
    expect(byTables.status, `seed ${seed}`).toBe(byGeometry.status);
  }
});

test.each([18, 40])("with a radio of %i m, fast wakes no more than mvmfa on average", async (radioRange) => {
  const totals = { fast: 0, mvmfa: 0 };
  for (const seed of seeds(40)) {
    const scenario = generate({ sensors: 300, targets: 20, radioRange, seed });
    for (const algorithm in totals) totals[algorithm] += (await solve(scenario, { algorithm })).cost;
  }
  expect(totals.fast).toBeLessThanOrEqual(totals.mvmfa);
});
