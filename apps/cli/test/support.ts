import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { makeScratchFolder, startWakeset } from "@wakeset/harness/processes";
import { generate } from "@wakeset/library";
import { afterAll } from "vitest";

const folder = makeScratchFolder();
const runs = [];

afterAll(async () => {
  await Promise.all(runs.map((run) => run.stop("SIGKILL")));
  rmSync(folder, { recursive: true });
});

export const inFolder = (name) => join(folder, name);

export function save(name, text) {
  writeFileSync(inFolder(name), text);
  return name;
}

/** Starts the built command in the scratch folder. Arguments are split at spaces. */
export function start(line, input) {
  runs.push(startWakeset(line.split(" "), { cwd: folder, input }));
  return runs.at(-1);
}

export const wakeset = (line, input) => start(line, input).ended;

export function scenarioLines(count) {
  return Array.from({ length: count }, (_, seed) =>
    JSON.stringify(generate({ sensors: 120, targets: 10, epsilon: 0.6, radioRange: 38, seed })),
  );
}
