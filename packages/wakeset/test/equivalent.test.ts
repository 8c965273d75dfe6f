import { generate, solve, verify } from "@wakeset/library";
import { describe, expect, test } from "vitest";
import { Dice, ROUNDS, times } from "./support/fields";
import { forSeeds } from "./support/seeds";

const OPTIONS = { effort: 0.05 };

const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
const strew = (dice, count, side, prefix) =>
  times(count, (index) => ({ id: prefix + index, x: dice.between(0, side), y: dice.between(0, side) }));

async function solveValid(scenario) {
  const plan = await solve(scenario, OPTIONS);
  expect([plan.unproved, verify(scenario, plan).problems]).toEqual([undefined, []]);
  return plan;
}

/** The search is a heuristic, so the two may differ by a few percent. */
function expectNoWorse(plan, other) {
  expect(plan.cost).toBeLessThanOrEqual(1.06 * other.cost);
  expect(plan.lowerBound).toBeGreaterThanOrEqual(0.9 * other.lowerBound);
  expect(plan.lowerBound).toBeLessThanOrEqual(other.cost);
}

async function expectAlike(...forms) {
  const [one, other] = await Promise.all(forms.map(solveValid));
  expect(one.lowerBound).toBeGreaterThan(0.5 * one.cost);
  expectNoWorse(one, other);
  expectNoWorse(other, one);
}

/** Sites with costs, and the places that at least so many of them reach. */
function siteField(seed, fewest) {
  const dice = new Dice(seed);
  const count = dice.pick([200, 900]);
  const side = 14 * Math.sqrt(count);
  const sites = strew(dice, count, side, "site").map((site) => ({ ...site, cost: dice.whole(2, 5) }));
  const inReach = (place) => sites.filter((site) => distance(site, place) < 30);
  return {
    sites,
    inReach,
    places: strew(dice, 2 * count, side, "p").filter((place) => inReach(place).length >= fewest),
  };
}

describe("two forms of one problem get about the same cost and bound", { timeout: 120_000 * ROUNDS }, () => {
  test("gateways as sinks, and as sensors whose discs cover the nodes", async () => {
    await forSeeds(2, async (seed) => {
      const { sites, places } = siteField(seed, 1);
      const nodes = places.map((place) => ({ ...place, force: "on" }));
      await expectAlike(
        { radioRange: 30, maxHops: 1, cost: 0, sinkCost: 1, sinks: sites, sensors: nodes, targets: [] },
        { epsilon: 0.5, alpha: 0, range: 30, sinks: [], sensors: sites, targets: places },
      );
    });
  });

  test("discs that must survive a failure, and detections of which any two suffice", async () => {
    await forSeeds(2, async (seed) => {
      const { sites, places, inReach } = siteField(seed, 2);
      const detections = places.flatMap((place) =>
        inReach(place).map(({ id }) => ({ sensor: id, target: place.id, p: 0.5 })),
      );
      await expectAlike(
        { epsilon: 0.5, alpha: 0, range: 30, survive: 1, sinks: [], sensors: sites, targets: places },
        { epsilon: 0.75, sinks: [], sensors: sites, targets: places, detections },
      );
    });
  });

  test("links by distance, and the same links as a list", async () => {
    await forSeeds(2, async (seed) => {
      const field = generate({ sensors: 1500, targets: 100, radioRange: 25, seed });
      const nodes = [...field.sensors, ...field.sinks];
      const links = nodes.flatMap((a, i) =>
        nodes
          .slice(0, i)
          .filter((b) => distance(a, b) < 25)
          .map((b) => [a.id, b.id]),
      );
      await expectAlike(field, { ...field, links });
    });
  });
});

/** Each takes a field and its plan, and returns keys that leave that plan valid. */
const HARMLESS = {
  "groups that the plan keeps": ({ sensors }, { active }) => {
    const awake = new Set(active.map(({ id }) => id));
    const pairs = times(sensors.length / 6, (index) => sensors.slice(2 * index, 2 * index + 2).map(({ id }) => id));
    return {
      groups: pairs.filter((ids) => !ids.every((id) => awake.has(id))).map((ids) => ({ sensors: ids, most: 1 })),
    };
  },
  "more candidates, which are dearer twins": ({ sensors }) => ({
    sensors: [...sensors, ...sensors.slice(-500).map((sensor) => ({ ...sensor, id: `${sensor.id} twin`, cost: 2 }))],
  }),
  "a hop limit that no route comes near": ({ sensors }) => ({ maxHops: sensors.length }),
  "a capacity for all the sensors": ({ sensors }) => ({ sinkCapacity: sensors.length }),
  "leaves that the plan lets sleep": ({ sensors }, { active }) => {
    const awake = new Set(active.map(({ id }) => id));
    return { leaves: sensors.filter(({ id }, row) => row % 10 === 0 && !awake.has(id)).map(({ id }) => id) };
  },
};

describe("a harmless change makes the plan no dearer and the bound no weaker", { timeout: 120_000 * ROUNDS }, () => {
  test.each([
    ["scattered targets", { sensors: 3000, targets: 200 }],
    ["an area", { sensors: 1200, targets: 1200, epsilon: 0.7 }],
  ])("on %s", async (_, shape) => {
    await forSeeds(1, async (seed) => {
      const field = generate({ ...shape, seed });
      const plain = await solveValid(field);
      for (const [name, change] of Object.entries(HARMLESS)) {
        const plan = await solveValid({ ...field, ...change(field, plain) });
        expect(() => expectNoWorse(plan, plain), name).not.toThrow();
      }
    });
  });

  test("where the first plan misses a target, because a distant sensor has filled a group", async () => {
    // Only the lone sensor sees its target. The greedy sweep comes to it last, and may have woken its partner by then.
    const field = generate({ sensors: 2400, targets: 800, epsilon: 0.7, seed: 3 });
    const edge = Math.max(...field.sensors.map(({ y }) => y)) + 30;
    const lone = times(8, (index) => ({ id: `lone${index}`, x: 20 + 50 * index, y: edge }));
    const sensors = [...field.sensors, ...lone.map((place) => ({ ...place, alpha: 1 }))];
    const scenario = { ...field, sensors, targets: [...field.targets, ...lone] };
    const plain = await solveValid(scenario);
    const first = await solve(scenario, { algorithm: "fast" });
    const kept = new Set(plain.active.map(({ id }) => id));
    const partners = first.active.filter(({ id }) => !kept.has(id));
    const groups = lone.map(({ id }, index) => ({ sensors: [id, partners[index].id], most: 1 }));
    expectNoWorse(await solveValid({ ...scenario, groups }), plain);
  });
});
