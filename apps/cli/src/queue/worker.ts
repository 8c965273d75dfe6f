import { coreCount } from "@wakeset/library/command";
import { type Job, WaitingError, Worker } from "bullmq";
import { type Result, solveLines } from "../batch/results";
import { EXIT } from "../exit";
import { onInterrupt, tell } from "../io/terminal";
import { addressOf, connect, explained, type JobAnswer, type JobData, QUEUE_NAME, THIS_RELEASE } from "./connection";

/** Solves run on other threads, so this one is always free to renew a lock, and a short lock finds a dead worker soon. */
const LOCK_MS = 6000;

/** Lets jobs run side by side, except one that must be alone. */
class Turns {
  private readonly running = new Set<Promise<unknown>>();
  private lastAlone: Promise<unknown> = Promise.resolve();

  take<Value>(isAlone: boolean, work: () => Promise<Value>): Promise<Value> {
    const result = Promise.all(isAlone ? this.running : [this.lastAlone]).then(work);
    const ended: Promise<unknown> = Promise.allSettled([result]).then(() => this.running.delete(ended));
    this.running.add(ended);
    if (isAlone) this.lastAlone = ended;
    return result;
  }
}

async function solveJob({ release, lines, options }: JobData): Promise<JobAnswer> {
  const began = performance.now();
  const results: Result[] = [];
  // The first release's batches name none, and would not look at ours.
  if (release === undefined) throw new Error(`this worker runs wakeset ${THIS_RELEASE}, and the batch an earlier one`);
  if (release === THIS_RELEASE)
    for await (const result of solveLines(lines, { ...options, workers: 1 })) results.push(result);
  return { release: THIS_RELEASE, results, milliseconds: performance.now() - began };
}

export async function run({ queue, workers = coreCount() }: { queue: string; workers?: number }): Promise<void> {
  const connection = await connect(queue);
  const turns = new Turns();
  let stop = (): void => undefined;
  const stopped = new Promise<void>((resolve) => (stop = resolve));
  const giveUp = (error: unknown): void => {
    if (!process.exitCode) tell(`error: ${(error as Error).message}`);
    process.exitCode = EXIT.other;
    stop();
  };
  // A scenario's own faults come back as results. Anything else is this worker's, so the job goes to another.
  const work = async (job: Job<JobData>, token?: string): Promise<JobAnswer> => {
    try {
      return await turns.take(job.data.alone === true, async () => {
        // Counts its starts, since it may also be lost while it waits for its turn.
        if (job.data.alone) await job.updateProgress(Number(job.progress) + 1);
        return solveJob(job.data);
      });
    } catch (error) {
      if (job.data.release === undefined) throw error;
      giveUp(error);
      await worker.pause(true);
      await job.moveToWait(token);
      throw new WaitingError();
    }
  };
  const worker: Worker = new Worker(QUEUE_NAME, work, {
    connection,
    concurrency: workers,
    lockDuration: LOCK_MS,
    stalledInterval: LOCK_MS / 3,
    maxStalledCount: 1,
  });
  // The connection reports its own loss, and a job that is lost with it is run again.
  worker.on("error", (error) => {
    if (/NOPERM|ACL/.test(error.message)) giveUp(explained(error, addressOf(queue)));
  });
  worker.on("failed", (_, error) => tell(`warning: a job failed: ${error.message}`));
  onInterrupt(stop);
  await worker.waitUntilReady().catch((error) => giveUp(explained(error, addressOf(queue))));
  if (process.exitCode) process.exit();
  tell(`Working for ${addressOf(queue)} on ${workers} ${workers === 1 ? "thread" : "threads"}.`);

  await stopped;
  tell("Stopping after the jobs in hand. A second signal stops at once.");
  // Without Redis nothing can be handed in, and closing would wait for it.
  const lost = new Promise((resolve) =>
    connection.status === "ready" ? connection.once("reconnecting", resolve) : resolve(undefined),
  );
  await Promise.race([worker.close(), lost]);
  process.exit();
}
