import { option, ScenarioError, show } from "@wakeset/model";
import type { Source } from "../read/account";
import { formatOf } from "../read/formats";
import { type InputFile, textOf } from "../read/text";
import { explainingDamage } from "./damage";
import type { Chooser } from "./layers";

/** An archive may hold a workbook, or a gzip an archive, but no deeper. */
const DEEPEST = 2;
const READABLE = /\.(csv|tsv|txt|dat|json|jsonl|geojson|kml|gpx|kmz|xlsx|gpkg|gz)$/i;

function xmlText(file: InputFile, chooser: Chooser): string {
  const { data } = file;
  const declared =
    typeof data === "string"
      ? undefined
      : /encoding=["']([\w-]+)/.exec(String.fromCharCode(...data.subarray(0, 100)))?.[1];
  return textOf({ ...file, encoding: file.encoding ?? declared }, chooser.warn, true);
}

async function unpackXml(file: InputFile, chooser: Chooser, others: Record<string, Uint8Array> = {}): Promise<Source> {
  const linked = (path: string): string | null =>
    Object.hasOwn(others, path) ? xmlText({ ...file, data: others[path] }, chooser) : null;
  return {
    name: file.name,
    data: (await import("./xml")).xmlAsGeoJson(file.name, xmlText(file, chooser), chooser, linked),
  };
}

async function unpackZip(file: InputFile, chooser: Chooser, depth: number): Promise<Source> {
  const { name } = file;
  const files = (await import("./archives")).unzip(name, file.data as Uint8Array);
  const paths = Object.keys(files);
  if (files["xl/workbook.xml"]) return { name, data: (await import("./workbook")).sheetAsCsv(name, files, chooser) };
  if (files["content.xml"] || files["xl/workbook.bin"] || files["word/document.xml"])
    throw new ScenarioError(
      `${name} is an OpenDocument, binary Excel or Word file, which wakeset does not read. Save the table as .xlsx or CSV.`,
      { code: "unsupported" },
    );
  if (files["doc.kml"]) return unpackXml({ ...file, data: files["doc.kml"] }, chooser, files);
  // Beside a shapefile, other files are mostly notes on it.
  const hasShapes = paths.some((path) => /\.shp$/i.test(path));
  const layers = paths.flatMap((path) =>
    /\.shp$/i.test(path) ? { name: path } : READABLE.test(path) ? { name: path, isHidden: hasShapes } : [],
  );
  const [{ name: path }] = chooser.choose(name, "file", layers, "none");
  if (/\.shp$/i.test(path)) return (await import("./shapefile")).shapefileAsGeoJson(file, path, files, chooser.warn);
  const log = files[`${path}-wal`] as Uint8Array | undefined;
  return unpackAny(
    { ...file, data: files[path], companions: log && [{ name: `${path}-wal`, data: log }] },
    chooser,
    depth + 1,
  );
}

async function unpackAny(file: InputFile, chooser: Chooser, depth: number): Promise<Source> {
  const { name, data } = file;
  const format = formatOf(data);
  if (depth > DEEPEST)
    throw new ScenarioError(`${name} holds archives within archives. Unpack it first.`, { code: "unsupported" });
  return explainingDamage(name, format, async () => {
    if (format === "gzip")
      return unpackAny(
        { ...file, data: (await import("./archives")).gunzip(name, data as Uint8Array) },
        chooser,
        depth + 1,
      );
    if (format === "zip") return unpackZip(file, chooser, depth);
    if (format === "GeoPackage")
      return { name, data: await (await import("./geopackage")).layerAsGeoJson(file, chooser) };
    return format === "XML" ? unpackXml(file, chooser) : file;
  });
}

/** Turns a workbook, an archive, a GeoPackage, KML or GPX into text that the readers take. Each library is loaded only for its files. */
export async function unpack(file: InputFile, chooser: Chooser): Promise<Source> {
  const source = await unpackAny(file, chooser, 0);
  if (chooser.wanted?.isStrict && !chooser.isMet)
    throw new ScenarioError(
      `${file.name} has no layer ${show(chooser.wanted.name)}. Leave out ${option("layers", { [chooser.table]: chooser.wanted.name })}.`,
      { code: "not-found" },
    );
  return { ...source, layers: chooser.layers, unusedLayers: chooser.unusedLayers };
}
