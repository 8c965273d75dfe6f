import { ScenarioError, solve } from "@wakeset/library";
import { readPlan, readScenario } from "@wakeset/library/files";
import { expect, test } from "vitest";
import { Dice, seeds } from "../../wakeset/test/support/fields";
import { load } from "./support/files";

const ROWS = [
  ["Zürich €", 1.5, -2.25],
  ["007", 30, 4.5],
  ["c", 61.125, 0],
];
const CLEAN = `id,x,y\n${ROWS.join("\n")}\n`;
const SET = { epsilon: 0.8, range: 20, sinks: [] };

function read(data, options = {}) {
  const warnings = [];
  const file = { name: "site.csv", data };
  const scenario = readScenario(
    { sensors: file, targets: file },
    { set: SET, onWarning: (text) => warnings.push(text), ...options },
  );
  return {
    scenario,
    warnings,
    columns: Object.fromEntries(Object.entries(scenario.sensors).map(([key, column]) => [key, [...column]])),
  };
}

const objects = ROWS.map(([id, x, y]) => ({ id, x, y }));

test.each(
  Object.entries({
    "a byte-order mark": Buffer.from(`\ufeff${CLEAN}`),
    "UTF-16": Buffer.from(`\ufeff${CLEAN}`, "utf16le"),
    "big-endian UTF-16 with no mark": Buffer.from(CLEAN, "utf16le").swap16(),
    "a Windows code page": Buffer.from(CLEAN.replace("€", "\x80"), "latin1"),
    "semicolons and decimal commas": CLEAN.replaceAll(",", ";").replaceAll(".", ","),
    tabs: CLEAN.replaceAll(",", "\t"),
    "runs of spaces": CLEAN.replace("Zürich €", '"Zürich €"').replaceAll(",", "   "),
    "Windows line ends": CLEAN.replaceAll("\n", "\r\n"),
    "old Mac line ends": CLEAN.replaceAll("\n", "\r"),
    "blank rows": CLEAN.replaceAll("\n", "\n\n,,\n"),
    "a title": `Survey of the site, spring\n\n${CLEAN}`,
    "capitals and units": CLEAN.replace("id,x,y", "ID,X (m),Y (m)"),
    "longer names": CLEAN.replace("id,x,y", "MoteId,x_location,y_location"),
    "stray spaces": CLEAN.replaceAll(",", " , "),
    "quoted numbers": CLEAN.replace(/[^,\n]+/g, '"$&"'),
    "extra columns": CLEAN.replace(/^(?=.)/gm, "note,").replace(/(?<=.)$/gm, ',"up, high"'),
    "a JSON list": JSON.stringify(objects),
    "JSON with numbers as strings": JSON.stringify(objects, (_, value) =>
      typeof value === "number" ? `${value}` : value,
    ),
    "JSON Lines": objects.map((item) => JSON.stringify(item)).join("\n"),
  }),
)("a table with %s reads like a clean one", (_, data) => {
  expect(read(data).columns).toEqual({ id: ["Zürich €", "007", "c"], x: [1.5, 30, 61.125], y: [-2.25, 4.5, 0] });
});

test("GeoJSON points are longitude, latitude and height", () => {
  const features = [
    { type: "Feature", id: 5, properties: { cost: 2 }, geometry: { type: "Point", coordinates: [8.5, 47.4, 12] } },
  ];
  expect(read(JSON.stringify({ type: "FeatureCollection", features })).columns).toEqual({
    id: ["5"],
    lon: [8.5],
    lat: [47.4],
    z: [12],
    cost: [2],
  });
});

test("only a column named z is a height unasked, and a routine guess is no warning", () => {
  const data = "station,wgs84_lat,wgs84_lon,altitude\na,47.4,8.5,400\n";
  expect(Object.keys(read(data).columns).sort()).toEqual(["id", "lat", "lon"]);
  expect(read(data).warnings).toEqual([]);
  expect(read(data, { columns: { z: "altitude" } }).columns.z).toEqual([400]);
});

