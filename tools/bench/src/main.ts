// Seeded benchmarks, printed as Markdown: npm run bench -- [SECTION...] [--save-chart] [--scenarios FOLDER] [--seconds S] [--seeds N]
import { rmSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { makeScratchFolder } from "@wakeset/harness/processes";
import { fromRoot } from "@wakeset/package/root";
import { batch, queue } from "./sections/batch";
import { cities } from "./sections/cities";
import { command } from "./sections/command";
import { engines } from "./sections/engines";
import { layouts } from "./sections/layouts";
import { live } from "./sections/live";
import { phases } from "./sections/phases";
import { progress } from "./sections/progress";
import { quality } from "./sections/quality";
import { lifetime, questions } from "./sections/questions";
import { sizes } from "./sections/sizes";
import { steps } from "./sections/steps";
import { million, networks, terrains, threads } from "./sections/terrains";

const { values, positionals } = parseArgs({
  options: {
    "save-chart": { type: "boolean" },
    scenarios: { type: "string" },
    seconds: { type: "string", default: "0.5" },
    seeds: { type: "string", default: "3" },
  },
  allowPositionals: true,
});

async function charted(section: () => Promise<string>, name: string): Promise<void> {
  const chart = await section();
  if (values["save-chart"]) writeFileSync(fromRoot(`docs/figures/${name}.svg`), chart);
}

const SECTIONS: Record<string, (scratch: string) => Promise<void>> = {
  sizes: () => charted(sizes, "time-by-size"),
  progress: () => charted(progress, "gap-by-time"),
  terrains,
  million,
  threads,
  questions,
  networks,
  cities,
  lifetime,
  live,
  steps: () => steps(values.scenarios, Number(values.seconds), Number(values.seeds)),
  phases,
  engines,
  layouts,
  quality,
  command,
  batch,
  queue,
};

const unknown = positionals.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) {
  console.error(`There is no section ${unknown}. Give any of ${Object.keys(SECTIONS).join(", ")}.`);
  process.exit(2);
}
console.log(`Node ${process.version} on ${cpus().length} × ${cpus()[0].model}`);
const scratch = makeScratchFolder();
try {
  for (const name of positionals.length > 0 ? positionals : Object.keys(SECTIONS)) await SECTIONS[name](scratch);
} finally {
  rmSync(scratch, { recursive: true });
}
