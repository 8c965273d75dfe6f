import { expect, onTestFinished, test, vi } from "vitest";
import { ScenarioError } from "@wakeset/library";
import { WholeField } from "../src/live/whole-field";
import { anyLocalField, anyNodeField } from "./live-support/fields";
import { Follower } from "./live-support/follower";
import { Dice } from "./support/fields";
import { anyScenario, anyStart } from "./support/questions";
import { forSeeds } from "./support/seeds";

const NO_TARGETS = { addTargets: [] };

async function followRandomChanges(seed: number, scenario, steps: number, override = {}) {
  const dice = new Dice(seed);
  const options = { effort: 0.02, seed, ...(dice.chance(0.3) && { start: anyStart(seed, scenario) }) };
  const follower = await Follower.open(scenario, options).catch((error) => {
    if (!(error instanceof ScenarioError)) throw error;
  });
  if (!follower) return 0;
  let applied = 0;
  await follower.check();
  for (let step = 0; step < steps; step++) {
    if (dice.chance(0.1)) await follower.improve({ effort: 0.02 });
    else if (await follower.tryUpdate({ ...follower.anyChange(dice, scenario), ...override })) applied++;
    await follower.check();
  }
  expect(await follower.planner.scenario()).toEqual(follower.scenario);
  follower.planner.close();
  return applied;
}

test("after any change to a small field with any features, the orders add up to a valid plan", async () => {
  const applied = await forSeeds(50, (seed) => followRandomChanges(seed, anyScenario(seed, 8 + (seed % 50)), 12));
  expect(applied.filter((count) => count > 0).length).toBeGreaterThan(applied.length / 2);
});

test("the same holds where every node is awake, and the plan only buys gateways", async () => {
  const applied = await forSeeds(12, (seed) => followRandomChanges(seed, anyNodeField(seed, 150), 8, NO_TARGETS));
  expect(applied.filter((count) => count > 0).length).toBeGreaterThan(applied.length / 2);
});

test("after any change to a field of many windows, the orders add up to a valid plan", async () => {
  const wholeRepairs = vi.spyOn(WholeField.prototype, "repair");
  onTestFinished(() => wholeRepairs.mockRestore());
  const applied = await forSeeds(12, (seed) => followRandomChanges(seed, anyLocalField(seed, 600), 12));
  expect(Math.min(...applied)).toBeGreaterThan(0);
  expect(wholeRepairs).not.toHaveBeenCalled();
});
