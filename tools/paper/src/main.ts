// Reproduces the paper's figures: npm run paper -- [7] [8] [9] [10] [--out FOLDER]
import { mkdirSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { fromRoot } from "@wakeset/package/root";
import Papa from "papaparse";
import { drawResults } from "./draw";
import { FIGURES } from "./experiments";
import { measure, type Result } from "./measure";
import { checkAlpha, timePsca } from "./side-checks";

const { values, positionals } = parseArgs({ options: { out: { type: "string" } }, allowPositionals: true });
const folder = resolve(process.env.INIT_CWD ?? ".", values.out ?? fromRoot("docs/figures"));
const chosen = positionals.length > 0 ? positionals : Object.keys(FIGURES);
const unknown = chosen.find((figure) => !Object.hasOwn(FIGURES, figure));
if (unknown) {
  console.error(`There is no figure ${unknown}. Give any of ${Object.keys(FIGURES).join(", ")}.`);
  process.exit(2);
}

function saveTable(name: string, rows: object[]): void {
  writeFileSync(resolve(folder, name), `${Papa.unparse(rows, { newline: "\n" })}\n`);
}

const pointCount = chosen.flatMap((figure) =>
  FIGURES[Number(figure)].flatMap(({ sweeps }) => sweeps.flatMap(({ points }) => points)),
).length;
let pointsDone = 0;
mkdirSync(folder, { recursive: true });
for (const figure of chosen) {
  const experiments = FIGURES[Number(figure)];
  const results: Result[] = [];
  for (const experiment of experiments) {
    const progress = (): string =>
      `Figure ${experiment.panel}: ${pointsDone} of ${pointCount} points, ${process.uptime().toFixed(0)} s`;
    const onPoint = (): void => {
      pointsDone++;
      if (process.stderr.isTTY) process.stderr.write(`${progress()}\r`);
    };
    results.push(...(await measure(experiment, onPoint)));
    console.error(progress());
  }
  saveTable(`figure-${figure}.csv`, results);
  writeFileSync(resolve(folder, `figure-${figure}.svg`), drawResults(experiments, results));
}
if (positionals.length === 0) {
  saveTable("alpha.csv", await checkAlpha());
  console.log(
    "Milliseconds for a field of 150 sensors and 20 targets. These vary from run to run, so they are not saved.",
  );
  console.table(await timePsca());
}
console.log(`Wrote the tables and charts to ${folder}`);
