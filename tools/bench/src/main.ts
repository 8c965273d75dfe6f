// Seeded benchmarks, printed as Markdown: npm run bench -- [SECTION...] [--save-chart] [--scenarios FOLDER] [--seconds S] [--seeds N]
import { rmSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { makeScratchFolder } from "@wakeset/harness/processes";
import { fromRoot } from "@wakeset/package/root";
import { batch, batchMemory } from "./sections/batch";
import { cities } from "./sections/cities";
import { command } from "./sections/command";
import { engines } from "./sections/engines";
import { layouts } from "./sections/layouts";
import { live } from "./sections/live";
import { phases } from "./sections/phases";
import { planning } from "./sections/planning";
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

type Section = (scratch: string) => Promise<void>;

/** The tables of docs/performance.md, which run by default. */
const DOCUMENTED: Record<string, Section> = {
  planning,
  quality,
  sizes: () => charted(sizes, "time-by-size"),
  terrains,
  progress: () => charted(progress, "gap-by-time"),
  threads,
  questions,
  lifetime,
  networks,
  cities,
  live,
  command,
  batch,
};

/** The further sections are for those who work on the solver, and run only by name. */
const SECTIONS: Record<string, Section> = {
  ...DOCUMENTED,
  steps: () => steps(values.scenarios, Number(values.seconds), Number(values.seeds)),
  phases,
  engines,
  layouts,
  million,
  batchMemory,
};

const unknown = positionals.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) {
  console.error(`There is no section ${unknown}. Give any of ${Object.keys(SECTIONS).join(", ")}.`);
  process.exit(2);
}
console.log(`Node ${process.version} on ${cpus().length} × ${cpus()[0].model}`);
const scratch = makeScratchFolder();
try {
  for (const name of positionals.length > 0 ? positionals : Object.keys(DOCUMENTED)) await SECTIONS[name](scratch);
} finally {
  rmSync(scratch, { recursive: true });
}
