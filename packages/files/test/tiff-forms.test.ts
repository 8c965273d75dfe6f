import { deflateSync } from "node:zlib";
import { findProgram } from "@wakeset/harness/programs";
import { beforeAll, describe, expect, test } from "vitest";
import { times } from "../../wakeset/test/support/fields";
import { openGeoTiff } from "../src/ground/tiff/geotiff";
import { asciiGrid, tiff, withGdal } from "./support/rasters";

const [COLUMNS, ROWS] = [41, 37];
const heightAt = (column, row) => 20 + 200 * Math.exp(-((column - 17) ** 2 + (row - 22) ** 2) / 150);
const TILES = "-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16";
const JPEGS = {
  tiles: TILES,
  strips: "-co BLOCKYSIZE=16 -co JPEGTABLESMODE=3 -co ENDIANNESS=BIG",
  untabled: "-co JPEGTABLESMODE=0",
  alpha: `${TILES} -b 1 -b mask -co ALPHA=YES`,
};

async function cellsOf(bytes, blank = 0) {
  const { columns, rows, read } = await openGeoTiff("g.tif", bytes, undefined);
  return [...(await read({ left: 0, top: 0, columns, rows }, blank))];
}

describe.skipIf(!findProgram("ogr2ogr", "gdal-bin"))("GeoTIFFs that GDAL wrote", () => {
  let made;
  beforeAll(async () => {
    made = await withGdal(
      { "in.asc": asciiGrid(COLUMNS, ROWS, (column, row) => heightAt(column, row).toFixed(2)) },
      `${Object.entries(JPEGS)
        .map(
          ([name, flags]) => `gdal_translate -q -ot Byte -co COMPRESS=JPEG ${flags} in.asc ${name}.tif
                              gdal_translate -q -b 1 -of ENVI ${name}.tif ${name}.raw`,
        )
        .join("\n")}
       gdal_translate -q -co COMPRESS=LZW -co PREDICTOR=3 -co ENDIANNESS=BIG in.asc big.tif`,
    );
  });

  test.each(Object.keys(JPEGS))("JPEG (%s) is read as GDAL reads it, but for rounding", async (name) => {
    const [found, wanted] = [await cellsOf(made[`${name}.tif`]), made[`${name}.raw`]];
    expect(found.length).toBe(wanted.length);
    expect(Math.max(...found.map((value, cell) => Math.abs(value - wanted[cell])))).toBeLessThanOrEqual(1);
  });

  test("a JPEG block that claims more cells than its tile is refused", async () => {
    const bytes = Buffer.from(made["tiles.tif"]);
    bytes.writeUInt16BE(60_000, bytes.indexOf(Buffer.from([0xff, 0xc0, 0, 11, 8])) + 5);
    await expect(cellsOf(bytes)).rejects.toThrow(/beyond its declared size/);
  });

  test("a big-endian file with predictor 3 gives the values that went in", async () => {
    expect(await cellsOf(made["big.tif"])).toEqual(
      times(COLUMNS * ROWS, (cell) =>
        Math.fround(Number(heightAt(cell % COLUMNS, Math.floor(cell / COLUMNS)).toFixed(2))),
      ),
    );
  });
});

test.each([
  [{ 258: [12] }, /JPEG compression of 12 bits.*gdal_translate/],
  [{ 258: [8], 322: [16384], 323: [8192] }, /too large to unpack/],
])("JPEG with the tags %j is refused by name", async (tags, message) => {
  await expect(cellsOf(tiff(4, 4, Buffer.alloc(20), { 259: [7], 339: [1], ...tags }))).rejects.toThrow(message);
});

/** One row of floats in a big-endian file with predictor 3. `order` lists the bytes as they are stored, where 0 is the highest. */
function predicted(values, order) {
  const floats = Buffer.from(Float32Array.from(values).buffer).swap32();
  const planes = order.flatMap((byte) => values.map((_, cell) => floats[4 * cell + byte]));
  const strip = deflateSync(Uint8Array.from(planes, (byte, at) => byte - (planes[at - 1] ?? 0)));
  const tags = Object.entries({
    256: values.length,
    257: 1,
    258: 32,
    259: 8,
    273: 200,
    279: strip.length,
    317: 3,
    339: 3,
  });
  const head = Buffer.alloc(200);
  head.write("MM\0*\0\0\0\x08");
  head.writeUInt16BE(tags.length, 8);
  for (const [index, [tag, value]] of tags.entries())
    [Number(tag), 3, 0, 1, value].forEach((word, at) => head.writeUInt16BE(word, 10 + 12 * index + 2 * at));
  return Buffer.concat([head, strip]);
}

describe.each([
  ["highest", [0, 1, 2, 3]],
  ["lowest", [3, 2, 1, 0]],
])("big-endian floats with predictor 3 and the %s bytes first", (_, order) => {
  const LOWEST_FLOAT = -3.4028234663852886e38;

  test.each([
    [[21.16, -3.7, 0, 1534.91], 0],
    [[100, 100], 0],
    [[0, 0], 0],
    [[NaN, NaN], NaN],
    [[LOWEST_FLOAT, LOWEST_FLOAT], LOWEST_FLOAT],
    [[...times(30, () => LOWEST_FLOAT), 250], 0],
  ])("are read rightly (row %#)", async (values, blank) => {
    expect(await cellsOf(predicted(values, order), blank)).toEqual(values.map(Math.fround));
  });

  test("are refused if both orders give elevations", async () => {
    const either = Buffer.from([0x43, 0x10, 0x20, 0x44]).readFloatBE();
    await expect(cellsOf(predicted([either, either], order))).rejects.toThrow(/big-endian GeoTIFF with predictor 3/);
  });
});
