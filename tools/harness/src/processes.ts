import { type ChildProcessWithoutNullStreams, spawn, type SpawnOptionsWithoutStdio } from "node:child_process";
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fromRoot } from "@wakeset/package/root";

export const WAKESET = fromRoot("dist/node/cli.js");

/** A child process, with what it has printed so far. */
export class Run {
  stdout = "";
  stderr = "";
  /** Null until it has ended, and after a signal has ended it. */
  status: number | null = null;
  readonly child: ChildProcessWithoutNullStreams;
  readonly ended: Promise<this>;

  constructor(
    program: string,
    args: string[],
    { input, ...options }: SpawnOptionsWithoutStdio & { input?: string } = {},
  ) {
    this.child = spawn(program, args, options);
    this.child.stdout.setEncoding("utf8").on("data", (text: string) => (this.stdout += text));
    this.child.stderr.setEncoding("utf8").on("data", (text: string) => (this.stderr += text));
    // A program that refuses its arguments leaves its input unread.
    this.child.stdin.on("error", () => undefined).end(input);
    this.ended = new Promise((resolve, reject) => {
      this.child.on("error", reject).on("close", (status) => resolve(Object.assign(this, { status })));
    });
  }

  stop(signal: NodeJS.Signals = "SIGTERM"): Promise<this> {
    this.child.kill(signal);
    return this.ended;
  }

  /** What it printed, or an error unless it ends with status 0. */
  async output(): Promise<string> {
    await this.ended;
    if (this.status !== 0)
      throw new Error(`${this.child.spawnargs.join(" ")} ended with ${this.status}: ${this.stderr}${this.stdout}`);
    return this.stdout;
  }
}

export function startWakeset(args: string[], options?: ConstructorParameters<typeof Run>[2]): Run {
  return new Run(process.execPath, [WAKESET, ...args], options);
}

export async function until(isTrue: () => unknown, seconds = 60): Promise<void> {
  for (const deadline = performance.now() + 1000 * seconds; !(await isTrue()); await sleep(10)) {
    if (performance.now() > deadline) throw new Error(`Waited ${seconds} s in vain for ${String(isTrue)}`);
  }
}

export function makeScratchFolder(): string {
  return mkdtempSync(join(tmpdir(), "wakeset-"));
}
