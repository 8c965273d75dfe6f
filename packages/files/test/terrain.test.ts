import { deflateSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { Dice, ROUNDS, seeds, times } from "../../wakeset/test/support/fields";
import { collection, zip } from "./support/files";
import { asciiGrid, int16s, loadGround, tiff } from "./support/rasters";

const PLACES = "x (m),y (m)\n5,5\n35,35\n";
const slope = (column, row) => 500 + column + 10 * row;
const SLOPE = asciiGrid(4, 4, slope);
const level = (value, tags) => tiff(4, 4, int16s(times(16, () => value)), tags);
const keys = (entries) => ({
  34735: [
    1,
    1,
    0,
    Object.keys(entries).length,
    ...Object.entries(entries).flatMap(([key, value]) => [Number(key), 0, 1, value]),
  ],
});
const band = (xml) => `<PAMDataset><PAMRasterBand band="1">${xml}</PAMRasterBand></PAMDataset>`;
const LOCAL_FEET = 'LOCAL_CS["site"],VERTCS["h",VDATUM["d"],PARAMETER["Direction",1.0],UNIT["Foot",0.3048]]';
const OLD_PRJ =
  "Projection UTM\r\nZone 31\r\nDatum WGS84\r\nZunits FEET\r\nUnits METERS\r\nXshift 0.0\r\nParameters\r\n";
const UTM = { 1024: 1, 3072: 32631 };

describe("the unit of elevations", () => {
  test.each([
    ["a VERTCS in a .prj", { "g.asc": SLOPE, "G.PRJ": LOCAL_FEET }, {}, 530 * 0.3048],
    ["Arc/Info's old .prj", { "g.asc": SLOPE, "g.prj": OLD_PRJ }, {}, 530 * 0.3048],
    ["an .aux.xml", { "g.asc": SLOPE, "g.asc.aux.xml": band("<UnitType>dm</UnitType><Offset>70</Offset>") }, {}, 60],
    ["a compound code for a grid that names no system", { "g.asc": SLOPE }, { crs: "EPSG:32631+8228" }, 530 * 0.3048],
    ["the option", { "g.tif": level(1000) }, { elevationUnit: "ft" }, 304.8],
    [
      "a unit of feet beside a metric code",
      { "g.tif": level(1000, keys({ ...UTM, 4096: 5703, 4099: 9002 })) },
      {},
      304.8,
    ],
  ])("comes from %s", async (_, files, options, metres) => {
    const { elevationAt, account } = await loadGround(files, PLACES, options);
    expect(elevationAt(5, 5)).toBeCloseTo(metres, 1);
    expect(account.text).toMatch(/Elevations from \d+ to \d+ m, converted from /);
  });

  test("is asked for where the grid is in feet, and the option settles that", async () => {
    const files = { "g.tif": level(1000, keys({ 1024: 1, 3072: 2232 })) };
    const places = "x,y\n5,5\n35,35\n";
    expect((await loadGround(files, places)).said).toMatch(/names no unit for its elevations.*elevationUnit/);
    expect((await loadGround(files, places, { elevationUnit: "m" })).said).not.toMatch(/elevations/);
  });

  test("that a file names is never overruled", async () => {
    const { elevationAt, said } = await loadGround({ "g.tif": level(70, keys({ ...UTM, 4096: 5703 })) }, PLACES, {
      elevationUnit: "ft",
    });
    expect([elevationAt(5, 5), said]).toEqual([70, expect.stringMatching(/are in m, so `elevationUnit` does nothing/)]);
  });
});

test("a GeoTIFF that keeps a metric code but counts in feet is placed by its unit", async () => {
  const tags = { ...keys({ 1024: 1, 3072: 26913, 3076: 9002 }), 33922: [0, 0, 0, 2e6, 2e6 + 40, 0] };
  const files = { "g.tif": tiff(4, 4, int16s(times(16, (cell) => 100 + cell)), tags) };
  const [x, y] = [2e6 + 15, 2e6 + 25].map((feet) => feet * 0.3048);
  expect((await loadGround(files, `x,y\n${x},${y}\n`, { crs: "EPSG:26913" })).elevationAt(x, y)).toBeCloseTo(105, 1);
});

describe("cells with no value", () => {
  const withMiddle = (value, around = slope) => ({
    "g.asc": asciiGrid(4, 4, (column, row) => (column === 1 && row === 2 ? value : around(column, row)), {
      noData: -1,
    }),
  });

  test.each([-9999, -999, -32768, 65535, -3.4e38])(
    "the undeclared marker %d is named, and is no ground",
    async (marker) => {
      const { elevationAt, said } = await loadGround(withMiddle(marker), PLACES);
      expect(elevationAt(15, 15)).toBeNaN();
      expect(said).toMatch(/is taken to mean no value \(1 cell\).*-a_nodata/);
      expect(said).toMatch(/no value in 1 cell within the field/);
    },
  );

  test("a sea bed may lie at -999 m, and a lone 0 is kept with a warning", async () => {
    const sea = await loadGround(
      withMiddle(-999, (column) => -1010 + 7 * column),
      PLACES,
    );
    expect([sea.elevationAt(15, 15), sea.said]).toEqual([expect.closeTo(-999), expect.not.stringMatching(/no value/)]);
    const zero = await loadGround(withMiddle(0), PLACES);
    expect([zero.elevationAt(15, 15), zero.said]).toEqual([expect.closeTo(0), expect.stringMatching(/-a_nodata 0/)]);
  });

  test.each(seeds(12 * ROUNDS))(
    "ground that is clipped to a triangle carries all its points (seed %i)",
    async (seed) => {
      const dice = new Dice(seed);
      const corners = times(3, (turn) => {
        const [angle, radius] = [2.1 * turn + dice.between(0, 1.5), dice.between(60, 300)];
        return [500_000 + radius * Math.cos(angle), radius * Math.sin(angle)];
      });
      const isInside = (x, y) =>
        new Set(
          corners.map(([ax, ay], i) =>
            Math.sign((corners[(i + 1) % 3][0] - ax) * (y - ay) - (corners[(i + 1) % 3][1] - ay) * (x - ax)),
          ),
        ).size === 1;
      // The raster keeps only the whole cells inside the outline's box.
      const [[west, columns], [south, rows]] = [0, 1].map((axis) => {
        const first = Math.ceil(Math.min(...corners.map((corner) => corner[axis])) / 10);
        return [10 * first, Math.floor(Math.max(...corners.map((corner) => corner[axis])) / 10) - first];
      });
      const valueAt = (column, row) => (isInside(west + 10 * column + 5, south + 10 * (rows - row) - 5) ? 400 : -9999);
      const outline = collection([[{}, "Polygon", [[...corners, corners[0]]]]], "EPSG:32631");
      const { elevationAt, said } = await loadGround(
        { "g.asc": asciiGrid(columns, rows, valueAt, { west, south }) },
        outline,
      );
      expect(corners.map((corner) => elevationAt(...corner))).toEqual(times(3, () => expect.closeTo(400)));
      expect(said).not.toMatch(/no value/);
    },
  );

  test("a slope goes on to the outline that it was clipped to", async () => {
    const grid = asciiGrid(6, 6, (column, row) => (column < 5 ? slope(column, row) : -9999));
    const ring = [
      [10, 10],
      [54, 10],
      [54, 50],
      [10, 50],
      [10, 10],
    ];
    const { elevationAt } = await loadGround({ "g.asc": grid }, collection([[{}, "Polygon", [ring]]], "EPSG:32631"));
    expect(elevationAt(54, 35)).toBeCloseTo(slope(4.9, 2));
  });

  test("an outline that reaches far past the ground is still refused", async () => {
    const ring = [
      [0, 0],
      [120, 0],
      [120, 40],
      [0, 40],
      [0, 0],
    ];
    const outline = collection([[{}, "Polygon", [ring]]], "EPSG:32631");
    await expect(loadGround({ "g.asc": SLOPE }, outline)).rejects.toThrow(/off the ground's grid/);
  });
});

test("an area with too many pairs is refused before its points are made", async () => {
  const ring = [
    [0, 0],
    [3e4, 0],
    [3e4, 3e4],
    [0, 3e4],
    [0, 0],
  ];
  const outline = collection([[{}, "Polygon", [ring]]], "EPSG:32631");
  await expect(loadGround({ "g.asc": SLOPE }, outline)).rejects.toThrow(
    /about 220,000,000 pairs.*sensorSpacing: 43.*targetSpacing: 25/,
  );
});

describe("tiles and archives", () => {
  test.each(seeds(6 * ROUNDS))(
    "tiles in any order and packing give the ground of the whole (seed %i)",
    async (seed) => {
      const dice = new Dice(seed);
      const [across, down, overlap] = [dice.whole(3, 9), dice.whole(3, 9), dice.whole(0, 1)];
      const quarters = [
        [0, across + overlap],
        [across, 12],
      ].flatMap(([left, right]) =>
        [
          [0, down + overlap],
          [down, 12],
        ].map(([top, bottom]) =>
          asciiGrid(right - left, bottom - top, (column, row) => slope(left + column, top + row), {
            west: 10 * left,
            south: 10 * (12 - bottom),
          }),
        ),
      );
      const first = dice.whole(0, 3);
      const packed = times(4, (index) => {
        const [name, text] = [`t${index}.asc`, quarters[(first + index) % 4]];
        return dice.pick([
          [name, text],
          [`${name}.gz`, gzipSync(text)],
          [`${name}.zip`, zip({ [`a/${name}`]: text, "readme.txt": "notes" })],
        ]);
      });
      const files = dice.chance(0.5) ? Object.fromEntries(packed) : { "all.zip": zip(Object.fromEntries(packed)) };
      const places = "x (m),y (m)\n1,1\n119,119\n";
      const [tiled, whole] = [
        await loadGround(files, places),
        await loadGround({ "g.asc": asciiGrid(12, 12, slope) }, places),
      ];
      expect(tiled.scenario.ground.elevations).toBe(whole.scenario.ground.elevations);
      expect(tiled.elevationAt(33, 77)).toBeCloseTo(whole.elevationAt(33, 77));
      expect(tiled.account.layers).toHaveLength(4);
    },
  );

  test("SRTM tiles take their places from their names, across the date line too", async () => {
    const tile = (base) =>
      int16s(Int16Array.from({ length: 1201 ** 2 }, (_, cell) => base + Math.floor(cell / 1201))).swap16();
    const files = { "S17E179.hgt": tile(1000), "s17w180.hgt": tile(3000) };
    const { elevationAt } = await loadGround(files, "lon,lat\n179.99,-16.25\n-179.99,-16.5\n");
    expect([elevationAt(179.99, -16.25), elevationAt(180.01, -16.5)]).toEqual([
      expect.closeTo(1300),
      expect.closeTo(3600),
    ]);
  });

  test("of two rasters over the same cells, the user chooses one", async () => {
    const files = { "d.zip": zip({ "x_dem.tif": level(700), "x_num.tif": level(3) }) };
    await expect(loadGround(files, PLACES)).rejects.toThrow(/cover the same cells.*ground: "x_dem.tif"/);
    const { elevationAt, account } = await loadGround(files, PLACES, { layers: { ground: "x_dem.tif" } });
    expect([elevationAt(5, 5), account.unusedLayers]).toEqual([700, ["d.zip/x_num.tif"]]);
  });

  test("a world file places a plain TIFF", async () => {
    const plain = tiff(4, 4, int16s(times(16, (cell) => cell)), { 33550: [], 33922: [] });
    const { elevationAt } = await loadGround(
      { "g.tif": plain, "g.tfw": "10\r\n0\r\n0\r\n-10,0\r\n5\r\n35\r\n" },
      PLACES,
    );
    expect([elevationAt(5, 5), elevationAt(35, 35)]).toEqual([expect.closeTo(12), expect.closeTo(3)]);
  });
});

test.each([
  [{ "my dem.img": "EHFA_HEADER_TAG\0" }, /Erdas.*gdal_translate 'my dem.img' converted.tif/],
  [
    { "a.zip": zip({ "n.bil": "\0\0", "n.hdr": "nrows 1\nncols 1\n" }) },
    /raw raster.*gdal_translate \/vsizip\/a.zip\/n.bil/,
  ],
  [{ "g.txt": "1 2 3\n2 2 3\n3 2 3\n4 2 3\n" }, /list of x, y and z/],
  [{ "g.asc": "" }, /is empty/],
  [{ "g.laz": "LASF" }, /point cloud/],
  [{ "a.zip": zip({ "a.csv": "x" }) }, /holds no GeoTIFF/],
  [{ "N47E008.hgt": Buffer.alloc(5000) }, /fits no SRTM tile/],
  [{ "g.tif": level(1, { 259: [34925] }) }, /LZMA compression.*gdal_translate/],
  [{ "g.tif": level(1, keys({ 1024: 1, 3072: 32767, 3075: 23 })) }, /of its own making.*gdalwarp/],
  [{ "g.asc": SLOPE, "h.asc": asciiGrid(4, 4, slope, { west: 43 }) }, /do not line up.*gdalwarp/],
  [
    { "g.tif": level(1, keys(UTM)), "h.tif": level(1, keys({ 1024: 1, 3072: 32632 })) },
    /are in EPSG:32631 and EPSG:32632/,
  ],
  [{ "g.tif": level(1, { 259: [8], 322: [65536], 323: [65536] }) }, /too large to unpack/],
  [{ "g.tif": tiff(4, 4, deflateSync(Buffer.alloc(1e7)), { 259: [8] }) }, /beyond its declared size/],
  [{ "g.tif": tiff(4, 4, Buffer.alloc(1000, 0x81), { 259: [32773] }) }, /beyond its declared size/],
  [{ "g.tif": tiff(4, 4, Buffer.alloc(20)) }, /shorter than its declared size/],
])("bad ground %# is refused by name, whatever system is given", async (files, message) => {
  await expect(loadGround(files, PLACES, { crs: "EPSG:32631" })).rejects.toThrow(message);
});

test("an empty .prj is named in a warning, and the ground is read without it", async () => {
  const { said } = await loadGround({ "g.asc": SLOPE, "g.prj": "" }, PLACES);
  expect(said).toMatch(/g\.prj is empty/);
});
