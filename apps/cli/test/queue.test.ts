import { cpSync, readFileSync, rmSync, statSync } from "node:fs";
import { Run, startWakeset, until, WAKESET } from "@wakeset/harness/processes";
import { findProgram } from "@wakeset/harness/programs";
import { freePort, RedisServer } from "@wakeset/harness/redis";
import { generate } from "@wakeset/library";
import { fromRoot } from "@wakeset/package/root";
import { Worker } from "bullmq";
import { Redis } from "ioredis";
import { beforeAll, describe, expect, test as plainTest } from "vitest";
import { inFolder, save, scenarioLines, start, wakeset } from "./support";

const program = findProgram("redis-server");

/** One test's own Redis, and the workers that it started. */
class Farm {
  workers = [];

  constructor(public redis) {}

  /** From the built package, or else from a copy of it. */
  async startWorker(threads = "1", command = WAKESET) {
    const worker = new Run(process.execPath, [command, "worker", "--queue", this.redis.url, "--workers", threads]);
    this.workers.push(worker);
    await until(() => worker.stderr.includes("Working") || worker.child.signalCode);
    return worker;
  }

  async ask(...command) {
    const client = new Redis(this.redis.url);
    return client.call(...command).finally(() => client.disconnect());
  }

  hasActiveJob = () => this.ask("LLEN", "bull:wakeset:active");
  startBatch = (flags = "") => start(`batch all.jsonl --queue ${this.redis.url}${flags}`);
  few = (flags, url = this.redis.url) => start(`batch - --queue ${url}${flags}`, scenarioLines(3).join("\n"));
}

const test = plainTest.extend({
  // eslint-disable-next-line no-empty-pattern -- vitest reads a fixture's needs from this pattern
  async farm({}, use) {
    const farm = new Farm(await RedisServer.start(program));
    await use(farm);
    await Promise.all(farm.workers.map((worker) => worker.stop("SIGKILL")));
    await farm.redis.remove();
  },
});

/** The command in a copy of the package, whose worker script has been damaged. */
function damagedCopy(name, damage) {
  cpSync(fromRoot("dist/node"), inFolder(`${name}/dist`), { recursive: true });
  save(`${name}/package.json`, '{"type":"module"}');
  damage(inFolder(`${name}/dist/worker.js`));
  return inFolder(`${name}/dist/cli.js`);
}

