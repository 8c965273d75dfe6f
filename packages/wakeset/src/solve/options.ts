import { isRecord, type Plan, planShapeFault, ScenarioError } from "@wakeset/model";
import { type Checks, checkSettings } from "../base/checks";
import type { Progress } from "../base/pace";

const ALGORITHMS = ["search", "fast", "exact", "mvmfa", "mwba", "psca", "locqal"] as const;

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
  /** An earlier plan to repair and improve, changing little. */
  start?: Plan;
  /** Rejects the solve with its reason. */
  signal?: AbortSignal;
  /** Ends the solve as a time limit does, with the best plan so far. */
  finishSignal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

const isAmount = (value: unknown): boolean => typeof value === "number" && value >= 0 && value < Infinity;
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
  start: [isRecord, "a plan"],
  signal: [isSignal, "an AbortSignal"],
  finishSignal: [isSignal, "an AbortSignal"],
  onProgress: [(value): boolean => typeof value === "function", "a function"],
};

export function isFromPaper(algorithm: Algorithm): algorithm is Exclude<Algorithm, "search" | "fast" | "exact"> {
  return algorithm !== "search" && algorithm !== "fast" && algorithm !== "exact";
}

export function checkOptions(options: Options, checks: Checks = OPTION_CHECKS): void {
  checkSettings(options, checks);
  const { algorithm = "search", engine, start } = options;
  if (engine === "reference" && !isFromPaper(algorithm)) {
    throw new ScenarioError(
      `The reference engine has no "${algorithm}". Choose the algorithm "mvmfa", or leave the engine out.`,
    );
  }
  if (!start) return;
  if (isFromPaper(algorithm))
    throw new ScenarioError(`"${algorithm}" cannot honour start. Use "search", "fast" or "exact", or leave start out.`);
  const fault = planShapeFault(start);
  if (fault) throw new ScenarioError(`The option start is not a plan: ${fault}. Give one as solve returned it.`);
}
