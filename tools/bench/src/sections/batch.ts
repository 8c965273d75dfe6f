import { appendFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { Run, startWakeset, until, WAKESET } from "@wakeset/harness/processes";
import { findProgram } from "@wakeset/harness/programs";
import { RedisServer } from "@wakeset/harness/redis";
import { Redis } from "ioredis";
import { generate } from "wakeset";
import { timed } from "../clock";
import { figure, mark, table, whole } from "../report";

/** Makes the command print its peak memory in kB, measured as in `peakMegabytes`. */
const REPORT_PEAK = `data:text/javascript,${encodeURIComponent(`
  import { existsSync, readFileSync } from "node:fs";
  const status = () => (existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "");
  process.on("exit", () => console.log(/^VmHWM:\\s*(\\d+)/m.exec(status())?.[1] ?? process.resourceUsage().maxRSS));
`)}`;

function writeScenarios(scratch: string, count: number): string {
  const path = join(scratch, `${count}.jsonl`);
  if (statSync(path, { throwIfNoEntry: false })) return path;
  for (let seed = 1; seed <= count; seed++)
    appendFileSync(path, `${JSON.stringify(generate({ sensors: 300, targets: 20, seed }))}\n`);
  return path;
}

async function runBatch(
  scratch: string,
  count: number,
  algorithm: string,
  ...flags: string[]
): Promise<{ rate: number; peakMb: number }> {
  const args = [
    "--import",
    REPORT_PEAK,
    WAKESET,
    "batch",
    writeScenarios(scratch, count),
    "--out",
    join(scratch, "plans.jsonl"),
    "--algorithm",
    algorithm,
    ...flags,
  ];
  const { value, ms } = await timed(() => new Run(process.execPath, args).ended);
  if (!value.stderr.includes(" 0 failed")) throw new Error(value.stderr);
  return { rate: (1000 * count) / ms, peakMb: Number(value.stdout) / 1000 };
}

async function redisSeconds(url: string): Promise<number> {
  const client = new Redis(url);
  const info = await client.info("cpu").finally(() => client.disconnect());
  return [...info.matchAll(/^used_cpu_(?:sys|user):([\d.]+)/gm)].reduce((sum, [, seconds]) => sum + Number(seconds), 0);
}

/** Returns the rate through Redis with one worker thread, and Redis's CPU time for a scenario. */
async function runQueued(program: string, scratch: string, count: number, algorithm: string): Promise<number[]> {
  const redis = await RedisServer.start(program);
  const worker = startWakeset(["worker", "--queue", redis.url, "--workers", "1"]);
  try {
    await until(() => worker.stderr.includes("Working"));
    const before = await redisSeconds(redis.url);
    const { rate } = await runBatch(scratch, count, algorithm, "--queue", redis.url);
    return [rate, (1000 * ((await redisSeconds(redis.url)) - before)) / count];
  } finally {
    await worker.stop();
    await redis.remove();
  }
}

export async function batch(scratch: string): Promise<void> {
  const header = [
    "algorithm",
    "scenarios",
    "1 worker",
    "2 workers",
    "MB with 2",
    "1 through Redis",
    "Redis CPU ms each",
  ];
  const row = table("Paper-size scenarios a second, start-up included", ...header);
  const redis = findProgram("redis-server");
  let ratio = 0;
  for (const [algorithm, count] of Object.entries({ fast: 10_000, search: 1000 })) {
    const one = await runBatch(scratch, count, algorithm, "--workers", "1");
    const two = await runBatch(scratch, count, algorithm, "--workers", "2");
    const queued = redis ? await runQueued(redis, scratch, count, algorithm) : [];
    ratio = two.rate / one.rate;
    row(algorithm, whole(count), ...[one.rate, two.rate, two.peakMb, ...queued].map(figure));
  }
  mark("search, two workers / one", ratio, "at least", 1.6);
}

export async function batchMemory(scratch: string): Promise<void> {
  const row = table("Peak memory of a batch with two workers", "scenarios", "MB");
  for (const count of [10_000, 100_000])
    row(whole(count), figure((await runBatch(scratch, count, "fast", "--workers", "2")).peakMb));
}
