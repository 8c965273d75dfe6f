import { fromRoot } from "@wakeset/package/root";
import { expect, test, vi } from "vitest";

const { generate, solve } = await import(fromRoot("dist/node/index.js"));

/** Sinks that can fill up make a field of this size count as one with a long first step. */
function cappedField() {
  const field = generate({ sensors: 13_000, targets: 20, seed: 1 });
  const sinks = field.sensors.slice(0, 50).map(({ x, y }, row) => ({ id: `g${row}`, x, y }));
  return { ...field, sinks, sinkCapacity: 500 };
}

test("a field with a long first step is solved on a worker, with the same plan, progress, errors and signals", async () => {
  const field = cappedField();
  const instantiate = vi.spyOn(WebAssembly, "instantiate");
  const costs = [];
  const plan = await solve(field, { effort: 0.01, onProgress: ({ cost }) => costs.push(cost) });
  expect(costs.length).toBeGreaterThan(1);

  const stray = { id: "stray", x: -1e5, y: 0, alpha: 0.1, force: "on" };
  await expect(solve({ ...field, sensors: [...field.sensors, stray] })).rejects.toMatchObject({
    name: "ScenarioError",
    code: "infeasible",
    message: expect.stringContaining('"stray"'),
  });
  const stopper = new AbortController();
  const stopped = { effort: 1e6, onProgress: () => stopper.abort(new Error("enough")) };
  await expect(solve(field, { ...stopped, signal: stopper.signal })).rejects.toThrow("enough");
  expect((await solve(field, { effort: 1e6, finishSignal: stopper.signal })).cost).toBeGreaterThanOrEqual(plan.cost);
  expect(instantiate).not.toHaveBeenCalled();

  // This script serves nothing, so the calling thread does the work.
  expect(await solve(field, { effort: 0.01, workerUrl: new URL("data:text/javascript,") })).toEqual(plan);
  expect(instantiate).toHaveBeenCalled();
});
