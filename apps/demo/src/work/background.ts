import type { Diagnostic } from "@wakeset/library";
import type { News, tasks } from "./tasks";

export type Tasks = typeof tasks;
export type ValueOf<Name extends keyof Tasks> = Awaited<ReturnType<Tasks[Name]>>;

export class Cancelled extends Error {}

/** A Web Worker, started when first needed. Cancelling ends it, which stops even a solver that never yields. */
export class Background {
  onNews: ((news: News) => void) | undefined;
  private worker: Worker | undefined;
  private ticketCount = 0;
  private readonly waiting = new Map<
    number,
    { resolve: (value: never) => void; reject: (error: Error | Diagnostic) => void }
  >();

  /** Rejects with the `Diagnostic` of the task's error. */
  call<Name extends keyof Tasks>(name: Name, ...args: Parameters<Tasks[Name]>): Promise<ValueOf<Name>> {
    return new Promise((resolve, reject) => {
      const ticket = this.ticketCount++;
      (this.worker ??= this.start()).postMessage({ ticket, name, args });
      this.waiting.set(ticket, { resolve, reject });
    });
  }

  /** Ends the worker if it is busy. */
  cancel(): void {
    if (this.waiting.size > 0) this.close();
  }

  close(reason: Error = new Cancelled()): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const { reject } of this.waiting.values()) reject(reason);
    this.waiting.clear();
  }

  private start(): Worker {
    const worker = new Worker("solver.js", { type: "module" });
    // Only a worker that has started has a message to give.
    worker.onerror = ({ message }): void =>
      this.close(
        new Error(
          message
            ? `The solver failed, through no fault of your files: ${message}`
            : "The solver could not start. It needs module workers, and a page served over HTTP.",
        ),
      );
    worker.onmessage = ({ data: { ticket, value, error, news } }): void => {
      if (worker !== this.worker) return;
      if (news) return this.onNews?.(news);
      const waiter = this.waiting.get(ticket);
      this.waiting.delete(ticket);
      if (error === undefined) waiter?.resolve(value as never);
      else waiter?.reject(error);
    };
    return worker;
  }
}

/** For short tasks that are never cancelled, such as opening and writing files. */
export const clerk = new Background();
