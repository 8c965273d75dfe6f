/* eslint-disable no-control-regex -- these formats begin with control characters */
import { ScenarioError } from "@wakeset/model";
import { formatOf } from "../read/formats";
import type { InputFile } from "../read/text";
import { gdalArgument } from "./raster";

/** Rasters that GDAL reads and wakeset does not: how each begins, the ending of its name, and what it is called. */
const FOREIGN: [start: RegExp | null, ending: RegExp | null, called: string][] = [
  [/^EHFA_HEADER_TAG/, /\.img$/i, "an Erdas Imagine or ENVI raster"],
  [/^\0\0\0\x0cjP {2}|^\xff\x4f\xff\x51/, null, "JPEG 2000"],
  [/^(\x89HDF|CDF[\x01\x02\x05]|\x0e\x03\x13\x01)/, null, "NetCDF or HDF"],
  [/^SQLite format 3/, null, "a GeoPackage or MBTiles file"],
  [/^\s*(<\?xml[^>]*>\s*)?<VRTDataset/, null, "a GDAL virtual raster"],
  [/^(UHL1|VOL1)/, /\.dt[0-2]$/i, "DTED"],
  [/^GRIB/, null, "GRIB"],
  [/^(DSAA|DSBB|DSRB)/, null, "a Surfer grid"],
  [/^\s*(north|proj):/i, null, "a GRASS ASCII grid"],
  [/^binterr/, null, "a Binary Terrain file"],
  [/^(\x89PNG|\xff\xd8\xff|GIF8)/, null, "a PNG, JPEG or GIF image"],
  [null, /\.dem$/i, "a USGS DEM"],
  [null, /\.(bil|bsq|bip|flt)$/i, "a raw raster with a .hdr file"],
  [null, /\.adf$/i, "an Arc/Info binary grid"],
  [null, /\.(sdat|rst|ers|ecw|sid|pix|grd|gtx|kea)$/i, "a raster in a GIS program's own format"],
  [/^(.*\n)?([ \t]*-?[\d.]+([ \t,;]+-?[\d.]+){2}\r?\n){3}/, /\.xyz$/i, "a list of x, y and z"],
];

function headOf({ data }: InputFile): string {
  return typeof data === "string" ? data.slice(0, 300) : String.fromCharCode(...data.subarray(0, 300));
}

/** Undefined for a file that wakeset does not read as ground. */
export function rasterKindOf(file: InputFile): "GeoTIFF" | "SRTM" | "ASCII grid" | undefined {
  const [head, isBytes] = [headOf(file), typeof file.data !== "string"];
  if (isBytes && /^(II[*+]\0|MM\0[*+])/.test(head)) return "GeoTIFF";
  if (isBytes && /\.hgt(\.gz)?$/i.test(file.name)) return "SRTM";
  // The header of a raw raster has the same keys as an ASCII grid.
  if (/\.hdr$/i.test(file.name)) return undefined;
  // UTF-16 has a zero beside each letter.
  return /(^|[^a-z])n(cols|rows)\s/i.test(head.replaceAll("\0", "")) ? "ASCII grid" : undefined;
}

/** Names a raster or a point cloud of another format, with the command that converts it. Null for any other file. */
export function foreignFormatError(file: InputFile): ScenarioError | null {
  const [{ name }, head] = [file, headOf(file)];
  if (head.startsWith("LASF"))
    return new ScenarioError(
      `${name} is a lidar point cloud, and ground must be a raster. Get the survey's terrain model (DTM) as a GeoTIFF, or make one with PDAL.`,
      { code: "unsupported" },
    );
  const format = FOREIGN.find(([start]) => start?.test(head)) ?? FOREIGN.find(([, ending]) => ending?.test(name));
  if (!format) return null;
  return new ScenarioError(
    `${name} is ${format[2]}, which wakeset does not read as ground. Convert it to a GeoTIFF: gdal_translate ${gdalArgument(name)} converted.tif`,
    { code: "unsupported" },
  );
}

export function notGroundError(file: InputFile): ScenarioError {
  if (file.data.length === 0)
    return new ScenarioError(`${file.name} is empty. Check that it is the right file.`, { code: "unreadable-file" });
  const format = formatOf(file.data);
  if (format && /archive|web page|PDF/.test(format))
    return new ScenarioError(
      `${file.name} is ${format}, and no raster. ${/archive/.test(format) ? "Unpack it first" : "Get the file again"}.`,
      { code: "unsupported" },
    );
  return (
    foreignFormatError(file) ??
    new ScenarioError(
      `${file.name} is no GeoTIFF, Esri ASCII grid or SRTM tile. If it is a raster, convert it to a GeoTIFF: gdal_translate ${gdalArgument(file.name)} converted.tif`,
      { code: "unreadable-file" },
    )
  );
}
