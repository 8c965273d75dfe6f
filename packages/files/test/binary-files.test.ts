import { findProgram } from "@wakeset/harness/programs";
import { loadScenario } from "@wakeset/library/files";
import { areaOf, validate } from "@wakeset/model";
import { beforeAll, describe, expect, test } from "vitest";
import { Dice, ROUNDS, times } from "../../wakeset/test/support/fields";
import { load, zip } from "./support/files";
import { asciiGrid, loadGround, withGdal } from "./support/rasters";

const SHAPES = {
  "MULTISURFACE (CURVEPOLYGON (COMPOUNDCURVE ((0 0,100 0),(100 0,100 50,0 50,0 0))))": 5000,
  "CURVEPOLYGON (CIRCULARSTRING (0 0,100 0,0 0))": 2500 * Math.PI,
  "CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (0 0,50 50,100 0),(100 0,100 -10,0 -10,0 0)))": 1250 * Math.PI + 1000,
  "CURVEPOLYGON (COMPOUNDCURVE ((0 0,50 0),CIRCULARSTRING (50 0,-50 0,0 -50),(0 -50,0 0)))": 1875 * Math.PI,
};
const TIFFS = {
  LZW: "-co COMPRESS=LZW -co PREDICTOR=2 -co ENDIANNESS=BIG",
  DEFLATE: "-co COMPRESS=DEFLATE -co PREDICTOR=3 -ot Float32 -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16",
  PACKBITS: "-co COMPRESS=PACKBITS -co BIGTIFF=YES -a_scale 2",
  ZSTD: "-co COMPRESS=ZSTD -mask 1 --config GDAL_TIFF_INTERNAL_MASK YES",
  LERC: "-co COMPRESS=LERC",
  JPEG: "-co COMPRESS=JPEG -ot Byte",
};

describe.skipIf(!findProgram("ogr2ogr", "gdal-bin"))("binary files that GDAL wrote", () => {
  let made;
  beforeAll(async () => {
    const gpkg = "ogr2ogr -a_srs EPSG:32631 -lco SPATIAL_INDEX=NO";
    made = await withGdal(
      {
        "nodes.csv": "id,WKT\na,POINT (500001 1)\nb,POINT (500060 60)\n",
        "shapes.csv": `id,WKT\n${Object.keys(SHAPES)
          .map((text, row) => `${row},"${text}"\n`)
          .join("")}`,
        "g.asc": asciiGrid(8, 8, (column, row) => 100 + column * row, { west: 500_000 }),
        // A program that stops while it has the file open leaves its edits in the log.
        "edit.py": `import os, sqlite3
db = sqlite3.connect("open.gpkg", isolation_level=None)
db.executescript("""pragma journal_mode = wal; update nodes set id = 'moved' where id = 'a';
  insert into nodes (id, geom, WKT) select 'added', geom, hex(zeroblob(9000)) from nodes limit 1;
  pragma cache_size = 1; begin; update nodes set id = 'undone' || fid, WKT = hex(zeroblob(90000));""")
os._exit(0)`,
      },
      `${gpkg} nodes.gpkg nodes.csv; ${gpkg} -oo KEEP_GEOM_COLUMNS=NO shapes.gpkg shapes.csv; cp nodes.gpkg open.gpkg; python3 edit.py
       ${Object.entries(TIFFS)
         .map(([name, flags]) => `gdal_translate -q -a_srs EPSG:32631+5703 ${flags} g.asc ${name}.tif`)
         .join("\n")}`,
    );
  });

  test("a GeoPackage is read with the committed edits in its -wal file, or else with a warning", async () => {
    const [data, log] = [made["open.gpkg"], made["open.gpkg-wal"]];
    const file = { name: "open.gpkg", data, companions: [{ name: "open.gpkg-wal", data: log }] };
    const beside = await loadScenario({ sensors: file, targets: file }, { set: { epsilon: 0.5, range: 9, sinks: [] } });
    const zipped = await load({ sensors: zip({ "open.gpkg": data, "open.gpkg-wal": log }) });
    expect([beside.sensors.id, zipped.sensors.id]).toEqual(times(2, () => ["moved", "b", "added"]));
    const alone = await load({ sensors: data });
    expect([alone.sensors.id, alone.said]).toEqual([["a", "b"], expect.stringMatching(/edits in a -wal file/)]);
    expect((await load({ sensors: made["nodes.gpkg"] })).said).not.toMatch(/-wal/);
  });

  test.each([1, 100, 4096, 20_000])("a GeoPackage that lacks its last %i bytes is refused", async (lost) => {
    await expect(load({ sensors: made["nodes.gpkg"].subarray(0, -lost) })).rejects.toThrow(/cut off GeoPackage/);
  });

  test("shapes of a curved type keep their areas", async () => {
    const { scenario } = await load(
      { sensors: made["nodes.gpkg"], targets: made["shapes.gpkg"] },
      { targetSpacing: 20 },
    );
    const shares = validate(scenario).areas.map((rings, row) => areaOf(rings, false) / Object.values(SHAPES)[row]);
    expect(shares).toEqual(times(4, () => expect.closeTo(1, 2)));
  });

  /** A GeoPackage is mostly empty space, so the damage starts where there is something. */
  function damaged(dice, data) {
    const bytes = Buffer.from(data);
    for (let turn = dice.whole(1, 4); turn > 0; turn--) {
      const from = dice.whole(0, bytes.length - 1);
      const at = Math.min(
        bytes.length - 1,
        from + Math.max(0, bytes.subarray(from).findIndex(Boolean)) + dice.whole(0, 7),
      );
      bytes.fill(
        dice.pick([0, 1, 0x7f, 0xff, dice.whole(0, 255)]),
        at,
        Math.min(bytes.length, at + dice.pick([1, 1, 2, 4])),
      );
    }
    return dice.chance(0.1) ? bytes.subarray(0, dice.whole(0, bytes.length)) : bytes;
  }

  test.each(["nodes.gpkg", "shapes.gpkg", ...Object.keys(TIFFS).map((name) => `${name}.tif`)])(
    "a damaged %s ends in a scenario or a ScenarioError",
    async (name) => {
      const before = process.memoryUsage().rss;
      const endings = new Set();
      for (let seed = 1; seed <= 150 * ROUNDS; seed++) {
        const data = damaged(new Dice(seed), made[name]);
        const reading = name.endsWith(".tif")
          ? loadGround({ [name]: data }, "x,y\n500001,1\n500060,60\n")
          : load({ sensors: made["nodes.csv"], targets: data }, { targetSpacing: 20, crs: "EPSG:32631" });
        endings.add(
          await reading.then(
            () => "a scenario",
            (error) => (error.name === "ScenarioError" ? "a refusal" : `seed ${seed}: ${error.stack}`),
          ),
        );
      }
      expect([...endings].sort()).toEqual(["a refusal", "a scenario"]);
      expect(process.memoryUsage().rss - before).toBeLessThan(3e8);
    },
  );
});
