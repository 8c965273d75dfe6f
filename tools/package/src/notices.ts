import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { fromRoot } from "./root";

/** Bundled libraries keep their licences, gathered in one file. */
export function writeNotices(bundledFiles: string[]): void {
  const folders = new Set(bundledFiles.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const licence = readdirSync(fromRoot(folder)).find((file) => /^licen[cs]e/i.test(file));
    if (!licence) throw new Error(`${folder} is bundled, but has no licence file.`);
    return `${folder.split("node_modules/").at(-1)}\n\n${readFileSync(fromRoot(`${folder}/${licence}`), "utf8").trim()}\n`;
  });
  writeFileSync(fromRoot("dist/THIRD-PARTY-LICENSES.txt"), notices.join("\n\n"));
}
