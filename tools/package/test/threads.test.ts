import { fromRoot } from "@wakeset/package/root";
import { beforeAll, expect, test } from "vitest";

const { generate, solve, verify } = await import(fromRoot("dist/node/index.js"));
const scenario = generate({ sensors: 40_000, targets: 2600, radioRange: 18, columns: true });
const options = { effort: 0.2 };
const script = (body) => new URL(`data:text/javascript,import { parentPort } from "node:worker_threads"; ${body}`);
let alone;
beforeAll(async () => void (alone = await solve(scenario, options)));

test.each([2, 5])("%i threads give the plan of one", async (threads) => {
  expect(await solve(scenario, { ...options, threads })).toEqual(alone);
});

test("so they do over several epochs and many tiles, where jobs wait at a worker and bounds go on from their memos", async () => {
  const wide = generate({ sensors: 130_000, targets: 8700, columns: true });
  expect(await solve(wide, { effort: 2, threads: 2 })).toEqual(await solve(wide, { effort: 2 }));
});

test("a worker that dies at its job, or never starts, costs only time", async () => {
  for (const workerUrl of [script('parentPort.on("message", () => process.exit(1));'), "./no-such-worker.js"])
    expect(await solve(scenario, { ...options, threads: 3, workerUrl })).toEqual(alone);
});

test("a worker that never answers holds up neither a time limit nor a signal, and a small field starts none", async () => {
  const stuck = { threads: 2, workerUrl: script('parentPort.on("message", () => {});') };
  expect(verify(scenario, await solve(scenario, { ...stuck, timeLimit: 1 })).valid).toBe(true);
  await expect(solve(scenario, { ...stuck, signal: AbortSignal.timeout(1000) })).rejects.toThrow(/timeout/);
  expect((await solve(generate({ sensors: 1000, targets: 60, radioRange: 18 }), stuck)).cost).toBeGreaterThan(0);
});
