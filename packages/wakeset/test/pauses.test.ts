import { generate, openPlanner, schedule, solve } from "@wakeset/library";
import { afterEach, expect, test, vi } from "vitest";
import { Pace } from "../src/base/pace";
import { Dice, times } from "./support/fields";
import { hillsUnder } from "./support/ground";

afterEach(() => vi.restoreAllMocks());

/** Makes every point at which a solve may pause a pause. Returns the spy that counts them. */
function pauseEverywhere() {
  vi.spyOn(Pace.prototype, "shouldYield", "get").mockReturnValue(true);
  return vi.spyOn(Pace.prototype, "breathe");
}

const field = generate({ sensors: 6000, targets: 600, seed: 1 });
const sinks = field.sensors.slice(0, 300).map(({ x, y }, row) => ({ id: `g${row}`, x, y }));
const QUESTIONS = {
  "the plain question": field,
  "ground and aimed sensors": { ...field, fov: 120, heading: "any", ground: hillsUnder(new Dice(1), field) },
  "a failure to survive": { ...field, survive: 1 },
  "a budget": { ...field, budget: 100 },
  "sinks that fill up": { ...field, sinks, maxHops: 3, sinkCost: 5, sinkCapacity: 10 },
};

test.each(Object.entries(QUESTIONS))("with %s, pauses in the core leave the plan as it is", async (_, scenario) => {
  const plan = await solve(scenario, { algorithm: "fast" });
  const pauses = pauseEverywhere();
  expect(await solve(scenario, { algorithm: "fast" })).toEqual(plan);
  expect(pauses.mock.calls.length).toBeGreaterThan(2);
});

test("pauses leave a search's plan and bound as they are", async () => {
  const plan = await solve(field, { effort: 0.02 });
  pauseEverywhere();
  expect(await solve(field, { effort: 0.02 })).toEqual(plan);
});

test.each([solve, schedule])("an abort ends %o before its first plan, and spoils no later solve", async (ask) => {
  const plan = await solve(field, { algorithm: "fast" });
  for (const pausesBefore of [1, 3]) {
    const stopper = new AbortController();
    const onProgress = vi.fn();
    const pauses = pauseEverywhere().mockClear();
    vi.spyOn(Pace.prototype, "yield").mockImplementation(async () => {
      if (pauses.mock.calls.length >= pausesBefore) stopper.abort(new Error("enough"));
    });
    await expect(ask(field, { signal: stopper.signal, onProgress })).rejects.toThrow("enough");
    expect(onProgress).not.toHaveBeenCalled();
    expect(pauses).toHaveBeenCalledTimes(pausesBefore);
    expect(await solve(field, { algorithm: "fast" })).toEqual(plan);
  }
});

test.each([solve, schedule])("%o has read its scenario by the time that it returns its promise", async (ask) => {
  const scenario = structuredClone({ ...field, targets: field.targets.slice(0, 20) });
  const answer = await ask(scenario, { effort: 0 });
  pauseEverywhere();
  let now = 0;
  vi.spyOn(performance, "now").mockImplementation(() => (now += 1000));
  const promised = ask(scenario, { effort: 0 });
  for (const sensor of scenario.sensors) Object.assign(sensor, { x: 0, battery: 0, force: "off" });
  Object.assign(scenario, { epsilon: 0.1, targets: [] });
  expect(await promised).toEqual(answer);
});

test("an abort ends the opening of a planner before it solves", async () => {
  const stopper = new AbortController();
  const onProgress = vi.fn();
  pauseEverywhere().mockImplementationOnce(async () => stopper.abort(new Error("enough")));
  await expect(openPlanner(field, { signal: stopper.signal, onProgress })).rejects.toThrow("enough");
  expect(onProgress).not.toHaveBeenCalled();
});

test("a scenario of several batches is written to the core and listed as a whole", async () => {
  const count = 20_000;
  const scenario = {
    ...{ epsilon: 0.5, sinks: [{ id: "hub" }], leaves: times(count / 2, (row) => `s${2 * row + 1}`) },
    sensors: times(count, (row) => ({ id: `s${row}` })),
    targets: times(count, (row) => ({ id: `t${row}` })),
    detections: times(count, (row) => ({ sensor: `s${row}`, target: `t${count - 1 - row}`, p: 0.9 })),
    links: times(count, (row) => [`s${row}`, row % 2 ? `s${row - 1}` : "hub"]),
  };
  const plan = await solve(scenario, { algorithm: "fast" });
  expect(plan.active).toEqual(scenario.links.map(([id, next]) => ({ id, role: "sense", next })));
  expect(plan.targets.every(({ id, covered }, row) => covered && id === `t${row}`)).toBe(true);
});
