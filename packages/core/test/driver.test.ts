import { expect, test } from "vitest";
import { core } from "./fixture";

/** Returns each step's work and number of turns. */
function run(steps, { effort = 1, setUpWork = 0, affordable = Infinity, slice = 50 } = {}) {
  core.beginTable(effort, setUpWork);
  for (const { work, gain = 0, turns = 1 } of steps) core.addStep(work, gain, turns);
  core.runTable(slice, affordable);
  return { work: steps.map((_, step) => core.stepWork(step)), turns: steps.map((_, step) => core.stepTurns(step)) };
}

test("at effort 1 each turn gets its usual work, and a step that does not apply gets no turn", () => {
  expect(run([{ work: 300, turns: 2 }, { work: 0 }, { work: 100 }])).toEqual({ work: [600, 0, 100], turns: [2, 0, 1] });
});

test("more effort goes mostly to the step that gains, but no step starves", () => {
  const { work } = run([{ work: 1000 }, { work: 1000, gain: 1 }], { effort: 16 });
  expect(work[0] + work[1]).toBeCloseTo(32_000, -1);
  expect(work[1]).toBeGreaterThan(3 * work[0]);
  expect(work[0]).toBeGreaterThan(2000);
});

test.each([500, 3000, 100_000])("a time limit of %i units is filled, and reaches the last step", (affordable) => {
  const { work } = run([{ work: 1000 }, { work: 1000 }], { effort: Infinity, affordable });
  for (const own of work) expect(own).toBeCloseTo(affordable / 2, -1);
});

test("turns that are too short for their set-up pass their work on to the step's next turn", () => {
  expect(run([{ work: 100, turns: 6 }], { setUpWork: 20 })).toEqual({ work: [600], turns: [2] });
});

test("the driver stops without a limit on effort if no step applies", () => {
  expect(run([{ work: 0 }], { effort: Infinity }).turns).toEqual([0]);
});

test("how the work is sliced changes nothing", () => {
  const steps = [
    { work: 70, gain: 2, turns: 3 },
    { work: 500, gain: 1 },
  ];
  expect(run(steps, { effort: 9, slice: 1 })).toEqual(run(steps, { effort: 9, slice: 1e6 }));
});
