import { existsSync } from "node:fs";
import type { InputFile } from "@wakeset/library/files";
import { openInput } from "./disk";

/** The files that exist beside a file and belong to it: a raster's system, scale, mask and place, or a GeoPackage's edits. */
function pathsBeside(path: string, isGround: boolean): string[] {
  const stem = path.replace(/\.\w+(\.gz)?$/, "");
  const ofStem = ["prj", "PRJ", "tfw", "TFW", "tifw", "tiffw", "wld"].map((ending) => `${stem}.${ending}`);
  return (isGround ? [`${path}.aux.xml`, `${path}.msk`, ...ofStem] : [`${path}-wal`]).filter((own) => existsSync(own));
}

/** Opens the first file, with the others and the files beside each as its companions. */
export async function openWithCompanions(paths: string[], isGround: boolean): Promise<InputFile> {
  const files: InputFile[] = [];
  for (const path of [...paths, ...paths.flatMap((own) => pathsBeside(own, isGround))])
    files.push(await openInput(path));
  const [first, ...companions] = files;
  return { ...first, companions };
}
