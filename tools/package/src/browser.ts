import type { BuildOptions, Plugin } from "esbuild";

/** HiGHS imports a Node module on a branch that a browser never takes. Left in, it would stop users' bundlers. */
const withoutNodeModules: Plugin = {
  name: "without-node-modules",
  setup(build) {
    build.onResolve({ filter: /^node:/ }, ({ path, importer }) =>
      importer.includes("highs.mjs") ? { path, namespace: "absent" } : undefined,
    );
    build.onLoad({ filter: /./, namespace: "absent" }, () => ({ contents: "module.exports = {};" }));
  },
};

export const browserOptions: BuildOptions = {
  bundle: true,
  splitting: true,
  minify: true,
  format: "esm",
  platform: "browser",
  target: "es2022",
  loader: { ".wasm": "binary" },
  plugins: [withoutNodeModules],
};
