// Changesets versions only workspace packages, so the published root follows the library.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fromRoot } from "./root";

const { version } = JSON.parse(readFileSync(fromRoot("packages/wakeset/package.json"), "utf8")) as { version: string };
execFileSync("npm", ["version", version, "--no-git-tag-version", "--allow-same-version", "--ignore-scripts"], {
  cwd: fromRoot(""),
  stdio: "inherit",
});
