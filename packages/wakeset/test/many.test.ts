import { generate, ScenarioError, solve, solveMany } from "@wakeset/library";
import { expect, test } from "vitest";
import { seeds } from "./support/fields";

const options = { algorithm: "fast", workers: 2, workerUrl: new URL("support/crashing-worker.js", import.meta.url) };
const fieldOf = (seed) => generate({ sensors: seed % 7 ? 50 : 2000, targets: 5, seed });

async function collect(results) {
  const all = [];
  for await (const result of results) all.push(result);
  return all;
}

test("results come in input order, and a bad scenario or a crash costs only itself", async () => {
  const fields = seeds(80).map(fieldOf);
  fields[30].epsilon = 2;
  delete fields[40].radioRange;
  fields[60].epsilon = 0.666;
  const results = await collect(solveMany(fields, options));
  expect(results.filter(({ error }) => error).map(({ index }) => index)).toEqual([30, 40, 60]);
  expect(results[30].error).toBeInstanceOf(ScenarioError);
  for (const index of [30, 40]) {
    const direct = await solve(fields[index]).catch((error) => error);
    expect({ ...results[index].error, message: results[index].error.message }).toEqual({
      ...direct,
      message: direct.message,
    });
  }
  expect(results[40].error).toMatchObject({ code: "missing", path: ["radioRange"], option: "radioRange" });
  expect(results[60].error.message).toMatch(/worker crashed/);
  for (const [index, { plan }] of results.entries())
    if (plan) expect(plan).toEqual(await solve(fields[index], { algorithm: "fast" }));
});

test("an endless source is read only a little ahead, and closed when the reader stops", async () => {
  let made = 0;
  let isClosed = false;
  async function* endless() {
    try {
      while (true) yield fieldOf(++made);
    } finally {
      isClosed = true;
    }
  }
  for await (const { index } of solveMany(endless(), options)) {
    if (index === 10) await new Promise((resolve) => setTimeout(resolve, 1500));
    if (index === 20) break;
  }
  expect(made).toBeLessThan(1100);
  await expect.poll(() => isClosed).toBe(true);
});

test("a signal rejects with its reason, even in the middle of a solve", async () => {
  const endless = { ...options, algorithm: "search", effort: 1e9, signal: AbortSignal.timeout(300) };
  const field = generate({ sensors: 2000, targets: 100, radioRange: 18 });
  await expect(collect(solveMany([field], endless))).rejects.toMatchObject({ name: "TimeoutError" });
});

test("a worker that cannot start is an error that names the remedy", async () => {
  const absent = { workerUrl: new URL("absent.js", import.meta.url) };
  await expect(collect(solveMany([fieldOf(1)], absent))).rejects.toThrow(/could not start.*workerUrl/s);
});
