import { markedMessage, type Plan, type Scenario, ScenarioError, show } from "@wakeset/model";
import { coreCount } from "#platform";
import type { Checks } from "../base/checks";
import { checkOptions, OPTION_CHECKS, type Options } from "../solve/options";
import type { Reply } from "./chunk";
import { Pool } from "./pool";

export interface ManyOptions extends Omit<Options, "onProgress" | "finishSignal"> {
  /** Default: `threads`, or else one for each core. Each scenario gets one. */
  workers?: number;
}

/** A scenario's position in the input, with its plan or else its error. */
export type ManyResult =
  { index: number; plan: Plan; error?: undefined } | { index: number; plan?: undefined; error: Error };
/** The same for a scenario given as JSON text. Its plan is JSON text too. */
export type ManyTextResult =
  | { index: number; json: string; status: Plan["status"]; error?: undefined }
  | { index: number; json?: undefined; status?: undefined; error: Error };

type Source<Item> = Iterable<Item> | AsyncIterable<Item>;

const { onProgress: _onProgress, finishSignal: _finishSignal, ...SHARED_CHECKS } = OPTION_CHECKS;
const CHECKS: Checks = { ...SHARED_CHECKS, workers: OPTION_CHECKS.threads };

/** Lets one side sleep until the other has changed something. */
class Bell {
  private sleepers: (() => void)[] = [];

  async until(isReady: () => boolean): Promise<void> {
    while (!isReady()) await new Promise<void>((wake) => this.sleepers.push(wake));
  }

  ring(): void {
    for (const wake of this.sleepers.splice(0)) wake();
  }
}

/**
 * Solves scenarios on every core, and yields their results in input order. It reads only a little ahead of what
 * has been taken. Scenarios given as JSON text are parsed, and their plans printed, in the workers.
 */
export function solveMany(scenarios: Source<Scenario>, options?: ManyOptions): AsyncGenerator<ManyResult>;
export function solveMany(scenarios: Source<string>, options?: ManyOptions): AsyncGenerator<ManyTextResult>;
export async function* solveMany(
  scenarios: Source<Scenario | string>,
  options: ManyOptions = {},
): AsyncGenerator<ManyResult | ManyTextResult> {
  checkOptions(options, CHECKS);
  if (
    typeof scenarios !== "object" ||
    !scenarios ||
    !(Symbol.iterator in scenarios || Symbol.asyncIterator in scenarios)
  ) {
    throw new ScenarioError(`The scenarios are ${show(scenarios)}. Give a list or another iterable of them.`, {
      code: "invalid",
    });
  }
  const { threads, workers = threads ?? coreCount(), workerUrl, signal, ...solveOptions } = options;
  signal?.throwIfAborted();
  const bell = new Bell();
  const replies = new Map<number, Reply>();
  let read = 0;
  let taken = 0;
  let isRead = false;
  let halt: { reason: unknown } | undefined;
  const stop = (reason: unknown): void => {
    halt ??= { reason };
    bell.ring();
  };
  const abort = (): void => stop(signal?.reason);
  const pool = new Pool(workers, workerUrl, solveOptions, stop);

  const feed = async (): Promise<void> => {
    for await (const scenario of scenarios) {
      const index = read++;
      const done = (reply: Reply): void => {
        replies.set(index, reply);
        if (index === taken) bell.ring();
      };
      try {
        // A copy, since a sweep may change one object and yield it again.
        pool.submit(typeof scenario === "string" ? scenario : structuredClone(scenario), done);
      } catch {
        const message =
          "The scenario holds something that cannot be sent to a worker, such as a function. Leave that out.";
        done({ message, diagnostic: { code: "invalid", parts: [message] } });
      }
      await bell.until(() => halt !== undefined || read - taken < pool.appetite);
      if (halt) return;
    }
  };
  // If the source fails, the results of what it gave come first.
  const feeding = feed().finally(() => {
    isRead = true;
    bell.ring();
  });
  feeding.catch(() => undefined);
  signal?.addEventListener("abort", abort);
  try {
    while (true) {
      await bell.until(() => halt !== undefined || replies.has(taken) || (isRead && taken === read));
      if (halt) throw halt.reason;
      const reply = replies.get(taken);
      if (!reply) return await feeding;
      const index = taken++;
      replies.delete(index);
      bell.ring();
      yield "message" in reply
        ? {
            index,
            error: reply.diagnostic
              ? new ScenarioError(markedMessage(reply.diagnostic), reply.diagnostic)
              : new Error(reply.message),
          }
        : { index, ...reply };
    }
  } finally {
    signal?.removeEventListener("abort", abort);
    stop(undefined);
    pool.close();
  }
}
