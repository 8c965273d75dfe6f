import { Helper } from "../base/helper";
import type { Pace } from "../base/pace";
import { viewArrays } from "./answer";
import type { Evidence } from "./evidence";
import type { Core } from "./instance";
import { type Job, type JobResult, runJob, writeParcel } from "./job";
import { Memos } from "./memos";
import { type Module, withCore } from "./modules";

/** Work a second on one thread, until some has been timed. */
export const USUAL_SPEED = 3e8;
/** No thread is started until the work comes to this, about as long as starting one takes. */
const LEAST_SHARED_WORK = 2e7;
/** How long a worker may overrun the end to hand in its result. */
const GRACE_MS = 50;

export interface Threads {
  module: Module;
  threads?: number;
  workerUrl?: URL | string;
  /** Receives the jobs' proof logs, if a certificate is wanted. */
  evidence?: Evidence;
}

/** Runs a solver's waves. This thread and any workers each take the next job; the results are taken in order. */
export class Waves {
  private readonly helpers: Helper[] = [];
  private readonly memos = new Memos();
  private threads: number;
  private work = 0.01 * USUAL_SPEED;
  private seconds = 0.01;

  constructor(
    private readonly core: Core,
    private readonly pace: Pace,
    private readonly options: Threads,
  ) {
    this.threads = options.threads ?? 1;
  }

  /** Work a second, as measured so far. */
  get speed(): number {
    return this.work / this.seconds;
  }

  /** Runs the wave that the core began to plan at a given time. */
  async run(tiles: number, began: number): Promise<void> {
    const { core } = this;
    const works = Array.from({ length: tiles }, (_, tile) => core.workOf(tile));
    await this.runJobs(works, began + (1000 * sum(works)) / this.speed);
    const bound = core.lowerBound();
    await core.withPauses(this.pace, core.endWave);
    this.options.evidence?.endWave(core.lowerBound() > bound);
    this.seconds += (performance.now() - began) / 1000;
  }

  release(): void {
    for (const helper of this.helpers.splice(0)) helper.release();
  }

  private take(tile: number, { parcel, spent }: JobResult): void {
    this.memos.keep(this.core.series(), tile, parcel);
    this.options.evidence?.take(parcel[1], tile);
    writeParcel(this.core, parcel, false);
    this.core.takeResult(tile);
    this.work += spent;
  }

  private async runJobs(works: number[], plannedEnd: number): Promise<void> {
    const { core, pace } = this;
    const waiting = [...works.keys()].filter((tile) => works[tile] > 0).sort((a, b) => works[a] - works[b]);
    const order = [...waiting].reverse();
    let taken = 0;
    const results = new Map<number, JobResult>();
    // The order is that in which the jobs begin, so that most are taken while others still run.
    const takeResults = (isEnd: boolean): void => {
      for (; taken < order.length && (isEnd || results.has(order[taken])); taken++) {
        const tile = order[taken];
        const result = results.get(tile);
        results.delete(tile);
        if (result) this.take(tile, result);
      }
    };
    const helpers = this.work + sum(works) < LEAST_SHARED_WORK ? [] : this.hire(waiting.length - 1);
    const lanes = helpers.length + 1;
    const isTimed = core.isTimed() !== 0;
    const jobFor = (tile: number): Job => {
      const parcel = viewArrays(core, core.cutJob(tile));
      this.memos.lend(core.series(), tile, parcel);
      const share = Math.min(1, (lanes * works[tile]) / (works[tile] + sum(waiting.map((other) => works[other]))));
      const seconds = isTimed ? (share * (plannedEnd - performance.now())) / 1000 : Infinity;
      return {
        module: this.options.module,
        parcel,
        work: works[tile],
        isTimed,
        seconds: Math.max(1e-6, Math.min(seconds, pace.secondsLeft)),
      };
    };
    const drain = async (run: (tile: number) => Promise<JobResult>, spared = 0): Promise<void> => {
      for (let tile; !pace.isOver && waiting.length > spared && (tile = waiting.pop()) !== undefined;) {
        try {
          results.set(tile, await run(tile));
        } catch (error) {
          waiting.push(tile);
          throw error;
        }
      }
    };
    let busy = helpers.length;
    pace.hasWorkers = busy > 0;
    const helping = helpers.map((helper) =>
      // While many jobs are left, a worker has a second one at hand, so that it never waits for this thread.
      Promise.all(
        [0, isTimed ? Infinity : 2 * lanes].map((spared) => drain((tile) => send(helper, jobFor(tile)), spared)),
      )
        .catch(() => this.dismiss(helper))
        .finally(() => busy--),
    );
    try {
      // A worker that dies leaves its job for this thread.
      while (!pace.isOver && (busy > 0 || waiting.length > 0)) {
        await drain((tile) =>
          withCore(this.options.module, (runner) => {
            takeResults(false);
            return runJob(runner, jobFor(tile), pace);
          }),
        );
        if (busy > 0) await within(10, Promise.all(helping));
      }
      if (busy > 0) await within(GRACE_MS, Promise.all(helping));
      takeResults(true);
    } finally {
      waiting.length = 0;
      pace.hasWorkers = false;
    }
  }

  private hire(wanted: number): Helper[] {
    try {
      while (this.helpers.length < Math.min(wanted, this.threads - 1))
        this.helpers.push(Helper.take(this.options.workerUrl));
    } catch {
      this.threads = 1;
    }
    return this.helpers.slice(0, Math.max(0, wanted));
  }

  private dismiss(helper: Helper): void {
    if (!this.helpers.includes(helper)) return;
    this.helpers.splice(this.helpers.indexOf(helper), 1);
    this.threads--;
    helper.release();
  }
}

/** Hands over a copy of the job's arrays, so that they are not copied twice more on the way. */
function send(helper: Helper, job: Job): Promise<JobResult> {
  const parcel = job.parcel.map((bytes) => bytes.slice());
  const buffers = parcel.map(({ buffer }) => buffer);
  return helper.ask({ ...job, parcel }, buffers);
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** Resolves when `done` does, or after a time if that comes first. */
function within(milliseconds: number, done: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds);
    void done.then(() => resolve(clearTimeout(timer)));
  });
}
