import { readdirSync } from "node:fs";
import { defineConfig } from "vitest/config";

function testsIn(...folders: string[]): string[] {
  return folders.flatMap((folder) =>
    readdirSync(`${folder}/test`)
      .filter((name) => name.endsWith(".test.ts"))
      .map((name) => `${folder}/test/${name}`),
  );
}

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
  server: { watch: { ignored: ["**/build/**", "**/dist/**", "**/.turbo/**"] } },
  test: {
    globalSetup: "tools/package/src/fresh-core.ts",
    // No test imports the core's source, or what it runs only once that is bundled.
    watchTriggerPatterns: [
      {
        pattern: /packages\/core\/(assembly|runtime|test\/assembly)\//,
        testsToRun: () => testsIn("packages/core", "packages/wakeset"),
      },
      { pattern: /(apps\/\w+)\/(src|public)\//, testsToRun: (_, [, app]) => testsIn(app) },
    ],
    maxWorkers: "100%",
    server: { deps: { inline: [/\.wasm$/] } },
    include: ["{packages,apps,tools}/*/test/**/*.test.ts"],
    testTimeout: 120_000,
    hookTimeout: 240_000,
  },
});
