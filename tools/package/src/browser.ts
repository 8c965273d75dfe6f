import type { BuildOptions } from "esbuild";
import { selfContainedHighs } from "./plugins";

export const browserOptions: BuildOptions = {
  bundle: true,
  splitting: true,
  minify: true,
  format: "esm",
  platform: "browser",
  target: "es2022",
  loader: { ".wasm": "binary" },
  plugins: [selfContainedHighs],
};
