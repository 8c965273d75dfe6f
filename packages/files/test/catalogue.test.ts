import { solve, verify } from "@wakeset/library";
import { formatPlan, formatScenario, loadScenario } from "@wakeset/library/files";
import { expect, test } from "vitest";
import { collection } from "./support/files";

const SITES = "id,x,y,owner,cost\nwest,0,0,city,5\nmid,90,0,church,0\neast,500,0,school,0\n";
const TARGETS = "id,x,y,zone\na,-80,0,park\nb,0,80,park\nc,80,0,street\nd,510,0,street\n";
const KINDS = "name,cost,range\nsmall,100,30\nlarge,350,100\n";
const square = (x, y, side) => [
  [-1, 1, 1, -1, -1].map((east, at) => [x + east * side, y + [-1, -1, 1, 1, -1][at] * side]),
];
const wkt = (...rings) => `wkt\n${rings.map(([ring]) => `"POLYGON ((${ring.map((at) => at.join(" "))}))"\n`).join("")}`;

async function read(tables, { set, ...options } = {}) {
  const warnings = [];
  const files = Object.entries(tables).map(([kind, data]) => [kind, { name: kind, data }]);
  const scenario = await loadScenario(Object.fromEntries(files), {
    set: { curve: "disc", ...(!tables.nodes && !tables.scenario && { sinks: [] }), ...set },
    onWarning: (text) => warnings.push(text),
    ...options,
  });
  return { scenario, said: warnings.join("\n") };
}

async function planned(tables, options?) {
  const { scenario, said } = await read(tables, options);
  const plan = await solve(scenario);
  expect(verify(scenario, plan).problems).toEqual([]);
  return { scenario, said, cost: plan.cost, ids: (plan.sinks ?? plan.active).map(({ id }) => id), plan };
}

test("a site gets at most one device, and its own cost is added", async () => {
  const { ids, cost, scenario } = await planned({ sensors: SITES, targets: TARGETS, catalogue: KINDS });
  expect([ids, cost]).toEqual([["west:large", "east:small"], 455]);
  expect(scenario.groups).toContainEqual({ sensors: ["mid:small", "mid:large"], most: 1 });
});

test("a catalogue and zones give the same scenario from a saved one as from its tables", async () => {
  const [tables, more] = [
    { sensors: SITES, targets: TARGETS },
    { catalogue: KINDS, exclude: wkt(square(0, 0, 9)) },
  ];
  const options = { set: { range: 1 }, keep: ["owner"] };
  const saved = formatScenario((await read(tables, options)).scenario);
  const [direct, later] = [await read({ ...tables, ...more }, options), await read({ scenario: saved, ...more })];
  const text = formatScenario(direct.scenario);
  expect(JSON.parse(formatScenario(later.scenario))).toEqual(JSON.parse(text));
  expect(formatScenario((await read({ scenario: text })).scenario)).toBe(text);
  await expect(read({ scenario: text, catalogue: KINDS })).rejects.toMatchObject({ code: "conflict" });
});

test("a price list may have its own names, units, currency and thousands", async () => {
  const catalogue =
    'Prices for 2025\nModel,Unit price,Range (km),Height (ft)\nS,"$1,200",0.03,10\nL,"$12,500",0.1,20\n';
  const { scenario } = await read({ sensors: SITES, targets: TARGETS, catalogue });
  expect(scenario.annotations).toEqual({
    currency: "$",
    devices: [
      { name: "S", cost: 1200 },
      { name: "L", cost: 12_500 },
    ],
  });
  expect([scenario.sensors.range.slice(0, 2), scenario.sensors.height[0]]).toEqual([[30, 100], 3.048]);
});

test("a row of units may name the currency", async () => {
  const { scenario } = await read({ sensors: SITES, targets: TARGETS, catalogue: "name,cost,range\n,EUR,km\na,9,2\n" });
  expect([scenario.annotations.currency, scenario.sensors.range[0]]).toEqual(["EUR", 2000]);
});

