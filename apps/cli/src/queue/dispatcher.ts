import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import type { Line } from "../batch/lines";
import { failure, type Result } from "../batch/results";
import type { SolverFlags } from "../flags";
import { tell } from "../io/terminal";
import { addressOf, connect, explained, type JobAnswer, type JobData, QUEUE_NAME, THIS_RELEASE } from "./connection";

/** Jobs are sized to take about this long, within these limits. */
const JOB_MS = 200;
const MOST_LINES = 200;
const MOST_CHARACTERS = 1 << 19;
const LONGEST_POLL_MS = 100;
const WATCH_MS = 500;
/** A batch clears its own jobs. Those of one that was killed go after a day. */
const ORPHANS = { age: 24 * 3600 };

/** A job that Redis forgets this often will not get through. */
const MOST_LOSSES = 5;
/** BullMQ's words for a job whose workers died. */
const STALLED = /stalled/;

interface Ticket {
  id: string;
  data: JobData;
  timesLost: number;
}

/**
 * Sends a batch through the queue. It asks for the oldest job's state rather than listening for events, which a
 * restart of Redis would lose. A job may run twice, but its result is taken once.
 */
export class Dispatcher {
  private readonly queue: Queue<JobData, JobAnswer>;
  private readonly batchId = randomUUID();
  private readonly inFlight: Ticket[] = [];
  private readonly halt = new AbortController();
  private hasBegun = false;
  private jobCount = 0;
  private linesPerJob = 1;
  private workerCount = 1;

  private constructor(
    private readonly connection: Redis,
    private readonly address: string,
    private readonly patience: number,
  ) {
    this.queue = new Queue<JobData, JobAnswer>(QUEUE_NAME, { connection, streams: { events: { maxLen: 100 } } });
    this.queue.on("error", () => undefined);
  }

  static async connect(url: string, patience: number, signal: AbortSignal): Promise<Dispatcher> {
    const dispatcher = new Dispatcher(await connect(url), addressOf(url), patience);
    signal.addEventListener("abort", () => {
      dispatcher.halt.abort(signal.reason);
      if (!dispatcher.hasBegun) dispatcher.connection.disconnect();
    });
    return dispatcher;
  }

  async *solve(lines: AsyncIterable<Line>, options: SolverFlags, mostInFlight: number): AsyncGenerator<Result> {
    const chunks = this.chunksOf(lines);
    this.hasBegun = true;
    void this.watch();
    try {
      while (true) {
        // Few at first, as the first answers tell how large jobs should be.
        while (this.inFlight.length < Math.min(mostInFlight, 4 * this.workerCount + this.jobCount / 2)) {
          const chunk = await this.unlessHalted(chunks.next());
          if (chunk.done) break;
          await this.send({ release: THIS_RELEASE, lines: chunk.value, options }, this.inFlight.length);
        }
        if (this.inFlight.length === 0) return;
        yield* await this.collectOldest();
      }
    } catch (error) {
      throw explained(error, this.address);
    } finally {
      this.halt.abort();
      const cleared = Promise.allSettled(this.inFlight.map(({ id }) => this.queue.remove(id)));
      await Promise.race([cleared, sleep(1000, undefined, { ref: false })]);
      this.connection.disconnect();
    }
  }

  private async *chunksOf(lines: AsyncIterable<Line>): AsyncGenerator<Line[]> {
    let chunk: Line[] = [];
    let characters = 0;
    for await (const line of lines) {
      characters += line.text.length;
      if (chunk.push(line) < this.linesPerJob && characters < MOST_CHARACTERS) continue;
      yield chunk;
      [chunk, characters] = [[], 0];
    }
    if (chunk.length > 0) yield chunk;
  }

  /** Commands wait for as long as Redis is away, so each is raced against giving up. */
  private unlessHalted<Value>(work: Promise<Value>): Promise<Value> {
    const { signal } = this.halt;
    return new Promise((resolve, reject) => {
      const giveUp = (): void => reject(signal.reason);
      if (signal.aborted) giveUp();
      signal.addEventListener("abort", giveUp);
      work.then(resolve, reject).finally(() => signal.removeEventListener("abort", giveUp));
    });
  }

  private async send(data: JobData, position: number, timesLost = 0): Promise<void> {
    const ticket = { id: `${this.batchId}-${this.jobCount++}`, data, timesLost };
    this.inFlight.splice(position, 0, ticket);
    await this.add(ticket);
  }

