import type { Progress, ScheduleProgress } from "@wakeset/library";
import type { tasks } from "./tasks";

type Tasks = typeof tasks;

export class Cancelled extends Error {}

/** A Web Worker, started when first needed. Cancelling ends it, which stops even a solver that never yields. */
export class Background {
  onProgress: ((progress: Progress | ScheduleProgress) => void) | undefined;
  private worker: Worker | undefined;
  private ticketCount = 0;
  private readonly waiting = new Map<number, { resolve: (value: never) => void; reject: (error: Error) => void }>();

  get isBusy(): boolean {
    return this.waiting.size > 0;
  }

  call<Name extends keyof Tasks>(
    name: Name,
    ...args: Parameters<Tasks[Name]>
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    return new Promise((resolve, reject) => {
      const ticket = this.ticketCount++;
      (this.worker ??= this.start()).postMessage({ ticket, name, args });
      this.waiting.set(ticket, { resolve, reject });
    });
  }

  cancel(reason: Error = new Cancelled()): void {
    if (!this.isBusy) return;
    this.worker?.terminate();
    this.worker = undefined;
    for (const { reject } of this.waiting.values()) reject(reason);
    this.waiting.clear();
  }

  private start(): Worker {
    const worker = new Worker("solver.js", { type: "module" });
    worker.onerror = (): void =>
      this.cancel(new Error("The solver could not run. It needs module workers, and a page served over HTTP."));
    worker.onmessage = ({ data: { ticket, value, error, progress } }): void => {
      if (worker !== this.worker) return;
      if (progress) return this.onProgress?.(progress);
      const waiter = this.waiting.get(ticket);
      this.waiting.delete(ticket);
      if (error === undefined) waiter?.resolve(value as never);
      else waiter?.reject(new Error(error));
    };
    return worker;
  }
}

/** For `catch`: shows a failure, and lets a cancellation pass in silence. */
export function unlessCancelled(show: (message: string) => void): (error: Error) => void {
  return (error) => void (error instanceof Cancelled || show(error.message));
}
