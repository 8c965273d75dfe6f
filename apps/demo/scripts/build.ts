// Builds the static site into build/.
import { cpSync, rmSync } from "node:fs";
import { browserOptions } from "@wakeset/package/browser";
import { build } from "esbuild";

rmSync("build", { recursive: true, force: true });
cpSync("public", "build", { recursive: true });
cpSync("../../examples", "build/examples", { recursive: true });
await build({
  ...browserOptions,
  entryPoints: { main: "src/main.ts", solver: "src/work/solver.ts", worker: "src/work/worker.ts" },
  loader: { ".png": "dataurl" },
  outdir: "build",
  logLevel: "warning",
});
