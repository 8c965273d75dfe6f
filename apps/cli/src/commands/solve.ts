import { coreCount } from "@wakeset/library/command";
import { type Options, type Plan, type Progress, solve } from "@wakeset/library";
import { type AreaPlan, solveArea, summarise, words } from "@wakeset/library/explain";
import { formatPlan, readPlan } from "@wakeset/library/files";
import { EXIT } from "../exit";
import { type ScenarioFlags, type SolverFlags, solverOptions } from "../flags";
import { openInput } from "../io/disk";
import { degreesFor, formatOptionsOf, type OutputFlags, prepareOutputs, printAdvice, searching } from "../io/result";
import { loadScenario } from "../io/scenario";
import { print, printRaw, showStatus, tell } from "../io/terminal";

interface Flags extends ScenarioFlags, SolverFlags, OutputFlags {
  threads?: number;
  start?: string;
}

/** With `survive`, the summary needs a plain plan too. This share of a time limit is kept for that search. */
const PLAIN_SHARE = 0.1;

function showProgress({ cost, lowerBound, weight, seconds }: Progress): void {
  const bound = lowerBound === null ? "" : `, bound ${words.figure(lowerBound)}, gap ${words.gap(cost, lowerBound)}`;
  const covered = weight === undefined ? "" : `, weight ${words.figure(weight)}`;
  showStatus(() => `${seconds.toFixed(1)} s: cost ${words.figure(cost)}${bound}${covered} (Ctrl-C keeps this plan)`);
}

function warnOfStranger(path: string, start: Plan, plan: Plan): void {
  const known = new Set(plan.targets.map(({ id }) => id));
  const awake = new Set(plan.active.map(({ id }) => id));
  const isForeign = (ids: { id: string }[], among: Set<string>): boolean =>
    2 * ids.filter(({ id }) => among.has(id)).length < ids.length;
  if (isForeign(start.targets, known) || isForeign(start.active, awake))
    tell(`warning: little of ${path} fits this scenario. Check that --start is a plan for the same field.`);
}

export async function run(path: string | undefined, flags: Flags): Promise<void> {
  const save = prepareOutputs(path, flags, ["json", "csv", "geojson", "gpx", "kml", "svg", "html"]);
  const shown = await formatOptionsOf(flags);
  let lacksNodes = false;
  const scenario = await loadScenario(path, flags, () => (lacksNodes = true));
  const toDegrees = await degreesFor(scenario, flags);
  const start =
    flags.start === undefined ? undefined : readPlan({ ...(await openInput(flags.start)), encoding: flags.encoding });
  const options = { ...solverOptions(flags), threads: flags.threads ?? coreCount() };
  const needsPlain = Boolean(scenario.survive) && !flags.json;
  const limit = options.timeLimit ?? 0;
  const timeLimit = needsPlain && limit > 0 ? (1 - PLAIN_SHARE) * limit : options.timeLimit;
  // The others have no plan until they end, so Ctrl-C simply ends them.
  const hasInterimPlans = ["search", "exact"].includes(flags.algorithm ?? "search");
  // A spacing that the user gave says which points matter.
  const isOfArea = (flags.area ?? scenario.coverShare) !== undefined && flags.targetSpacing === undefined;
  const search = async (all: Options): Promise<AreaPlan> =>
    isOfArea ? solveArea(scenario, all) : { plan: await solve(scenario, all) };
  const {
    result: { plan, gaps },
    seconds,
    wasInterrupted,
  } = await searching(
    (finishSignal) => search({ ...options, timeLimit, start, finishSignal, onProgress: showProgress }),
    (found) => save((format) => formatPlan(scenario, found.plan, format, toDegrees, shown)),
    hasInterimPlans,
  );
  if (start) warnOfStranger(String(flags.start), start, plan);
  process.exitCode = plan.status === "infeasible" || lacksNodes ? EXIT.failed : EXIT.done;
  if (flags.json) return printRaw(formatPlan(scenario, plan, "json"));
  const algorithm = hasInterimPlans && !wasInterrupted ? "search" : "fast";
  const rest = options.timeLimit && Math.max(0, limit - seconds);
  const plain = needsPlain
    ? await solve({ ...scenario, survive: 0 }, { ...options, algorithm, effort: options.effort ?? 1, timeLimit: rest })
    : undefined;
  print(summarise(scenario, plan, { start, plain, gaps, seconds }));
  await printAdvice(scenario, plan, flags);
}