test.each([
  ["name,range\na,3", "missing", /devices' cost/],
  ["name,cost,range\na,1,3\na,2,4", "duplicate-id", /row 3/],
  ["name,cost,range\na,1,3\nb,,4", "missing", /row 3: cost/],
  ["name,cost,range\na,1,3\nb,ask,4", "invalid", /row 3: cost is "ask"/],
  ["name,cost,range\na,$1,3\nb,€2,4", "conflict", /both \$ and €/],
  ["name,list price,net price,range\na,1,2,3", "ambiguous-column", /catalogue.cost/],
  ["name,cost,range\n", "missing", /no device/],
  ["name,cost\na,1", "missing", /sensors, row 2 \(id "west:a"\).*needs a range/],
])("the catalogue %j is refused", async (catalogue, code, message) => {
  const error = await read({ sensors: SITES, targets: TARGETS, catalogue }).catch((own) => own);
  expect([error.code, error.message]).toEqual([code, expect.stringMatching(message)]);
});

test("links, leaves and distances that name a site hold for each of its devices", async () => {
  const { ids, cost } = await planned(
    {
      sensors: "id,leaf\nfar,no\nhub,no\nshortcut,yes",
      detections: "sensor,target,distance\nfar,t,50",
      links: "from,to\nfar,hub\nhub,base\nfar,shortcut\nshortcut,base",
      catalogue: KINDS,
    },
    { leaves: "leaf", set: { epsilon: 0.5, sinks: [{ id: "base" }] } },
  );
  expect([ids, cost]).toEqual([["far:large", "hub:small"], 450]);
});

test("a forced sensor stands already: it gets no device, and no zone removes it", async () => {
  const sensors = "id,x,y,force,range\nold,0,0,on,85\neast,500,0,,\n";
  const { ids, cost, said } = await planned({
    sensors,
    targets: TARGETS,
    catalogue: KINDS,
    exclude: wkt(square(0, 0, 9)),
  });
  expect([ids, cost]).toEqual([["old", "east:small"], 100]);
  expect(said).toMatch(/"old" is in an excluded zone, but stays/);
});

test("for a table of nodes the devices are gateways, and a zone removes only the gateways' sites", async () => {
  const nodes = "id,x,y,street\na,0,0,Elm\nb,80,0,Oak\nc,160,0,Ash\nd,900,0,Fir\n";
  const options = { set: { maxHops: 1 }, keep: ["street"] };
  const free = await planned({ nodes, catalogue: KINDS.replace("100,30", "200,30") }, options);
  expect([free.ids, free.cost]).toEqual([["b-gateway:large", "d-gateway:small"], 550]);
  expect(free.scenario.sinks[0]["kept:street"]).toBe("Elm");
  const barred = await planned({ nodes, catalogue: KINDS, exclude: wkt(square(80, 0, 9), square(900, 0, 9)) }, options);
  expect([barred.plan.active.map(({ id }) => id), barred.cost]).toEqual([["a", "b", "c"], 450]);
  expect(barred.said).toMatch(/left out of the plan: "d"/);
  await expect(read({ nodes, catalogue: KINDS, exclude: wkt(square(0, 0, 999)) }, options)).rejects.toThrow(
    /every site/,
  );
});

test("a zone excludes its edge and not its hole, and its targets remain", async () => {
  const exclude = collection([[{ name: "plot" }, "Polygon", [...square(0, 0, 90), ...square(0, 0, 5)]]]);
  const { scenario } = await read({ sensors: SITES, targets: TARGETS, exclude }, { set: { range: 200 } });
  expect([scenario.sensors.force, scenario.targets.id.length]).toEqual([[null, "off", null], 4]);
  expect(scenario.annotations.excluded[0].id).toBe("plot");
});

test("zones in degrees are brought onto the sites' plane, whose coordinates stay", async () => {
  const sensors = "id,x,y\nin,500000,5000000\nout,503000,5000000\n";
  const exclude = collection([[{}, "Polygon", square(9, 45.1535, 0.01)]]);
  const { scenario } = await read({ sensors, targets: sensors, exclude }, { crs: "EPSG:32632", set: { range: 9 } });
  expect([scenario.sensors.force, [...scenario.sensors.x]]).toEqual([
    ["off", null],
    [500_000, 503_000],
  ]);
  const asText = { sensors, targets: sensors, exclude: wkt(square(9, 45.1535, 0.01)) };
  expect((await read(asText, { crs: "EPSG:32632", set: { range: 9 } })).scenario.sensors.force).toEqual(["off", null]);
  const { said } = await read({ sensors, targets: sensors, exclude }, { set: { range: 9 } });
  expect(said).toMatch(/excludes no site/);
});

test("an area is spaced for the shortest device, and keeps its name", async () => {
  const area = collection([[{ name: "Meadow" }, "Polygon", square(1000, 1000, 60)]]);
  const { scenario, plan } = await planned({ area, catalogue: KINDS }, { crs: "local" });
  expect([scenario.areas[0].id, scenario.annotations.numberSites, plan.cost]).toEqual(["Meadow", true, 350]);
});

test("the outputs keep the sites' numbers, and price only what is not installed or reused", async () => {
  const { scenario, plan } = await planned({ sensors: SITES, targets: TARGETS, catalogue: KINDS });
  const write = (format, annotations) =>
    formatPlan({ ...scenario, annotations: { ...scenario.annotations, ...annotations } }, plan, format);
  const rows = (annotations) =>
    [...write("html", annotations).matchAll(/<tr.*?<\/tr>/g)].map(([row]) => row.replace(/(<[^>]*>)+/g, " ").trim());
  expect(rows({ siteOrder: ["mid", "east"], installed: ["east:small"] })).toEqual(
    expect.arrayContaining(["Total 1 355", "2 east small installed 500 0 100", "3 west large new 0 0 355"]),
  );
  expect(rows({ installed: ["east:small", "mid:large"] })).toContain("Total 0 5");
  expect(write("csv", { installed: [] })).toMatch(/,new,.*\nwest:large,.*,true,/);
  expect(() => write("csv", { installed: "east" })).toThrow(/installed is "east". Give a list of ids/);
});

test("a kept column is never read as a key, and one that no table has is refused", async () => {
  const tables = { sensors: "id,x,y,Owner,range\na,0,0,007,far\n", targets: "x,y\n0,1\n" };
  const options = { set: { range: 5 }, columns: { range: "none" } };
  const { scenario } = await read(tables, { ...options, keep: ["owner", "range"] });
  expect(scenario.sensors).toMatchObject({ "kept:owner": ["007"], "kept:range": ["far"] });
  await expect(read(tables, { ...options, keep: ["ownr"] })).rejects.toThrow(/"ownr". Did you mean "Owner"/);
});

test("owned gateways have their own choices of columns", async () => {
  const tables = { nodes: "x,y\n0,0\n", sinks: "id,e,n\ns,1,2\n", owned: "id,n,e\no,3,4\n" };
  const columns = { "sinks.x": 2, "sinks.y": 3, "owned.x": 3, "owned.y": 2 };
  const { scenario } = await read(tables, { columns, set: { radioRange: 9 } });
  expect(scenario.sinks.map(({ x, y }) => [x, y]).join(" ")).toBe("1,2 4,3");
});
