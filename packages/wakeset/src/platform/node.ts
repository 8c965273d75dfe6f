import { availableParallelism } from "node:os";
import { parentPort, Worker } from "node:worker_threads";
import { cpuQuota } from "./cpu-quota";
import type { Port, Thread } from "./thread";

/** Whether the module for the plain question can pause within a long call. */
export const PLAIN_CORE_PAUSES = true;

export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** A timer that does not keep the program running. Returns what cancels it. */
export function afterIdle(milliseconds: number, action: () => void): () => void {
  const timer = setTimeout(action, milliseconds).unref();
  return () => clearTimeout(timer);
}

/** Node 20 counts the machine's cores, however little of their time a container has. */
export function coreCount(): number {
  return Math.min(availableParallelism(), cpuQuota());
}

export function startThread(url: URL | string = new URL("./worker.js", import.meta.url)): Thread {
  // The parent's flags, such as --input-type, are not meant for this script.
  const worker = new Worker(typeof url === "string" && url.startsWith("file:") ? new URL(url) : url, { execArgv: [] });
  return {
    send: (message, transfer) => worker.postMessage(message, transfer),
    onMessage: (listener) => worker.on("message", listener),
    onFailure: (listener) =>
      worker.on("error", listener).on("exit", (code) => listener(new Error(`it ended with code ${code}`))),
    setIdle: (isIdle) => (isIdle ? worker.unref() : worker.ref()),
    stop: () => void worker.terminate(),
  };
}

export function parent(): Port {
  return {
    send: (message) => parentPort?.postMessage(message),
    onMessage: (listener) => parentPort?.on("message", listener),
  };
}
