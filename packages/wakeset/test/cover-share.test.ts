import { generate, openPlanner, schedule, solve, tradeoff, verify } from "@wakeset/library";
import { expect, test } from "vitest";
import { times } from "./support/fields";
import { solveInTiles } from "./support/tiles";

/** Target i has one sensor, which costs i + 1. */
function row(count, more = {}) {
  return {
    curve: "disc" as const,
    range: 1,
    sinks: [],
    sensors: times(count, (i) => ({ x: 10 * i, y: 0, cost: i + 1 })),
    targets: times(count, (i) => ({ x: 10 * i, y: 0 })),
    ...more,
  };
}

const coveredIn = (plan) => plan.targets.filter(({ covered }) => covered).length;

test("a share that is not exact in binary asks for no extra target", async () => {
  for (const count of [7, 14, 28, 55, 56])
    expect(coveredIn(await solve(row(100, { coverShare: count / 100 }), { algorithm: "fast" }))).toBe(count);
});

test("targets that no plan can cover count toward the total, and only then make the plan infeasible", async () => {
  const field = row(4, { sensors: row(3).sensors });
  expect(await solve({ ...field, coverShare: 0.75 })).toMatchObject({ status: "optimal", cost: 6 });
  const short = await solve({ ...field, coverShare: 0.8 });
  expect([short.status, coveredIn(short), short.unproved]).toEqual(["infeasible", 3, undefined]);
});

test("verify refuses a plan that falls short of the share, and one that gives up without cause", async () => {
  const plan = await solve(row(4, { coverShare: 0.5 }));
  const problems = (coverShare, status) => verify(row(4, { coverShare }), { ...plan, status }).problems.join();
  expect(problems(0.5, "feasible")).toBe("");
  expect(problems(0.51, "feasible")).toMatch(/weigh 2, and a coverShare of 0.51 asks for 2.04/);
  expect(problems(0.51, "infeasible")).toMatch(/"2" is left uncovered/);
  expect(problems(0.5, "infeasible")).toMatch(/the status is "infeasible"/);
});

test("what cannot honour a share refuses it by name", async () => {
  const field = row(2, { coverShare: 0.5 });
  const attempts = [
    () => solve({ ...field, budget: 1 }),
    () => solve({ ...field, survive: 1 }),
    () => schedule(field),
    () => tradeoff(field),
    ...(["mvmfa", "mwba", "psca", "locqal"] as const).map((algorithm) => () => solve(field, { algorithm })),
  ];
  for (const attempt of attempts) await expect(attempt()).rejects.toThrow(/coverShare/);
});

test("the reported cost only falls, and a start that covers the share is never made dearer", async () => {
  const field = { ...generate({ sensors: 600, targets: 50, seed: 2 }), coverShare: 0.8 };
  const costs = [];
  const plan = await solveInTiles(field, { effort: 0.02, onProgress: ({ cost }) => costs.push(cost) }, 20);
  expect(costs).toEqual([...costs].sort((a, b) => b - a));
  expect(costs.at(-1)).toBe(plan.cost);
  expect((await solve(field, { start: plan, algorithm: "fast" })).cost).toBeLessThanOrEqual(plan.cost);
});

test("a planner keeps the share as sensors fail and weights come and go", async () => {
  const planner = await openPlanner(row(4, { coverShare: 0.5 }));
  expect(await planner.update({ fail: ["0"] })).toMatchObject({ lost: ["0"], regained: ["2"], cost: 5 });
  await planner.update({ addTargets: [{ id: "heavy", x: 30, y: 0, weight: 10 }] });
  expect(await planner.plan()).toMatchObject({ status: "feasible", cost: 4 });
  planner.close();
});
