import { describe, expect, test } from "vitest";
import { generate, openPlanner, ScenarioError, solve, solveColumns } from "@wakeset/library";
import { Follower } from "./live-support/follower";
import { Dice, times } from "./support/fields";
import { hillsUnder } from "./support/ground";
import { anyScenario } from "./support/questions";
import { forSeeds } from "./support/seeds";

const field = generate({ sensors: 1200, targets: 80, radioRange: 25, seed: 3 });
const FAST = { algorithm: "fast" } as const;
const NO_ORDERS = { active: [], inactive: [], lost: [], regained: [] };
/** One question that is repaired in windows, and one that is repaired over the whole field. */
const QUESTIONS = [
  ["the cheapest plan", field],
  ["a budget", { ...field, budget: 90 }],
];

describe("opening", () => {
  test("a valid start is the first plan as it is, however wasteful, whatever the features", () =>
    forSeeds(40, async (seed) => {
      const scenario = anyScenario(seed, 30);
      const wasteful = { ...scenario, sensors: scenario.sensors.map((sensor) => ({ ...sensor })) };
      if (!scenario.survive && !scenario.groups && !scenario.sinkCapacity) wasteful.sensors[seed % 30].force ??= "on";
      const plan = await solve(wasteful, FAST).catch(() => null);
      if (!plan) return;
      const start = seed % 2 === 0 ? plan : await solveColumns(wasteful, FAST);
      const { active, sinks } = await (await Follower.open(scenario, { start })).check();
      expect({ active, sinks }).toEqual({ active: plan.active, sinks: plan.sinks });
    }));

  test("the first plan is that of solve, and its bound lasts until the field changes", async () => {
    const options = { effort: 0.05, seed: 4 };
    const planner = await openPlanner(field, options);
    const solved = await solve(field, options);
    expect(await planner.plan()).toEqual(solved);
    await planner.update({});
    await planner.improve({ effort: 0.05 });
    expect((await planner.plan()).lowerBound).toBe(solved.lowerBound);
    await planner.update({ removeTargets: ["t0"] });
    expect(await planner.plan()).toMatchObject({ lowerBound: null, algorithm: "live" });
  });

  test("rows keep the ids of their first positions, and the planner shares no object with its caller", async () => {
    const columns = generate({ sensors: 200, targets: 10, columns: true });
    const planner = await openPlanner(columns, FAST);
    const added = { id: "new", x: 1, y: 2, alpha: 0.1, owner: "me" };
    const update = planner.update({ removeSensors: [0], addSensors: [added] });
    added.x = columns.sensors.x[1] = columns.sinks[0].x = NaN;
    await update;
    (await planner.scenario()).sensors[0].y = NaN;
    const { sensors, sinks } = generate({ sensors: 200, targets: 10 });
    expect(await planner.scenario()).toMatchObject({
      sinks,
      sensors: [...sensors.map((sensor, id) => ({ ...sensor, id: `${id}` })).slice(1), { ...added, x: 1 }],
    });
  });

  test("a field can be built up from nothing, and taken down again", async () => {
    const { sensors, targets, ...settings } = generate({ sensors: 90, targets: 8, seed: 2 });
    const follower = await Follower.open({ ...settings, sensors: [], targets: [] });
    for (const [index, sensor] of sensors.entries())
      await follower.update({ addSensors: [sensor], addTargets: index % 12 === 5 ? [targets[(index - 5) / 12]] : [] });
    expect((await follower.check()).cost).toBeGreaterThan(0);
    await follower.update({ removeSensors: sensors.map(({ id }) => id) });
    expect([(await follower.check()).cost, follower.uncovered.size]).toEqual([0, 8]);
  });
});

