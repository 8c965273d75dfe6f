import { Output } from "@wakeset/core/wire";
import { ScenarioError, schedule, solve, verify } from "@wakeset/library";
import { detectorsOf, summarise } from "@wakeset/library/explain";
import { validate } from "@wakeset/model";
import { expect, test } from "vitest";
import { checkBound } from "../src/base/bounds";
import { readOutcome } from "../src/core/answer";
import { withCore } from "../src/core/modules";
import { shadingOf } from "../src/explain/area";
import { Dice, seeds, times } from "./support/fields";
import { terrain } from "./support/terrains";

/** Discs of radius 6 on a line through the sink, with a radio that reaches 5. */
const line = (sensors, targets, more = {}) => ({
  epsilon: 0.5,
  alpha: 0,
  range: 6,
  radioRange: 5,
  sinks: [{ id: "sink", x: 0, y: 0 }],
  sensors: sensors.map(([x, own], row) => ({ id: "abcdef"[row], x, y: 0, ...own })),
  targets: targets.map((x) => ({ x, y: 1 })),
  ...more,
});

test.each(["short radios", "cheap relays", "corridor"])(
  "a repair of %s ends at full effort, and keeps its bound",
  async (name) => {
    const field = terrain(name, 400, 3);
    const start = await solve(field, { effort: 0.2 });
    for (const { id } of start.active.slice(0, 2)) {
      const scenario = {
        ...field,
        sensors: field.sensors.map((own, row) => (String(row) === id ? { ...own, force: "off" } : own)),
      };
      const plan = await solve(scenario, { start });
      expect(verify(scenario, plan).problems).toEqual([]);
      expect(plan.lowerBound).toBeGreaterThan(0.85 * start.lowerBound);
    }
  },
);

test("a repair ends where the earlier plan is cheaper than any greedy cover", async () => {
  const field = terrain("discs", 600, 1);
  const start = await solve(field);
  expect((await solve(field, { algorithm: "fast" })).cost).toBeGreaterThan(start.cost);
  expect((await solve(field, { start })).lowerBound).toBeGreaterThan(0.9 * start.lowerBound);
});

test("one long radio or one stray wall changes no plan that it has no part in", async () => {
  const field = terrain("short radios", 2000, 1);
  const dice = new Dice(1);
  const wall = (x, y) => ({
    points: [
      { x, y },
      { x: x + 9, y: y + dice.between(-9, 9) },
    ],
    radio: true,
  });
  const obstacles = times(300, () => wall(dice.between(0, 370), dice.between(0, 370)));
  const plan = await solve({ ...field, obstacles }, { algorithm: "mvmfa" });
  const sensors = field.sensors.map((own, row) => (row === 7 ? { ...own, radioRange: 1e5 } : own));
  const awkward = { ...field, sensors, obstacles: [...obstacles, wall(1e6, -1e6)] };
  expect(await solve(awkward, { algorithm: "mvmfa" })).toEqual(plan);
});

test("a forced sensor gets its route before a cover fills the group", async () => {
  const scenario = line([[8, { force: "on" }], [4, { cost: 3 }], [-1]], [-1.5], {
    groups: [{ sensors: ["b", "c"], most: 1 }],
  });
  const start = { ...(await solve(line([[8], [4, { cost: 3 }], [-1]], [-1.5]))) };
  for (const options of [{ algorithm: "fast" }, { algorithm: "exact" }, { start }])
    expect((await solve(scenario, options)).active.map(({ id }) => id)).toEqual(["a", "b"]);
});

test("a budget of 0 drops an earlier plan", async () => {
  const field = line(
    [
      [1, { cost: 0.1 }],
      [4, { cost: 0.7 }],
      [8, { cost: 0.2 }],
    ],
    [-4, 13],
  );
  expect(await solve({ ...field, budget: 0 }, { start: await solve(field) })).toMatchObject({ cost: 0, weight: 0 });
});

