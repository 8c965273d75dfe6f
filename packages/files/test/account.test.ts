import { describe, expect, test } from "vitest";
import { Dice, ROUNDS, times } from "../../wakeset/test/support/fields";
import { collection, load, shapefile, workbook, workbookParts, zip } from "./support/files";

const ROWS = [
  ["name", "lat", "lon"],
  ["mast", -33.5, -70.25],
];

test("every column, row and layer is either used or listed", async () => {
  const { accounts, said } = await load({
    sensors: "Survey of May\nname,lat,lon,cost_usd,note\na,1,2,30,\n# b,1,2,,\n",
  });
  expect(accounts[0]).toMatchObject({
    rows: 1,
    unusedRows: 2,
    columns: { id: "name", lat: "lat", lon: "lon" },
    unusedColumns: ["cost_usd", "note"],
  });
  expect(said).toMatch(/`columns: { cost: "cost_usd" }`/);
  const layers = { sensors: "Old", targets: "New" };
  expect((await load({ sensors: workbook({ Old: ROWS, New: ROWS }) }, { layers })).accounts).toMatchObject([
    { layers: ["Old"], unusedLayers: ["New"] },
    { layers: ["New"], unusedLayers: ["Old"] },
  ]);
});

test("the points of a polygon are not called rows of its file", async () => {
  const files = { sensors: "id,x,y\na,0,0\n", targets: 'wkt\n"POLYGON ((0 0,40 0,40 40,0 40,0 0))"\n' };
  const { accounts } = await load(files, { targetSpacing: 10, crs: "local" });
  expect(accounts.map(({ text }) => text.split(",")[0])).toEqual([
    "sensors: 1 row of sensors",
    "targets: 16 points from the shapes of targets",
  ]);
});

test("a blank among numbers is named with its row", async () => {
  expect((await load({ sensors: "id,x,y,cost\na,0,0,2\nb,1,1,\n" })).said).toMatch(/row 3: cost is blank/);
});

test("a withdrawn code that GDAL reads as another is named", async () => {
  const saidOf = async (crs) => (await load({ sensors: "x,y\n330000,1500000\n" }, { crs })).said;
  expect(await saidOf("EPSG:2244")).toMatch(/GDAL reads it as EPSG:2965/);
  expect(await saidOf("EPSG:2965")).not.toMatch(/withdrawn/);
});

test("a length with a unit is converted to the scenario's", async () => {
  const feet = { sensors: "id,x_ft,y_ft\na,0,0\n" };
  expect((await load(feet, { lengths: { range: "30.48m" } })).scenario.range).toBeCloseTo(100, 9);
  await expect(load(feet, { lengths: { range: "3 parsecs" } })).rejects.toThrow(/parsecs/);
});

test.each([
  ["a quoted #", 'id,x,y\n"#1",0,0\n"#2",1,1\n', ["#1", "#2"]],
  ["a header full of digits", "id,x,y,May07_AM,May07_PM,Jun08_AM,Jun08_PM\na,0,0,1,2,3,4\n", ["a"]],
  ["nested JSON", '{"result":[{"id":"gw","location":{"latitude":1,"longitude":2}}]}', ["gw"]],
  [
    "Esri JSON",
    '{"spatialReference":{"wkid":4326},"features":[{"attributes":{"name":"e"},"geometry":{"x":2,"y":1}}]}',
    ["e"],
  ],
])("%s is read", async (_, sensors, ids) => {
  expect((await load({ sensors })).sensors.id).toEqual(ids);
});

test("a workbook with one far cell takes little memory", async () => {
  const parts = workbookParts({ Masts: ROWS });
  const far = '<row r="60000"><c r="XFD60000"><v>1</v></c></row></sheetData>';
  const sheet = parts["xl/worksheets/sheet0.xml"].replace("</sheetData>", far);
  const before = process.memoryUsage().rss;
  await expect(load({ sensors: zip({ ...parts, "xl/worksheets/sheet0.xml": sheet }) })).rejects.toThrow(/60,?000/);
  expect(process.memoryUsage().rss - before).toBeLessThan(2e8);
});

describe("a damaged file ends in a scenario or a ScenarioError", () => {
  const PLACES = "id,x,y\na,1,1\nb,60,60\n";
  const PRJ =
    'GEOGCS["GCS_Tokyo",DATUM["D_Tokyo",SPHEROID["Bessel_1841",6377397.155,299.1528128]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]]';
  const SPLINTERS = [
    "",
    "-1",
    "9999999999",
    "1e308",
    '"',
    "<",
    "null",
    "[]",
    "{}",
    "\n",
    ",",
    "\0",
    "\xff\xff\xff\x7f",
  ];

  function damaged(dice, data) {
    const text = Buffer.from(data).toString("latin1");
    const broken = times(dice.whole(1, 3), () => dice.whole(0, text.length)).reduce((own, at) => {
      const splinter = dice.pick(SPLINTERS);
      return own.slice(0, at) + splinter + own.slice(at + dice.pick([0, 1, splinter.length, splinter.length, 40]));
    }, text);
    return Buffer.from(broken, "latin1");
  }

  /** The damage is done before zipping, or the checksum would catch it all. */
  const inArchive = (parts) => (dice) => {
    const path = dice.pick(Object.keys(parts));
    return { sensors: zip({ ...parts, [path]: damaged(dice, parts[path]) }) };
  };
  const asSensors = (data) => (dice) => ({ sensors: damaged(dice, data) });

  test.each(
    Object.entries({
      CSV: asSensors('# site\nname;lat;lon;cost\n"a";47°22.5\'N;8,5;2\nb;47,1;8,6;3\n'),
      WKT: asSensors('WKT,name\n"POINT (1 2)",a\n"MULTIPOINT ((1 2),(3 4))",b\n'),
      GeoJSON: asSensors(collection([[{ id: "a", cost: 2 }, "Point", [500_000, 5e6]]], "EPSG:32632")),
      "Esri JSON": asSensors(
        '{"spatialReference":{"wkid":4326},"features":[{"attributes":{"a":1},"geometry":{"points":[[2,1]]}}]}',
      ),
      KML: asSensors(
        "<kml><Folder><name>f</name><Placemark><name>m</name><description>a: 1</description><Point><coordinates>7,3</coordinates></Point></Placemark></Folder></kml>",
      ),
      GPX: asSensors('<gpx><wpt lon="-70.25" lat="-33.5"><ele>512</ele><name>mast</name></wpt></gpx>'),
      zip: asSensors(zip({ "a.csv": PLACES })),
      workbook: inArchive(workbookParts({ Masts: ROWS })),
      shapefile: inArchive({ ...shapefile(139.7, 35.7), "a/masts.prj": PRJ }),
      "ASCII grid": (dice) => ({
        sensors: PLACES,
        ground: damaged(dice, "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 50\n1 2 3\n4 5 6\n"),
      }),
    }),
  )("%s", async (_, tablesFor) => {
    const before = process.memoryUsage().rss;
    const endings = new Set();
    for (let seed = 1; seed <= 250 * ROUNDS; seed++)
      endings.add(
        await load(tablesFor(new Dice(seed))).then(
          () => "a scenario",
          (error) => (error.name === "ScenarioError" ? "a refusal" : `seed ${seed}: ${error.stack}`),
        ),
      );
    expect([...endings].sort()).toEqual(["a refusal", "a scenario"]);
    expect(process.memoryUsage().rss - before).toBeLessThan(3e8);
  });
});
