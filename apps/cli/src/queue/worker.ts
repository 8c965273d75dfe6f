import { availableParallelism } from "node:os";
import { type Job, Worker } from "bullmq";
import { type Result, solveLines } from "../batch/results";
import { onInterrupt, tell } from "../io/terminal";
import { addressOf, connect, type JobAnswer, type JobData, QUEUE_NAME } from "./connection";

/** Solves run on other threads, so this one is always free to renew a lock, and a short lock finds a dead worker soon. */
const LOCK_MS = 6000;

async function solveJob({ data }: Job<JobData>): Promise<JobAnswer> {
  const began = performance.now();
  const results: Result[] = [];
  for await (const result of solveLines(data.lines, { ...data.options, workers: 1 })) results.push(result);
  return { results, milliseconds: performance.now() - began };
}

export async function run({
  queue,
  workers = availableParallelism(),
}: {
  queue: string;
  workers?: number;
}): Promise<void> {
  const connection = await connect(queue);
  const worker = new Worker(QUEUE_NAME, solveJob, {
    connection,
    concurrency: workers,
    lockDuration: LOCK_MS,
    stalledInterval: LOCK_MS / 3,
    maxStalledCount: 2,
  });
  // The connection reports its own loss, and a job that is lost with it is run again.
  worker.on("error", () => undefined);
  worker.on("failed", (_, error) => tell(`warning: a job failed: ${error.message}`));
  const interrupted = new Promise<void>((resolve) => onInterrupt(resolve));
  await worker.waitUntilReady();
  tell(`Working for ${addressOf(queue)} on ${workers} ${workers === 1 ? "thread" : "threads"}.`);

  await interrupted;
  tell("Stopping after the jobs in hand. A second signal stops at once.");
  // Without Redis nothing can be handed in, and closing would wait for it.
  const lost = new Promise((resolve) =>
    connection.status === "ready" ? connection.once("reconnecting", resolve) : resolve(undefined),
  );
  await Promise.race([worker.close(), lost]);
  process.exit();
}
