import type { Port, Thread } from "./thread";

/** The browser build puts `compact.wasm`, which is smaller and cannot pause, in the place of `core.wasm`. */
export const PLAIN_CORE_PAUSES = false;

/** A message, because timers are slowed down when nested or in a hidden tab. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

export function afterIdle(milliseconds: number, action: () => void): () => void {
  const timer = setTimeout(action, milliseconds);
  return () => clearTimeout(timer);
}

export function coreCount(): number {
  return navigator.hardwareConcurrency || 2;
}

function portOf(end: Worker): Port {
  return {
    send: (message, transfer = []) => end.postMessage(message, transfer),
    onMessage: (listener) => end.addEventListener("message", ({ data }) => listener(data)),
  };
}

export function startThread(url?: URL | string): Thread {
  if (typeof Worker === "undefined") throw new Error("this environment has no Web Workers");
  // Bundlers look for the second form exactly as it stands.
  const worker = url
    ? new Worker(url, { type: "module" })
    : new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
  return {
    ...portOf(worker),
    onFailure: (listener) =>
      worker.addEventListener("error", ({ message }) => listener(new Error(message ?? "its script did not load"))),
    setIdle: () => undefined,
    stop: () => worker.terminate(),
  };
}

export function parent(): Port {
  return portOf(self as unknown as Worker);
}
