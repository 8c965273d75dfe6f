import type { Pace } from "../base/pace";
import { viewArrays } from "./answer";
import type { Core } from "./instance";
import type { Module } from "./modules";

/** About a millisecond. */
export const SLICE = 400_000;

/** A job or its result. Only the core knows what its arrays mean, apart from the first two: a memo, and a proof log. */
export type Parcel = Uint8Array<ArrayBuffer>[];

export interface Job {
  module: Module;
  parcel: Parcel;
  work: number;
  /** When it must end at the latest. If it is timed, it also plans to take this long, whatever its work. */
  seconds: number;
  isTimed: boolean;
}

export interface JobResult {
  parcel: Parcel;
  spent: number;
}

export function writeParcel(core: Core, parcel: Parcel, isJob: boolean): void {
  core.expectParcel(isJob);
  parcel.forEach((bytes, part) => {
    if (bytes.byteLength === 0) return;
    const address = core.receive(part, bytes.byteLength) >>> 0;
    new Uint8Array(core.memory.buffer).set(bytes, address);
  });
}

/** The job's parcel is read before the first pause. On a worker thread there is no pace to keep. */
export async function runJob(core: Core, { parcel, work, seconds, isTimed }: Job, pace?: Pace): Promise<JobResult> {
  const began = performance.now();
  writeParcel(core, parcel, true);
  await core.withPauses(pace, core.beginJob);
  let allowance = work;
  const advance = (): number => core.advanceJob(SLICE, allowance);
  while (!(await core.withPauses(pace, advance)) && !pace?.isOver) {
    const share = (performance.now() - began) / (1000 * seconds);
    if (share >= 1) break;
    // The estimate gives way to the measured speed as the time passes.
    if (isTimed) allowance = core.spent() + ((1 - share) * (core.spent() + 0.02 * work)) / (share + 0.02);
    if (pace?.shouldYield) await pace.yield();
  }
  return { parcel: viewArrays(core, core.finishJob()).map((bytes) => bytes.slice()), spent: core.spent() };
}
