import { readFile } from "node:fs/promises";
import { isBuiltin } from "node:module";
import { build as bundle, type Plugin } from "esbuild";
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

/**
 * Gives the code that makes certificates its own copy of the checker. If it shared a chunk with `verify`, the main entry
 * would import that chunk, and users' bundlers would load it with every `solve`.
 */
export const ownChecker: Plugin = {
  name: "own-checker",
  setup(build) {
    build.onResolve({ filter: /^@wakeset\/reference$/ }, ({ importer }) =>
      importer.endsWith("certify.ts") ? { path: "checker", namespace: "own-checker" } : undefined,
    );
    build.onLoad({ filter: /./, namespace: "own-checker" }, async () => {
      const { outputFiles } = await bundle({
        entryPoints: [fromRoot("packages/reference/src/certificate/check.ts")],
        external: ["@wakeset/model"],
        bundle: true,
        format: "esm",
        write: false,
      });
      return { contents: outputFiles[0].text, resolveDir: fromRoot("packages/reference") };
    });
  },
};

/** Edits a library's source as it is bundled. The build fails if a new version lacks what is to be replaced. */
function editing(name: string, filter: RegExp, edits: [search: RegExp, replacement: string][]): Plugin {
  return {
    name,
    setup(build): void {
      build.onLoad({ filter }, async ({ path }) => {
        let contents = await readFile(path, "utf8");
        for (const [search, replacement] of edits) {
          if (contents.search(search) < 0) throw new Error(`${path} lacks ${search}. Update the plug-in.`);
          contents = contents.replace(search, replacement);
        }
        return { contents };
      });
    },
  };
}

/** HiGHS is handed its WebAssembly. Its own ways to find that file would stop users' bundlers, so they are taken out. */
export const selfContainedHighs = editing("self-contained-highs", /highs\.mjs$/, [
  [/ENVIRONMENT_IS_NODE=globalThis[^;]*"renderer"/, "ENVIRONMENT_IS_NODE=false"],
  [/await import\("node:module"\)/, "{}"],
  [/new URL\("highs\.wasm",import\.meta\.url\)\.href/, '""'],
  [/import\.meta\.url/g, '""'],
  [/require\("node:\w+"\)/g, "{}"],
]);

/** The Zstandard decoder fetches its WebAssembly from a data: URL, which a Content-Security-Policy forbids. */
export const zstdWithoutFetch = editing("zstd-without-fetch", /zstddec\.modern\.js$/, [
  [
    /fetch\(`data:[^`]*`\)\.then\(response => response\.arrayBuffer\(\)\)/,
    "Promise.resolve(Uint8Array.from(atob(wasm), (letter) => letter.charCodeAt(0)))",
  ],
]);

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
