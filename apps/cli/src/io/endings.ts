import { extname } from "node:path";
import { UsageError } from "../exit";

/** Well-known formats, each with the endings that name it. */
const FORMATS = {
  "a table": "csv tsv tab dbf parquet arrow feather",
  "a spreadsheet": "xls xlsx xlsm ods",
  "a map file": "geojson topojson kml kmz gpx gpkg shp gml fgb dxf dwg asc",
  "a picture": "svg png jpg jpeg gif webp bmp tif tiff eps",
  "a document": "html htm pdf md doc docx odt rtf pptx tex",
  "an archive": "zip gz tgz bz2 xz zst 7z tar",
  "a database": "db sqlite sql",
  "a data file that is not JSON": "xml yaml yml toml mat npy npz h5 hdf5 nc rds",
  "an optimisation model": "lp mps nl mod gms osil opb mzn",
};

/** A sentence for a user who has asked another command than convert for a model. */
export function modelHint(path: string): string {
  return /\.(lp|mps)$/i.test(path) ? ' For a model, use "wakeset convert".' : "";
}

/**
 * For a command that writes JSON under any name: refuses an ending that would pass the file off as another format.
 * `instead` says what the command writes.
 */
export function refuseOtherFormat(path: string, instead: string): void {
  const ending = extname(path).toLowerCase();
  const [kind] = Object.entries(FORMATS).find(([, endings]) => endings.split(" ").includes(ending.slice(1))) ?? [];
  if (kind) throw new UsageError(`--out ${path}: the ending ${ending} names ${kind}, but ${instead}${modelHint(path)}`);
}
