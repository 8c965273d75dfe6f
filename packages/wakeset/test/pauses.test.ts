import { generate, schedule, solve } from "@wakeset/library";
import { afterEach, expect, test, vi } from "vitest";
import { Pace } from "../src/base/pace";
import { Dice } from "./support/fields";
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
