import { ScenarioError, solve, tradeoff, verify } from "@wakeset/library";
import { summarise } from "@wakeset/library/explain";
import { expect, test } from "vitest";
import { Dice, richField, seeds, times } from "./support/fields";
import { allChoices, weightOf } from "./support/questions";
import { terrain } from "./support/terrains";

const QUICK = { effort: 0.004 };
const least = (choices) => Math.min(...choices.map(({ cost }) => cost));

/** The three algorithms' plans, each verified. None where a forced sensor rules the question out. */
async function plansFor(scenario, seed) {
  const plans = [];
  for (const algorithm of ["fast", "search", "exact"]) {
    const plan = await solve(scenario, { ...QUICK, algorithm }).catch((error) => {
      if (!(error instanceof ScenarioError && /forced/.test(error.message))) throw error;
    });
    if (!plan) return [];
    expect([seed, algorithm, verify(scenario, plan).problems]).toEqual([seed, algorithm, []]);
    expect(summarise(scenario, plan)[2]).toMatch(new RegExp(`^(Awake|Sensors|Nodes) +${plan.active.length}\\b`));
    plans.push(plan);
  }
  return plans;
}

function withGroups(scenario, dice) {
  const groups = times(dice.whole(1, 2), () => ({
    sensors: scenario.sensors.filter(() => dice.chance(0.5)).map(({ id }) => id),
    most: dice.whole(1, 2),
  }));
  return { ...scenario, groups };
}

test("within a budget, no bound is below the most that brute force covers, and exact reaches it", async () => {
  let asked = 0;
  for (const seed of seeds(120)) {
    const dice = new Dice(seed);
    const field = richField(seed, 8);
    const weighted = {
      ...field,
      budget: dice.pick([0, 1, 2, 3, 4.5]),
      targets: field.targets.map((target) => ({ ...target, weight: dice.pick([0, 1, 2.5, 7]) })),
    };
    const scenario = seed % 4 ? weighted : withGroups(weighted, dice);
    const [fast, search, exact] = await plansFor(scenario, seed);
    if (!exact) continue;
    const most = Math.max(
      ...allChoices(scenario).flatMap(({ cost, covered }) =>
        cost <= scenario.budget + 1e-9 ? weightOf(scenario, covered) : [],
      ),
    );
    expect([seed, exact.weight, exact.status, fast.weightBound, search.weightBound >= most]).toEqual([
      seed,
      most,
      "optimal",
      null,
      true,
    ]);
    asked++;
  }
  expect(asked).toBeGreaterThan(80);
});

test("a budget that is too small for the sensors of the best value still buys the cheap ones", async () => {
  for (let count = 1; count <= 6; count++) {
    const targets = times(40, (at) => ({ x: 10 * (at % 8), y: 10 * Math.floor(at / 8) }));
    const sensors = [
      { x: 35, y: 20, range: 99, cost: 7 },
      ...targets.map((place) => ({ ...place, range: 1, cost: 1 })),
    ];
    const scenario = { sensors, targets, sinks: [], curve: "disc", epsilon: 0.9, budget: count } as const;
    expect((await solve(scenario, { algorithm: "fast" })).weight).toBe(count);
  }
});

test("a surviving plan backs up what brute force can, and exact finds the cheapest", async () => {
  let whole = 0;
  for (const seed of seeds(150)) {
    const field = richField(seed, 8);
    const scenario = { ...field, epsilon: 0.4, radioRange: 1.3 * field.radioRange, survive: 1 };
    const [, search, exact] = await plansFor(scenario, seed);
    if (!exact) continue;
    const choices = allChoices(scenario);
    const backable = field.targets.map((_, target) => choices.some(({ backedUp }) => backedUp[target]));
    expect([seed, search.targets.map(({ backedUp }) => backedUp)]).toEqual([seed, backable]);
    if (backable.includes(false)) continue;
    const optimum = least(choices.filter(({ backedUp }) => !backedUp.includes(false)));
    expect([seed, exact.status, search.lowerBound <= optimum + 1e-6]).toEqual([seed, "optimal", true]);
    expect(exact.cost).toBeCloseTo(optimum, 6);
    whole++;
  }
  expect(whole).toBeGreaterThan(40);
});

test("with groups, exact finds brute force's optimum, and a failure that they cause is called unproved", async () => {
  const kinds = new Set();
  for (const seed of seeds(120)) {
    const field = richField(seed, 8);
    const scenario = withGroups(field, new Dice(seed));
    const [, search, exact] = await plansFor(scenario, seed);
    if (!exact) continue;
    const wanted = exact.targets.map(({ reason }) => !reason);
    const optimum = least(
      allChoices(scenario).filter(({ covered }) => wanted.every((is, target) => !is || covered[target])),
    );
    expect([seed, exact.unproved, search.lowerBound <= optimum + 1e-6]).toEqual([
      seed,
      optimum === Infinity || undefined,
      true,
    ]);
    if (optimum < Infinity) expect(exact.cost).toBeCloseTo(optimum, 6);
    kinds.add(exact.unproved);
  }
  expect(kinds.size).toBe(2);
});

