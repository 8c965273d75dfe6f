import { readFileSync, statSync } from "node:fs";
import { until } from "@wakeset/harness/processes";
import { findProgram } from "@wakeset/harness/programs";
import { RedisServer } from "@wakeset/harness/redis";
import { generate } from "@wakeset/library";
import { Redis } from "ioredis";
import { afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { inFolder, save, scenarioLines, start, wakeset } from "./support";

const program = findProgram("redis-server");

describe.skipIf(!program)("through a queue", () => {
  let redis, expected, workers;
  beforeAll(async () => {
    save("all.jsonl", [...scenarioLines(300), "bad"].join("\n"));
    expected = (await wakeset("batch all.jsonl")).stdout;
  });
  beforeEach(async () => void ([redis, workers] = [await RedisServer.start(program), []]));
  afterEach(async () => {
    await Promise.all(workers.map((worker) => worker.stop("SIGKILL")));
    await redis.remove();
  });

  async function startWorker() {
    const worker = start(`worker --queue ${redis.url} --workers 1`);
    workers.push(worker);
    await until(() => worker.stderr.includes("Working"));
    return worker;
  }

  async function ask(...command) {
    const client = new Redis(redis.url);
    return client.call(...command).finally(() => client.disconnect());
  }

  const hasActiveJob = () => ask("LLEN", "bull:wakeset:active");
  const startBatch = (flags = "") => start(`batch all.jsonl --queue ${redis.url}${flags}`);

  test("two batches share a worker, write the bytes of a local batch, and leave no jobs behind", async () => {
    const worker = await startWorker();
    const batches = await Promise.all([startBatch().ended, startBatch().ended]);
    expect(batches.map(({ stdout }) => stdout)).toEqual([expected, expected]);
    expect((await ask("KEYS", "*")).filter((key) => /[\da-f]{12}-\d+/.test(key))).toEqual([]);
    expect((await worker.stop("SIGTERM")).status).toBe(0);
    expect(worker.stderr + batches[0].stderr).not.toContain(redis.password);
  });

  test("a worker killed in the middle of a job loses nothing", async () => {
    const doomed = await startWorker();
    const batch = startBatch();
    await until(async () => batch.stdout.length > 10_000 && (await hasActiveJob()));
    await doomed.stop("SIGKILL");
    await startWorker();
    expect((await batch.ended).stdout).toBe(expected);
  });

  test("a restart of Redis loses nothing", async () => {
    await startWorker();
    const batch = startBatch();
    await until(() => batch.stdout.length > 10_000);
    await redis.kill();
    await until(() => batch.stderr.includes("lost Redis"));
    await redis.resume();
    expect((await batch.ended).stdout).toBe(expected);
  });

  test("an interrupted batch resumes", async () => {
    await startWorker();
    const batch = startBatch(" --out plans.jsonl");
    await until(() => statSync(inFolder("plans.jsonl"), { throwIfNoEntry: false })?.size > 10_000);
    expect((await batch.stop("SIGINT")).stderr).toContain("--resume");
    await startBatch(" --out plans.jsonl --resume").ended;
    expect(readFileSync(inFolder("plans.jsonl"), "utf8")).toBe(expected);
  });

  test("a solve that outlasts its lock keeps it, and SIGTERM lets it finish", async () => {
    const worker = await startWorker();
    const batch = start(
      `batch - --queue ${redis.url} --time-limit 9 --wait 1`,
      JSON.stringify(generate({ sensors: 2000, targets: 100, radioRange: 18, epsilon: 0.5 })),
    );
    await until(hasActiveJob);
    expect((await worker.stop("SIGTERM")).status).toBe(0);
    expect(JSON.parse(await batch.output()).status).toBe("feasible");
  });

  test("no worker, a wrong password and no Redis are each said clearly, without the password", async () => {
    const alone = await startBatch(" --wait 1").ended;
    const refused = await wakeset(`worker --queue ${redis.url.replace("@", "-wrong@")}`);
    await redis.kill();
    const unreachable = await startBatch().ended;
    for (const [run, message] of [
      [alone, /No worker is present/],
      [refused, /WRONGPASS/],
      [unreachable, /Cannot use Redis.*ECONNREFUSED/],
    ]) {
      expect([run.status, run.stderr]).toEqual([3, expect.stringMatching(message)]);
      expect(run.stderr).not.toContain(redis.password);
    }
  });
});
