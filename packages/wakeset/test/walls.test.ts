import { solve, verify } from "@wakeset/library";
import { advise, firstDifference } from "@wakeset/library/explain";
import { expect, test } from "vitest";
import { Judge } from "./support/brute";
import { Dice, plainField, richField, seeds, times } from "./support/fields";

const at = ([x, y]) => ({ x, y });
const CORNER = [
  {
    points: [
      [0, 10],
      [0, 0],
      [10, 0],
    ].map(at),
  },
];
const single = (sensor, target) => ({
  epsilon: 0.5,
  alpha: 0,
  range: 50,
  sinks: [],
  sensors: [at(sensor)],
  targets: [at(target)],
  obstacles: CORNER,
});

test.each([
  ["through a wall", [-3, 5], [3, 5], false],
  ["through the joint of two walls", [-3, -3], [3, 3], false],
  ["past a wall's end", [-3, 11], [3, 11], true],
  ["away from the wall that it is on", [0, 5], [4, 5], true],
  ["along the wall that it is on", [0, 2], [0, 8], true],
  ["from a corner", [0, 0], [3, 3], true],
])("a sensor that looks %s", async (_, sensor, target, sees) => {
  const plan = await solve(single(sensor, target));
  expect([plan.targets[0].covered, verify(single(sensor, target), plan).valid]).toEqual([sees, true]);
});

test("a target that only a wall hides is told so", async () => {
  const scenario = single([-3, 5], [3, 5]);
  expect((await advise(scenario, await solve(scenario)))[0].text).toMatch(/only a wall hides it/);
});

function walled(field, seed) {
  const dice = new Dice(seed);
  const end = () =>
    (({ x, y, lon, lat }) => (lon ? { lon, lat } : { x, y }))(dice.pick([...field.sensors, ...field.targets]));
  const sensors = field.sensors.map((sensor) =>
    dice.chance(0.2) ? { ...sensor, radioRange: dice.between(8, 40) } : sensor,
  );
  return {
    ...field,
    sensors,
    obstacles: times(3, () => ({ points: times(dice.whole(2, 3), end), radio: dice.chance(0.5) })),
  };
}

test("with walls and sensors' own radio ranges, both engines make the same plan, and brute force agrees", async () => {
  for (const seed of seeds(150)) {
    const scenario = walled(plainField(seed), seed);
    const [wasm, reference] = await Promise.all(
      ["wasm", "reference"].map((engine) => solve(scenario, { algorithm: "mvmfa", engine })),
    );
    expect([seed, firstDifference(wasm, reference)]).toEqual([seed, null]);
    const tiny = walled(richField(seed, 8), seed);
    const optimum = new Judge(tiny).optimum();
    if (optimum < Infinity) expect((await solve(tiny)).cost).toBeCloseTo(optimum, 6);
  }
});

test("a view ends at its edge, whichever way it faces", async () => {
  for (const seed of seeds(40)) {
    const dice = new Dice(seed);
    const [heading, fov] = [dice.between(0, 360), dice.pick([2, 45, 180, 340])];
    const excesses = [-0.9, -1e-4, 1e-4, 2, 4, 4.2, 9].flatMap((excess) => [excess, excess]);
    const targets = excesses.map((excess, i) => {
      const bearing = ((heading + (i % 2 ? 1 : -1) * (fov / 2 + excess)) * Math.PI) / 180;
      return at([Math.sin(bearing), Math.cos(bearing)]);
    });
    const sensors = [{ x: 0, y: 0, heading, fov }];
    const plan = await solve({ epsilon: 0.5, alpha: 0, range: 2, sinks: [], sensors, targets });
    expect(plan.targets.map(({ covered }) => covered)).toEqual(excesses.map((excess) => excess < 0));
  }
});
