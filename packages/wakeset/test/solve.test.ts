import { generate, ScenarioError, solve, verify } from "@wakeset/library";
import { expect, test, vi } from "vitest";
import { Judge } from "./support/brute";
import { Dice, seeds } from "./support/fields";

const small = generate({ sensors: 150, targets: 15, radioRange: 24, seed: 2 });
const hard = generate({ sensors: 3000, targets: 200, radioRange: 18 });

test("rows and typed columns give the same plan", async () => {
  const field = { sensors: 400, targets: 30, seed: 3 };
  const [byRows, byColumns] = await Promise.all([false, true].map((columns) => solve(generate({ ...field, columns }))));
  expect(byRows.active.map(({ id }) => id.slice(1))).toEqual(byColumns.active.map(({ id }) => id));
});

test("a seed repeats exactly, whatever was solved before and whoever watches", async () => {
  const first = await solve(hard, { seed: 5, effort: 0.05 });
  expect(await solve(hard, { seed: 6, effort: 0.05 })).not.toEqual(first);
  expect(await solve(hard, { seed: 5, effort: 0.05, onProgress: () => undefined })).toEqual(first);
});

test.each(["search", "exact"])("%s returns a valid plan and an honest status at its time limit", async (algorithm) => {
  for (const timeLimit of [0, 0.7]) {
    const plan = await solve(hard, { algorithm, timeLimit, effort: algorithm === "exact" ? 0.01 : undefined });
    expect(verify(hard, plan).problems).toEqual([]);
    expect(plan.lowerBound).toBeLessThan(plan.cost);
  }
});

test("a search that has proved its plan optimal stops before its time limit", async () => {
  expect((await solve(generate({ sensors: 100, targets: 2 }), { timeLimit: 1e6 })).status).toBe("optimal");
});

test("progress only improves, and ends at the plan", async () => {
  const reports = [];
  const plan = await solve(hard, { effort: 0.1, onProgress: (report) => reports.push(report) });
  expect(reports[0].cost).toBeGreaterThan(plan.cost);
  expect(reports.at(-1)).toMatchObject({ cost: plan.cost, lowerBound: plan.lowerBound });
  expect(reports.map(({ cost }) => cost)).toEqual(reports.map(({ cost }) => cost).sort((a, b) => b - a));
});

test("an endless search yields, so a signal rejects it and a finish signal keeps its plan", async () => {
  await expect(solve(hard, { effort: 1e9, signal: AbortSignal.timeout(50) })).rejects.toMatchObject({
    name: "TimeoutError",
  });
  expect(verify(hard, await solve(hard, { effort: 1e9, finishSignal: AbortSignal.timeout(50) })).valid).toBe(true);
});

test.each(["fast", "search"])(
  "with a hundredth of the awake sensors dead, %s keeps 19 in 20 of the others",
  async (algorithm) => {
    for (const radioRange of [18, 40]) {
      const field = generate({ sensors: 4000, targets: 270, radioRange });
      const start = await solve(field, { effort: 0.05 });
      const dead = new Set(start.active.filter((_, index) => index % 100 === 7).map(({ id }) => id));
      const damaged = {
        ...field,
        sensors: field.sensors.map((sensor) => (dead.has(sensor.id) ? { ...sensor, force: "off" } : sensor)),
      };
      const repaired = await solve(damaged, { algorithm, start, effort: 0.2 });
      const before = new Set(start.active.map(({ id }) => id));
      expect(verify(damaged, repaired).problems).toEqual([]);
      expect(repaired.active.filter(({ id }) => before.has(id)).length).toBeGreaterThanOrEqual(
        0.95 * (before.size - dead.size),
      );
    }
  },
);

test("a start is repaired after targets move and sensors vanish", async () => {
  const start = await solve(small);
  for (const seed of seeds(20)) {
    const dice = new Dice(seed);
    const targets = small.targets.map((target) => (dice.chance(0.3) ? { ...target, x: dice.between(0, 100) } : target));
    const changed = { ...small, targets, sensors: small.sensors.filter(() => dice.chance(0.9)) };
    const plan = await solve(changed, { start, effort: 0.1 });
    expect(verify(changed, plan).problems).toEqual([]);
    expect(new Judge(changed).needless(plan)).toEqual([]);
  }
});

test.each([
  [{ algorithm: "serch" }, /`algorithm` is "serch".*Did you mean "search"/],
  [{ timelimit: 1 }, /Did you mean "timeLimit"/],
  [{ effort: -1 }, /`effort` is -1/],
  [{ engine: "reference" }, /reference engine has no "search"/],
  [{ start: {} }, /`start` is not a plan: plan.version/],
  [{ algorithm: "mvmfa", start: {} }, /"mvmfa" cannot honour start/],
])("the options %j are refused", async (options, message) => {
  await expect(solve(small, options)).rejects.toThrow(message);
});

test("a far-sighted camera may have many more targets in range than in view", async () => {
  const field = generate({ sensors: 200, targets: 100 });
  const camera = { id: "mast", x: 0, y: 0, alpha: 0.0001, heading: 45, fov: 2 };
  const scenario = { ...field, sensors: [...field.sensors, camera] };
  expect(verify(scenario, await solve(scenario, { algorithm: "fast" })).problems).toEqual([]);
});

test("too many sensing pairs are refused before they are stored", async () => {
  const field = generate({ sensors: 20_000, targets: 20_000, side: 5, columns: true });
  await expect(solve(field)).rejects.toThrow(/More than 50,000,000 pairs/);
});

test("solving works again after memory runs out, and after a callback throws", async () => {
  const expected = await solve(small);
  const grow = vi.spyOn(WebAssembly.Memory.prototype, "grow").mockImplementation(() => {
    throw new RangeError("WebAssembly.Memory.grow(): Maximum memory size exceeded");
  });
  const failure = await solve(generate({ sensors: 3e6, targets: 1, columns: true })).catch((error) => error);
  grow.mockRestore();
  expect(failure).toBeInstanceOf(ScenarioError);
  expect(failure.message).toMatch(/more memory/);
  await expect(solve(small, { onProgress: () => expect.fail("from the caller") })).rejects.toThrow("from the caller");
  expect(await solve(small)).toEqual(expected);
});

test("small solves share one instance, and one that has grown large is let go", async () => {
  await solve(generate({ sensors: 400_000, targets: 10, columns: true }), { algorithm: "fast" });
  await new Promise((resolve) => setTimeout(resolve, 2200));
  const instantiate = vi.spyOn(WebAssembly, "instantiate");
  // A search holds two at once.
  for (const seed of seeds(5)) await solve(small, { seed });
  expect([1, 2]).toContain(instantiate.mock.calls.length);
  instantiate.mockRestore();
});

test("the reference solvers refuse a field with too many pairs before working on it", async () => {
  const crowd = generate({ sensors: 30_000, targets: 30_000, side: 5, columns: true });
  await expect(solve(crowd, { algorithm: "mwba" })).rejects.toThrow(/write out every edge/);
}, 30_000);
