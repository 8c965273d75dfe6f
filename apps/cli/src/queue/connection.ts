import { Redis } from "ioredis";
import type { Line } from "../batch/lines";
import type { Result } from "../batch/results";
import { UsageError } from "../exit";
import type { SolverFlags } from "../flags";
import { tell } from "../io/terminal";

export const QUEUE_NAME = "wakeset";

/** Set by the build. Another release may give other plans, so a batch and its workers must be of one. */
declare const RELEASE: string;
export const THIS_RELEASE = RELEASE;

export interface JobData {
  release: string;
  lines: Line[];
  options: SolverFlags;
  /** For a scenario that may have killed a worker: nothing runs beside it. */
  alone?: boolean;
}

export interface JobAnswer {
  /** Absent in the first release's answers. */
  release?: string;
  results: Result[];
  milliseconds: number;
}

const URL_FORM =
  "Write redis://HOST:PORT, or in full redis://USER:PASSWORD@HOST:PORT/DATABASE, with special characters percent-encoded (% is %25).";

/** A URL may hold a password, so a bad one is not repeated. */
function parse(url: string): URL {
  const parsed = URL.canParse(url) ? new URL(url) : null;
  if (
    !parsed ||
    !/^rediss?:$/.test(parsed.protocol) ||
    parsed.host === "" ||
    /@/.test(parsed.pathname + parsed.search + parsed.hash)
  )
    throw new UsageError(`--queue is not a Redis URL. ${URL_FORM}`);
  if (!/^(\/\d{0,9})?$/.test(parsed.pathname))
    throw new UsageError(`--queue: the database is not a number. ${URL_FORM}`);
  try {
    decodeURIComponent(`${parsed.username}:${parsed.password}`);
  } catch {
    throw new UsageError(`--queue: the user or password has a bare %. ${URL_FORM}`);
  }
  return parsed;
}

/** Without the user and password. */
export function addressOf(url: string): string {
  const { protocol, host, pathname } = parse(url);
  return `${protocol}//${host}${pathname.length > 1 ? pathname : ""}`;
}

/** What Redis refused, in words. Other errors stay as they are. */
export function explained(error: unknown, address: string): unknown {
  const text = error instanceof Error ? error.message : "";
  const say = (what: string): Error => new Error(`Redis at ${address} ${what}`);
  if (/\bOOM\b/.test(text)) return say("is full. Raise its maxmemory, or lower --in-flight.");
  if (/^CLUSTER|in cluster mode/.test(text))
    return say("is part of a cluster, which the queue cannot use. Give --queue a single Redis.");
  if (/DB index/.test(text)) return say("has no such database. Give a lower number in --queue, or none.");
  if (!/NOPERM|ACL|can't (run|access)|unknown command/.test(text)) return error;
  const command = /['`]([\w|]+)['`]/.exec(text)?.[1].toUpperCase() ?? "a command or a key";
  return say(`denies ${command}. Allow this user what docs/batch.md lists.`);
}

/** Fails at once if Redis is not there, or will not serve. After that it reconnects for ever, and says so. */
export async function connect(url: string): Promise<Redis> {
  const address = addressOf(url);
  let state: "new" | "up" | "down" = "new";
  let cause = "no answer";
  // The client turns TLS on only for a scheme in lower case, which `href` has.
  const redis = new Redis(parse(url).href, {
    lazyConnect: true,
    enableReadyCheck: false,
    connectTimeout: 5000,
    // After a failed connection, the process cannot exit until this has passed. The default is 2 s.
    disconnectTimeout: 200,
    maxRetriesPerRequest: null,
    retryStrategy: (attempt): number | null => (state === "new" ? null : Math.min(100 * attempt, 1000)),
  });
  redis.on(
    "error",
    (error: NodeJS.ErrnoException) => (cause = error.code ?? /^[A-Z]+\b/.exec(error.message)?.[0] ?? cause),
  );
  redis.on("reconnecting", () => {
    if (state === "up") tell(`warning: lost Redis at ${address}; trying again.`);
    if (state === "up") state = "down";
  });
  redis.on("ready", () => {
    if (state === "down") tell(`Redis at ${address} is back.`);
    if (state === "down") state = "up";
  });
  const timer = setTimeout(() => redis.disconnect(), 5000);
  try {
    await redis.connect();
    // The client would carry on in database 0 after a refusal.
    if (redis.options.db) await redis.select(redis.options.db);
    if (/^redis_mode:cluster/m.test(await redis.info("server"))) throw new Error("CLUSTER");
    Object.assign(redis.options, { enableReadyCheck: true });
    state = "up";
    return redis;
  } catch (error) {
    redis.disconnect();
    const reason = explained(error, address);
    if (reason !== error) throw reason;
    cause = /^(NOAUTH|WRONGPASS)/.exec((error as Error).message)?.[0] ?? cause;
    throw new Error(
      `Cannot use Redis at ${address} (${cause}). Check that it is running, and the address and password in --queue.`,
      { cause: error },
    );
  } finally {
    clearTimeout(timer);
  }
}
