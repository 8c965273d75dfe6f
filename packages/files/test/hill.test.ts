import { findProgram } from "@wakeset/harness/programs";
import { describe, expect, test } from "vitest";
import { Dice, ROUNDS, seeds } from "../../wakeset/test/support/fields";
import { asciiGrid, loadGround, withGdal } from "./support/rasters";

const [COLUMNS, ROWS] = [41, 37];
/** A system, a place where it is used, and the size of a cell. Those with no EPSG code are written out key by key. */
const SYSTEMS = [
  ["EPSG:32613", 500_000, 4_400_000, 10],
  ["EPSG:4326", 8.5, 47.4, 0.0002],
  ["EPSG:4269", -105.2, 39.7, 0.0002],
  ["EPSG:2232", 3_100_000, 1_700_000, 30],
  ["EPSG:28992", 150_000, 450_000, 20],
  ["EPSG:3857", 900_000, 6_000_000, 20],
  ["EPSG:3035", 4_300_000, 2_700_000, 25],
  ["ESRI:102003", -700_000, 250_000, 30],
  ["ESRI:102004", -700_000, 250_000, 30],
  ["ESRI:102013", 300_000, 2_000_000, 30],
  ["ESRI:54008", 700_000, 2_000_000, 30],
  ["+proj=utm +zone=33 +south +ellps=GRS80", 400_000, 8_000_000, 10],
  ["+proj=tmerc +lon_0=9.5 +lat_0=40 +k=0.9999 +x_0=1000 +y_0=-300 +datum=WGS84 +units=us-ft", 9000, 50_000, 40],
  [
    "+proj=lcc +lat_1=45 +lat_0=45 +lon_0=3 +k_0=0.9998 +x_0=600000 +ellps=intl +towgs84=-87,-98,-121",
    610_000,
    9000,
    10,
  ],
  ["+proj=laea +lat_0=-20 +lon_0=130 +datum=WGS84", 50_000, 50_000, 10],
  ["+proj=stere +lat_0=-90 +lat_ts=-70 +lon_0=20 +datum=WGS84", 300_000, 1_900_000, 10],
  ["+proj=sterea +lat_0=46 +lon_0=25 +k=0.99975 +datum=WGS84", 30_000, 30_000, 10],
  ["+proj=merc +lat_ts=30 +lon_0=10 +datum=WGS84", 30_000, 3_000_000, 10],
  ["+proj=robin +lon_0=10 +datum=WGS84", 30_000, 3_000_000, 10],
];
const METRES = { metre: 1, m: 1, foot: 0.3048, ft: 0.3048, "US survey foot": 1200 / 3937 };

function drawHill(dice) {
  const [system, west, south, size] = dice.pick(SYSTEMS);
  const type = dice.pick(["Byte", "Int16", "UInt16", "Int32", "UInt32", "Float32", "Float32", "Float64"]);
  const [isFloat, isSigned] = [type.startsWith("F"), /^[FI]/.test(type)];
  const [base, rise] = type === "Byte" ? [20, 200] : [isSigned ? -150 : 100, 900];
  const masking = dice.pick(["none", "nodata", "mask", "mask file", "alpha", ...(isFloat ? ["NaN"] : [])]);
  const noData = masking === "NaN" ? "nan" : isSigned ? -9999 : 255 * (type === "Byte" ? 1 : 257);
  const heightAt = (column, row) => base + rise * Math.exp(-((column - 17) ** 2 + (row - 22) ** 2) / 150);
  // The hole holds a whole tile of 16 × 16 cells, which a sparse file leaves out.
  const isHole = (column, row) => masking !== "none" && column > 14 && column < 34 && row < 17;
  const valueAt = (column, row) => (isHole(column, row) ? noData : heightAt(column, row).toFixed(isFloat ? 2 : 0));
  const compression = dice.pick("NONE LZW LZW DEFLATE PACKBITS ZSTD LERC LERC_DEFLATE LERC_ZSTD LZMA".split(" "));
  const isBigEndian = dice.chance(0.3);
  const predictor = dice.pick(isFloat ? [1, 2, 3, 3] : [1, 2]);
  const hasOddBits = !isBigEndian && masking === "none" && /^(NONE|PACKBITS)$/.test(compression);
  const creation = [
    `COMPRESS=${compression}`,
    /^(LZW|DEFLATE|ZSTD)$/.test(compression) && `PREDICTOR=${predictor}`,
    dice.pick(["TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16", "TILED=YES", "BLOCKYSIZE=5", false]),
    isBigEndian && "ENDIANNESS=BIG",
    hasOddBits && { UInt16: "NBITS=11", Float32: "NBITS=16" }[type],
    dice.chance(0.3) && "BIGTIFF=YES",
    dice.chance(0.4) && "SPARSE_OK=TRUE",
    dice.chance(0.3) && "INTERLEAVE=BAND",
    dice.pick([
      false,
      false,
      false,
      "PROFILE=GeoTIFF",
      "PROFILE=BASELINE",
      "GEOTIFF_VERSION=1.1",
      "GEOTIFF_KEYS_FLAVOR=ESRI_PE",
    ]),
    masking === "alpha" && "ALPHA=YES",
  ];
  const vertical = system.startsWith("EPSG") ? dice.pick(["", "+5703", "+6360", "+8228"]) : "";
  const flags = [
    `-a_srs "${system}${vertical}" -ot ${type}`,
    ...creation.map((option) => option && `-co ${option}`),
    dice.chance(0.3) && `-a_scale ${dice.pick([0.1, 2.5])} -a_offset ${dice.pick([0, 300])}`,
    dice.chance(0.3) && "-mo AREA_OR_POINT=Point",
    masking.startsWith("mask") &&
      `-a_nodata none -mask mask,1 --config GDAL_TIFF_INTERNAL_MASK ${masking === "mask" ? "YES" : "NO"}`,
    masking === "alpha" && "-a_nodata none -b 1 -b mask",
  ];
  const unit = dice.pick(["", "", "", "ft", "metre"]);
  const grid = asciiGrid(COLUMNS, ROWS, valueAt, {
    west,
    south,
    size,
    noData: masking === "none" ? undefined : noData,
  });
  const band = `<PAMDataset><PAMRasterBand band="1"><UnitType>${unit}</UnitType></PAMRasterBand></PAMDataset>`;
  return { files: { "in.asc": grid, "in.asc.aux.xml": band }, flags: flags.filter(Boolean).join(" "), isHole };
}

