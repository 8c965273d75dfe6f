import { type Options, type Plan, type Progress, type Scenario, solve, verify } from "@wakeset/library";
import type { AugmentingPath } from "@wakeset/library/explain";
import type { PlanFormat, ReadOptions, ScenarioFiles } from "@wakeset/library/files";

export interface Solved {
  plan: Plan;
  seconds: number;
}

type Detectors = { sensor: string; p: number }[];

let finisher = new AbortController();
let detectors: Promise<Detectors[]> = Promise.resolve([]);

async function timedSolve(scenario: Scenario, options: Options): Promise<Solved> {
  const began = performance.now();
  const plan = await solve(scenario, options);
  return { plan, seconds: (performance.now() - began) / 1000 };
}

/** What the page can ask of a worker. */
export const tasks = {
  solve(scenario: Scenario, options: Options): Promise<Solved> {
    finisher = new AbortController();
    return timedSolve(scenario, {
      ...options,
      finishSignal: finisher.signal,
      onProgress: (progress: Progress) => postMessage({ progress }),
    });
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

  async read(files: ScenarioFiles, options: ReadOptions): Promise<{ scenario: Scenario; warnings: string[] }> {
    const warnings: string[] = [];
    const { readScenario } = await import("@wakeset/library/files");
    return { scenario: readScenario(files, { ...options, onWarning: (warning) => warnings.push(warning) }), warnings };
  },

  async format(scenario: Scenario, plan: Plan, format: PlanFormat | "scenario"): Promise<Blob> {
    const { formatPlan, formatScenario } = await import("@wakeset/library/files");
    return new Blob([format === "scenario" ? formatScenario(scenario) : formatPlan(scenario, plan, format)]);
  },
};
