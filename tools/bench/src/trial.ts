import { fileURLToPath } from "node:url";
import { Run } from "@wakeset/harness/processes";
import type { Options } from "wakeset";

export interface Trial {
  sensors: number;
  options: Options;
  /** Another build of the core: a .wasm file, or its translation to JavaScript. */
  core?: string;
  profiles?: boolean;
  /** Default: the paper's. */
  terrain?: string;
  isSchedule?: boolean;
  isColdOnly?: boolean;
}

export interface TrialResult {
  cost: number;
  lowerBound: number | null;
  /** Of a schedule. */
  life?: [lifetime: number, upperBound: number, shifts: number];
  coldMs: number;
  warmMs: number;
  wasmMb: number;
  peakMb: number;
  /** Milliseconds of a mean warm solve, where a profile was asked for. */
  phases?: Record<string, number>;
  /** The milliseconds of each job of each wave, in the first solve. */
  waves: number[][];
}

/** In a process of its own, so that the first solve is cold and the peak memory is its own. */
export async function runTrial(trial: Trial): Promise<TrialResult> {
  const script = fileURLToPath(new URL("trial-process.ts", import.meta.url));
  return JSON.parse(
    await new Run(process.execPath, [...process.execArgv, script, JSON.stringify(trial)]).output(),
  ) as TrialResult;
}
