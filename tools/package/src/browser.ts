import type { BuildOptions } from "esbuild";
import { compactWasm, selfContainedHighs } from "./plugins";

export const browserOptions: BuildOptions = {
  bundle: true,
  splitting: true,
  minify: true,
  format: "esm",
  platform: "browser",
  target: "es2022",
  plugins: [compactWasm, selfContainedHighs],
};
