import { generate, solve } from "@wakeset/library";
import { formatPlan, formatScenario, readPlan, readScenario } from "@wakeset/library/files";
import Papa from "papaparse";
import { expect, test } from "vitest";

const scenario = {
  epsilon: 0.8,
  range: 50,
  radioRange: 40,
  sinks: [{ id: "<b>", lon: -179.9999, lat: 10 }],
  sensors: [{ id: "=1+1", lon: 179.9999, lat: 10 }],
  targets: [
    { id: 'say "hi",\n\x1b', lon: 179.9999, lat: 10 },
    { id: "far", lon: 179.99, lat: 10 },
  ],
};
const plan = await solve(scenario);

test("a plan and a scenario in JSON read back whole", async () => {
  expect(readPlan({ name: "plan", data: formatPlan(scenario, plan, "json") })).toEqual(plan);
  const columns = generate({ sensors: 50, targets: 4, columns: true });
  expect(await solve(readScenario({ scenario: { name: "field", data: formatScenario(columns) } }))).toEqual(
    await solve(columns),
  );
});

test("in CSV a formula stays text, and a negative coordinate stays a number", () => {
  const { data } = Papa.parse(formatPlan(scenario, plan, "csv").trim(), { header: true });
  expect(data).toMatchObject([
    { id: "'=1+1", role: "sense", next: "<b>" },
    { id: "<b>", role: "sink", lon: "-179.9999" },
    { id: scenario.targets[0].id, covered: "true" },
    { id: "far", covered: "false", reason: "out-of-range" },
  ]);
});

test("in GeoJSON a hop is cut at the date line", () => {
  const { features } = JSON.parse(formatPlan(scenario, plan, "geojson"));
  expect(features.map(({ properties }) => properties.role)).toEqual(["sense", "sink", "target", "target", "route"]);
  expect(features[4].geometry.coordinates.flat().map(([lon]) => lon)).toEqual([179.9999, 180, -180, -179.9999]);
});

test("in GeoJSON rings follow the right-hand rule, and walls, areas and views are cut at the date line", async () => {
  const square = (half) =>
    [
      [-1, -1],
      [-1, 1],
      [1, 1],
      [1, -1],
    ].map(([east, north]) => ({ lon: -east * (180 - half), lat: 10 + north * half }));
  const site = {
    ...scenario,
    areas: [{ rings: [square(0.01), square(0.001)] }],
    obstacles: [{ points: square(0.02) }],
  };
  const { features } = JSON.parse(formatPlan(site, await solve(site), "geojson"));
  const shapeOf = (role) => features.find(({ properties }) => properties.role === role).geometry;
  const turnOf = (ring) =>
    Math.sign(ring.slice(1).reduce((sum, [x, y], i) => sum + (ring[i][0] - x) * (ring[i][1] + y), 0));
  expect(shapeOf("area").coordinates.map((rings) => rings.map(turnOf))).toEqual([
    [1, -1],
    [1, -1],
  ]);
  expect(shapeOf("view").coordinates.map((rings) => rings.map(turnOf))).toEqual([[1], [1]]);
  expect(shapeOf("wall").coordinates).toHaveLength(2);
  for (const part of [
    ...shapeOf("area").coordinates.flat(),
    ...shapeOf("view").coordinates.flat(),
    ...shapeOf("wall").coordinates,
  ]) {
    const lons = part.map(([lon]) => lon);
    expect([Math.max(...lons) - Math.min(...lons) < 1, Math.max(...lons.map(Math.abs))]).toEqual([true, 180]);
  }
});

test("the map has a legend and a scale, and ids stay text in it", () => {
  const svg = formatPlan(scenario, plan, "svg");
  expect(svg).toContain("uncovered target (1)");
  expect(svg).toMatch(/>\d+ m</);
  expect(svg).toContain("&#60;b&#62;");
  for (const raw of ["<b>", "\x1b", "NaN"]) expect(svg).not.toContain(raw);
});

test("the map of 100,000 sensors stays under half a megabyte", async () => {
  const large = generate({ sensors: 100_000, targets: 6667, columns: true });
  expect(formatPlan(large, await solve(large, { algorithm: "fast" }), "svg").length).toBeLessThan(500_000);
});

test("a plan for another scenario is refused", () => {
  expect(() => formatPlan(generate({ sensors: 5, targets: 1 }), plan, "csv")).toThrow(/is not in the scenario/);
});

test("a CSV cell that another locale would split is quoted", async () => {
  const field = {
    epsilon: 0.5,
    range: 9,
    sinks: [],
    sensors: [{ id: "a;b", x: 0, y: 0 }],
    targets: [{ id: "c\td", x: 0, y: 0 }],
  };
  expect(formatPlan(field, await solve(field), "csv")).toMatch(/\n"a;b",.*\n"c\td",/);
});
