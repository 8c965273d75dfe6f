import { solve } from "@wakeset/library";
import { afterEach, expect, test, vi } from "vitest";
import { Memos } from "../src/core/memos";
import { terrain } from "./support/terrains";

afterEach(() => vi.restoreAllMocks());

test("a bound that goes on from its last wave proves more than one that starts afresh", async () => {
  const scenario = { ...terrain("short radios", 700, 1), radioRange: 14 };
  const kept = await solve(scenario, { effort: 2 });
  vi.spyOn(Memos.prototype, "lend").mockImplementation(() => undefined);
  const afresh = await solve(scenario, { effort: 2 });
  expect(kept.lowerBound).toBeGreaterThan(afresh.lowerBound);
  expect(kept.lowerBound).toBeLessThanOrEqual(Math.min(kept.cost, afresh.cost));
});

test("a memo goes only to its own tile and series, and none is kept that would overfill the store", () => {
  const memos = new Memos();
  const lent = (series, tile) => {
    const job = [];
    memos.lend(series, tile, job);
    return job[0].byteLength;
  };
  for (const [series, tile, byteLength] of [
    [2, 0, 3e8],
    [2, 1, 3e8],
    [3, 0, 5],
  ])
    memos.keep(series, tile, [{ byteLength }]);
  expect([lent(2, 0), lent(2, 1), lent(3, 0), lent(3, 1)]).toEqual([3e8, 0, 5, 0]);
});
