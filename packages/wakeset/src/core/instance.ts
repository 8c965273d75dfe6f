import bytes from "@wakeset/core/core.wasm";
import { ScenarioError } from "@wakeset/model";
import { afterIdle } from "#platform";

/** What both modules export. Addresses come back signed. */
export interface Solver {
  memory: WebAssembly.Memory;
  requestAddress(): number;
  load(): number;
  begin(): number;
  cost(): number;
  lowerBound(): number;
  finish(): number;
  tables(linkLimit: number): number;
}

/** The exports of packages/core/assembly/index.ts. */
export interface Core extends Solver {
  advance(work: number): number;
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

async function compile(module: Uint8Array<ArrayBuffer>): Promise<WebAssembly.Module> {
  try {
    return await WebAssembly.compile(module);
  } catch (cause) {
    const needs =
      "WebAssembly with SIMD (Chrome 91, Firefox 89, Safari 16.4 or later), and 'wasm-unsafe-eval' in any Content-Security-Policy";
    throw new Error(`wakeset cannot start here. It needs ${needs}.`, { cause });
  }
}

function explained(cause: unknown): unknown {
  // A release build traps on purpose only when its memory cannot grow.
  const isOutOfMemory =
    cause instanceof RangeError
      ? /memory|allocation/i.test(cause.message)
      : cause instanceof WebAssembly.RuntimeError && /unreachable/i.test(cause.message);
  const message =
    "The scenario needs more memory than WebAssembly can get here (4 GB at most). Split the field, or shorten the sensors' range.";
  return isOutOfMemory ? Object.assign(new ScenarioError(message), { cause }) : cause;
}

/** Lends a module's instances, each for one solve. After any failure it is dropped, as a trap may have spoilt it. */
export class Lender<Exports extends Solver> {
  private compiled: Promise<WebAssembly.Module> | undefined;
  /** A search takes two: one for the field and one for its tiles. */
  private readonly idle: { core: Exports; cancelRelease?: () => void }[] = [];

  constructor(private readonly bytes: Uint8Array<ArrayBuffer>) {}

  async lend<Result>(use: (core: Exports) => Promise<Result>): Promise<Result> {
    const spare = this.idle.pop();
    spare?.cancelRelease?.();
    const core =
      spare?.core ??
      ((await WebAssembly.instantiate(await (this.compiled ??= compile(this.bytes)))).exports as unknown as Exports);
    try {
      const result = await use(core);
      this.keep(core);
      return result;
    } catch (cause) {
      throw explained(cause);
    }
  }

  private keep(core: Exports): void {
    const { idle } = this;
    if (idle.length === 2) idle.shift()?.cancelRelease?.();
    const release = (): unknown =>
      idle.splice(
        idle.findIndex((other) => other.core === core),
        1,
      );
    const isLarge = core.memory.buffer.byteLength > SMALL_MEMORY;
    idle.push({ core, cancelRelease: isLarge ? afterIdle(LARGE_MEMORY_KEPT_MS, release) : undefined });
  }
}

export const cores = /* @__PURE__ */ new Lender<Core>(bytes);
