// Vitest's global setup. It builds what the tests run on, so that they never see a stale core, and again on each change.
import { spawnSync } from "node:child_process";
import type { TestProject } from "vitest/node";
import { fromRoot } from "./root";

function build(): void {
  const args = [fromRoot("tools/package/turbo.js"), "build", "build:tests"];
  if (spawnSync(process.execPath, args, { cwd: fromRoot(""), stdio: "inherit" }).status !== 0)
    throw new Error("The build failed, so the tests would run on a stale one.");
}

export default function setUp(project: TestProject): void {
  build();
  project.onTestsRerun(build);
}
