import { ScenarioError, show } from "@wakeset/model";
import { formatOf } from "../read/formats";
import { type InputFile, textOf, type Warn } from "../read/text";

/** An archive may hold a workbook, or a gzip an archive, but no deeper. */
const DEEPEST = 2;
const READABLE = /\.(csv|tsv|txt|dat|json|jsonl|geojson|kml|gpx|kmz|xlsx|gz)$/i;

async function unpackZip(
  file: InputFile,
  kind: string,
  sheet: string | undefined,
  warn: Warn,
  depth: number,
): Promise<InputFile> {
  const { name } = file;
  const files = (await import("./archives")).unzip(name, file.data as Uint8Array);
  const paths = Object.keys(files);
  if (files["xl/workbook.xml"])
    return { name, data: await (await import("./workbook")).sheetAsCsv(name, files, kind, sheet, warn) };
  if (files["content.xml"] || files["xl/workbook.bin"] || files["word/document.xml"])
    throw new ScenarioError(
      `${name} is an OpenDocument, binary Excel or Word file, which wakeset does not read. Save the table as .xlsx or CSV.`,
    );
  const shapes = paths.filter((path) => /\.shp$/i.test(path));
  const all = shapes.length > 0 ? shapes : files["doc.kml"] ? ["doc.kml"] : paths.filter((path) => READABLE.test(path));
  const candidates =
    all.length > 1 ? all.filter((path) => path.toLowerCase().includes((sheet ?? kind).toLowerCase())) : all;
  if (candidates.length !== 1)
    throw new ScenarioError(
      `${name} holds ${all.length > 0 ? all.slice(0, 10).map(show).join(", ") : "no table"}. Unpack the one that is meant, or name it with --sheet.`,
    );
  if (shapes.length > 0) return { name, data: (await import("./shapefile")).shapefileAsGeoJson(candidates[0], files) };
  return unpack({ ...file, data: files[candidates[0]] }, kind, sheet, warn, depth + 1);
}

/** Turns a workbook, an archive, KML or GPX into text that `readScenario` takes. Each library is loaded only for its files. */
export async function unpack(
  file: InputFile,
  kind: string,
  sheet: string | undefined,
  warn: Warn,
  depth = 0,
): Promise<InputFile> {
  const { name, data } = file;
  const format = formatOf(data);
  if (depth > DEEPEST) throw new ScenarioError(`${name} holds archives within archives. Unpack it first.`);
  try {
    if (format === "gzip")
      return await unpack(
        { ...file, data: (await import("./archives")).gunzip(name, data as Uint8Array) },
        kind,
        sheet,
        warn,
        depth + 1,
      );
    if (format === "zip") return await unpackZip(file, kind, sheet, warn, depth);
    if (format !== "XML") return file;
    const declared =
      typeof data === "string"
        ? undefined
        : /encoding=["']([\w-]+)/.exec(String.fromCharCode(...data.subarray(0, 100)))?.[1];
    return {
      name,
      data: (await import("./xml")).xmlAsGeoJson(
        name,
        textOf({ ...file, encoding: file.encoding ?? declared }, warn, true),
        warn,
      ),
    };
  } catch (error) {
    if (error instanceof ScenarioError) throw error;
    throw new ScenarioError(
      `${name} is damaged or cut off ${format}: ${show((error as Error).message)}. Get or save it again.`,
    );
  }
}
