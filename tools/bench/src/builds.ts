import { createRequire } from "node:module";
import { join } from "node:path";
import { Run } from "@wakeset/harness/processes";
import { fromRoot } from "@wakeset/package/root";

const require = createRequire(import.meta.url);

/** The release build with other compiler flags, and without pauses, which need an import. Returns its path. */
export async function buildCore(
  folder: string,
  name: string,
  hasQuestions: boolean,
  ...flags: string[]
): Promise<string> {
  const path = join(folder, `${name}.wasm`);
  const args = [
    require.resolve("assemblyscript/bin/asc.js"),
    "assembly/index.ts",
    "--target",
    "release",
    "--use",
    `QUESTIONS=${Number(hasQuestions)}`,
    "--outFile",
    path,
    ...flags,
  ];
  await new Run(process.execPath, args, { cwd: fromRoot("packages/core") }).output();
  return path;
}

/** The same instructions as plain JavaScript on typed arrays, by Binaryen's wasm2js. */
export async function translateToJavaScript(wasm: string): Promise<string> {
  const path = wasm.replace(/wasm$/, "mjs");
  const flags = ["--enable-bulk-memory", "--enable-sign-ext", "-O3", "-o", path];
  await new Run(process.execPath, [fromRoot("node_modules/binaryen/bin/wasm2js"), wasm, ...flags]).output();
  return path;
}
