import { solve, verify } from "@wakeset/library";
import { describe, expect, test } from "vitest";
import { Dice, ROUNDS, times } from "./support/fields";
import { plantedScenario } from "./support/planted";
import { forSeeds } from "./support/seeds";
import { solveInTiles } from "./support/tiles";

/** A gateway is on offer at every node, so each node could have one to itself. */
function meshOf(seed, count, limits) {
  const dice = new Dice(seed);
  const side = 10 * Math.sqrt(count);
  const places = times(count, () => ({ x: dice.between(0, side), y: dice.between(0, side) }));
  return {
    ...{ radioRange: dice.pick([15, 30, 50]), cost: 0, sinkCost: 1, targets: [], ...limits },
    sensors: places.map((place) => ({ ...place, force: "on" })),
    sinks: places.map((place, index) => ({ id: `g${index}`, ...place })),
  };
}

/** Copies of small scenarios, too far apart to hear each other. */
function islandsOf(scenarios) {
  const moved = (key) =>
    scenarios.flatMap((scenario, island) =>
      scenario[key].map((row) => ({ ...row, id: `${island} ${row.id}`, x: row.x + 1000 * island })),
    );
  const groups = scenarios.flatMap(({ groups = [] }, island) =>
    groups.map(({ sensors, most }) => ({ most, sensors: sensors.map((id) => `${island} ${id}`) })),
  );
  return { ...scenarios[0], sensors: moved("sensors"), sinks: moved("sinks"), targets: moved("targets"), groups };
}

describe("a scenario that is built around a valid plan", { timeout: 120_000 * ROUNDS }, () => {
  test.each([
    [15, 150],
    [150, 60],
    [2500, 10],
  ])("with %d sensors is never refused, and no cut or bound excludes that plan", async (size, count) => {
    const plans = await forSeeds(count, async (seed) => {
      const { scenario, plan: planted } = plantedScenario(seed + size, size);
      expect(verify(scenario, planted).problems).toEqual([]);
      const options = { algorithm: seed % 3 ? "search" : "fast", effort: 0.01 };
      const plan = await solveInTiles(scenario, options, undefined, planted);
      expect(verify(scenario, plan).problems).toEqual([]);
      expect(plan.status === "infeasible").toBe(plan.unproved === true);
      expect(plan.lowerBound ?? 0).toBeLessThanOrEqual(planted.cost);
      expect(plan.weightBound ?? Infinity).toBeGreaterThanOrEqual(planted.weight ?? 0);
      return plan;
    });
    expect(plans.filter(({ unproved }) => unproved).length).toBeLessThanOrEqual(0.1 * plans.length);
    expect(plans.filter(({ lowerBound }) => lowerBound > 0).length).toBeGreaterThan(0.25 * plans.length);
  });

  test("is solved from that plan as a start", async () => {
    await forSeeds(60, async (seed) => {
      const { scenario, plan: start } = plantedScenario(seed, 200);
      expect(verify(scenario, await solve(scenario, { algorithm: "fast", start })).problems).toEqual([]);
    });
  });

  test("is solved beside a hundred others, although one random try seldom suits them all", async () => {
    const kindOf = ({ radioRange, epsilon, maxHops, sinkCost, sinkCapacity, survive, budget, leaves }) =>
      JSON.stringify([radioRange, epsilon, maxHops, sinkCost, sinkCapacity, survive, budget, leaves]);
    const kinds = new Map();
    const small = times(9000, (seed) => plantedScenario(seed, 24).scenario);
    for (const scenario of small.filter(({ groups, sinkCapacity }) => groups || sinkCapacity))
      kinds.set(kindOf(scenario), [...(kinds.get(kindOf(scenario)) ?? []), scenario]);
    const fields = [...kinds.values()]
      .filter((alike) => alike.length >= 10)
      .map((alike) => islandsOf(times(100, (index) => alike[index % alike.length])));
    expect(fields.length).toBeGreaterThan(12);
    for (const field of fields.slice(0, 8 * ROUNDS))
      expect(verify(field, await solve(field, { algorithm: "fast" })).problems).toEqual([]);
  });

  test("with a gateway on offer at every node gets a plan, whatever the hops and the capacity", async () => {
    await forSeeds(24, async (seed) => {
      const limits = { maxHops: [1, 3, undefined][seed % 3], sinkCapacity: [1, 2, 7, 40][seed % 4] };
      const scenario = meshOf(seed, seed === 23 ? 1000 : seed > 12 ? 150 : 40, limits);
      const plan = await solve(scenario, { algorithm: "fast" });
      expect([plan.status, verify(scenario, plan).problems]).toEqual(["feasible", []]);
    });
  });
});

describe("where the sinks have too little room", () => {
  test("the targets that they keep out make the plan unproved", async () => {
    const { sensors, sinks } = meshOf(1, 2000, {});
    const scenario = {
      ...{ epsilon: 0.8, range: 25, radioRange: 30, sinkCapacity: 8, sinks: sinks.slice(0, 15) },
      sensors: sensors.map(({ x, y }) => ({ x, y })),
      targets: sensors.slice(-300).map(({ x, y }) => ({ x: y, y: x })),
    };
    const plan = await solve(scenario, { algorithm: "fast" });
    expect([plan.status, plan.unproved, verify(scenario, plan).problems]).toEqual(["infeasible", true, []]);
    expect(plan.active.length).toBeGreaterThan(90);
  });

  test("forced sensors are refused with a proof, even if sinks elsewhere have room to spare", async () => {
    const town = meshOf(2, 500, { radioRange: 30, maxHops: 1, sinkCapacity: 3 });
    const crowd = times(7, (index) => ({ x: -100, y: index, force: "on" }));
    const sinks = [...town.sinks, { id: "west", x: -110, y: 0 }, { id: "east", x: -90, y: 0 }];
    await expect(solve({ ...town, sensors: [...town.sensors, ...crowd], sinks })).rejects.toMatchObject({
      code: "infeasible",
      option: "sinkCapacity",
      message: expect.stringMatching(/^7 nodes need a sink, sensors\[50\d\].* have room for 6\./),
    });
  });

  test("a refusal that is not proved says so, and exact proves it", async () => {
    // The far sensor needs a relay, for which the sink has no room.
    const sensors = [
      { x: 10, y: 0 },
      { x: 20, y: 0, force: "on" },
      { x: 0, y: 10, force: "on" },
    ];
    const scenario = {
      radioRange: 12,
      range: 1,
      epsilon: 0.5,
      sinkCapacity: 2,
      sensors,
      sinks: [{ id: "g", x: 0, y: 0 }],
      targets: [],
    };
    await expect(solve(scenario)).rejects.toMatchObject({
      code: "no-plan-found",
      message: expect.stringContaining("one may exist"),
    });
    await expect(solve(scenario, { algorithm: "exact" })).rejects.toMatchObject({ code: "infeasible" });
  });
});
