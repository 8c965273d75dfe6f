import { afterEach, expect, test, vi } from "vitest";
import { generate, solve } from "@wakeset/library";
import { Solution } from "../src/live/local/solution";
import { Follower } from "./live-support/follower";
import { Dice, times } from "./support/fields";

const FAST = { algorithm: "fast" } as const;

afterEach(() => vi.restoreAllMocks());

/** Returns a function that tells how many sensors the engine has been shown since it was last called. */
function watchWindows() {
  const find = vi.spyOn(Solution, "find");
  return () => find.mock.calls.splice(0).reduce((sum, [, window]) => sum + window.sensors.length, 0);
}

/** A line of sensors 10 apart, each linked only to its neighbours, with a target at every tenth. */
function chain(count: number, more = {}) {
  return {
    ...{ epsilon: 0.5, curve: "disc", range: 4, radioRange: 12, sinks: [{ id: "sink", x: -10, y: 0 }] },
    sensors: times(count, (index) => ({ id: `s${index}`, x: 10 * index, y: 0 })),
    targets: times(count / 10, (index) => ({ id: `t${index}`, x: 100 * index + 90, y: 1 })),
    ...more,
  };
}

test("an update shows the engine about as much of a large field as of a small one", async () => {
  const shown = watchWindows();
  const means = [];
  for (const sensors of [1500, 12_000]) {
    const field = generate({ sensors, targets: sensors / 15, radioRange: 18 });
    const follower = await Follower.open(field, FAST);
    const dice = new Dice(1);
    for (let step = 0; step < 30; step++) await follower.update(follower.anyChange(dice, field));
    means.push(shown() / 30);
  }
  expect(means[1]).toBeLessThan(2 * means[0]);
  expect(means[1]).toBeLessThan(500);
});

test.each([{}, { maxHops: 500 }])("what a cut loses is regained when the gap is closed, with %o", async (limits) => {
  const follower = await Follower.open(chain(400, limits), FAST);
  const beyond = times(20, (index) => `t${20 + index}`);
  const cut = await follower.update({ fail: ["s200"] });
  expect([cut.lost.sort(), cut.inactive.length]).toEqual([beyond, 200]);
  expect((await follower.check()).targets.at(-1).reason).toBe("cut-off");

  const shown = watchWindows();
  const addTargets = [{ id: "late", x: 3000, y: 0 }];
  expect((await follower.update({ addTargets, fail: ["s300"] })).lost).toEqual(["late"]);
  expect((await follower.update({ restore: ["s300"] })).regained).toEqual([]);
  expect(shown()).toBeLessThan(20);

  const mended = await follower.update({ addSensors: [{ id: "bridge", x: 2000, y: 3 }] });
  expect(mended.regained.sort()).toEqual(["late", ...beyond]);
  expect((await follower.check()).status).toBe("feasible");
});

test("a target that loses its only sensor is given up without a look at the rest of the field", async () => {
  const follower = await Follower.open(chain(400), FAST);
  const shown = watchWindows();
  await follower.update({ addSensors: [{ id: "aside", x: 2000, y: 10 }], addTargets: [{ id: "own", x: 2000, y: 11 }] });
  expect((await follower.update({ fail: ["aside"] })).lost).toEqual(["own"]);
  expect(shown()).toBeLessThan(30);
});

test("a part that was cut off from the start is regained too", async () => {
  const field = chain(100);
  field.sensors[5].force = "off";
  const follower = await Follower.open(field, FAST);
  expect((await follower.update({ restore: ["s5"] })).regained).toHaveLength(10);
  await follower.check();
});

test("a ring that is cut is fed from its other end, and only the routes behind the cut change", async () => {
  const place = (index) => ({ x: 320 * Math.cos((index * Math.PI) / 100), y: 320 * Math.sin((index * Math.PI) / 100) });
  const sensors = times(199, (index) => ({ id: `s${index + 1}`, ...place(index + 1), force: "on" }));
  const follower = await Follower.open({ ...chain(0), sinks: [{ id: "sink", ...place(0) }], sensors }, FAST);
  const { active, inactive } = await follower.update({ fail: ["s40"] });
  expect(inactive).toEqual(["s40"]);
  expect(active.length).toBeLessThanOrEqual(60);
  expect(active.filter(({ id, next }) => Number(next.slice(1)) !== Number(id.slice(1)) + 1)).toEqual([]);
  // With a second cut, the forced sensors between the two would have no route.
  await expect(follower.update({ fail: ["s50"] })).rejects.toMatchObject({ code: "infeasible" });
  await follower.check();
});

test("a target that a full group bars is regained when the group has room, however far away", async () => {
  const field = chain(400, { sinks: [], groups: [{ sensors: ["s9", "s399"], most: 1 }] });
  const follower = await Follower.open(field, FAST);
  const [barred] = follower.uncovered;
  expect((await follower.update({ removeTargets: [barred === "t0" ? "t39" : "t0"] })).regained).toEqual([barred]);
  await follower.check();
});

test("a distant member of a full group gives way to a new target, if another sensor can take over from it", async () => {
  const field = chain(400, { sinks: [], groups: [{ sensors: ["s9", "s395"], most: 1 }] });
  field.sensors.push({ id: "spare", x: 90, y: 2, cost: 2 });
  const follower = await Follower.open(field, FAST);
  const { lost, inactive } = await follower.update({ addTargets: [{ id: "new", x: 3950, y: 0 }] });
  expect([lost, inactive]).toEqual([[], ["s9"]]);
  await follower.check();
});

test("a plan stays near a fresh one while every target moves, and improve closes the gap", async () => {
  const field = generate({ sensors: 2250, targets: 150, seed: 5 });
  const follower = await Follower.open(field, { effort: 0.2 });
  const dice = new Dice(5);
  let orderCount = 0;
  for (const { id } of field.targets) {
    const { x, y } = dice.pick(field.sensors);
    const orders = await follower.update({ removeTargets: [id], addTargets: [{ id, x: x + 2, y: y - 2 }] });
    orderCount += orders.active.length + orders.inactive.length;
  }
  const fresh = await solve(follower.scenario, { effort: 0.3 });
  expect(orderCount / field.targets.length).toBeLessThan(10);
  expect(follower.cost / fresh.cost).toBeLessThan(1.06);
  expect((await follower.improve()).cost / fresh.cost).toBeLessThan(1.02);
  await follower.check();
});
