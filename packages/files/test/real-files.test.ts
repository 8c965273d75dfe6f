import { gzipSync } from "node:zlib";
import { solve } from "@wakeset/library";
import { advise, summarise } from "@wakeset/library/explain";
import { formatPlan, readScenario } from "@wakeset/library/files";
import { describe, expect, test } from "vitest";
import { collection, load, shapefile, workbook, zip } from "./support/files";

const MAST = "name,lat,lon\nmast,-33.5,-70.25\n";

const KML =
  "<kml><Placemark><name>mast</name><Point><coordinates>-70.25,-33.5,512</coordinates></Point></Placemark></kml>";
const SHEETS = workbook({
  Notes: [["surveyed in May"]],
  Masts: [
    ["name", "lat", "lon"],
    ["mast", -33.5, -70.25],
  ],
});

describe("one mast, however it is written", () => {
  test.each([
    ["minutes and hemispheres", "name;lat;lon\nmast;S 33° 30';70:15:00 W\n"],
    ["hemispheres in the header", "name,Lat (°S),Long (deg W)\nmast,33.5,70.25\n"],
    [
      "radians in a row of units",
      `name,lat,lon\n-,rad,rad\nmast,${(-33.5 * Math.PI) / 180},${(-70.25 * Math.PI) / 180}\n`,
    ],
    ["well-known text", 'WKT,name\n"SRID=4326;Point(-70.25 -33.5)",mast\n'],
    ["a pair in one cell", 'name,where\nmast,"-33.5, -70.25"\n'],
    ["under a line of JSON", `{"site": "ridge"}\r\n${MAST}`],
    ["gzip", gzipSync(MAST)],
    ["a zipped table", zip({ "out/masts.csv": MAST, "__MACOSX/._masts.csv": "junk" })],
    ["KMZ", zip({ "doc.kml": KML, "files/icon.png": "" })],
    ["GPX", '<gpx><wpt lon="-70.25" lat="-33.5"><ele>512</ele><name>mast</name></wpt></gpx>'],
    ["a shapefile", zip(shapefile(-70.25, -33.5))],
    ["a sheet of a workbook", SHEETS, { sheet: "masts" }],
    ["Web Mercator by --crs", "name,x,y\nmast,-7820194.228,-3961860.217\n", { crs: "EPSG:3857" }],
  ])("%s", async (_, sensors, options) => {
    expect((await load({ sensors }, options)).sensors).toMatchObject({
      id: ["mast"],
      lat: [expect.closeTo(-33.5, 5)],
      lon: [expect.closeTo(-70.25, 5)],
    });
  });
});

test.each([
  ["PAR1....", /is Parquet/],
  ["SQLite format 3\0", /GeoPackage/],
  ['<?xml version="1.0"?><!DOCTYPE kml [<!ENTITY a "b">]><kml/>', /never loaded/],
  [`<kml>${"<Folder>".repeat(5000)}`, /nested more than/],
  [gzipSync(gzipSync(gzipSync(gzipSync(MAST)))), /archives within archives/],
  [gzipSync(MAST).subarray(0, 20), /damaged or cut off/],
  [zip({ "a.csv": MAST, "b.csv": MAST }), /holds "a.csv", "b.csv"/],
  ["id,x,y,range_ft\na,0,0,90\n", /unit of x and y is unknown/],
  ["id,zone,x,y\na,17,500000,100\nb,18,500000,100\n", /does not tell north from south/],
  [
    collection([
      [
        {},
        "LineString",
        [
          [0, 0],
          [0.01, 0],
        ],
      ],
    ]),
    /`sensorSpacing: \d/,
  ],
])("a file that cannot be honoured is refused by name: %#", async (sensors, message) => {
  await expect(load({ sensors })).rejects.toThrow(message);
});

test.each([
  ["id,x,y,bearing\na,0,0,90\n", /Give `fov`/],
  ["id,x,y,cost\na,0,0,NaN\n", /row 2: cost is "NaN"/],
  ["id,x,y\na,-7820194,-3961860\n", /may be Web Mercator/],
  ["id,x,y\na,0,0\n# b,1,2\n", /row 3 looks like data/],
  ["name,x,y\na,0,0\n,1,1\n", /row 3: "name" is blank/],
])("what is not honoured is said: %#", async (sensors, message) => {
  expect((await load({ sensors })).said).toMatch(message);
});

test("units, compass points, marks of existing sites and MultiPoints are honoured", async () => {
  const table =
    "id,x (km),y (km),range [m],Radio range (mi),heading,fov (rad),force\na,1,2,250,1,SW,1.5707963267949,TRUE\n#2,3,4,500,2,any,1,0\n";
  expect((await load({ sensors: table })).sensors).toMatchObject({
    id: ["a", "#2"],
    x: [1, 3],
    range: [0.25, 0.5],
    radioRange: [1.609344, 3.218688],
    heading: [225, "any"],
    fov: [expect.closeTo(90), expect.closeTo(57.3, 1)],
    force: ["on", null],
  });
  expect(
    (
      await load({
        sensors: collection([
          [
            { id: "pair" },
            "MultiPoint",
            [
              [1, 2],
              [3, 4],
            ],
          ],
        ]),
      })
    ).sensors.id,
  ).toEqual(["pair-1", "pair-2"]);
});

test("tables in one plane stay in it, and tables in two meet on the globe", async () => {
  const grid = collection([[{}, "Point", [530000, 180000]]], "EPSG:27700");
  const { scenario } = await load({ sensors: grid });
  expect(formatPlan(scenario, await solve(scenario), "geojson")).toMatch(/EPSG::27700[^]*530000,180000/);
  expect((await load({ sensors: grid, targets: "lat,lon\n51.504,-0.128\n" })).sensors.lon[0]).toBeCloseTo(-0.1284, 3);
  const files = { sensors: { name: "a", data: grid }, targets: { name: "b", data: MAST } };
  expect(() => readScenario(files, { set: { epsilon: 0.5, range: 9, sinks: [] } })).toThrow(/Call loadScenario/);
});

test("a link needs both directions, averaged over its rows", async () => {
  const tables = {
    sensors: "id,x,y\na,0,0\nb,0,0\nc,0,0\nd,0,0\n",
    links: "from,to,PRR (%)\na,b,90\nb,a,100\nb,a,40\na,c,80\nc,a,0\na,d,99\nc,d,30\nd,c,90\n",
  };
  const lenient = await load(tables);
  expect([lenient.scenario.links.join(" "), lenient.said]).toEqual([
    "a,b a,d c,d",
    expect.stringMatching(/1 are below .* 1 are heard one way.*`minLinkQuality/),
  ]);
  expect((await load(tables, { minLinkQuality: 0.7 })).scenario.links).toEqual([["a", "b"]]);
});

