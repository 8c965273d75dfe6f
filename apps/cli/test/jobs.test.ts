import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { inFolder, save, wakeset } from "./support";

const read = (name) => readFileSync(inFolder(name), "utf8");
const FIELD = `--sensors ${save("s.csv", 'id,x,y,cost\n"<b>&a",500010,0,11\nb,500040,0,11\nfar,509000,0,11\n')} --targets ${save("t.csv", "id,x,y\nt,500045,0\n")} --sink x=500000,y=0 --curve disc --range 20 --radio-range 35`;

test("places on a plane become degrees in GPX and KML, and ids stay text", async () => {
  const { status } = await wakeset(`solve ${FIELD} --crs EPSG:32632 --out a.gpx --out a.kml --out a.html`);
  expect(status).toBe(0);
  expect(read("a.gpx").match(/<wpt .*?<\/name>/g)).toEqual([
    '<wpt lat="0.0000000" lon="9.0000899"><name>&#60;b&#62;&#38;a</name>',
    '<wpt lat="0.0000000" lon="9.0003595"><name>b</name>',
    '<wpt lat="0.0000000" lon="9.0000000"><name>sink</name>',
  ]);
  expect(read("a.kml").match(/<LineString>/g)).toHaveLength(2);
  expect(read("a.kml") + read("a.html")).not.toContain("<b>");
});

test.each([
  [`solve ${FIELD} --out b.gpx`, /Name their system with --crs/],
  [`schedule ${FIELD} --battery 2600mAh`, /--current 12mA/],
  [`schedule ${FIELD} --current 12V`, /"12V".*12mA/],
  ["solve --area s.csv --range 9 --curve disc", /holds no polygon/],
  [`solve --area ${save("a.csv", 'wkt\n"POLYGON ((0 0,900 0,0 900,0 0))"\n')} --curve disc`, /as in --range 100/],
])("%s is refused", async (line, message) => {
  expect(await wakeset(line)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test("a plan whose narrow views leave gaps between the targets says so, and one that leaves few does not", async () => {
  const area = `solve --area ${save("room.csv", 'wkt\n"POLYGON ((0 0,40 0,40 40,0 40,0 0))"\n')} --crs local --range 15 --curve disc --algorithm fast`;
  expect((await wakeset(`${area} --fov 30 --heading any --target-spacing 3`)).stdout).toMatch(
    /^Gaps .*closer target spacing/m,
  );
  expect((await wakeset(area)).stdout).toMatch(/^Area .*\nCost/m);
});

test("a current replaces the prices, in any unit", async () => {
  const { stdout } = await wakeset(`schedule ${FIELD} --current 0.01A --relay-current 500uA --battery 2.4Ah`);
  expect(stdout).toMatch(/^The network lasts 10 days[^]*240 hours/);
});

test.each([
  ["<b>&a\nb\n", 0, /costs the same as wakeset's plan/],
  ['["b"]', 1, /no route to a sink through the listed sensors: b\./],
  ["<b>&a", 1, /not covered, though they can be: t\./],
  ["b, c", 1, /not sensors of the scenario: c\./],
])("the list %j is judged", async (list, status, verdict) => {
  expect(await wakeset(`verify ${FIELD} -`, list)).toMatchObject({ status, stdout: expect.stringMatching(verdict) });
});
