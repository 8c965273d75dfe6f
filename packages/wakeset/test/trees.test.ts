import { generate, solve, verify } from "@wakeset/library";
import { expect, test } from "vitest";
import { randomFractions } from "../src/base/random";
import { seeds } from "./support/fields";
import { solveInTiles } from "./support/tiles";

const SITES = 12;

/** A capacitated spanning tree. Each cable between two sites is a sensor, and each cable to the depot is a sink. */
function cabling(seed, capacity) {
  const random = randomFractions(seed);
  const sites = Array.from({ length: SITES }, () => [100 * random(), 100 * random()]);
  const length = ([x, y], [u, v]) => 1 + Math.round(Math.hypot(x - u, y - v));
  const between = sites.map((a) => sites.map((b) => length(a, b)));
  const toDepot = sites.map((site) => length(site, [0, 0]));
  const cables = sites.flatMap((_, a) => sites.slice(0, a).map((_, b) => ({ id: `${a}-${b}`, a, b })));
  const scenario = {
    targets: [],
    detections: [],
    sinkCost: 1,
    sinkCapacity: 2 * capacity - 1,
    sinks: toDepot.map((cost, site) => ({ id: `g${site}`, cost })),
    sensors: [
      ...sites.map((_, site) => ({ id: `${site}`, cost: 0, force: "on" })),
      ...cables.map(({ id, a, b }) => ({ id, cost: between[a][b] })),
    ],
    links: [
      ...sites.map((_, site) => [`g${site}`, `${site}`]),
      ...cables.flatMap(({ id, a, b }) => [a, b].map((site) => [id, `${site}`])),
    ],
  };
  return { scenario, optimum: cheapestPartition(between, toDepot, capacity) };
}

/** Splits the sites into sets within the capacity, each joined by its minimum spanning tree and one cable to the depot. */
function cheapestPartition(between, toDepot, capacity) {
  const treeCost = (set) => {
    const [first, ...rest] = [...toDepot.keys()].filter((site) => set & (1 << site));
    if (rest.length >= capacity) return Infinity;
    let cost = Math.min(...[first, ...rest].map((site) => toDepot[site]));
    for (const joined = [first]; rest.length > 0;) {
      const gaps = rest.map((site) => Math.min(...joined.map((other) => between[site][other])));
      cost += Math.min(...gaps);
      joined.push(...rest.splice(gaps.indexOf(Math.min(...gaps)), 1));
    }
    return cost;
  };
  const least = [0];
  for (let set = 1; set < 1 << SITES; set++) {
    least[set] = treeCost(set);
    for (let part = (set - 1) & set; part > 0; part = (part - 1) & set)
      least[set] = Math.min(least[set], least[part] + least[set ^ part]);
  }
  return least.at(-1);
}

test("where every sink is full, the search exchanges sensors between their trees", async () => {
  const excess = [];
  for (const seed of seeds(8)) {
    const { scenario, optimum } = cabling(seed, 3 + (seed % 2));
    const plan = await solve(scenario);
    expect(verify(scenario, plan).problems).toEqual([]);
    expect(plan.lowerBound).toBeLessThanOrEqual(optimum);
    excess.push(plan.cost / optimum - 1);
  }
  expect(Math.min(...excess)).toBe(0);
  expect(Math.max(...excess)).toBeLessThan(0.01);
});

test("a bound in tiles, which discounts the sinks, never passes a known plan", async () => {
  for (const seed of seeds(2)) {
    const field = generate({ sensors: 500, targets: 30, radioRange: 20, epsilon: 0.6, seed });
    const sinks = field.sensors.slice(0, 40).map(({ x, y }, index) => ({ id: `g${index}`, x, y }));
    const scenario = { ...field, sinks, maxHops: 4, sinkCost: 15 };
    const known = await solve(scenario, { effort: 0.1 });
    const { lowerBound } = await solveInTiles(scenario, { effort: 0.3 }, 25, known);
    expect(lowerBound).toBeLessThanOrEqual(known.cost);
    expect(lowerBound).toBeGreaterThan(0.6 * known.cost);
  }
});
