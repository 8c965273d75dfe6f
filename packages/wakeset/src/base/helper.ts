import { afterIdle, parent, startThread } from "#platform";
import type { Thread } from "../platform/thread";

const READY = "ready";
const KEPT_IDLE_MS = 5000;

/** A worker thread that answers questions in their order. It is kept a while for the next caller, warm. */
export class Helper {
  private static readonly idle = new Set<Helper>();
  /** False if it never got as far as running its script. */
  hasStarted = false;
  private readonly thread: Thread;
  private failure: Error | null = null;
  private readonly waiting: { resolve: (answer: never) => void; reject: (error: Error) => void }[] = [];
  private cancelStop: (() => void) | undefined;

  private constructor(private readonly url: URL | string | undefined) {
    this.thread = startThread(url);
    this.thread.onFailure((error) => this.fail(error));
    this.thread.onMessage((message) => {
      this.hasStarted = true;
      if (message === READY) return;
      this.waiting.shift()?.resolve(message as never);
    });
  }

  static take(url: URL | string | undefined): Helper {
    const helper = [...Helper.idle].find((other) => String(other.url) === String(url)) ?? new Helper(url);
    Helper.idle.delete(helper);
    helper.cancelStop?.();
    helper.thread.setIdle(false);
    return helper;
  }

  ask<Answer>(question: unknown, transfer?: ArrayBuffer[]): Promise<Answer> {
    return new Promise((resolve, reject) => {
      if (this.failure) return reject(this.failure);
      this.waiting.push({ resolve, reject });
      this.thread.send(question, transfer);
    });
  }

  /** One that is still at work is stopped. */
  release(): void {
    const stop = (): void => this.fail(new Error("it was stopped"));
    if (this.waiting.length > 0 || this.failure) return stop();
    Helper.idle.add(this);
    this.thread.setIdle(true);
    this.cancelStop = afterIdle(KEPT_IDLE_MS, stop);
  }

  private fail(error: Error): void {
    this.failure ??= error;
    for (const { reject } of this.waiting.splice(0)) reject(error);
    Helper.idle.delete(this);
    this.thread.stop();
  }
}

/** The other end, inside the thread. */
export function answerQuestions<Question>(answer: (question: Question) => Promise<unknown>): void {
  const port = parent();
  let turn = Promise.resolve();
  port.onMessage((question) => {
    // A browser tells the parent of a thrown error, but not of a rejected promise.
    turn = turn
      .then(() => answer(question as Question))
      .then(port.send, (error: unknown) => {
        setTimeout(() => {
          throw error;
        });
        return new Promise(() => {});
      });
  });
  port.send(READY);
}