describe.skipIf(!findProgram("ogr2ogr", "gdal-bin"))("a hill that GDAL writes in a random form", () => {
  test.concurrent.each(seeds(16 * ROUNDS))("is read as GDAL reads it, or refused by name (seed %i)", async (seed) => {
    const { files, flags, isHole } = drawHill(new Dice(7919 * seed));
    const cells = seeds(COLUMNS * ROWS).map((cell) => [(cell - 1) % COLUMNS, Math.floor((cell - 1) / COLUMNS)]);
    // With libtiff 4.5, GDAL reverses each value's bytes when it writes predictor 3 in a big-endian file, and then reads
    // back wild numbers. The values of such a file come from its little-endian twin.
    const hasTwin = /PREDICTOR=3.*ENDIANNESS=BIG/.test(flags);
    const made = await withGdal(
      { ...files, "cells.txt": cells.map(([column, row]) => `${column + 0.5} ${row + 0.5}\n`).join("") },
      `gdal_translate -q ${flags} in.asc hill.tif
       gdaltransform -t_srs EPSG:4326 -output_xy hill.tif < cells.txt > places.txt
       ${hasTwin ? `gdal_translate -q ${flags.replace("=BIG", "=LITTLE")} in.asc twin.tif` : ""}
       gdallocationinfo -valonly -b 1 ${hasTwin ? "twin" : "hill"}.tif < cells.txt > values.txt
       gdalinfo -json hill.tif`,
    );
    const rowsOf = (name) =>
      String(made[name])
        .trim()
        .split("\n")
        .map((line) => line.split(" ").map(Number));
    const [places, values] = [rowsOf("places.txt"), rowsOf("values.txt")];
    const { bands, coordinateSystem } = JSON.parse(made.stdout);
    // GDAL does not copy the unit to the band where the system is in an .aux.xml file.
    const {
      scale = 1,
      offset = 0,
      unit = /VERTCRS[^]*UNIT\["([^"]*)/.exec(coordinateSystem.wkt)?.[1] ?? "m",
    } = bands[0];
    const corners = [0, COLUMNS - 1, cells.length - COLUMNS, cells.length - 1].map((cell) => places[cell]);
    const ground = Object.fromEntries(Object.entries(made).filter(([name]) => name.startsWith("hill")));
    const reading = loadGround(ground, `lon,lat\n${corners.join("\n")}\n`);
    if (/LZMA/.test(flags))
      return expect(reading, flags).rejects.toThrow(/LZMA compression.*gdal_translate|own making/);
    const read = await reading.catch((error) => error);
    if (/robin/.test(flags) && /of its own making.*gdalwarp/.test(read.message)) return;
    if (/UInt32.*LERC.*=BIG/.test(flags) && /rare form of LERC.*gdal_translate/.test(read.message)) return;
    expect(read.message, flags).toBeUndefined();
    // The hill is at most 70 units steep for each cell, so this allows for places that are 1% of a cell off.
    const tolerance = 0.7 * scale + 0.01;
    const misread = cells.flatMap((cell, index) => {
      const wanted = isHole(...cell) ? NaN : (values[index][0] * scale + offset) * METRES[unit];
      const found = read.elevationAt(...places[index]);
      return Object.is(found, wanted) || Math.abs(found - wanted) < tolerance ? [] : `${cell}: ${found}, not ${wanted}`;
    });
    expect(misread.slice(0, 3), flags).toEqual([]);
  });
});
