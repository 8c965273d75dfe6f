import type { Steps } from "@wakeset/model";
import { nextTurn } from "#platform";
import { checkBound } from "./bounds";
import type { Prices } from "./prices";

export interface Progress {
  cost: number;
  lowerBound: number | null;
  seconds: number;
  /** With a budget, these improve in place of the cost and its bound. */
  weight?: number;
  weightBound?: number | null;
}

export interface Watch {
  timeLimit?: number;
  signal?: AbortSignal;
  finishSignal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

const TURN_MS = 12;
/** A worker that has finished stands idle until this thread yields. */
const SHARED_TURN_MS = 0.5;
const MOST_STEPS_AT_ONCE = 128;

export class TimeIsUp extends Error {}

/** A solve's dealings with the clock and its caller: when to yield, when to stop, and what to tell. */
export class Pace {
  hasWorkers = false;
  hasTold = false;
  /** Set for work that the solve can do without. `breathe` then throws `TimeIsUp` once the best plan so far is wanted. */
  abandonsWork = false;
  private turnBegan = performance.now();
  private readonly deadline: number;
  private last: Progress | null = null;

  constructor(
    private readonly options: Watch,
    private readonly prices: Prices,
    private readonly began: number,
  ) {
    this.deadline = began + 1000 * (options.timeLimit ?? Infinity);
  }

  get secondsLeft(): number {
    return (this.deadline - performance.now()) / 1000;
  }

  get seconds(): number {
    return (performance.now() - this.began) / 1000;
  }

  /** How much of any time limit has passed. */
  get share(): number {
    return this.seconds / (this.options.timeLimit ?? Infinity);
  }

  /** Whether the best plan so far is wanted now. An abort throws. */
  get isOver(): boolean {
    this.options.signal?.throwIfAborted();
    return this.options.finishSignal?.aborted === true || this.secondsLeft <= 0;
  }

  get shouldYield(): boolean {
    return performance.now() - this.turnBegan > (this.hasWorkers ? SHARED_TURN_MS : TURN_MS);
  }

  async yield(): Promise<void> {
    await nextTurn();
    this.turnBegan = performance.now();
  }

  /** For loops in TypeScript: yields if it is time to, and throws if the solve was aborted. */
  async breathe(): Promise<void> {
    if (!this.shouldYield) return;
    await this.yield();
    if (this.isOver && this.abandonsWork) throw new TimeIsUp();
  }

  /** Runs steps to their end, and yields in between. */
  async run<Result>(steps: Steps<Result>): Promise<Result> {
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
      if (this.shouldYield) await this.breathe();
    }
  }

  /** Runs a step for each index below `count`, and yields in between. It reads the clock less often if steps are short. */
  async forEach(count: number, step: (index: number) => void): Promise<void> {
    for (let index = 0, batch = 1; index < count;) {
      const began = performance.now();
      for (const end = Math.min(count, index + batch); index < end; index++) step(index);
      batch = performance.now() - began < 1 ? Math.min(MOST_STEPS_AT_ONCE, 2 * batch) : 1;
      if (this.shouldYield) await this.breathe();
    }
  }

  /** The pace of a step that gets a share of the time that is left, and that tells its progress only to `onProgress`. */
  part(share: number, prices: Prices, onProgress?: Watch["onProgress"]): Pace {
    const { signal, finishSignal, timeLimit } = this.options;
    const seconds = timeLimit === undefined ? undefined : share * Math.max(0, this.secondsLeft);
    const watch = { signal, finishSignal, timeLimit: seconds, onProgress: this.isWatched ? onProgress : undefined };
    return new Pace(watch, prices, performance.now());
  }

  get isWatched(): boolean {
    return this.options.onProgress !== undefined;
  }

  tell(progress: Omit<Progress, "seconds">): void {
    this.hasTold = true;
    this.options.onProgress?.({ ...progress, seconds: this.seconds });
  }

  /** Takes units. The caller sees the cost only fall and the bound only rise. */
  report(cost: number, lowerBound: number | null): void {
    checkBound(lowerBound ?? 0, cost, this.prices.slack);
    const bestCost = Math.min(this.prices.fromUnits(cost), this.last?.cost ?? Infinity);
    const bestBound =
      lowerBound === null
        ? null
        : Math.min(bestCost, Math.max(this.prices.fromUnits(lowerBound), this.last?.lowerBound ?? 0));
    this.last = { cost: bestCost, lowerBound: bestBound, seconds: this.seconds };
    this.tell(this.last);
  }
}
