import { generate, schedule, solve, solveColumns } from "@wakeset/library";
import { advise, checkAwake } from "@wakeset/library/explain";
import { expect, test } from "vitest";
import { seeds } from "./support/fields";

const fieldOf = (seed) => generate({ sensors: 80, targets: 8, epsilon: 0.6, radioRange: 30, seed });

test("a start from solveColumns gives the plan that the same start from solve gives", async () => {
  for (const seed of seeds(9)) {
    const field = { ...fieldOf(seed), ...[{}, { maxHops: 3, sinkCost: 1 }, { fov: 120, heading: "any" }][seed % 3] };
    const first = { effort: 0.05, seed };
    const starts = [await solve(field, first), await solveColumns(field, first)];
    const changed = { ...field, epsilon: 0.65 };
    const [fromRows, fromColumns] = await Promise.all(
      starts.map((start) => solve(changed, { algorithm: "fast", start })),
    );
    expect(fromColumns, `seed ${seed}`).toEqual(fromRows);
  }
});

test("a start of columns passes over rows that are gone, and one of unequal columns is refused", async () => {
  const start = await solveColumns({ ...fieldOf(1), maxHops: 4 }, { algorithm: "fast" });
  const smaller = { ...generate({ sensors: 20, targets: 2, epsilon: 0.3 }), maxHops: 4 };
  expect((await solve(smaller, { algorithm: "fast", start })).status).not.toBe("infeasible");
  start.active.next = new Int32Array(0);
  await expect(solve(smaller, { start })).rejects.toMatchObject({ code: "invalid", path: ["start"], option: "start" });
});

test("schedule takes workerUrl, as it takes threads", async () => {
  const workerUrl = new URL("support/crashing-worker.js", import.meta.url);
  expect((await schedule(fieldOf(1), { effort: 0.05, threads: 2, workerUrl })).lifetime).toBeGreaterThan(0);
});

test("advice starts no trial after its time limit, and says so", async () => {
  const field = { ...fieldOf(1), radioRange: 2 };
  const plan = await solve(field, { algorithm: "fast" });
  expect((await advise(field, plan)).at(-1).change).toHaveProperty("radioRange");
  expect((await advise(field, plan, { timeLimit: 0 })).at(-1)).toEqual({ text: expect.stringMatching(/time limit/) });
});

test("the check of a list of sensors searches with the caller's options", async () => {
  const field = fieldOf(1);
  const ids = (await solve(field, { algorithm: "fast" })).active.map(({ id }) => id);
  await expect(checkAwake(field, ids, { signal: AbortSignal.abort("stop") })).rejects.toBe("stop");
});
