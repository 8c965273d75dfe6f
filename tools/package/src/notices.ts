import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { fromRoot } from "./root";

/** Bundled libraries keep their licences, gathered in one file. */
export function writeNotices(bundledFiles: string[]): void {
  const folders = new Set(bundledFiles.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const licence = readdirSync(fromRoot(folder)).find((file) => /^licen[cs]e/i.test(file));
    const { name, license } = JSON.parse(readFileSync(fromRoot(`${folder}/package.json`), "utf8")) as Record<
      string,
      string
    >;
    if (!licence && !license) throw new Error(`${folder} is bundled, but names no licence.`);
    const text = licence
      ? readFileSync(fromRoot(`${folder}/${licence}`), "utf8").trim()
      : `${license} licence, by its package.json.`;
    return `${name}\n\n${text}\n`;
  });
  writeFileSync(fromRoot("dist/THIRD-PARTY-LICENSES.txt"), notices.join("\n\n"));
}
