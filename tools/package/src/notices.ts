import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import type { Metafile } from "esbuild";
import { fromRoot } from "./root";

const read = (path: string): string => readFileSync(fromRoot(path), "utf8").trim();
const commentIn = (path: string, pattern: RegExp): string => {
  const text = pattern.exec(read(path))?.[1];
  if (!text) throw new Error(`${path} no longer holds its notice. Update the pattern.`);
  return text.replace(/^\/\/ ?/gm, "").trim();
};

/** Notices that no bundled package's licence file holds: the bundled file that calls for each, its title and its text. */
const FURTHER_NOTICES: [RegExp, string, () => string][] = [
  [
    /packages\/core\/build\/\w+\.wasm$/,
    "AssemblyScript's standard library",
    (): string => ["NOTICE", "LICENSE"].map((file) => read(`node_modules/assemblyscript/${file}`)).join("\n\n"),
  ],
  [
    /node_modules\/pako\//,
    "zlib, of which pako is a port",
    (): string => commentIn("node_modules/pako/lib/zlib/inflate.js", /^(\/\/ \(C\)[^]*?distribution\.)$/m),
  ],
  [
    /node_modules\/lerc\//,
    "LERC, whose licence is printed in full under AssemblyScript's standard library",
    (): string => commentIn("node_modules/lerc/LercDecode.js", /^(Copyright[^]*?)\*\//m),
  ],
  [
    /node_modules\/jpeg-js\//,
    "The decoder of jpeg-js, whose licence is printed in full under AssemblyScript's standard library",
    (): string => commentIn("node_modules/jpeg-js/lib/decoder.js", /^ *(Copyright[^]*?)\*\//m),
  ],
  [
    /packages\/files\/src\/systems\/table\.json$/,
    "The table of coordinate systems",
    (): string =>
      `${(JSON.parse(read("packages/files/src/systems/table.json")) as { source: string }).source}\n` +
      "The EPSG Dataset's terms of use apply to it: https://epsg.org/terms-of-use.html",
  ],
];

function licenceOf(folder: string): string {
  const file = readdirSync(fromRoot(folder)).find((name) => /^licen[cs]e/i.test(name));
  const { name, license } = JSON.parse(read(`${folder}/package.json`)) as Record<string, string>;
  if (!file && !license) throw new Error(`${folder} is bundled, but names no licence.`);
  return `${name}\n\n${file ? read(`${folder}/${file}`) : `${license} licence, by its package.json.`}\n`;
}

/** Bundled libraries keep their licences, gathered in one file in a folder. The builds must have run from the root. */
export function writeNotices(outputFolder: string, builds: { metafile: Metafile }[]): void {
  const files = builds.flatMap(({ metafile }) =>
    Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs)),
  );
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const notices = [...folders].sort().map(licenceOf);
  for (const [pattern, title, text] of FURTHER_NOTICES)
    if (files.some((file) => pattern.test(file))) notices.push(`${title}\n\n${text()}\n`);
  writeFileSync(fromRoot(`${outputFolder}/THIRD-PARTY-LICENSES.txt`), notices.join("\n\n"));
}
