import { solve, verify } from "@wakeset/library";
import { solveArea, summarise } from "@wakeset/library/explain";
import { expect, test } from "vitest";
import { Dice, seeds, times } from "./support/fields";

const SIDE = 40;
const grid = (count, width = SIDE) =>
  times(count * count, (at) => ({
    x: (((at % count) + 0.5) * width) / count,
    y: ((Math.floor(at / count) + 0.5) * SIDE) / count,
  }));
const corners = [
  [0, 0],
  [SIDE, 0],
  [SIDE, SIDE],
  [0, SIDE],
].map(([x, y]) => ({ x, y }));
const yard = {
  curve: "disc",
  range: 20,
  fov: 60,
  heading: "any",
  sinks: [],
  sensors: grid(9),
  targets: grid(12),
  areas: [{ rings: [corners] }],
};
const fast = { algorithm: "fast" };

/** By random points and plain trigonometry. */
function trueShare({ sensors, range, fov }, { active }, dice) {
  const sees = ({ id, heading }, x, y) => {
    const [east, north] = [x - sensors[id].x, y - sensors[id].y];
    const turn = Math.abs((((Math.atan2(east, north) * 180) / Math.PI - heading + 540) % 360) - 180);
    return Math.hypot(east, north) <= range && turn <= fov / 2;
  };
  const points = times(10_000, () => times(2, () => (SIDE * dice.whole(0, 1e6)) / 1e6));
  return points.filter((point) => active.some((sensor) => sees(sensor, ...point))).length / points.length;
}

test("narrow views reach 99% of the true area, in a plan that is valid for the scenario as given", async () => {
  for (const seed of seeds(2)) {
    const dice = new Dice(seed);
    const targets = seed % 2 ? yard.targets : { x: yard.targets.map(({ x }) => x), y: yard.targets.map(({ y }) => y) };
    const scenario = { ...yard, targets, fov: dice.whole(30, 70) };
    const { plan, gaps } = await solveArea(scenario, { effort: 0.02 });
    expect(trueShare(scenario, await solve(scenario, fast), dice)).toBeLessThan(0.97);
    expect(trueShare(scenario, plan, dice), `seed ${seed}`).toBeGreaterThan(0.985);
    expect(verify(scenario, plan).problems).toEqual([]);
    expect(summarise(scenario, plan, { gaps }).join("\n")).toMatch(/cover 99[^]*Gaps +took \d+ more sensors/);
  }
});

test.each([
  ["no site reaches a part", { sensors: grid(6, 10), fov: 360 }, fast, /no site can cover about 2\d/],
  ["every site is in use", { sensors: [{ x: 3, y: 3 }], targets: grid(1), range: 30, fov: 60 }, fast, /no free site/],
  ["the time is up", {}, { ...fast, timeLimit: 0 }, /time to close them ran out/],
])("where %s, it says so", async (_, change, options, message) => {
  const scenario = { ...yard, ...change };
  const { plan, gaps } = await solveArea(scenario, options);
  expect([gaps, verify(scenario, plan).problems]).toEqual([expect.stringMatching(message), []]);
});

test("a share that even all the targets do not give is reached by closing the gaps between them", async () => {
  const scenario = { ...yard, fov: 40, coverShare: 0.985 };
  const { plan } = await solveArea(scenario, { effort: 0.02 });
  expect(trueShare(scenario, await solve({ ...scenario, coverShare: 1 }, fast), new Dice(1))).toBeLessThan(0.97);
  expect(trueShare(scenario, plan, new Dice(1))).toBeGreaterThan(0.98);
  expect(verify(scenario, plan).problems).toEqual([]);
});
