import { option, ScenarioError, show } from "@wakeset/model";
import { formatOf } from "../read/formats";
import { type InputFile, textOf, type Warn } from "../read/text";
import { explainingDamage } from "../unpack/damage";
import { openAsciiGrid } from "./ascii-grid";
import { foreignFormatError, notGroundError, rasterKindOf } from "./formats";
import { openHgt } from "./hgt";
import type { Raster } from "./raster";
import { SIDECAR, sidecarOf, withSidecars } from "./sidecars";

/** A download may be an archive of zipped tiles, but no deeper. */
const DEEPEST = 2;

/** A file itself, or else all that it holds, each named by its path through the archive. */
async function contentsOf(file: InputFile, depth: number): Promise<InputFile[]> {
  const { name, data } = file;
  const format = formatOf(data);
  if ((format !== "zip" && format !== "gzip") || typeof data === "string") return [file];
  if (depth === DEEPEST)
    throw new ScenarioError(`${name} holds archives within archives. Unpack it first.`, { code: "unsupported" });
  const { checkUnpacked, gunzip, unzip } = await import("../unpack/archives");
  const held = await explainingDamage(name, format, () =>
    format === "gzip"
      ? [{ ...file, data: gunzip(name, data) }]
      : Object.entries(unzip(name, data)).map(([path, bytes]) => ({ ...file, name: `${name}/${path}`, data: bytes })),
  );
  const files: InputFile[] = [];
  for (const own of held) {
    files.push(...(await contentsOf(own, depth + 1)));
    checkUnpacked(
      name,
      files.reduce((sum, { data: bytes }) => sum + bytes.length, 0),
      files.length,
    );
  }
  return files;
}

async function openFile(file: InputFile, all: InputFile[], warn: Warn): Promise<Raster> {
  const [{ name }, bytes, kind] = [file, file.data as Uint8Array, rasterKindOf(file)];
  if (kind === "SRTM") return openHgt(name, bytes);
  if (kind === "ASCII grid") return openAsciiGrid(name, textOf(file, warn, true));
  return (await import("./tiff/geotiff")).openGeoTiff(name, bytes, sidecarOf(name, all, ["msk"])?.data as Uint8Array);
}

/** Opens a file of ground and its companions. `layer` is part of the names of the rasters to take, if not all. */
export async function openRasters(
  ground: InputFile,
  layer: string | undefined,
  warn: Warn,
): Promise<{ rasters: Raster[]; unused: string[] }> {
  const all: InputFile[] = [];
  const isRaster = (file: InputFile): boolean => !SIDECAR.test(file.name) && rasterKindOf(file) !== undefined;
  for (const file of [ground, ...(ground.companions ?? [])]) {
    const held = await contentsOf(file, 0);
    all.push(...held);
    if (held.some(isRaster) || (file !== ground && SIDECAR.test(file.name))) continue;
    if (held[0]?.name === file.name) throw notGroundError(held[0]);
    throw (
      held.map(foreignFormatError).find(Boolean) ??
      new ScenarioError(
        `${file.name} holds no GeoTIFF, Esri ASCII grid or SRTM tile. Check that it is the right file.`,
        {
          code: "unreadable-file",
        },
      )
    );
  }
  const found = [...new Map(all.filter(isRaster).map((file) => [file.name, file])).values()];
  const ownName = ({ name }: InputFile): string => name.replace(/^.*\.zip\//i, "");
  const chosen = found.filter((file) =>
    ownName(file)
      .toLowerCase()
      .includes(layer?.toLowerCase() ?? ""),
  );
  if (chosen.length === 0)
    throw new ScenarioError(
      `${ground.name} has no raster with ${show(layer)} in its name. Choose one as in ${option("layers", { ground: ownName(found[0]) })}.`,
      { code: "not-found" },
    );
  const rasters: Raster[] = [];
  for (const file of chosen) rasters.push(withSidecars(await openFile(file, all, warn), all, warn));
  return { rasters, unused: found.filter((file) => !chosen.includes(file)).map(({ name }) => name) };
}
