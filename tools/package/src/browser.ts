import type { BuildOptions } from "esbuild";
import { compactWasm, ownChecker, selfContainedHighs, zstdWithoutFetch } from "./plugins";

export const browserOptions: BuildOptions = {
  bundle: true,
  splitting: true,
  minify: true,
  format: "esm",
  platform: "browser",
  // `AbortSignal.throwIfAborted` sets Chrome's, module workers Firefox's, and SIMD Safari's.
  target: ["chrome100", "firefox114", "safari16.4"],
  alias: { "@wakeset/core/core.wasm": "@wakeset/core/compact.wasm" },
  plugins: [compactWasm, ownChecker, selfContainedHighs, zstdWithoutFetch],
};
