import bytes from "@wakeset/core/core.wasm";
import { ScenarioError } from "@wakeset/model";
import { afterIdle } from "#platform";

/** The exports of packages/core/assembly/index.ts. Addresses come back signed. */
export interface Core {
  memory: WebAssembly.Memory;
  requestAddress(): number;
  load(): number;
  begin(): number;
  advance(work: number): number;
  cost(): number;
  lowerBound(): number;
  finish(): number;
  tables(linkLimit: number): number;
  beginWave(affordable: number): number;
  workOf(tile: number): number;
  isTimed(): number;
  cutJob(tile: number): number;
  expectParcel(isJob: boolean): void;
  receive(part: number, bytes: number): number;
  takeResult(tile: number): void;
  endWave(): void;
  beginJob(): void;
  advanceJob(work: number, budget: number): number;
  spent(): number;
  finishJob(): number;
}

/** Memory never shrinks, so an instance that has grown past this is kept only for a moment. */
const SMALL_MEMORY = 32 << 20;
const LARGE_MEMORY_KEPT_MS = 2000;

let compiled: Promise<WebAssembly.Module> | undefined;
/** With what cancels their release. A search takes two: one for the field and one for its tiles. */
const idle: { core: Core; cancelRelease?: () => void }[] = [];

async function compile(): Promise<WebAssembly.Module> {
  try {
    return await WebAssembly.compile(bytes);
  } catch (cause) {
    const needs =
      "WebAssembly with SIMD (Chrome 91, Firefox 89, Safari 16.4 or later), and 'wasm-unsafe-eval' in any Content-Security-Policy";
    throw new Error(`wakeset cannot start here. It needs ${needs}.`, { cause });
  }
}

async function instantiate(): Promise<Core> {
  const module = await (compiled ??= compile());
  return (await WebAssembly.instantiate(module)).exports as unknown as Core;
}

function keep(core: Core): void {
  if (idle.length === 2) idle.shift()?.cancelRelease?.();
  const release = (): unknown =>
    idle.splice(
      idle.findIndex((other) => other.core === core),
      1,
    );
  const isLarge = core.memory.buffer.byteLength > SMALL_MEMORY;
  idle.push({ core, cancelRelease: isLarge ? afterIdle(LARGE_MEMORY_KEPT_MS, release) : undefined });
}

/** Lends an instance for one solve. After any failure it is dropped, as a trap may have spoilt it. */
export async function withCore<Result>(use: (core: Core) => Promise<Result>): Promise<Result> {
  const spare = idle.pop();
  spare?.cancelRelease?.();
  const core = spare?.core ?? (await instantiate());
  try {
    const result = await use(core);
    keep(core);
    return result;
  } catch (cause) {
    // A release build traps on purpose only when its memory cannot grow.
    const isOutOfMemory =
      cause instanceof RangeError
        ? /memory|allocation/i.test(cause.message)
        : cause instanceof WebAssembly.RuntimeError && /unreachable/i.test(cause.message);
    if (!isOutOfMemory) throw cause;
    throw Object.assign(
      new ScenarioError(
        "The scenario needs more memory than WebAssembly can get here (4 GB at most). Split the field, or shorten the sensors' range.",
      ),
      { cause },
    );
  }
}
