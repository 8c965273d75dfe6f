// The small files that GIS programs save beside a raster. As in GDAL, an .aux.xml file overrules the raster's header,
// and a .prj or a world file only fills in what the header leaves open.
import { ScenarioError } from "@wakeset/model";
import { type InputFile, textOf, type Warn } from "../read/text";
import type { Description, Raster, Transform } from "./raster";

export const SIDECAR = /\.(prj|xml|msk|ovr|tfw|tiff?w|wld)$/i;

const ENTITIES: Record<string, string> = { quot: '"', apos: "'", lt: "<", gt: ">", amp: "&" };
const OLD_DATUMS: Record<string, { degrees: number; utm: number }> = {
  WGS84: { degrees: 4326, utm: 32600 },
  NAD83: { degrees: 4269, utm: 26900 },
  NAD27: { degrees: 4267, utm: 26700 },
};

/** The text of the first element whose opening tag matches a pattern. GDAL's XML is flat enough for that. */
export function textOfElement(xml: string, opening: string): string | undefined {
  const text = new RegExp(`<${opening}(?:\\s[^<>]*)?(?<!/)>([^<]*)<`, "i").exec(xml)?.[1];
  return text?.replace(/&(\w+);/g, (whole, entity: string) => ENTITIES[entity] ?? whole).trim() || undefined;
}

export function numberIn(text: string | undefined): number | undefined {
  return text === undefined ? undefined : Number(text);
}

function transformIn(name: string, text: string): Transform {
  const numbers = text
    .trim()
    .split(/,\s+|\s+|,(?=.*\.)/)
    .map((word) => Number(word.replace(",", ".")));
  if (numbers.length === 6 && numbers.every(Number.isFinite)) return numbers as Transform;
  throw new ScenarioError(`${name} does not hold the six numbers that place a raster. Save it again.`, {
    code: "unreadable-file",
  });
}

function fromAuxXml(name: string, xml: string): Description {
  const band = /<PAMRasterBand\s+band="1"[^]*?<\/PAMRasterBand>/.exec(xml)?.[0] ?? "";
  const transform = textOfElement(xml, "GeoTransform");
  return {
    crs: textOfElement(xml, "SRS"),
    transform: transform === undefined ? undefined : transformIn(name, transform),
    unit: textOfElement(band, "UnitType"),
    scale: numberIn(textOfElement(band, "Scale")),
    offset: numberIn(textOfElement(band, "Offset")),
    noData: numberIn(textOfElement(band, "NoDataValue")),
  };
}

/** A world file gives the centre of the first cell. */
function fromWorldFile(name: string, text: string): Description {
  const [a, c, b, d, x, y] = transformIn(name, text);
  return { transform: [x - (a + b) / 2, a, b, y - (c + d) / 2, c, d] };
}

/** Well-known text, or the lines of keywords that Arc/Info wrote. Of the latter, only degrees and UTM zones are read. */
function fromPrj(name: string, text: string): Description {
  const valueOf = (key: string): string | undefined =>
    new RegExp(`^[ \\t]*${key}[ \\t]+(\\w+)`, "im").exec(text)?.[1].toUpperCase();
  if (!valueOf("Projection")) return { crs: text.replace(/(?<=[,[])\s*[\r\n]\s*/g, "") };
  const [datum, zone] = [OLD_DATUMS[valueOf("Datum") ?? ""], Number(valueOf("Zone"))];
  const unit = { FEET: "ft", METERS: "m" }[valueOf("Zunits") ?? ""];
  const isShifted = /^\s*[xy]shift\s+-?[\d.]*[1-9]/im.test(text);
  const form = datum && !isShifted ? `${valueOf("Projection")} in ${valueOf("Units")}` : "";
  if (form === "GEOGRAPHIC in DD") return { crs: `EPSG:${datum.degrees}`, unit };
  if (form === "UTM in METERS" && zone > 0) return { crs: `EPSG:${datum.utm + zone}`, unit };
  throw new ScenarioError(
    `${name} is in Arc/Info's old form, of which wakeset reads only degrees and UTM zones. Convert its raster to a GeoTIFF with gdal_translate.`,
    { code: "unknown-system" },
  );
}

/** The file that has a raster's name with one of these endings after it, or in place of its own. */
export function sidecarOf(name: string, files: InputFile[], endings: string[]): InputFile | undefined {
  const stems = [name, name.replace(/\.\w+(\.gz)?$/, "")];
  const wanted = stems.flatMap((stem) => endings.map((ending) => `${stem}.${ending}`.toLowerCase()));
  return files.find((file) => wanted.includes(file.name.toLowerCase()));
}

export function withSidecars(raster: Raster, files: InputFile[], warn: Warn): Raster {
  const read = (parse: (name: string, text: string) => Description, ...endings: string[]): Description => {
    const file = sidecarOf(raster.name, files, endings);
    if (file?.data.length) return parse(file.name, textOf(file, warn, true));
    if (file)
      warn(`${file.name} is empty, so it says nothing of ${raster.name}. Get or save it again.`, { code: "ignored" });
    return {};
  };
  const layers = [
    raster.transform ? {} : read(fromWorldFile, "tfw", "tifw", "tiffw", "wld"),
    raster.crs ? {} : read(fromPrj, "prj"),
    raster,
    read(fromAuxXml, "aux.xml"),
  ];
  const stated = layers.flatMap((layer) => Object.entries(layer)).filter(([, value]) => value !== undefined);
  return { ...raster, ...Object.fromEntries(stated) };
}