describe.each(QUESTIONS)("with %s", (_, scenario) => {
  const sensor = { id: "new", x: 5, y: 5, alpha: 0.1 };

  test("a change that changes nothing gives no orders", async () => {
    const { planner, active, cost } = await Follower.open(scenario, FAST);
    for (const change of [{}, { fail: [], addTargets: [] }, { restore: [...active.keys()] }])
      expect(await planner.update(change)).toEqual({ ...NO_ORDERS, cost });
  });

  test("a bad change is refused whole, with its place, and the planner goes on", async () => {
    const follower = await Follower.open(scenario, FAST);
    const [awake] = follower.active.keys();
    const refusals = [
      [{ fail: [awake, "nobody"] }, "not-found", ["fail", 1]],
      [{ fail: awake }, "invalid", ["fail"]],
      [{ fail: [null] }, "missing", ["fail", 0]],
      [{ fail: ["sink"] }, "not-found", ["fail", 0]],
      [{ failed: [awake] }, "unknown-key", ["failed"]],
      [{ restore: [awake] }, "conflict", ["restore", 0]],
      [{ removeSensors: [awake] }, "not-found", ["fail", 0]],
      [{ removeTargets: ["t1", "s1"] }, "not-found", ["removeTargets", 1]],
      [{ addSensors: [7] }, "invalid", ["addSensors", 0]],
      [{ addSensors: [{ x: 1, y: 1 }] }, "missing", ["addSensors", 0, "id"]],
      [{ addSensors: [sensor, sensor] }, "duplicate-id", ["addSensors", 1, "id"]],
      [{ addSensors: [{ ...sensor, id: "s1" }] }, "duplicate-id", ["addSensors", 0, "id"]],
      [{ addSensors: [{ ...sensor, id: "sink" }] }, "duplicate-id", ["addSensors", 0, "id"]],
      [{ addSensors: [sensor, { ...sensor, id: 2, cost: -1 }] }, "out-of-range", ["addSensors", 1, "cost"]],
      [{ addSensors: [{ id: "new", x: 1, y: 1 }] }, "missing", ["addSensors", 0, "range"]],
      [{ addSensors: [{ ...sensor, x: 1e6, force: "on" }] }, "infeasible", ["addSensors", 0]],
      [{ addTargets: [{ id: "new", x: "3", y: 1 }] }, "invalid", ["addTargets", 0, "x"]],
      [{ addTargets: [{ id: "new", lon: 8, lat: 47 }] }, "conflict", ["addTargets", 0]],
    ];
    for (const [change, code, path] of refusals) {
      const error = await follower.planner.update({ fail: [awake], ...change }).catch((refusal) => refusal);
      expect(error).toBeInstanceOf(ScenarioError);
      expect([error.code, error.path]).toEqual([code, path]);
      expect(error.message).toContain(path[0]);
    }
    await expect(follower.planner.update(null)).rejects.toThrow("The change is null");
    await expect(follower.planner.improve({ maxChanges: -1 })).rejects.toMatchObject({ path: ["maxChanges"] });
    expect(await follower.planner.scenario()).toEqual(scenario);
    await follower.check();
    expect((await follower.update({ fail: [awake], addSensors: [sensor] })).inactive).toContain(awake);
    await follower.check();
  });

  test("calls take effect in order, and an update ends the improve before it", async () => {
    const follower = await Follower.open(scenario, FAST);
    const { planner } = follower;
    const settled = [];
    const improving = follower.improve({ timeLimit: 1000 }).then(() => settled.push("improve"));
    const planning = planner.plan().then((plan) => (settled.push("plan"), plan));
    await new Promise((resolve) => setTimeout(resolve, 30));
    await follower.update({ removeTargets: ["t0"] }).then(() => settled.push("update"));
    await improving;
    expect(settled).toEqual(["improve", "plan", "update"]);
    expect((await planning).targets[0].id).toBe("t0");
    await follower.check();
  });

  test("an aborted improve leaves the plan as it was", async () => {
    const follower = await Follower.open(scenario, FAST);
    const controller = new AbortController();
    const onProgress = () => controller.abort(new Error("enough"));
    await expect(follower.improve({ signal: controller.signal, onProgress })).rejects.toThrow("enough");
    await follower.check();
  });

  test("improve keeps to maxChanges, and gains something", async () => {
    const follower = await Follower.open(scenario, FAST);
    const merit = ({ cost, weight }) => weight ?? -cost;
    const first = await follower.check();
    for (const maxChanges of [0, 3, 8]) {
      const before = new Set(follower.active.keys());
      const { active, inactive } = await follower.improve({ maxChanges, effort: 0.2 });
      expect(inactive.length + active.filter(({ id }) => !before.has(id)).length).toBeLessThanOrEqual(maxChanges);
    }
    // A search of the whole field is kept only if all of it fits the limit.
    if (scenario.budget) await follower.improve({ effort: 0.2 });
    expect(merit(await follower.check())).toBeGreaterThan(merit(first));
  });

  test("close ends an improve, lets earlier calls finish, and refuses later ones", async () => {
    const planner = await openPlanner(scenario, FAST);
    const calls = [planner.improve({ timeLimit: 1000 }), planner.plan()];
    planner.close();
    planner.close();
    const [orders, plan] = await Promise.all(calls);
    expect(plan.cost).toBe(orders.cost);
    await expect(planner.update({})).rejects.toThrow("The planner is closed");
  });
});

test("an added row must stand on the ground", async () => {
  const small = generate({ sensors: 100, targets: 5 });
  const planner = await openPlanner({ ...small, ground: hillsUnder(new Dice(1), small) }, FAST);
  const refusalOf = (row) =>
    planner.update({ addTargets: [{ id: "new", x: 9, y: 9, ...row }] }).catch(({ path }) => path);
  expect(await refusalOf({ x: 1e4 })).toEqual(["addTargets", 0]);
  expect(await refusalOf({ z: 1 })).toEqual(["addTargets", 0, "z"]);
  expect(await refusalOf({ height: -1 })).toEqual(["addTargets", 0, "height"]);
});

test("where every sensor has a radio range of its own, an added sensor needs one, and an added target does not", async () => {
  const { radioRange, ...small } = generate({ sensors: 100, targets: 5 });
  const planner = await openPlanner({ ...small, sensors: small.sensors.map((row) => ({ ...row, radioRange })) }, FAST);
  const row = { id: "new", x: 1e4, y: 0, alpha: 0.1 };
  expect((await planner.update({ addTargets: [row] })).lost).toEqual(["new"]);
  await expect(planner.update({ addSensors: [row] })).rejects.toMatchObject({ path: ["addSensors", 0, "radioRange"] });
});

test("planners and solves that run side by side give what each gives alone", async () => {
  const run = async (seed) => {
    const follower = await Follower.open(field, { ...FAST, seed });
    const dice = new Dice(seed);
    for (let step = 0; step < 10; step++) await follower.update(follower.anyChange(dice, field));
    await follower.improve({ effort: 0.1 });
    return [await follower.check(), await solve(field, { seed, effort: 0.02 })];
  };
  const together = await Promise.all(times(3, run));
  for (const [seed, result] of together.entries()) expect(await run(seed)).toEqual(result);
});
