import type { Pace } from "../base/pace";
import { type Parcel, readParcel } from "./answer";
import type { Core } from "./instance";
import { type Module, withCore } from "./modules";

/** About a millisecond. */
export const SLICE = 400_000;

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
    new Uint8Array(core.memory.buffer).set(new Uint8Array(bytes), address);
  });
}

/** On a worker thread there is no pace to keep. */
export function runJob({ module, parcel, work, seconds, isTimed }: Job, pace?: Pace): Promise<JobResult> {
  const began = performance.now();
  return withCore(module, async (core) => {
    writeParcel(core, parcel, true);
    core.beginJob();
    for (let allowance = work; !core.advanceJob(SLICE, allowance) && !pace?.isOver;) {
      const share = (performance.now() - began) / (1000 * seconds);
      if (share >= 1) break;
      // The estimate gives way to the measured speed as the time passes.
      if (isTimed) allowance = core.spent() + ((1 - share) * (core.spent() + 0.02 * work)) / (share + 0.02);
      if (pace?.shouldYield) await pace.yield();
    }
    return { parcel: readParcel(core, core.finishJob()), spent: core.spent() };
  });
}
