// The page and the command must give one answer for the same files and settings.
import { readFileSync } from "node:fs";
import { fromRoot } from "@wakeset/package/root";
import { expect, test } from "vitest";
import { save, start } from "../../cli/test/support";
import { exampleFor, projectOfExample } from "../src/project/examples";
import type { JobName } from "../src/project/project";
import { solved } from "./documents";

const PARK = "--epsilon 0.8 --range 200m --radio-range 200m";

test.each<[JobName, string]>([
  ["sensors", `solve ${PARK}`],
  ["life", `schedule ${PARK} --current 12mA --relay-current 3mA --battery 2600mAh --slot 24`],
  ["gateways", "solve --radio-range 90m --max-hops 6"],
  ["cameras", "solve --range 15m --curve disc --fov 100 --heading any --crs local --target-spacing 2m"],
])("the example of %s gets the command's plan", async (job, command) => {
  const example = await projectOfExample(exampleFor(job), async (path) => readFileSync(fromRoot(`examples/${path}`)));
  const project = { ...example, settings: { ...example.settings, ...(job === "cameras" && { targetSpacing: 2 }) } };
  const files = project.files.map(({ name, slot, bytes }) => `--${slot} ${save(name, Buffer.from(bytes))}`);
  const printed = await start(`${command} ${files.join(" ")} --json`).output();
  // The page's bound is the one that it can certify, which may differ.
  const { lowerBound: _bound, status: _status, ...expected } = JSON.parse(printed);
  expect((await solved(project)).result).toMatchObject(expected);
});
