import { Redis } from "ioredis";
import type { Line } from "../batch/lines";
import type { Result } from "../batch/results";
import { UsageError } from "../exit";
import type { SolverFlags } from "../flags";
import { tell } from "../io/terminal";

export const QUEUE_NAME = "wakeset";

export interface JobData {
  lines: Line[];
  options: SolverFlags;
}

export interface JobAnswer {
  results: Result[];
  milliseconds: number;
}

/** The host and port alone. The rest of a URL may hold a password, so a bad one is not repeated either. */
export function addressOf(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : null;
  if (
    !parsed ||
    !/^rediss?:$/.test(parsed.protocol) ||
    parsed.host === "" ||
    /@/.test(parsed.pathname + parsed.search + parsed.hash)
  ) {
    throw new UsageError(
      "--queue is not a Redis URL. Write redis://HOST:PORT or redis://:PASSWORD@HOST:PORT, with special characters percent-encoded.",
    );
  }
  return `${parsed.protocol}//${parsed.host}`;
}

/** Fails at once if Redis is not there. After that it reconnects for ever, and says so. */
export async function connect(url: string): Promise<Redis> {
  const address = addressOf(url);
  let state: "new" | "up" | "down" = "new";
  let cause = "no answer";
  const redis = new Redis(url, {
    lazyConnect: true,
    connectTimeout: 5000,
    maxRetriesPerRequest: null,
    retryStrategy: (attempt): number | null => (state === "new" ? null : Math.min(100 * attempt, 1000)),
  });
  redis.on(
    "error",
    (error: NodeJS.ErrnoException) => (cause = error.code ?? /^[A-Z]+\b/.exec(error.message)?.[0] ?? cause),
  );
  redis.on("reconnecting", () => {
    if (state === "up") tell(`warning: lost Redis at ${address}; trying again.`);
    state = "down";
  });
  redis.on("ready", () => {
    if (state === "down") tell(`Redis at ${address} is back.`);
    state = "up";
  });
  const timer = setTimeout(() => redis.disconnect(), 5000);
  try {
    await redis.connect();
    return redis;
  } catch {
    throw new Error(
      `Cannot use Redis at ${address} (${cause}). Check that it is running, and the address and password in --queue.`,
    );
  } finally {
    clearTimeout(timer);
  }
}
