// Turns the changesets into a version. They know only workspace packages, so the library stands in for the published root.
import { execSync } from "node:child_process";
import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fromRoot } from "./root";

const [changelog, libraryChangelog] = ["CHANGELOG.md", "packages/wakeset/CHANGELOG.md"].map(fromRoot);
const run = (command: string): unknown => execSync(command, { cwd: fromRoot(""), stdio: "inherit" });

copyFileSync(changelog, libraryChangelog);
try {
  run("npx changeset version");
  // Each entry begins with its commit, which says nothing to a user.
  writeFileSync(changelog, readFileSync(libraryChangelog, "utf8").replace(/^- [0-9a-f]{7,}: /gm, "- "));
} finally {
  rmSync(libraryChangelog);
}
const { version } = JSON.parse(readFileSync(fromRoot("packages/wakeset/package.json"), "utf8")) as { version: string };
run(`npm version ${version} --no-git-tag-version --allow-same-version --ignore-scripts`);
run("npm install --package-lock-only --ignore-scripts");
