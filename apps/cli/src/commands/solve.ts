import { availableParallelism } from "node:os";
import { extname } from "node:path";
import { type Progress, solve } from "@wakeset/library";
import { formatPlan, type PlanFormat, readPlan } from "@wakeset/library/files";
import { type Advice, advise, summarise, words } from "@wakeset/library/explain";
import { EXIT, UsageError } from "../exit";
import { type ScenarioFlags, type SolverFlags, solverOptions } from "../flags";
import { openInput } from "../io/disk";
import { checkOutput, isStream, writeWhole } from "../io/save";
import { inputPaths, loadScenario } from "../io/scenario";
import { clearStatus, onInterrupt, print, printRaw, showStatus, tell } from "../io/terminal";

interface Flags extends ScenarioFlags, SolverFlags {
  threads?: number;
  start?: string;
  json?: boolean;
  out?: string[];
}

const FORMATS: PlanFormat[] = ["json", "csv", "geojson", "svg"];

function formatOf(path: string): PlanFormat {
  if (extname(path) === "" && isStream(path)) return "json";
  const format = FORMATS.find((name) => extname(path).toLowerCase() === `.${name}`);
  if (!format) throw new UsageError(`--out ${path}: the ending tells the format. Give .json, .csv, .geojson or .svg.`);
  return format;
}

function showProgress({ cost, lowerBound, seconds }: Progress): void {
  const bound = lowerBound === null ? "" : `, bound ${words.figure(lowerBound)}, gap ${words.gap(cost, lowerBound)}`;
  showStatus(() => `${seconds.toFixed(1)} s: cost ${words.figure(cost)}${bound} (Ctrl-C keeps this plan)`);
}

function withFlags({ text, change = {} }: Advice): string {
  const flags = Object.entries(change).map(
    ([key, value]) => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)} ${value}`,
  );
  return flags.length > 0 ? `${text.slice(0, -1)} (${flags.join(" ")}).` : text;
}

export async function run(path: string | undefined, flags: Flags): Promise<void> {
  const outputs = (flags.out ?? []).map((file) => ({ file, format: formatOf(file) }));
  for (const { file } of outputs) checkOutput(file, Object.values(inputPaths(path, flags)));
  const scenario = await loadScenario(path, flags);
  const start = flags.start === undefined ? undefined : readPlan(await openInput(flags.start));

  const finisher = new AbortController();
  // The others have no plan until they end, so Ctrl-C simply ends them.
  const hasInterimPlans = ["search", "exact"].includes(flags.algorithm ?? "search");
  const stopListening = hasInterimPlans ? onInterrupt(() => finisher.abort()) : undefined;
  const began = performance.now();
  const plan = await solve(scenario, {
    ...solverOptions(flags),
    threads: flags.threads ?? availableParallelism(),
    start,
    finishSignal: finisher.signal,
    onProgress: showProgress,
  });
  const seconds = (performance.now() - began) / 1000;
  clearStatus();
  if (finisher.signal.aborted) tell("Interrupted: this is the best plan so far.");

  const texts = outputs.map(({ format }) => formatPlan(scenario, plan, format));
  outputs.forEach(({ file }, index) => writeWhole(file, texts[index]));
  stopListening?.();
  process.exitCode = plan.status === "infeasible" ? EXIT.failed : EXIT.done;
  if (flags.json) return printRaw(formatPlan(scenario, plan, "json"));
  print(summarise(scenario, plan, { start, seconds }));
  if (plan.status === "infeasible") print((await advise(scenario, plan)).map(withFlags));
}
