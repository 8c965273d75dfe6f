import { type Plan, type Scenario, ScenarioError } from "@wakeset/model";
import { type Checks, checkSettings } from "../base/checks";
import { checkOptions, OPTION_CHECKS, type Options } from "../solve/options";
import type { Change, ImproveOptions, Orders, Planner } from "./api";
import { copyChange } from "./change";
import { Deployment } from "./deployment";

const IMPROVE_CHECKS: Checks = {
  timeLimit: OPTION_CHECKS.timeLimit,
  effort: OPTION_CHECKS.effort,
  maxChanges: [(value): boolean => Number.isInteger(value) && Number(value) >= 0, "a whole number from 0 up"],
  signal: OPTION_CHECKS.signal,
  onProgress: OPTION_CHECKS.onProgress,
};

/** Runs the calls on a deployment one at a time, in the order in which they were made. */
class QueuedPlanner implements Planner {
  #deployment: Deployment | null;
  #lastCall: Promise<unknown> = Promise.resolve();
  /** Ends the calls of `improve` that have been made since the last update. */
  #interruption: AbortController | null = null;

  constructor(deployment: Deployment) {
    this.#deployment = deployment;
  }

  update(change: Change): Promise<Orders> {
    this.#endImproving();
    const copy = copyChange(change);
    return this.#enqueue((deployment) => deployment.update(copy));
  }

  improve(options: ImproveOptions = {}): Promise<Orders> {
    const finishSignal = (this.#interruption ??= new AbortController()).signal;
    return this.#enqueue((deployment) => {
      checkSettings(options, IMPROVE_CHECKS);
      return deployment.improve({ ...options, finishSignal });
    });
  }

  plan(): Promise<Plan> {
    return this.#enqueue((deployment) => deployment.plan());
  }

  scenario(): Promise<Scenario> {
    return this.#enqueue(async (deployment) => deployment.scenario());
  }

  close(): void {
    this.#endImproving();
    this.#deployment = null;
  }

  #endImproving(): void {
    this.#interruption?.abort();
    this.#interruption = null;
  }

  #enqueue<Result>(call: (deployment: Deployment) => Promise<Result>): Promise<Result> {
    const deployment = this.#deployment;
    if (!deployment)
      return Promise.reject(
        new ScenarioError("The planner is closed. Open another with openPlanner.", { code: "invalid" }),
      );
    const result = this.#lastCall.then(() => call(deployment));
    const forget = (): void => undefined;
    this.#lastCall = result.then(forget, forget);
    return result;
  }
}

export async function open(scenario: Scenario, options: Options): Promise<Planner> {
  checkOptions(options);
  options.signal?.throwIfAborted();
  return new QueuedPlanner(await Deployment.open(scenario, options));
}