test.each([
  ["target,a,b\ngate,0.75,\n", 0.75],
  ["site,demand,dist\na,gate,15\nb,gate,31\n", Math.sqrt(0.2)],
  ["sensor,target\na,gate\n", 1],
])("detections alone make a scenario: %#", async (detections, p) => {
  const { scenario } = await load({ detections });
  expect(scenario.detections.filter((pair) => pair.p > 0)).toEqual([
    { sensor: "a", target: "gate", p: expect.closeTo(p) },
  ]);
});

test("polygons and lines become points outside holes and solids, and the summary gives the area's share", async () => {
  const square = (from, to) => [
    [from, from],
    [to, from],
    [to, to],
    [from, to],
    [from, from],
  ];
  const yard = collection(
    [
      [{ id: "yard", cost: 2 }, "Polygon", [square(0, 100), square(20, 40)]],
      [
        { id: "fence" },
        "LineString",
        [
          [0, 200],
          [95, 200],
        ],
      ],
    ],
    "local",
  );
  const obstacles = collection(
    [
      [{}, "Polygon", [square(60, 80)]],
      [{ radio: true }, "LineString", square(0, 10)],
    ],
    "local",
  );
  const { scenario, sensors } = await load(
    { sensors: yard, obstacles },
    { sensorSpacing: 10, targetSpacing: 5, set: { alpha: 0 } },
  );
  expect([sensors.id.length, sensors.id[0], sensors.cost[0], sensors.id.at(-1)]).toEqual([
    100 - 4 - 4 + 11,
    "yard-1",
    2,
    "fence-11",
  ]);
  expect(scenario.obstacles.map(({ radio }) => radio)).toEqual([undefined, true]);
  const plan = await solve(scenario, { effort: 0.1 });
  expect(summarise(scenario, plan).join("\n")).toMatch(/Area +9\d(\.\d)?% is covered/);
  expect(formatPlan(scenario, plan, "svg")).toMatch(/class="shading"[^]*class="walls"/);
  await expect(load({ sensors: yard }, { sensorSpacing: 1e-4, targetSpacing: 5 })).rejects.toThrow(/too many/);
});

test("advice names what stands in the way, and each change that it offers works", async () => {
  const scenario = {
    epsilon: 0.6,
    range: 10,
    radioRange: 5,
    sinks: [{ id: "hut", x: 0, y: 0 }],
    sensors: [
      { id: "a", x: 4, y: 0 },
      { id: "old", x: 60, y: 0, force: "off" },
    ],
    targets: [
      { id: "far", x: 4, y: 40 },
      { id: "east", x: 61, y: 0 },
    ],
  };
  const advice = await advise(scenario, await solve(scenario));
  expect(advice.map(({ text }) => text).join("\n")).toMatch(
    /far: the nearest sensor, a, is 40 away.\neast: sensor old would see it/,
  );
  expect((await solve({ ...scenario, ...advice.at(-1).change })).status).toBe("optimal");
});
