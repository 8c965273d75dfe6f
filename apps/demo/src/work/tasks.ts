import {
  type Options,
  type Plan,
  type PlanColumns,
  type Scenario,
  type Schedule,
  schedule,
  solve,
  solveColumns,
  type TargetResult,
  tradeoff,
  verify,
} from "@wakeset/library";
import type { Advice, AugmentingPath, AwakeCheck } from "@wakeset/library/explain";
import type {
  Account,
  InputFile,
  PlanFormat,
  ReadOptions,
  ScenarioFiles,
  ScheduleFormat,
} from "@wakeset/library/files";
import { inPageWords } from "./messages";
import { readProject, writeProject } from "./project-file";
import { fill, shade, without } from "./site";

interface Solved {
  plan: Plan;
  seconds: number;
}

type Detectors = { sensor: string; p: number }[];

let finisher = new AbortController();
let detectors: Promise<Detectors[]> = Promise.resolve([]);

async function timed<Value>(work: () => Promise<Value>): Promise<{ value: Value; seconds: number }> {
  const began = performance.now();
  const value = await work();
  return { value, seconds: (performance.now() - began) / 1000 };
}

async function timedSolve(scenario: Scenario, options: Options): Promise<Solved> {
  const { value: plan, seconds } = await timed(() => solve(scenario, options));
  return { plan, seconds };
}

function watched(): { finishSignal: AbortSignal; onProgress: (progress: object) => void } {
  finisher = new AbortController();
  return { finishSignal: finisher.signal, onProgress: (progress) => postMessage({ progress }) };
}

/** What the page can ask of a worker. */
export const tasks = {
  fill,
  shade,
  without,
  readProject,
  writeProject,

  solve(scenario: Scenario, options: Options): Promise<{ value: PlanColumns; seconds: number }> {
    return timed(() => solveColumns(scenario, { ...options, ...watched(), threads: navigator.hardwareConcurrency }));
  },

  schedule(
    scenario: Scenario,
    options: { effort?: number; slot?: number },
  ): Promise<{ value: Schedule; seconds: number }> {
    return timed(() => schedule(scenario, { ...options, ...watched() }));
  },

  async curve(scenario: Scenario): Promise<Blob> {
    const { formatTradeoff } = await import("@wakeset/library/files");
    return new Blob([formatTradeoff(await tradeoff(scenario), "svg")], { type: "image/svg+xml" });
  },

  async advise(scenario: Scenario, targets: TargetResult[]): Promise<Advice[]> {
    return (await import("@wakeset/library/explain")).advise(scenario, { targets });
  },

  async summarise(scenario: Scenario, result: Plan | Schedule): Promise<string[]> {
    return (await import("@wakeset/library/explain")).summarise(scenario, result);
  },

  async check(scenario: Scenario, list: string): Promise<AwakeCheck> {
    const ids = (await import("@wakeset/library/files")).readAwake({ name: "That", data: list });
    if (!ids) throw new Error("Give ids here. A plan in JSON can be dropped on the page.");
    return (await import("@wakeset/library/explain")).checkAwake(scenario, ids);
  },

  problems(scenario: Scenario, result: Plan | Schedule): string[] {
    return verify(scenario, result).problems;
  },

  finish(): void {
    finisher.abort();
  },

  /** A quick solve is timed again, since its first run includes loading and compiling. */
  async measure(scenario: Scenario, options: Options): Promise<Solved & { valid: boolean }> {
    const first = await timedSolve(scenario, options);
    const solved = first.seconds < 1 ? await timedSolve(scenario, options) : first;
    return { ...solved, valid: verify(scenario, solved.plan).valid };
  },

  async difference(a: Plan, b: Plan): Promise<string | null> {
    return (await import("@wakeset/library/explain")).firstDifference(a, b);
  },

  async paths(scenario: Scenario): Promise<AugmentingPath[]> {
    return [...(await import("@wakeset/library/explain")).augmentingPaths(scenario)];
  },

  inspect(scenario: Scenario, plan: Plan): void {
    detectors = import("@wakeset/library/explain").then(({ detectorsOf }) => detectorsOf(scenario, plan));
  },

  async detectorsOf(target: number): Promise<Detectors> {
    return (await detectors)[target] ?? [];
  },

  async read(
    files: ScenarioFiles,
    options: ReadOptions,
  ): Promise<{ scenario: Scenario; warnings: string[]; accounts: Account[] }> {
    const [warnings, accounts]: [string[], Account[]] = [[], []];
    const scenario = await (
      await import("@wakeset/library/files")
    ).loadScenario(files, {
      ...options,
      onWarning: (_, diagnostic) => warnings.push(inPageWords(diagnostic)),
      onAccount: (account) => accounts.push(account),
    });
    return { scenario, warnings, accounts };
  },

  async readResult(file: InputFile): Promise<Plan | Schedule> {
    return (await import("@wakeset/library/files")).readResult(file);
  },

  /** Without a result, it is the scenario that is written. */
  async format(scenario: Scenario, result: Plan | Schedule | null, format: PlanFormat): Promise<Blob> {
    const { degreesOf, formatPlan, formatScenario, formatSchedule } = await import("@wakeset/library/files");
    if (!result) return new Blob([formatScenario(scenario)]);
    const toDegrees = format === "gpx" || format === "kml" ? await degreesOf(scenario) : null;
    return new Blob([
      "shifts" in result
        ? formatSchedule(scenario, result, format as ScheduleFormat, toDegrees)
        : formatPlan(scenario, result, format, toDegrees),
    ]);
  },
};
