import { generate, solve, verify } from "@wakeset/library";
import { augmentingPaths } from "@wakeset/library/explain";
import { expect, test } from "vitest";
import { Judge } from "./support/brute";
import { plainField, seeds } from "./support/fields";

const needOf = (epsilon) => -Math.log1p(-epsilon);

test("FindPath takes no entry while one with a larger ρ waits", () => {
  const paths = [...augmentingPaths(generate({ sensors: 150, targets: 10, seed: 1 }))];
  expect(paths[0].waiting).toHaveLength(5);
  for (const { taken, waiting } of paths) {
    const rhos = [...taken, ...waiting].map(({ flow, count }) => flow / count);
    expect(rhos).toEqual(rhos.toSorted((a, b) => b - a));
  }
});

test("every path saturates its source edge or its sensing edge, and the flow is full exactly on solvable fields", () => {
  const solvable = new Set();
  for (const seed of seeds(150)) {
    const field = plainField(seed);
    const { gains, coverable } = new Judge(field);
    const residual = field.targets.map(({ epsilon = field.epsilon }) => needOf(epsilon));
    for (const { target, route, flow } of augmentingPaths(field)) {
      const [targetRow, sensorRow] = [target, route[0]].map((id) => Number(id.slice(1)));
      expect(flow).toBeCloseTo(Math.min(residual[targetRow], gains[targetRow][sensorRow]), 12);
      residual[targetRow] -= flow;
      gains[targetRow][sensorRow] = 0;
    }
    const isSolvable = coverable.length === field.targets.length;
    expect(
      residual.every((left) => left <= 1e-9),
      `seed ${seed}`,
    ).toBe(isSolvable);
    solvable.add(isSolvable);
  }
  expect(solvable.size).toBe(2);
});

/** The paper's β · h_max · ln(1 − ε) / ln(1 − pMin). A target's hops count its sensing edge and the links after it. */
function guaranteeOf(field) {
  const { gains, neighbours, rows } = new Judge(field);
  const links = new Map([[rows.length, 0]]);
  for (const [node, count] of links)
    for (const other of neighbours[node]) if (!links.has(other)) links.set(other, count + 1);
  const beta = Math.max(...rows.map((row) => gains.filter((own) => own[row] > 0).length));
  const hops = gains.map(
    (own) => 1 + Math.min(...rows.filter((row) => own[row] > 0).map((row) => links.get(row) ?? Infinity)),
  );
  return (beta * (Math.max(...hops) - 1) * needOf(field.epsilon)) / needOf(field.pMin);
}

async function ratioOn(field) {
  const optimum = await solve(field, { algorithm: "exact", effort: 0.1 });
  return optimum.status === "optimal" ? (await solve(field, { algorithm: "mvmfa" })).cost / optimum.cost : null;
}

test("the approximation guarantee holds on the paper's kind of field", async () => {
  let checked = 0;
  for (const seed of seeds(30)) {
    const field = generate({ sensors: 60, targets: 6, radioRange: seed % 2 ? 24 : 40, seed });
    const ratio = await ratioOn(field);
    if (ratio === null) continue;
    expect(ratio).toBeLessThanOrEqual(guaranteeOf(field));
    checked++;
  }
  expect(checked).toBeGreaterThan(20);
});

test("as printed it fails where ε is below pMin: it promises less than the optimum", async () => {
  const field = {
    epsilon: 0.1,
    pMin: 0.2,
    alpha: 0.1,
    radioRange: 40,
    sinks: [{ id: "k", x: 0, y: 0 }],
    sensors: [{ x: 1, y: 0 }],
    targets: [{ x: 2, y: 0 }],
  };
  expect(guaranteeOf(field)).toBeCloseTo(0.472, 3);
  expect(await ratioOn(field)).toBe(1);
});

test.each(["mwba", "psca", "locqal"])("%s makes valid plans", async (algorithm) => {
  for (const seed of seeds(100)) {
    const field = { ...plainField(seed), epsilon: 0.7 };
    expect(verify(field, await solve(field, { algorithm })).problems, `seed ${seed}`).toEqual([]);
  }
});

test("psca refuses a field with too many covering sets", async () => {
  const crowded = generate({ sensors: 300, targets: 5, side: 20, epsilon: 0.999 });
  await expect(solve(crowded, { algorithm: "psca" })).rejects.toThrow(/psca lists at most 2,000,000 covering sets/);
});

test("the paper's algorithms report the true cost, and refuse forced sensors by name", async () => {
  const field = generate({ sensors: 100, targets: 5 });
  const plan = await solve({ ...field, cost: 3 }, { algorithm: "mvmfa" });
  expect(plan.cost).toBe(3 * plan.active.length);
  field.sensors[4].force = "on";
  await expect(solve(field, { algorithm: "mwba" })).rejects.toThrow(
    /"mwba" cannot honour force: "on", which sensors\[4\]/,
  );
});