test.each([
  [
    "no header",
    "a,37.3,-121.9\nb,37.4,-121.8\n",
    /site.csv, row 1: there is no header.*`columns/,
    { columns: { id: 1, lat: 2, lon: 3 } },
  ],
  [
    "a blank coordinate",
    "id,x,y\na,1,2\nb,,3\n",
    /site.csv, row 3: x is blank.*`skipIncomplete/,
    { skipIncomplete: true },
  ],
  [
    "an NA coordinate",
    "id,x,y\na,1,2\n\nb,4,NA\n",
    /site.csv, row 4: y is "NA".*`skipIncomplete/,
    { skipIncomplete: true },
  ],
  [
    "repeated ids",
    "id,x,y\na,1,2\na,3,4\n",
    /row 3 \(id "a"\) has the same id as site.csv, row 2.*id: "row"/,
    { columns: { id: "row" } },
  ],
  [
    "a latitude out of range",
    "id,lat,lon\na,-121.9,37.3\n",
    /row 2: lat is "-121.9".*`columns/,
    { columns: { lat: "lon", lon: "lat" } },
  ],
  [
    "two columns for one field",
    "id,x1,lat_a,lat_b,lon\na,0,1,2,3\n",
    /both "lat_a" and "lat_b" could be lat.*`columns/,
    { columns: { lat: 3 } },
  ],
])("%s is refused with its place and the option that settles it", (_, data, message, remedy) => {
  expect(() => read(data)).toThrow(message);
  expect(read(data, remedy).scenario.sensors).toBeDefined();
});

test("degrees named x and y, strays at the origin and a row of totals draw warnings", () => {
  expect(read("id,x,y\na,8.5012,47.3021\nb,8.5034,47.3008\n").warnings.join()).toMatch(/look like degrees/);
  expect(read("id,lon,lat\na,8.5,47.3\nb,0,0\nc,8.6,47.3\n").warnings.join()).toMatch(
    /row 3 \(id "b"\) lies at or near \(0, 0\)/,
  );
  expect(read(`${CLEAN}Total,92.625,2.25\n`).warnings.join()).toMatch(/row 5 .* looks like a spreadsheet's total/);
  expect(read(CLEAN).warnings).toEqual([]);
});

test("tables of detections and links need no places, and a row can become the sink", async () => {
  const texts = {
    sensors: "id\na\nb\nhub\n",
    targets: "id\nt\n",
    detections: "sensor;target;p\na;t;0,9\n",
    links: "from,to\na,b\nb,hub\n",
  };
  const files = Object.fromEntries(Object.entries(texts).map(([name, data]) => [name, { name, data }]));
  const options = { set: { epsilon: 0.8 }, sinkIds: ["hub"] };
  expect((await solve(readScenario(files, options))).active.map(({ next }) => next)).toEqual(["b", "hub"]);
  files.links.data += "b,nobody\n";
  expect(() => readScenario(files, options)).toThrow(/links, row 4: there is no sensor or sink with the id "nobody"/);
});

test("another code page can be named", () => {
  const file = {
    name: "site.csv",
    data: Buffer.from("id,x,y\n\xc4\xee\xec,0,0\n", "latin1"),
    encoding: "windows-1251",
  };
  expect(readScenario({ sensors: file, targets: file }, { set: SET }).sensors.id).toEqual(["Дом"]);
  expect(() => readScenario({ sensors: { ...file, encoding: "klingon" } })).toThrow(/encoding "klingon" is unknown/);
});

test("a scenario with every number quoted, its version too, reads like a clean one", () => {
  const clean = { version: 1, ...SET, sensors: objects, targets: { x: [1], y: [2] } };
  const data = JSON.stringify(clean, (_, value) => (typeof value === "number" ? `${value}` : value));
  expect(readScenario({ scenario: { name: "quoted.json", data } })).toEqual(clean);
});

test("a long whole number in JSON keeps its digits as an id", () => {
  expect(read('[{"id":12345678901234567891,"x":0,"y":0}]').columns.id).toEqual(["12345678901234567891"]);
});

const SPLINTERS = [
  ...',;\t\n\r"{}[]:#-.e 0\0\ufeff',
  "null",
  "NaN",
  "1e999",
  "__proto__",
  "lat",
  "id",
  "[]",
  "{}",
  "true",
  "\ud800",
];

function mangled(text, dice) {
  for (let edits = dice.whole(1, 4); edits > 0; edits--) {
    const at = dice.whole(0, text.length);
    const values = [...text.matchAll(/"[^"]*"|[\d.]+|\[[^[\]]*\]/g)];
    const { index, 0: old } =
      dice.chance(0.5) && values.length > 0
        ? dice.pick(values)
        : { index: at, 0: text.slice(at, at + dice.whole(0, 5)) };
    text = text.slice(0, index) + dice.pick(SPLINTERS) + text.slice(index + old.length);
  }
  return dice.chance(0.2)
    ? Buffer.from(text, dice.pick(["utf8", "utf16le", "latin1"])).subarray(dice.whole(0, 1))
    : text;
}

test("mangled files give a scenario that can be solved, or a ScenarioError", async () => {
  const whole = {
    ...SET,
    radioRange: 50,
    sinks: [{ id: "k", x: 0, y: 0 }],
    sensors: objects,
    targets: { x: [1], y: [2] },
  };
  const geometry = { type: "MultiPoint", coordinates: [[8.5, 47.4]] };
  const samples = [
    ["sensors", CLEAN],
    ["sensors", 'id;x;y;cost;force\n"c";1,5;2;3;on\n'],
    ["targets", JSON.stringify(objects)],
    ["targets", JSON.stringify([["id", "x", "y"], ...ROWS])],
    [
      "sinks",
      JSON.stringify({
        crs: { properties: { name: "EPSG:2056" } },
        features: [{ type: "Feature", properties: { id: "k" }, geometry }],
      }),
    ],
    ["detections", "sensor,target,p\nc,0,0.9\n007,0,0.5\n"],
    ["links", "from,to\nc,007\n007,k\n"],
    ["scenario", JSON.stringify({ ...whole, links: [["c", "k"]], detections: [{ sensor: "c", target: 0, p: 1 }] })],
    ["plan", JSON.stringify(await solve(whole))],
  ];
  const outcomes = { read: 0, refused: 0 };
  for (const seed of seeds(6000)) {
    const dice = new Dice(seed);
    const [kind, text] = samples[seed % samples.length];
    const file = { name: kind, data: mangled(text, dice) };
    try {
      if (kind === "plan") readPlan(file);
      else
        await solve(
          readScenario(
            { scenario: { name: "base", data: JSON.stringify(whole) }, [kind]: file },
            { sinkIds: seed % 5 ? [] : ["c"] },
          ),
          { algorithm: "fast" },
        );
      outcomes.read++;
    } catch (error) {
      expect(error, `seed ${seed}: ${error.stack}`).toBeInstanceOf(ScenarioError);
      outcomes.refused++;
    }
  }
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(200);
});

test("an endless line is refused, and deep JSON in a cell is only a cell", () => {
  expect(() => read(`id,x,y\n${"1,".repeat(20e6)}`)).toThrow(/line 2 is longer than 16 MB/);
  expect(() => read(`[{"id":"a","x":${"[".repeat(1e5)}${"]".repeat(1e5)},"y":1}]`)).toThrow(ScenarioError);
});

test("a header of unknown names is told from the codes below it, and a first pair with a named node is kept", async () => {
  const read = (detections) =>
    load({ detections }, { columns: { sensor: 1, target: 2 } }).then(({ scenario }) => scenario);
  expect(await read("meter,valve\nL1,V1\nL2,V1\n")).toEqual(await read("L1,V1\nL2,V1\n"));
  expect(await read("main,V1\nL1,V1\nL2,V1\n")).not.toEqual(await read("L1,V1\nL2,V1\n"));
});
