// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- an ambient module cannot be imported
/// <reference path="./libraries.d.ts" />
import { parseDbf, parseShp } from "shpjs";

/** The places stay in the system that the .prj file declares. */
export function shapefileAsGeoJson(path: string, files: Record<string, Uint8Array>): string {
  const beside = (ending: string): Uint8Array | undefined =>
    Object.entries(files).find(([other]) => other.toLowerCase() === path.toLowerCase().replace(/shp$/, ending))?.[1];
  const [system, codePage] = ["prj", "cpg"].map(
    (ending) => beside(ending) && new TextDecoder().decode(beside(ending)).trim(),
  );
  const table = beside("dbf");
  const properties = table ? parseDbf(table, codePage) : [];
  const features = parseShp(files[path]).map((geometry, row) => ({
    type: "Feature",
    geometry,
    properties: properties[row],
  }));
  const name = system && /^GEOGCS\["(GCS_)?WGS[ _](19)?84/.test(system) ? "EPSG:4326" : system;
  return JSON.stringify({ type: "FeatureCollection", crs: name && { properties: { name } }, features });
}