test("aiming finds the optimum over all headings, and combines with walls, budgets and surviving", async () => {
  for (const seed of seeds(40)) {
    const dice = new Dice(seed);
    const place = () => ({ x: dice.between(0, 20), y: dice.between(0, 20) });
    const field = {
      epsilon: 0.5,
      alpha: 0.03,
      fov: 70,
      radioRange: 18,
      sinks: [{ id: "sink", ...place() }],
      targets: times(3, place),
      obstacles: [{ points: [place(), place()], radio: seed % 2 === 0 }],
    };
    const sensors = times(3, (id) => ({
      id: `s${id}`,
      ...place(),
      ...(seed % 5 === 0 && id === 0 && { force: "on" }),
    }));
    const [, , exact] = await plansFor({ ...field, sensors, heading: "any" }, seed);
    if (!exact) continue;
    // Some best view has a target at its left edge.
    const edges = sensors.map(({ x, y }) =>
      field.targets.map((target) => (Math.atan2(target.x - x, target.y - y) * 180) / Math.PI + 35),
    );
    const choices = times(27, (code) =>
      sensors.map((sensor, row) => ({ ...sensor, heading: edges[row][Math.floor(code / 3 ** row) % 3] })),
    ).flatMap((aimed) => allChoices({ ...field, sensors: aimed }));
    const optimum = least(
      choices.filter(({ covered }) => exact.targets.every(({ reason }, target) => reason || covered[target])),
    );
    expect([seed, exact.unproved ? Infinity : exact.cost]).toEqual([seed, optimum]);
    const [, , bounded] = await plansFor({ ...field, sensors, heading: "any", budget: 2 }, seed);
    const affordable = choices.filter(({ cost }) => cost <= 2);
    expect(bounded?.weight ?? -Infinity).toBe(
      Math.max(...affordable.map(({ covered }) => covered.filter(Boolean).length)),
    );
    await plansFor({ ...field, sensors: [...sensors.slice(1), ...times(5, place)], heading: "any", survive: 1 }, seed);
  }
});

test("an aimed sensor centres its view on its targets", async () => {
  const targets = [
    { x: -1, y: 5 },
    { x: 5, y: 5 },
  ];
  const { active } = await solve({
    epsilon: 0.5,
    alpha: 0,
    range: 9,
    fov: 90,
    heading: "any",
    sinks: [],
    sensors: [{ x: 0, y: 0 }],
    targets,
  });
  expect(active[0].heading).toBeCloseTo((45 - 11.31) / 2, 2);
});

test.each(["short radios", "cheap relays", "discs"])(
  "on a field of %s with many sites, each question gets a valid plan",
  async (name) => {
    const field = terrain(name, 2500, 2);
    const plain = await solve(field, { algorithm: "fast" });
    const stock = { groups: [{ sensors: times(1200, String), most: 30 }] };
    for (const question of [{ budget: Math.round(plain.cost / 2) }, { survive: 1 }, stock]) {
      const scenario = { ...field, ...question };
      const [fast, search] = [await solve(scenario, { algorithm: "fast" }), await solve(scenario, { effort: 0.1 })];
      expect([fast, search].flatMap((plan) => verify(scenario, plan).problems)).toEqual([]);
      const met = ({ targets }) => targets.filter(({ covered, backedUp }) => backedUp ?? covered).length;
      if ("budget" in question) expect(search.weight).toBeGreaterThan(fast.weight);
      else expect(met(search) - met(fast) || fast.cost - search.cost).toBeGreaterThan(0);
    }
  },
);

test("after a failure, start repairs a surviving plan with few changes, and verify names what breaks a plain one", async () => {
  const field = { ...terrain("cameras", 300, 3), radioRange: 40, survive: 1 };
  const first = await solve(field, { effort: 0.05 });
  const failed = first.active.find(({ role }) => role === "sense").id;
  const after = {
    ...field,
    sensors: field.sensors.map((sensor, row) => (String(row) === failed ? { ...sensor, force: "off" } : sensor)),
  };
  const repaired = await solve(after, { start: first, effort: 0.05 });
  expect(verify(after, repaired).problems).toEqual([]);
  expect(first.active.filter(({ id }) => !repaired.active.some((other) => other.id === id)).length).toBeLessThan(7);
  const plain = await solve({ ...field, survive: 0 }, { algorithm: "fast" });
  const claimed = { ...plain, targets: plain.targets.map((target) => ({ ...target, backedUp: target.covered })) };
  expect(verify(field, claimed).problems.join()).toMatch(/if sensor "\d+" fails, target "\d+" falls short/);
});

test("a tradeoff never falls, ends at full cover, and each of its plans is valid", async () => {
  const field = terrain("cheap relays", 150, 1);
  const plans = await tradeoff(field, { effort: 0.05 });
  const weights = plans.map(({ weight }) => weight);
  expect(weights).toEqual([...weights].sort((a, b) => a - b));
  expect([plans.length > 10, plans.at(-1).targets.every(({ covered, reason }) => covered || reason)]).toEqual([
    true,
    true,
  ]);
  expect(plans.flatMap((plan) => verify(field, plan).problems)).toEqual([]);
  expect((await tradeoff(field, { budgets: [9, 3], algorithm: "fast" })).map(({ budget }) => budget)).toEqual([9, 3]);
});

test("the paper's algorithms refuse the questions by name, and a weight is read only with a budget", async () => {
  const field = {
    epsilon: 0.5,
    range: 9,
    sinks: [],
    sensors: [{ x: 0, y: 0, battery: "AA" }],
    targets: [{ x: 1, y: 0, weight: "heavy" }],
  };
  expect((await solve(field)).cost).toBe(1);
  await expect(solve({ ...field, budget: 1 })).rejects.toThrow(/weight is "heavy"/);
  await expect(solve({ ...field, survive: 1 }, { algorithm: "mvmfa" })).rejects.toThrow(/cannot honour survive/);
});