// These tests mostly wait for locks and timeouts, so they run side by side.
describe.skipIf(!program).concurrent("through a queue", () => {
  let expected;
  beforeAll(async () => {
    save("all.jsonl", [...scenarioLines(100), "bad"].join("\n"));
    expected = (await wakeset("batch all.jsonl")).stdout;
  });

  test("a scenario that kills its workers costs only its own line", async ({ farm }) => {
    const trap = `import { parentPort } from "node:worker_threads";
      parentPort.on("message", ({ scenarios }) => scenarios.includes("fatal") && process.kill(process.pid, "SIGKILL"));`;
    const command = damagedCopy("fragile", (file) => save("fragile/dist/worker.js", trap + readFileSync(file, "utf8")));
    let worker = await farm.startWorker("2", command);
    const [first, second] = scenarioLines(2);
    const batch = start(`batch - --queue ${farm.redis.url} --time-limit 1`, [first, "fatal", second].join("\n"));
    while ((await Promise.race([batch.ended, worker.ended])) !== batch) {
      // The test of a killed worker waits for its lock to expire. This one kills four, so it removes their locks.
      for (const lock of await farm.ask("KEYS", "*:lock")) await farm.ask("DEL", lock);
      worker = await farm.startWorker("2", command);
    }
    expect(batch.stdout).toMatch(/^\{"version".*\n\{"line":2,"error":"This scenario kills.*\n\{"version".*\n$/);
  });

  test("a solve that outlasts its lock keeps it, and SIGTERM lets it finish", async ({ farm }) => {
    const worker = await farm.startWorker();
    const batch = start(
      `batch - --queue ${farm.redis.url} --time-limit 9 --wait 1`,
      JSON.stringify(generate({ sensors: 2000, targets: 100, radioRange: 18, epsilon: 0.5 })),
    );
    await until(farm.hasActiveJob);
    expect((await worker.stop("SIGTERM")).status).toBe(0);
    expect(JSON.parse(await batch.output()).status).toBe("feasible");
  });

  test("a worker killed in the middle of a job loses nothing", async ({ farm }) => {
    const doomed = await farm.startWorker();
    const batch = farm.startBatch();
    await until(async () => batch.stdout.length > 10_000 && (await farm.hasActiveJob()));
    await doomed.stop("SIGKILL");
    await farm.startWorker();
    expect((await batch.ended).stdout).toBe(expected);
  });

  test("rediss, in any case, means TLS", async ({ farm }) => {
    const [key, cert] = ["key.pem", "cert.pem"].map(inFolder);
    const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
    await new Run("openssl", [...request.split(" "), "-keyout", key, "-out", cert]).output();
    expect((await farm.few("", farm.redis.url.replace("redis", "REDISS")).ended).stderr).toMatch(/Cannot use Redis/);
    await farm.redis.remove();
    farm.redis = await RedisServer.start(program, {
      "tls-cert-file": cert,
      "tls-key-file": key,
      "tls-auth-clients": "no",
    });
    const queue = ["--queue", farm.redis.url.replace("redis", "REDISS")];
    const env = { ...process.env, NODE_EXTRA_CA_CERTS: cert };
    farm.workers.push(startWakeset(["worker", ...queue], { env }));
    const batch = await startWakeset(["batch", "-", ...queue], { env, input: scenarioLines(1)[0] }).ended;
    expect(batch.stdout).toBe(`${expected.split("\n")[0]}\n`);
    expect((await farm.few("", queue[1]).ended).stderr).toMatch(/SELF_SIGNED/);
  });

  test("two batches share a worker, write the bytes of a local batch, and leave no jobs behind", async ({ farm }) => {
    const worker = await farm.startWorker();
    const batches = await Promise.all([farm.startBatch().ended, farm.startBatch().ended]);
    expect(batches.map(({ stdout }) => stdout)).toEqual([expected, expected]);
    expect((await farm.ask("KEYS", "*")).filter((key) => /[\da-f]{12}-\d+/.test(key))).toEqual([]);
    expect((await worker.stop("SIGTERM")).status).toBe(0);
    expect(worker.stderr + batches[0].stderr).not.toContain(farm.redis.password);
  });

  test("a restart of Redis loses nothing", async ({ farm }) => {
    await farm.startWorker();
    const batch = farm.startBatch();
    await until(() => batch.stdout.length > 10_000);
    await farm.redis.kill();
    await until(() => batch.stderr.includes("lost Redis"));
    await farm.redis.resume();
    expect((await batch.ended).stdout).toBe(expected);
  });

  test("an interrupted batch resumes", async ({ farm }) => {
    await farm.startWorker();
    const batch = farm.startBatch(" --out plans.jsonl");
    await until(() => statSync(inFolder("plans.jsonl"), { throwIfNoEntry: false })?.size > 10_000);
    expect((await batch.stop("SIGINT")).stderr).toContain("--resume");
    await farm.startBatch(" --out plans.jsonl --resume").ended;
    expect(readFileSync(inFolder("plans.jsonl"), "utf8")).toBe(expected);
  });

  test("a broken worker hands its jobs back and stops", async ({ farm }) => {
    const broken = await farm.startWorker("2", damagedCopy("broken", rmSync));
    const batch = farm.startBatch();
    expect((await broken.ended).status).toBe(3);
    await farm.startWorker();
    expect((await batch.ended).stdout).toBe(expected);
  });

  test("a finished job whose key is evicted is sent again", async ({ farm }) => {
    const batch = farm.few("");
    await until(async () => (await farm.ask("LLEN", "bull:wakeset:wait")) === 3);
    batch.child.kill("SIGSTOP");
    await farm.startWorker();
    await until(async () => (await farm.ask("ZCARD", "bull:wakeset:completed")) === 3);
    await farm.ask("DEL", `bull:wakeset:${await farm.ask("ZRANGE", "bull:wakeset:completed", 0, 0)}`);
    batch.child.kill("SIGCONT");
    expect(expected.startsWith((await batch.ended).stdout) && batch.stdout.split("\n").length).toBe(4);
  });

  test("a worker of another release is noticed", async ({ farm }) => {
    const connection = new Redis(farm.redis.url, { maxRetriesPerRequest: null });
    const older = new Worker("wakeset", async () => ({ results: [], milliseconds: 1 }), { connection });
    expect((await farm.few("").ended).stderr).toMatch(/runs wakeset 0\.1\.0, and this batch/);
    await older.close();
    connection.disconnect();
  });

  test("what Redis or the URL rules out is said at once", async ({ farm }) => {
    await farm.startWorker();
    await farm.ask("ACL", "SETUSER", "blind", "on", ">word", "~*", "+@all", "-info");
    for (const [run, message] of [
      [() => farm.few("", `${farm.redis.url}/99`), /has no such database/],
      [() => farm.few("", `${farm.redis.url}/abc`), /database is not a number/],
      [() => farm.few(" --wait 1", `${farm.redis.url}/3`), /No worker is present at .*\/3/],
      [() => farm.few("", farm.redis.url.replace("@", "%@")), /bare %/],
      [() => farm.few(` --out ${"long".repeat(99)}`), /Cannot write/],
      [() => start(`worker --queue redis://blind:word@127.0.0.1:${farm.redis.port}`), /denies INFO/],
    ])
      expect((await run().ended).stderr).toMatch(message);
    await farm.ask("CONFIG", "SET", "maxmemory", 1);
    expect((await farm.few("").ended).stderr).toMatch(/is full/);
  });

  test("a Redis Cluster is refused by name", async ({ farm }) => {
    const cluster = await RedisServer.start(program, {
      "cluster-enabled": "yes",
      "cluster-port": String(await freePort()),
    });
    const ends = await Promise.all([
      farm.few("", cluster.url).ended,
      start(`worker --queue ${cluster.url}/1`).ended,
    ]).finally(() => cluster.remove());
    for (const { stderr } of ends) expect(stderr).toMatch(/is part of a cluster.*single Redis/);
  });

  test("no worker, a wrong password and no Redis are each said clearly, without the password", async ({ farm }) => {
    const alone = await farm.startBatch(" --wait 1").ended;
    const refused = await wakeset(`worker --queue ${farm.redis.url.replace("@", "-wrong@")}`);
    await farm.redis.kill();
    const unreachable = await farm.startBatch().ended;
    for (const [run, message] of [
      [alone, /No worker is present/],
      [refused, /WRONGPASS/],
      [unreachable, /Cannot use Redis.*ECONNREFUSED/],
    ]) {
      expect([run.status, run.stderr]).toEqual([3, expect.stringMatching(message)]);
      expect(run.stderr).not.toContain(farm.redis.password);
    }
  });
});
