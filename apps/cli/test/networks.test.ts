import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { inFolder, save, start, wakeset } from "./support";

const planOf = async (flags) => JSON.parse(await start(`solve ${flags} --json`).output());
const POLES = "--nodes poles.csv --radio-range 15";
const LINE = "--sensors poles.csv --targets end.csv --sink x=-10,y=0 --epsilon 0.5 --range 4 --radio-range 15";

beforeAll(() => {
  const rows = Array.from({ length: 14 }, (_, pole) => `p${pole},${10 * pole},0,${pole === 1 ? "yes" : "no"}`);
  save("poles.csv", `name,x,y,solar\n${rows.join("\n")}\n`);
  save("end.csv", "id,x,y\nend,50,0\n");
});

test("nodes alone get the fewest gateways, which the summary and every file show with their loads", async () => {
  const summary = await start(
    `solve ${POLES} --max-hops 3 --out p.json --out p.csv --out p.svg --out p.geojson`,
  ).output();
  expect(summary).toMatch(/2 in use, of 14.*p3-gateway \(7\), p10-gateway \(7\)/);
  expect(await start(`verify ${POLES} --max-hops 3 p.json`).output()).toMatch(/^Valid/);
  expect((await wakeset(`verify ${POLES} --max-hops 2 p.json`)).stdout).toMatch(/has 3 hops, but maxHops is 2/);
  const [table, map, points] = ["p.csv", "p.svg", "p.geojson"].map((name) => readFileSync(inFolder(name), "utf8"));
  expect(table.split("\n").filter((line) => /^id,|^p0,|,sink,/.test(line))).toEqual([
    expect.stringMatching(/,load,gateway,hops,new$/),
    expect.stringMatching(/^p0,sense,p1,.*,,p3-gateway,3,$/),
    expect.stringMatching(/^p3-gateway,.*,7,,,true$/),
    expect.stringMatching(/^p10-gateway,.*,7,,,true$/),
  ]);
  expect(map).toContain("p3-gateway (7)");
  expect(points).toContain('"load":7');
});

test("gateways can be limited to places, have costs of their own, stand already, or hear by measured links", async () => {
  save("roofs.csv", "id,x,y,cost,capacity\nwest,0,1,1,3\nmiddle,60,1,5,\neast,130,1,1,\n");
  expect((await planOf(`${POLES} --sinks roofs.csv --max-hops 6`)).sinks.map(({ id }) => id)).toEqual(["west", "east"]);
  expect((await planOf(`${POLES} --sinks roofs.csv --sink-capacity 11`)).sinks).toEqual([
    { id: "west", load: 3 },
    { id: "east", load: 11 },
  ]);
  expect((await planOf(`${POLES} --sink x=30,y=0 --max-hops 3`)).cost).toBe(1);
  save("names.csv", "id\na\nb\nc\n");
  save("heard.csv", "from,to\na,b\nb,c\n");
  expect((await planOf("--nodes names.csv --links heard.csv --max-hops 1")).sinks).toEqual([
    { id: "b-gateway", load: 3 },
  ]);
});

test("the advice names the hop limit, the further sink or the leaves that would mend it", async () => {
  const { stdout, status } = await wakeset(`solve ${LINE} --max-hops 2`);
  expect(status).toBe(1);
  expect(stdout).toMatch(/end: cut-off[^]*6 hops.*--max-hops 6[^]*further sink beside sensor p5/);
  expect((await wakeset(`solve ${LINE} --leaves solar`)).stdout).toMatch(/If the leaves could forward/);
  expect((await wakeset(`solve ${LINE} --sink-capacity 2`)).stdout).toMatch(/capacities stood[^]*--sink-capacity 6/);
});

test.each([
  [`solve ${LINE} --max-hops 1.5`, /maxHops is 1.5. Give a whole number/],
  [`solve ${LINE} --leaves mains`, /has no column "mains"/],
  [`solve ${LINE} --leaves name`, /row 2: the column of leaves has "p0"/],
  [`solve ${LINE} --max-hops 9 --survive 1`, /maxHops 9 and survive.*Leave one out/],
  [`schedule ${LINE} --sink-cost 2`, /Choose the sinks with solve first/],
  [`solve ${LINE} --max-hops 9 --algorithm mvmfa`, /cannot honour maxHops/],
  [`solve ${POLES} --targets end.csv`, /--nodes asks only where the gateways go/],
])("%s is refused", async (line, message) => {
  const { stderr, status } = await wakeset(line);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