  private async add({ id, data }: Ticket): Promise<void> {
    await this.unlessHalted(
      this.queue.add("scenarios", data, { jobId: id, removeOnComplete: ORPHANS, removeOnFail: ORPHANS }),
    );
  }

  private async collectOldest(): Promise<Result[]> {
    const [ticket] = this.inFlight;
    const { lines, alone } = ticket.data;
    for (let pause = 2; ; pause = Math.min(LONGEST_POLL_MS, 1.5 * pause)) {
      const state = await this.unlessHalted(this.queue.getJobState(ticket.id));
      if (state === "unknown") return this.sendAgain(ticket);
      if (state !== "completed" && state !== "failed") {
        await sleep(pause);
        continue;
      }
      // `getJob` would send all the scenarios back too.
      const key = this.queue.toKey(ticket.id);
      const [returned, cause, starts] = await this.unlessHalted(
        this.connection.hmget(key, "returnvalue", "failedReason", "progress"),
      );
      if (returned === null && cause === null) return this.sendAgain(ticket);
      await this.unlessHalted(this.queue.remove(ticket.id));
      this.inFlight.shift();
      const answer = JSON.parse(returned ?? "null") as JobAnswer | null;
      if (answer && answer.release !== THIS_RELEASE) {
        throw new Error(
          `A worker at ${this.address} runs wakeset ${answer.release ?? "0.1.0"}, and this batch ${THIS_RELEASE}. Give them one release, or a database each.`,
        );
      }
      if (answer) {
        this.linesPerJob = Math.min(MOST_LINES, Math.ceil((JOB_MS * lines.length) / (answer.milliseconds + 1)));
        return answer.results;
      }
      const hasDied = STALLED.test(cause ?? "");
      if (alone && hasDied && Number(starts) > 1)
        return [failure(lines[0].number, "This scenario kills its workers, even alone.")];
      if (alone && !hasDied)
        throw new Error(`A worker at ${this.address} fails its jobs: ${cause}. Stop it, and go on with --resume.`);
      // Each alone, so that a scenario that kills its worker costs only its own line.
      for (const [position, line] of lines.entries())
        await this.send({ ...ticket.data, lines: [line], alone: true }, position);
      return [];
    }
  }

  /** Under a new id, as Redis may still list the old one. Adding the later ones does nothing where they exist. */
  private async sendAgain({ id, data, timesLost }: Ticket): Promise<Result[]> {
    if (timesLost >= MOST_LOSSES)
      throw new Error(`Redis at ${this.address} keeps losing jobs. Set its maxmemory-policy to noeviction.`);
    await this.unlessHalted(this.queue.remove(id));
    this.inFlight.shift();
    for (const later of this.inFlight) await this.add(later);
    await this.send(data, 0, timesLost + 1);
    return [];
  }

  /** A worker that is stopping is no longer listed, but still holds the lock of the job in its hands. */
  private async countWorkers(): Promise<number> {
    // Redis lists the clients of every database. One that will not list them gives an entry with none.
    const database = String(this.connection.options.db ?? 0);
    const listed = (await this.queue.getWorkers()).filter(({ db = database }) => db === database).length;
    const locks = this.inFlight.map(({ id }) => `${this.queue.toKey(id)}:lock`);
    return listed > 0 || locks.length === 0 ? listed : this.connection.exists(locks);
  }

  /** Says when no worker is present, and gives up when Redis or the workers stay away too long. */
  private async watch(): Promise<void> {
    let hasTold = false;
    for (
      let servedAt = performance.now();
      !this.halt.signal.aborted;
      await sleep(WATCH_MS, undefined, { ref: false })
    ) {
      const isUp = this.connection.status === "ready";
      // A server that will not list its clients is taken to have workers.
      const count = isUp
        ? await Promise.race([this.countWorkers().catch(() => 1), sleep(5000, -1, { ref: false })])
        : -1;
      this.workerCount = Math.max(1, count);
      if (count > 0) [servedAt, hasTold] = [performance.now(), false];
      const advice =
        count < 0
          ? `Redis at ${this.address} does not answer.`
          : `No worker is present at ${this.address}. Start one with "wakeset worker --queue URL".`;
      if (count <= 0 && performance.now() - servedAt >= 1000 * this.patience)
        this.halt.abort(new Error(`${advice} Gave up after ${this.patience} s (--wait).`));
      else if (count === 0 && !hasTold) tell(`warning: ${advice} Waiting up to ${this.patience} s.`);
      hasTold ||= count === 0;
    }
  }
}
