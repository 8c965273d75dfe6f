import { schedule, verify } from "@wakeset/library";
import { summarise } from "@wakeset/library/explain";
import { formatSchedule } from "@wakeset/library/files";
import loadHighs from "highs";
import { expect, test } from "vitest";
import { Dice, ROUNDS, seeds, times } from "./support/fields";
import { allChoices, anyScenario } from "./support/questions";
import { terrain } from "./support/terrains";

const highs = await loadHighs();
const QUICK = { effort: 0.02 };

/** The linear program over every plan. */
function longestOver(choices, batteries) {
  const sum = (weightOf) => choices.map((choice, index) => `${weightOf(choice)} t${index}`).join(" + ");
  const rows = batteries.map((battery, row) => `b${row}: ${sum(({ drains }) => drains[row])} <= ${battery}`);
  return highs.solve(`Maximize\n life: ${sum(() => 1)}\nSubject To\n ${rows.join("\n ")}\nEnd`).ObjectiveValue;
}

test("lifetime ≤ the linear program over all plans ≤ upper bound, and optimal is that program's value", async () => {
  const statuses = [];
  for (const seed of [430, ...seeds(120 * ROUNDS)]) {
    const dice = new Dice(seed);
    const { budget, coverShare, ...field } = anyScenario(seed, 6);
    // Wild costs are beyond the linear program's own tolerances.
    if (field.sensors.some(({ cost }) => cost > 1e3 || (cost > 0 && cost < 1e-3))) continue;
    const sensors = field.sensors.map((sensor) => ({ ...sensor, battery: dice.pick([0, 1, 1, 2, 3.5, 5]) }));
    const scenario = { ...field, epsilon: 0.4, sensors };
    const result = await schedule(scenario, QUICK).catch(
      ({ message }) => expect(message).toMatch(/for ever|No target can|forced|takes no sinkCost/) && null,
    );
    if (!result) continue;
    expect([seed, verify(scenario, result).problems]).toEqual([seed, []]);
    expect(summarise(scenario, result)[2]).toMatch(/^Lifetime/);
    if (result.uncovered.length > 0) continue;
    const plans = allChoices(scenario).filter(
      (choice) => !(scenario.survive ? choice.backedUp : choice.covered).includes(false),
    );
    const longest = longestOver(
      plans,
      sensors.map(({ battery }) => battery),
    );
    expect([
      seed,
      result.lifetime <= longest + 1e-6,
      result.lifetime >= 0.97 * longest,
      result.upperBound >= longest - 1e-6,
    ]).toEqual([seed, true, true, true]);
    if (result.status === "optimal") expect(result.lifetime).toBeCloseTo(longest, 4);
    statuses.push(result.status);
  }
  expect(statuses.filter((status) => status === "optimal").length).toBeGreaterThan(20);
});

const dense = { ...terrain("high certainty", 80, 1), epsilon: 0.8, radioRange: 14, battery: 10 };

test("a seed repeats exactly, and with a slot every duration and the bound are whole slots", async () => {
  const result = await schedule(dense, { ...QUICK, slot: 2.5 });
  expect(await schedule(dense, { ...QUICK, slot: 2.5 })).toEqual(result);
  expect(
    [...result.shifts.map(({ duration }) => duration), result.upperBound].filter((time) => time % 2.5 !== 0),
  ).toEqual([]);
  expect([verify(dense, result).problems, result.lifetime > 0.8 * result.upperBound]).toEqual([[], true]);
});

test("a finish signal keeps a valid schedule, and verify names the shift and the sensor of an overdrawn one", async () => {
  const lifetimes = [];
  const result = await schedule(dense, {
    effort: 1000,
    finishSignal: AbortSignal.timeout(500),
    onProgress: ({ lifetime }) => lifetimes.push(lifetime),
  });
  expect([verify(dense, result).problems, lifetimes.at(-1)]).toEqual([[], result.lifetime]);
  expect(verify({ ...dense, battery: 9 }, result).problems[0]).toMatch(/^shift \d+: sensor "\d+" runs out/);
  expect(formatSchedule(dense, result, "csv")).toMatch(/^sensor,role,from,to,next\n\d+,sense,[\d.e-]+,[\d.e-]+,\w+\n/);
});

test("aimed sensors behind walls share one battery among their views", async () => {
  const scenario = {
    ...dense,
    fov: 60,
    heading: "any",
    obstacles: [
      {
        points: [
          { x: 3, y: 3 },
          { x: 9, y: 20 },
        ],
      },
    ],
  };
  const result = await schedule(scenario, QUICK);
  expect([verify(scenario, result).problems, result.lifetime > 10]).toEqual([[], true]);
});

test("an endless field, a flat battery and a forced sensor that runs out each get a clear answer", async () => {
  const field = (own) => ({
    epsilon: 0.5,
    alpha: 0,
    range: 9,
    sinks: [],
    sensors: times(2, (x) => ({ id: `s${x}`, x: 20 * x, y: 0, ...own[x] })),
    targets: [{ id: "gate", x: 1, y: 0 }],
  });
  const say = async (scenario) => summarise(scenario, await schedule(scenario)).join("\n");
  await expect(schedule(field([{ cost: 0 }]))).rejects.toThrow(/can run for ever/);
  expect(await say(field([{ battery: 0 }]))).toMatch(
    /Lifetime +0, proved[^]*flat batteries, without which no plan can cover gate/,
  );
  expect(await say(field([{ battery: 9 }, { force: "on", battery: 2 }]))).toMatch(
    /Lifetime +2, proved[^]*the forced s1/,
  );
});
