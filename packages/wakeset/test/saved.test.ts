import { readFileSync } from "node:fs";
import { solve, verify } from "@wakeset/library";
import { readPlan, readResult, readScenario } from "@wakeset/library/files";
import { expect, test } from "vitest";

// These files stand for what users have saved. They are never changed; a new format version adds its own.
const saved = (name) => ({ name, data: readFileSync(new URL(`saved/${name}`, import.meta.url)) });

test.each(["scenario-v1", "measured-v1"])("the saved %s and its plan open whole", async (name) => {
  const scenario = readScenario({ scenario: saved(`${name}.json`) });
  const plan = readPlan(saved(`${name}.plan.json`));
  expect(scenario).toEqual(JSON.parse(String(saved(`${name}.json`).data)));
  expect(verify(scenario, plan).problems).toEqual([]);
  expect(await solve(scenario, { start: plan })).toEqual({ ...plan, lowerBound: expect.any(Number) });
});

test("a saved site, with walls, aiming and batteries, and its schedule open whole", () => {
  const scenario = readScenario({ scenario: saved("site-v1.json") });
  const result = readResult(saved("site-v1.schedule.json"));
  expect(scenario).toEqual(JSON.parse(String(saved("site-v1.json").data)));
  expect([result.shifts.length > 1, verify(scenario, result).problems]).toEqual([true, []]);
});
