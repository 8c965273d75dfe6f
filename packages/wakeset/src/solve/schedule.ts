import { batteriesOf, type Scenario, ScenarioError, type Schedule, validate } from "@wakeset/model";
import { checkBound } from "../base/bounds";
import { type Checks, checkSettings } from "../base/checks";
import { Pace } from "../base/pace";
import { isAmount, OPTION_CHECKS, type Options } from "./options";
import { isFailing, isUnproved, listActive, listTargets } from "./plan";
import { requestFor } from "./solve";

export interface ScheduleProgress {
  lifetime: number;
  upperBound: number;
  seconds: number;
}

export interface ScheduleOptions extends Pick<
  Options,
  "seed" | "effort" | "timeLimit" | "signal" | "finishSignal" | "threads" | "workerUrl"
> {
  /** Every duration is a multiple of this. */
  slot?: number;
  onProgress?: (progress: ScheduleProgress) => void;
}

const { seed, effort, timeLimit, signal, finishSignal, onProgress, threads, workerUrl } = OPTION_CHECKS;
const CHECKS: Checks = {
  ...{ seed, effort, timeLimit, signal, finishSignal, onProgress, threads, workerUrl },
  slot: [(value): boolean => isAmount(value) && value !== 0, "a duration above 0"],
};

/** A lifetime this near to its bound is optimal. */
const CLOSE = 1e-6;

/** Rotates the awake sensors, so that the network lasts as long as its batteries allow. */
export async function schedule(scenario: Scenario, options: ScheduleOptions = {}): Promise<Schedule> {
  const began = performance.now();
  checkSettings(options, CHECKS);
  options.signal?.throwIfAborted();
  const problem = validate(scenario);
  const key = (["budget", "coverShare"] as const).find((name) => problem[name] !== null);
  if (key)
    throw new ScenarioError(`A schedule covers every target, so it takes no ${key}. Leave the ${key} out.`, {
      code: "conflict",
      path: [key],
      option: key,
    });
  if (problem.network.sinkCost)
    throw new ScenarioError(
      "A schedule drains batteries, so it takes no sinkCost. Choose the sinks with solve first, and then give only those, without sinkCost.",
      { code: "conflict", path: ["sinkCost"], option: "sinkCost" },
    );
  const { slot = 0, onProgress: tell, ...rest } = options;
  const request = requestFor(problem, rest);
  const pace = new Pace({ ...rest, onProgress: tell && ((): void => undefined) }, request.prices, began);
  const report = (lifetime: number, upperBound: number): void => {
    pace.hasTold = true;
    tell?.({ lifetime, upperBound, seconds: pace.seconds });
  };
  const batteries = batteriesOf(scenario);
  const life = await (await import("./shifts")).findLife(problem, request, batteries, slot, pace, report);
  options.signal?.throwIfAborted();
  const shifts = [];
  for (const { duration, outcome } of life.shifts)
    shifts.push({ duration, active: await pace.run(listActive(problem, outcome)) });
  const total = shifts.reduce((sum, { duration }) => sum + duration, 0);
  const lifetime = slot > 0 ? Number(total.toPrecision(14)) : total;
  checkBound(lifetime, life.upperBound);
  // JSON has no infinity.
  const upperBound = Math.min(Number.MAX_VALUE, Math.max(lifetime, Number(life.upperBound.toPrecision(14))));
  const uncovered = (await pace.run(listTargets(problem, life.sample))).filter(isFailing);
  const status = uncovered.length > 0 ? "infeasible" : upperBound <= lifetime * (1 + CLOSE) ? "optimal" : "feasible";
  report(lifetime, upperBound);
  return {
    version: 1,
    status,
    lifetime,
    upperBound,
    shifts,
    uncovered,
    ...(isUnproved(problem, life.sample) && { unproved: true }),
  };
}
