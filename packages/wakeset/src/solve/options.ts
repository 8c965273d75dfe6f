import { isRecord, option, type Plan, type PlanColumns, planShapeFault, ScenarioError } from "@wakeset/model";
import { REFERENCE_ALGORITHMS } from "@wakeset/reference/table";
import { type Checks, checkSettings } from "../base/checks";
import type { Progress } from "../base/pace";

const ALGORITHMS = ["search", "fast", "exact", ...REFERENCE_ALGORITHMS] as const;

export type Algorithm = (typeof ALGORITHMS)[number];

export interface Options {
  /** Default "search". */
  algorithm?: Algorithm;
  /** For "mvmfa". Default "wasm". */
  engine?: "wasm" | "reference";
  /** A whole number. Default 1. */
  seed?: number;
  /** The counted work of "search". Default 1. */
  effort?: number;
  /** Seconds, after which the best plan so far is returned. Without `effort`, the search uses all of it unless it proves the optimum. */
  timeLimit?: number;
  /** The most threads for the search, this one included. Default 1. Every number gives the same plan. */
  threads?: number;
  /** Where "wakeset/worker" is served, for bundlers that do not find it themselves. */
  workerUrl?: URL | string;
  /** An earlier plan to repair and improve, changing little. A plan from `solveColumns` names sensors and sinks by position, so they must keep their rows. */
  start?: Plan | PlanColumns;
  /** Adds a proof of the bound to the plan, for `verify` to check. "search" then claims only what that proves. */
  certificate?: boolean;
  /** Rejects the solve with its reason. */
  signal?: AbortSignal;
  /** Ends the solve as a time limit does, with the best plan so far. */
  finishSignal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export const isAmount = (value: unknown): boolean => typeof value === "number" && value >= 0 && value < Infinity;
const isSignal = (value: unknown): boolean => isRecord(value) && "throwIfAborted" in value;

export const OPTION_CHECKS: Checks = {
  algorithm: [
    (value): boolean => ALGORITHMS.some((name) => name === value),
    `one of ${ALGORITHMS.join(", ")}`,
    ALGORITHMS,
  ],
  engine: [(value): boolean => value === "wasm" || value === "reference", "wasm or reference"],
  seed: [Number.isSafeInteger, "a whole number"],
  effort: [isAmount, "a number from 0 up"],
  timeLimit: [isAmount, "seconds, from 0 up"],
  threads: [
    (value): boolean => Number.isInteger(value) && Number(value) >= 1 && Number(value) <= 1024,
    "a whole number from 1 to 1024",
  ],
  workerUrl: [(value): boolean => typeof value === "string" || value instanceof URL, "a URL"],
  start: [isRecord, "a plan"],
  certificate: [(value): boolean => typeof value === "boolean", "true or false"],
  signal: [isSignal, "an AbortSignal"],
  finishSignal: [isSignal, "an AbortSignal"],
  onProgress: [(value): boolean => typeof value === "function", "a function"],
};

export function isFromPaper(algorithm: Algorithm): algorithm is Exclude<Algorithm, "search" | "fast" | "exact"> {
  return algorithm !== "search" && algorithm !== "fast" && algorithm !== "exact";
}

/** Whether a plan has the columns that a start is read from. */
export function isColumns(plan: Plan | PlanColumns): plan is PlanColumns {
  const { active } = plan;
  if (!isRecord(active)) return false;
  const { sensor, senses, next, heading = sensor } = active;
  return [sensor, senses, next, heading].every(
    (column) => ArrayBuffer.isView(column) && "length" in column && column.length === (sensor as Int32Array).length,
  );
}

export function checkOptions(options: Options, checks: Checks = OPTION_CHECKS): void {
  checkSettings(options, checks);
  const { algorithm = "search", engine, start } = options;
  if (engine === "reference" && !isFromPaper(algorithm)) {
    throw new ScenarioError(
      `The reference engine has no "${algorithm}". Give ${option("algorithm", "mvmfa")}, or leave ${option("engine")} out.`,
      { code: "conflict", path: ["engine"], option: "engine" },
    );
  }
  if (options.certificate && algorithm !== "search" && algorithm !== "exact")
    throw new ScenarioError(
      `"${algorithm}" has no bound to certify. Use "search" or "exact", or leave ${option("certificate")} out.`,
      { code: "unsupported", path: ["certificate"], option: "algorithm" },
    );
  if (!start) return;
  if (isFromPaper(algorithm))
    throw new ScenarioError(
      `"${algorithm}" cannot honour start. Use "search", "fast" or "exact", or leave start out.`,
      { code: "unsupported", path: ["start"], option: "algorithm" },
    );
  const fault = isColumns(start) ? null : planShapeFault(start);
  if (fault)
    throw new ScenarioError(
      `The option ${option("start")} is not a plan: ${fault}. Give one as solve or solveColumns returned it.`,
      { code: "invalid", path: ["start"] },
    );
}
