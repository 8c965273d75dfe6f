import { solve } from "@wakeset/library";
import { assess } from "@wakeset/library/explain";
import { validate } from "@wakeset/model";
import { gainsFrom, routableSensors, rowsUpTo } from "@wakeset/reference";
import { expect, test } from "vitest";
import { Dice, times } from "./support/fields";
import { anyScenario } from "./support/questions";
import { forSeeds } from "./support/seeds";

const planOf = (active, sinks?) => ({
  ...{ version: 1, status: "feasible", algorithm: "fast", cost: 0, lowerBound: null, targets: [] },
  ...{ active, ...(sinks && { sinks }) },
});
const coveredIn = ({ targets }) => targets.filter(({ covered }) => covered).length;

/** A sparse network, so that many sensors are cut vertices, with some hop limit, leaves and unbought sinks. */
function anyNetwork(seed: number) {
  const dice = new Dice(seed);
  const place = () => ({ x: dice.between(0, 100), y: dice.between(0, 100) });
  const sensors = times(dice.whole(15, 50), (row) => ({ id: `s${row}`, ...place() }));
  const sinks = times(dice.pick([0, 1, 1, 1, 2, 3]), (row) => ({ id: `g${row}`, ...place() }));
  const scenario = {
    ...{ epsilon: dice.pick([0.3, 0.6, 0.9]), range: dice.pick([25, 60]), curve: dice.pick(["disc", "exponential"]) },
    ...{ radioRange: dice.between(16, 40), sensors, sinks, targets: times(25, place) },
    ...(dice.chance(0.5) && { maxHops: dice.whole(1, 7) }),
    ...(dice.chance(0.3) && { sinkRange: 40 }),
    ...(dice.chance(0.4) && { leaves: sensors.filter(() => dice.chance(0.2)).map(({ id }) => id) }),
  };
  const active = sensors.map(({ id }) => ({ id, role: dice.chance(0.7) ? "sense" : "relay", next: null }));
  return { scenario, active };
}

test("a sensor's dependents are the targets that are lost when the plan is worked out again without it", async () => {
  const counts = await forSeeds(120, async (seed) => {
    const { scenario, active } = anyNetwork(seed);
    const problem = validate(scenario);
    const [all, targets] = [rowsUpTo(active.length), rowsUpTo(problem.targets.count)];
    const coveredBy = (rows) => {
      const sensing = routableSensors(problem, rows).filter((row) => active[row].role === "sense");
      return gainsFrom(problem, sensing, targets).filter((gain) => gain >= -Math.log1p(-scenario.epsilon) - 1e-9)
        .length;
    };
    const [connected, covered] = [routableSensors(problem, all), coveredBy(all)];
    const result = await assess(scenario, planOf(active));
    expect(result.coveredShare).toBe(covered / targets.length);
    expect(result.active).toEqual(
      all.map((row) => ({
        id: active[row].id,
        isConnected: connected.includes(row),
        dependents: covered - coveredBy(all.filter((other) => other !== row)),
      })),
    );
    return result.active.filter(({ dependents }, row) => dependents > 0 && active[row].role === "relay").length;
  });
  expect(counts.filter(Boolean).length).toBeGreaterThan(counts.length / 10);
});

test("a plan that is assessed in its own scenario achieves what it says", async () => {
  const checked = await forSeeds(40, async (seed) => {
    const scenario = anyScenario(seed, 25);
    const plan = await solve(scenario, { algorithm: "fast" }).catch(() => null);
    if (!plan) return false;
    const { targets, active } = await assess(scenario, plan);
    expect(active.every(({ isConnected }) => isConnected)).toBe(true);
    plan.targets.forEach(({ probability, covered }, row) => {
      expect(targets[row].probability).toBeCloseTo(probability, 6);
      if (covered) expect(targets[row].covered).toBe(true);
    });
    return true;
  });
  expect(checked.filter(Boolean).length).toBeGreaterThan(checked.length / 2);
});

test("scaling the ranges is the same as giving shorter ones", async () => {
  await forSeeds(10, async (seed) => {
    const { scenario, active } = anyNetwork(seed);
    const { range, radioRange, sinkRange } = scenario;
    const halved = { ...scenario, range: range / 2, radioRange: radioRange / 2, sinkRange: sinkRange && sinkRange / 2 };
    expect(await assess(scenario, planOf(active), { rangeScale: 0.5 })).toEqual(await assess(halved, planOf(active)));
  });
});

test("each sensor of a long chain carries the targets of all those beyond it", async () => {
  const count = 30_000;
  const x = Float64Array.from({ length: count }, (_, row) => row + 1);
  const places = { x, y: x.map(() => 0) };
  const scenario = { curve: "disc", range: 0.4, radioRange: 1.5, sensors: places, targets: places };
  const active = times(count, (row) => ({ id: `${row}`, role: "sense", next: null }));
  const result = await assess({ ...scenario, sinks: [{ id: "sink", x: 0, y: 0 }] }, planOf(active));
  expect(result.active.every(({ dependents }, row) => dependents === count - row)).toBe(true);
});

test("in a network where all hear each other, only the bridge to the sink carries the others", async () => {
  const count = 20_000;
  const x = Float64Array.from({ length: count }, (_, row) => (row > 0 ? row : -count));
  const places = { x, y: x.map(() => 0) };
  const scenario = { curve: "disc", range: 0.4, radioRange: 2 * count, sensors: places, targets: places };
  const active = times(count, (row) => ({ id: `${row}`, role: "sense", next: null }));
  const result = await assess({ ...scenario, sinks: [{ id: "sink", x: -2.5 * count, y: 0 }] }, planOf(active));
  expect(result.active.every(({ dependents }, row) => dependents === (row > 0 ? 1 : count))).toBe(true);
});

test("only the gateways that the plan buys or owns carry routes, and the plan's headings hold", async () => {
  const sinks = ["bought", "offered", "owned"].map((id, at) => ({ id, x: 100 * at, y: 0, cost: Number(at < 2) }));
  const sensors = sinks.map(({ x }, at) => ({ id: `s${at}`, x, y: 5 }));
  const targets = sensors.map(({ x }) => ({ x, y: 10 }));
  const scenario = {
    curve: "disc",
    range: 9,
    fov: 90,
    heading: 180,
    radioRange: 9,
    sinkCost: 1,
    sinks,
    sensors,
    targets,
  };
  const active = sensors.map(({ id }) => ({ id, role: "sense", next: "bought", heading: 0 }));
  const result = await assess(scenario, planOf(active, [{ id: "bought", load: 3 }]));
  expect(result.active.map(({ isConnected }) => isConnected)).toEqual([true, false, true]);
  expect(coveredIn(result)).toBe(2);
  await expect(assess(scenario, planOf([{ ...active[0], id: "s9" }]))).rejects.toMatchObject({ code: "not-found" });
  await expect(assess(scenario, planOf(active), { rangeScale: 0 })).rejects.toMatchObject({ option: "rangeScale" });
});
