// Bundles the workspace packages into dist/, which is all that the published package holds.
import { createHash } from "node:crypto";
import { chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { generateDtsBundle } from "dts-bundle-generator";
import { build, type BuildOptions } from "esbuild";
import { browserOptions } from "./browser";
import { writeNotices } from "./notices";
import { requireAsImport, selfContainedHighs, zstdWithoutFetch } from "./plugins";
import { fromRoot } from "./root";

const PUBLIC_ENTRIES = ["index", "files", "explain"];

function entries(...names: string[]): Record<string, string> {
  return Object.fromEntries(names.map((name) => [name, fromRoot(`packages/wakeset/src/entries/${name}.ts`)]));
}

/** Builds that share a version number may still differ, so the hash of the core's modules is part of the name. */
function releaseId(): string {
  const { version } = JSON.parse(readFileSync(fromRoot("package.json"), "utf8")) as { version: string };
  const hash = createHash("sha256")
    .update(readFileSync(fromRoot("packages/core/build/core.wasm")))
    .update(readFileSync(fromRoot("packages/core/build/questions.wasm")));
  return `${version}+${hash.digest("hex").slice(0, 8)}`;
}

const nodeOptions: BuildOptions = {
  entryPoints: { ...entries(...PUBLIC_ENTRIES, "worker", "highs-worker"), cli: fromRoot("apps/cli/src/main.ts") },
  outdir: fromRoot("dist/node"),
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  loader: { ".wasm": "binary" },
  // BullMQ's serialiser would look for a native add-on, which this entry of it does without.
  alias: { msgpackr: "msgpackr/pack" },
  plugins: [selfContainedHighs, zstdWithoutFetch, requireAsImport],
  define: { RELEASE: JSON.stringify(releaseId()) },
};

rmSync(fromRoot("dist"), { recursive: true, force: true });
const results = await Promise.all(
  [
    nodeOptions,
    { ...browserOptions, entryPoints: entries(...PUBLIC_ENTRIES, "worker"), outdir: fromRoot("dist/browser") },
  ].map((options) => build({ ...options, absWorkingDir: fromRoot(""), metafile: true, logLevel: "warning" })),
);
chmodSync(fromRoot("dist/node/cli.js"), 0o755);
writeNotices("dist", results);

const declarations = generateDtsBundle(
  Object.values(entries(...PUBLIC_ENTRIES)).map((filePath) => ({
    filePath,
    output: { noBanner: true, exportReferencedTypes: false },
  })),
  { preferredConfigPath: fromRoot("tools/package/tsconfig.types.json") },
);
PUBLIC_ENTRIES.forEach((name, index) => writeFileSync(fromRoot(`dist/node/${name}.d.ts`), declarations[index]));
writeFileSync(
  fromRoot("dist/node/worker.d.ts"),
  "// Importing this module makes the current worker serve `solveMany` and `threads`. It exports nothing.\nexport {};\n",
);
