import { readFileSync } from "node:fs";
import { defineConfig } from "vitest/config";

export default defineConfig({
  plugins: [
    {
      // Tests of the source run on the debug core, which checks array bounds and its incremental state.
      name: "debug-core",
      enforce: "pre",
      load: (id) =>
        id.endsWith("core.wasm")
          ? `export default Buffer.from("${readFileSync(id.replace(/core\.wasm$/, "debug.wasm"), "base64")}", "base64");`
          : null,
    },
  ],
  test: { include: ["{packages,apps,tools}/*/test/**/*.test.ts"], testTimeout: 120_000, hookTimeout: 240_000 },
});
