import { cpSync, readFileSync, rmSync, statSync, symlinkSync } from "node:fs";
import { Run, startWakeset, until } from "@wakeset/harness/processes";
import { findProgram } from "@wakeset/harness/programs";
import { freePort, RedisServer } from "@wakeset/harness/redis";
import { generate } from "@wakeset/library";
import { fromRoot } from "@wakeset/package/root";
import { Worker } from "bullmq";
import { Redis } from "ioredis";
import { afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { inFolder, save, scenarioLines, start, wakeset } from "./support";

const program = findProgram("redis-server");

describe.skipIf(!program)("through a queue", () => {
  let redis, expected, workers;
  beforeAll(async () => {
    save("all.jsonl", [...scenarioLines(150), "bad"].join("\n"));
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

  /** A worker from a copy of the package, which the test may then damage. */
  async function startCopy(name, threads, damage) {
    cpSync(fromRoot("dist/node"), inFolder(`${name}/dist`), { recursive: true });
    save(`${name}/package.json`, '{"type":"module"}');
    symlinkSync(fromRoot("node_modules"), inFolder(`${name}/node_modules`));
    damage(inFolder(`${name}/dist/worker.js`));
    const launch = () =>
      new Run(process.execPath, [
        inFolder(`${name}/dist/cli.js`),
        "worker",
        "--queue",
        redis.url,
        "--workers",
        threads,
      ]);
    workers.push(launch());
    await until(() => workers.at(-1).stderr.includes("Working"));
    return launch;
  }

  const few = (flags, url = redis.url) => start(`batch - --queue ${url}${flags}`, scenarioLines(3).join("\n"));

  test("a broken worker hands its jobs back and stops", async () => {
    await startCopy("broken", "2", rmSync);
    const batch = startBatch();
    expect((await workers[0].ended).status).toBe(3);
    await startWorker();
    expect((await batch.ended).stdout).toBe(expected);
  });

  test("a scenario that kills its workers costs only its own line", async () => {
    const trap = `import { parentPort } from "node:worker_threads";
      parentPort.on("message", ({ scenarios }) => scenarios.includes("fatal") && process.kill(process.pid, "SIGKILL"));`;
    const launch = await startCopy("fragile", "2", (file) =>
      save("fragile/dist/worker.js", trap + readFileSync(file, "utf8")),
    );
    const [first, second] = scenarioLines(2);
    const batch = start(`batch - --queue ${redis.url} --time-limit 1`, [first, "fatal", second].join("\n"));
    while ((await Promise.race([batch.ended, workers.at(-1).ended])) !== batch) workers.push(launch());
    expect(batch.stdout).toMatch(/^\{"version".*\n\{"line":2,"error":"This scenario kills.*\n\{"version".*\n$/);
  });

  test("a finished job whose key is evicted is sent again", async () => {
    const batch = few("");
    await until(async () => (await ask("LLEN", "bull:wakeset:wait")) === 3);
    batch.child.kill("SIGSTOP");
    await startWorker();
    await until(async () => (await ask("ZCARD", "bull:wakeset:completed")) === 3);
    await ask("DEL", `bull:wakeset:${await ask("ZRANGE", "bull:wakeset:completed", 0, 0)}`);
    batch.child.kill("SIGCONT");
    expect(expected.startsWith((await batch.ended).stdout) && batch.stdout.split("\n").length).toBe(4);
  });

  test("a worker of another release is noticed", async () => {
    const connection = new Redis(redis.url, { maxRetriesPerRequest: null });
    const older = new Worker("wakeset", async () => ({ results: [], milliseconds: 1 }), { connection });
    expect((await few("").ended).stderr).toMatch(/runs wakeset 0\.1\.0, and this batch/);
    await older.close();
    connection.disconnect();
  });

  test("what Redis or the URL rules out is said at once", async () => {
    await startWorker();
    await ask("ACL", "SETUSER", "blind", "on", ">word", "~*", "+@all", "-info");
    for (const [run, message] of [
      [() => few("", `${redis.url}/99`), /has no such database/],
      [() => few("", `${redis.url}/abc`), /database is not a number/],
      [() => few(" --wait 1", `${redis.url}/3`), /No worker is present at .*\/3/],
      [() => few("", redis.url.replace("@", "%@")), /bare %/],
      [() => few(` --out ${"long".repeat(99)}`), /Cannot write/],
      [() => start(`worker --queue redis://blind:word@127.0.0.1:${redis.port}`), /denies INFO/],
    ])
      expect((await run().ended).stderr).toMatch(message);
    await ask("CONFIG", "SET", "maxmemory", 1);
    expect((await few("").ended).stderr).toMatch(/is full/);
  });

  test("a Redis Cluster is refused by name", async () => {
    const cluster = await RedisServer.start(program, {
      "cluster-enabled": "yes",
      "cluster-port": String(await freePort()),
    });
    const ends = await Promise.all([
      few("", cluster.url).ended,
      start(`worker --queue ${cluster.url}/1`).ended,
    ]).finally(() => cluster.remove());
    for (const { stderr } of ends) expect(stderr).toMatch(/is part of a cluster.*single Redis/);
  });

  test("rediss, in any case, means TLS", async () => {
    const [key, cert] = ["key.pem", "cert.pem"].map(inFolder);
    const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
    await new Run("openssl", [...request.split(" "), "-keyout", key, "-out", cert]).output();
    expect((await few("", redis.url.replace("redis", "REDISS")).ended).stderr).toMatch(/Cannot use Redis/);
    await redis.remove();
    redis = await RedisServer.start(program, { "tls-cert-file": cert, "tls-key-file": key, "tls-auth-clients": "no" });
    const queue = ["--queue", redis.url.replace("redis", "REDISS")];
    const env = { ...process.env, NODE_EXTRA_CA_CERTS: cert };
    workers.push(startWakeset(["worker", ...queue], { env }));
    const batch = await startWakeset(["batch", "-", ...queue], { env, input: scenarioLines(1)[0] }).ended;
    expect(batch.stdout).toBe(`${expected.split("\n")[0]}\n`);
    expect((await few("", queue[1]).ended).stderr).toMatch(/SELF_SIGNED/);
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