test("a schedule does without a sensor that its group cuts off, and lists a target that the group denies", async () => {
  const groups = [{ sensors: ["a", "b"], most: 1 }];
  expect(
    await schedule(
      line(
        [
          [4, { battery: 3 }],
          [8, { battery: 9 }],
        ],
        [9],
        { groups },
      ),
    ),
  ).toMatchObject({ lifetime: expect.closeTo(3) });
  const denied = line([[4], [8]], [13], { groups });
  const result = await schedule(denied);
  expect(result).toMatchObject({ status: "infeasible", unproved: true, shifts: [], uncovered: [{ covered: false }] });
  expect(verify(denied, result).problems).toEqual([]);
  expect(summarise(denied, result).join()).toMatch(/none to plan.*the groups/);
  expect(verify({ ...denied, groups: [] }, result).problems).toEqual([expect.stringMatching(/can be covered/)]);
});

test("a schedule in slots heeds a finish signal between any two shifts", async () => {
  const scenario = { ...terrain("high certainty", 400, 1), epsilon: 0.8, radioRange: 14, battery: 10 };
  const result = await schedule(scenario, { slot: 1, finishSignal: AbortSignal.abort() });
  expect([result.shifts.length, verify(scenario, result).problems]).toEqual([1, []]);
  expect((await schedule(scenario, { slot: 1, effort: 0 })).shifts.length).toBeGreaterThan(1);
});

test("a forced sensor is aimed in a plan that must survive, and each detector is listed as it is aimed", async () => {
  const aimed = { heading: "any", fov: 40 };
  const scenario = line(
    [
      [1, { ...aimed, force: "on" }],
      [2, aimed],
      [3, aimed],
      [-1, aimed],
    ],
    [-2, 4.5],
    { survive: 1 },
  );
  const plan = await solve(scenario);
  expect([plan.status, verify(scenario, plan).problems]).toEqual(["optimal", []]);
  expect(detectorsOf(scenario, plan).map(({ length }) => length)).toEqual([2, 2]);
});

test("groups scattered over a field cost no target that a plan within them covers", async () => {
  for (const seed of seeds(4)) {
    const field = terrain("short radios", 1500, seed);
    const known = await solve(field, { algorithm: "fast" });
    const awake = known.active.map(({ id }) => id);
    const dice = new Dice(seed);
    const asleep = () => times(2, () => String(dice.whole(0, 1499))).filter((id) => !awake.includes(id));
    const scenario = { ...field, groups: awake.map((id) => ({ sensors: [id, ...asleep()], most: 1 })) };
    const plan = await solve(scenario, { effort: 0.2, seed: 9 });
    expect(plan.targets.map(({ covered }) => covered)).toEqual(known.targets.map(({ covered }) => covered));
  }
});

test("too many views are refused before their pairs are stored", async () => {
  const targets = times(30_000, (i) => ({ x: Math.cos(i), y: Math.sin(i) }));
  const scenario = { ...line([[0, { heading: "any", fov: 180 }]], []), targets };
  await expect(solve(scenario)).rejects.toThrow(/each way that a sensor can face.*limit/);
});

test("a bound that passes its answer is an error, and never a proof", async () => {
  expect(() => checkBound(7 + 1e-12, 7)).not.toThrow();
  await withCore("plain", async (core) => {
    const memory = new WebAssembly.Memory({ initial: 1 });
    // An answer whose arrays are all empty.
    new Uint32Array(memory.buffer).fill(4 * Output.count, 15, 16).fill(1024, 16, 16 + Output.count);
    const wrong = { ...core, finish: () => 64, cost: () => 7, lowerBound: () => 8, memory };
    expect(() => readOutcome(wrong, validate(line([[1]], [1])), null)).toThrow(/contradicted itself/);
  });
});

test("a trap that is not for want of memory is not called that", async () => {
  const error = await withCore("plain", async (core) => {
    core.expectParcel(true);
    core.beginJob();
  }).catch((thrown) => thrown);
  expect([error instanceof WebAssembly.RuntimeError, error instanceof ScenarioError]).toEqual([true, false]);
});

test("an area is shaded at the height of its targets", async () => {
  const rings = [
    [
      { x: 0, y: 0 },
      { x: 4, y: 0 },
      { x: 4, y: 4 },
      { x: 0, y: 4 },
    ],
  ];
  const scenario = {
    ...line([[2, { y: 2, z: 500 }]], []),
    sinks: [],
    targets: [
      { x: 1, y: 1, z: 499 },
      { x: 3, y: 3, z: 501 },
    ],
    areas: [{ rings }],
  };
  const { probability, places } = shadingOf(validate(scenario), await solve(scenario));
  expect([Math.min(...probability), places.z[0], places.z.at(-1)]).toEqual([1, 499, 501]);
});
