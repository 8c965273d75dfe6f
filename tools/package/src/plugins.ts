import { readFile } from "node:fs/promises";
import { isBuiltin } from "node:module";
import type { Plugin } from "esbuild";
import { textOf } from "./byte-text";
import { fromRoot } from "./root";

/** A WebAssembly file's default export is its bytes, in a form that gzips well. */
export const compactWasm: Plugin = {
  name: "compact-wasm",
  setup(build) {
    build.onLoad({ filter: /\.wasm$/ }, async ({ path }) => {
      const bytes = await readFile(path);
      return {
        contents: `import { bytesOf } from "./byte-text";
          export default /* @__PURE__ */ bytesOf(${JSON.stringify(textOf(bytes))}, ${bytes.length});`,
        resolveDir: fromRoot("tools/package/src"),
      };
    });
  },
};

/** HiGHS is handed its WebAssembly. Its own ways to find that file would stop users' bundlers, so they are taken out. */
export const selfContainedHighs: Plugin = {
  name: "self-contained-highs",
  setup(build) {
    build.onLoad({ filter: /highs\.mjs$/ }, async ({ path }) => {
      let contents = await readFile(path, "utf8");
      for (const [search, replacement] of [
        [/ENVIRONMENT_IS_NODE=globalThis[^;]*"renderer"/, "ENVIRONMENT_IS_NODE=false"],
        [/await import\("node:module"\)/, "{}"],
        [/new URL\("highs\.wasm",import\.meta\.url\)\.href/, '""'],
        [/import\.meta\.url/g, '""'],
        [/require\("node:\w+"\)/g, "{}"],
      ] as const) {
        if (contents.search(search) < 0) throw new Error(`This version of HiGHS lacks ${search}. Update the plug-in.`);
        contents = contents.replace(search, replacement);
      }
      return { contents };
    });
  },
};

/** Bundled CommonJS asks for Node's own modules through `require`, which an ES module lacks. It gets imports instead. */
export const requireAsImport: Plugin = {
  name: "require-as-import",
  setup(build) {
    build.onResolve({ filter: /^[a-z]/ }, ({ path, kind }) =>
      kind === "require-call" && isBuiltin(path) ? { path, namespace: "required" } : undefined,
    );
    build.onLoad({ filter: /./, namespace: "required" }, ({ path }) => ({
      contents: `import builtin from "${path}"; module.exports = builtin;`,
    }));
  },
};
