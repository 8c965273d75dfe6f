import { expect, test } from "vitest";
import { readScenario } from "../src";

function read(tables: Record<string, string>, options = {}) {
  const warnings = [];
  const files = Object.fromEntries(Object.entries(tables).map(([key, data]) => [key, { name: `${key}.csv`, data }]));
  const onWarning = (message, { code, option }) => warnings.push({ message, code, option });
  return { scenario: readScenario(files, { ...options, set: { maxHops: 1, ...options.set }, onWarning }), warnings };
}

const nodes = "id,x,y,height\na,0,0,1.5\nb,100,0,1.5\nc,200,0,9\n";

test("a sinks' column of ranges is read with sinkRange, in any unit, and gets a warning without it", () => {
  const tables = { nodes, sinks: "id,x (m),y (m),Range (km)\ng,0,0,0.5\n" };
  expect(read(tables, { lengths: { sinkRange: "1km" } })).toMatchObject({
    scenario: { sinkRange: 1000, sinks: [{ radioRange: 500 }] },
    warnings: [],
  });
  expect(read(tables, { set: { radioRange: 50 } }).warnings).toMatchObject([{ code: "ignored", option: "sinkRange" }]);
});

test("an owned gateway is free, and may be a new place, a candidate or a node", () => {
  const options = { set: { radioRange: 500 } };
  const sinks = "id,x,y,cost\ng,5,5,7\nh,6,6,7\n";
  expect(read({ nodes, sinks, owned: "id\nh\nb\n" }, options).scenario.sinks).toEqual([
    { id: "g", x: 5, y: 5, cost: 7 },
    { id: "h", x: 6, y: 6, cost: 0 },
    { id: "b-gateway", x: 100, y: 0, cost: 0 },
  ]);
  expect(read({ nodes, owned: "x,y\n1,2\n" }, options).scenario.sinks.at(-1)).toEqual({
    id: "owned1",
    x: 1,
    y: 2,
    cost: 0,
  });
  expect(() => read({ nodes, sinks, owned: "id\nh\ntypo\n" }, options)).toThrow(/owned\.csv, row 3.*"typo"/);
});

test("signal strengths are averaged for each direction, and the weaker direction must reach minRssi", () => {
  const links = "from,to,RSSI (dBm)\na,b,-100\na,b,-130 dBm\nb,a,-110\nb,c,-90\nc,b,-121\na,c,-80\n";
  const tables = { nodes: "id\na\nb\nc\n", sinks: "id\ng\n", links };
  const { scenario, warnings } = read(tables, { minRssi: -120 });
  expect(scenario.links).toEqual([["a", "b"]]);
  expect(warnings).toMatchObject([{ message: expect.stringMatching(/"a" to "c".*one way only/) }]);
  expect(read(tables).warnings).toMatchObject([{ code: "ignored", option: "minRssi" }]);
  expect(() => read(tables, { minRssi: 120 })).toThrow(/Give dBm from -200 to 0/);
});

// At 900 MHz, from 50 m to 1.5 m, Hata's formulas give these losses at 5 km.
test.each([
  ["urban", 146.94],
  ["suburban", 137.0],
  ["open", 118.44],
])("a link budget in %s surroundings gives Hata's range, from the nodes' median height", (environment, linkBudget) => {
  const { scenario, warnings } = read(
    { nodes, sinks: "id,x,y,height\ng,0,0,50\n" },
    { linkBudget, frequency: 900, environment },
  );
  expect(scenario.sinks[0].radioRange / 5000).toBeCloseTo(1, 2);
  expect(warnings).toEqual([]);
});

test("a link budget warns outside the model's validity, and needs a frequency", () => {
  const tables = { nodes, sinks: "id,x,y,height\ng,0,0,12\n" };
  expect(read(tables, { linkBudget: 150, frequency: 2400 }).warnings.map(({ message }) => message)).toEqual([
    expect.stringMatching(/150 to 1500 MHz.*2400/),
    expect.stringMatching(/30 to 200 m.*12 m/),
  ]);
  expect(() => read(tables, { linkBudget: 137 })).toThrow(
    expect.objectContaining({ code: "missing", option: "frequency" }),
  );
});
