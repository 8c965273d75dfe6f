import { ScenarioError } from "@wakeset/model";
import { afterIdle } from "#platform";
import { instantiate, type Pausable } from "./pauses";

/** The exports of packages/core/assembly/index.ts. Addresses come back signed. */
export interface Core extends Pausable {
  memory: WebAssembly.Memory;
  requestAddress(): number;
  isOutOfMemory(): number;
  load(): number;
  begin(): number;
  advance(work: number, affordable: number, progress: number): number;
  cost(): number;
  missed(): number;
  lowerBound(): number;
  finish(): number;
  tables(linkLimit: number): number;
  workOf(tile: number): number;
  isTimed(): number;
  series(): number;
  cutJob(tile: number): number;
  expectParcel(isJob: boolean): void;
  receive(part: number, bytes: number): number;
  takeResult(tile: number): void;
  endWave(): void;
  beginJob(): void;
  advanceJob(work: number, allowance: number): number;
  spent(): number;
  finishJob(): number;
  certify(allowsSplits: boolean): void;
  proofLog(): number;
  totalWeight(): number;
  mostMissed(): number;
  leastCost(): number;
  lifetime(): number;
  upperBound(): number;
  finishSchedule(): number;
  duration(shift: number): number;
  shift(index: number): number;
}

/** Memory never shrinks, so an instance that has grown past this is kept only for a moment. */
const SMALL_MEMORY = 32 << 20;
const LARGE_MEMORY_KEPT_MS = 2000;

async function compile(module: Uint8Array<ArrayBuffer>): Promise<WebAssembly.Module> {
  try {
    return await WebAssembly.compile(module);
  } catch (cause) {
    const needs =
      "WebAssembly with SIMD (Chrome 100, Firefox 114, Safari 16.4 or later), and 'wasm-unsafe-eval' in any Content-Security-Policy";
    throw new Error(`wakeset cannot start here. It needs ${needs}.`, { cause });
  }
}

function explained(cause: unknown, core: Core): unknown {
  const isOutOfMemory =
    cause instanceof RangeError
      ? /memory|allocation/i.test(cause.message)
      : cause instanceof WebAssembly.RuntimeError && core.isOutOfMemory();
  const message =
    "The scenario needs more memory than WebAssembly can get here (4 GB at most). Split the field, or shorten the sensors' range.";
  return isOutOfMemory ? new ScenarioError(message, { code: "too-large", cause }) : cause;
}

/** Lends a module's instances, each for one solve. After any failure it is dropped, as a trap may have spoilt it. */
export class Lender {
  private compiled: Promise<WebAssembly.Module> | undefined;
  /** A search takes two: one for the field and one for its tiles. */
  private readonly idle: { core: Core; cancelRelease?: () => void }[] = [];

  constructor(private readonly bytes: Uint8Array<ArrayBuffer>) {}

  async lend<Result>(use: (core: Core) => Promise<Result>): Promise<Result> {
    const spare = this.idle.pop();
    spare?.cancelRelease?.();
    const core = spare?.core ?? (await instantiate<Core>(await (this.compiled ??= compile(this.bytes))));
    try {
      const result = await use(core);
      this.keep(core);
      return result;
    } catch (cause) {
      throw explained(cause, core);
    }
  }

  private keep(core: Core): void {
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
