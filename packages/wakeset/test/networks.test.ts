import { generate, solve, verify } from "@wakeset/library";
import { validate } from "@wakeset/model";
import { checkRoles, fewestHops, routeEnds } from "@wakeset/reference";
import { expect, test, vi } from "vitest";
import { Waves } from "../src/core/waves";
import { plainField, seeds } from "./support/fields";
import { solveInTiles } from "./support/tiles";

function meshOf(seed, limits) {
  const field = generate({ sensors: 600, targets: 40, radioRange: 22, epsilon: 0.6, seed });
  const sinks = field.sensors.slice(0, 60).map(({ x, y }, index) => ({ id: `g${index}`, x, y }));
  return { ...field, sinks, ...limits };
}

test("routes are the shortest through the awake sensors, unless a sink can fill up", async () => {
  for (const seed of seeds(40)) {
    const scenario = seed % 4 ? plainField(seed) : meshOf(seed, { maxHops: 6, sinks: [{ id: "g", x: 99, y: 99 }] });
    const problem = validate(scenario);
    const awake = checkRoles(problem, await solve(scenario, { effort: 0.01 }), expect.unreachable);
    const fewest = fewestHops(problem, awake.rows);
    if (problem.sinks.count > 0)
      expect([...routeEnds(problem, awake).hops]).toEqual(awake.rows.map((row) => fewest[row]));
  }
});

test("a repair keeps its gateways", async () => {
  const scenario = meshOf(1, { maxHops: 3, sinkCost: 6 });
  const start = await solve(scenario, { effort: 0.05 });
  const dead = start.active.find(({ id }) => !start.active.some(({ next }) => next === id)).id;
  const broken = {
    ...scenario,
    sensors: scenario.sensors.map((one) => (one.id === dead ? { ...one, force: "off" } : one)),
  };
  const plan = await solve(broken, { start, effort: 0.05 });
  expect(verify(broken, plan).problems).toEqual([]);
  expect(plan.sinks.map(({ id }) => id)).toEqual(start.sinks.map(({ id }) => id));
});

test("nodes alone, in no order and with no sensing range, are cut into tiles", async () => {
  const { sensors } = generate({ sensors: 4000, targets: 1, seed: 1 });
  const scenario = {
    ...{ radioRange: 20, maxHops: 1, cost: 0, sinkCost: 1, targets: [] },
    sensors: sensors.map(({ x, y }) => ({ x, y, force: "on" })),
    sinks: sensors.map(({ x, y }, index) => ({ id: `g${index}`, x, y })),
  };
  const waves = vi.spyOn(Waves.prototype, "run");
  expect(verify(scenario, await solveInTiles(scenario, { effort: 0.05 }, 150)).problems).toEqual([]);
  expect(Math.min(...waves.mock.calls.map(([tiles]) => tiles))).toBeGreaterThan(1);
  waves.mockRestore();
});

test("the bound sees what the hop limit and the capacity make the sinks cost", async () => {
  const boundWith = async (limits) =>
    (await solve(meshOf(2, { sinkCost: 100, ...limits }), { effort: 0.05 })).lowerBound;
  expect(await boundWith({})).toBeLessThan(200);
  expect(await boundWith({ maxHops: 2 })).toBeGreaterThan(500);
  expect(await boundWith({ sinkCapacity: 5 })).toBeGreaterThan(500);
});

test("a sink's own cost and capacity are the user's own until they are asked for", async () => {
  const scenario = meshOf(3, { sinks: [{ id: "g", x: 99, y: 99, cost: "a lot", capacity: -1 }] });
  expect(await solve(scenario, { algorithm: "fast" })).not.toHaveProperty("sinks");
  await expect(solve({ ...scenario, sinkCost: 1 })).rejects.toThrow(/sinks\[0\].*cost is "a lot"/);
  await expect(solve({ ...scenario, sinkCapacity: 1 })).rejects.toThrow(/capacity is -1. Give a whole number/);
});

test("verify names each limit that a plan breaks", async () => {
  const scenario = meshOf(4, { maxHops: 4, sinkCost: 5 });
  const plan = await solve(scenario, { algorithm: "fast" });
  const relay = plan.active.find(({ next }) => !next.startsWith("g")).next;
  const problemsOf = (change, altered = plan) => verify({ ...scenario, ...change }, altered).problems.join("\n");
  expect(problemsOf({})).toBe("");
  expect(problemsOf({ maxHops: 1 })).toMatch(/has \d hops, but maxHops is 1/);
  expect(problemsOf({ leaves: [relay] })).toMatch(/is a leaf, but forwards/);
  expect(problemsOf({ sinkCapacity: 2 })).toMatch(/but its capacity is 2/);
  expect(problemsOf({ sinkCost: 6 })).toMatch(/and their sinks cost/);
  expect(problemsOf({}, { ...plan, sinks: plan.sinks.slice(1) })).toMatch(/is in use, and should stand/);
  expect(problemsOf({}, { ...plan, sinks: plan.sinks.map(({ id }) => ({ id, load: 0 })) })).toMatch(/sensors, not 0/);
});
