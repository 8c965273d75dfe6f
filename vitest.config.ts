import { defineConfig } from "vitest/config";

export default defineConfig({
  plugins: [
    {
      // Tests of the source run on the debug core, which checks array bounds and its incremental state.
      name: "debug-core",
      enforce: "pre",
      load(id) {
        if (!id.endsWith(".wasm")) return null;
        const file = id.replace(/core.build.(?=\w+\.wasm$)/, "core/test/build/");
        return `import { readFileSync } from "node:fs"; export default readFileSync(${JSON.stringify(file)});`;
      },
    },
  ],
  test: {
    maxWorkers: "100%",
    server: { deps: { inline: [/\.wasm$/] } },
    include: ["{packages,apps,tools}/*/test/**/*.test.ts"],
    testTimeout: 120_000,
    hookTimeout: 240_000,
  },
});
