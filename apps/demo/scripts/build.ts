// Builds the static site into build/.
import { cpSync, rmSync } from "node:fs";
import { browserOptions } from "@wakeset/package/browser";
import { writeNotices } from "@wakeset/package/notices";
import { fromRoot } from "@wakeset/package/root";
import { build } from "esbuild";

rmSync("build", { recursive: true, force: true });
cpSync("public", "build", { recursive: true });
cpSync("../../examples", "build/examples", { recursive: true });
const result = await build({
  ...browserOptions,
  absWorkingDir: fromRoot(""),
  entryPoints: {
    main: "apps/demo/src/main.tsx",
    solver: "apps/demo/src/work/solver.ts",
    worker: "apps/demo/src/work/worker.ts",
  },
  outdir: "apps/demo/build",
  metafile: true,
  logLevel: "warning",
});
writeNotices("apps/demo/build", [result]);
