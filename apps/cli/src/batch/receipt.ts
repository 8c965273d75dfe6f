import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { SolverFlags } from "../flags";

export const MARK_LENGTH = 12;

export function markOf(text: string): string {
  return createHash("sha1").update(text).digest("base64").slice(0, MARK_LENGTH);
}

/** A hidden file beside the output. Its first line holds the flags, and each other the marks of a scenario and its result. */
export function receiptPath(output: string): string {
  return join(dirname(output), `.${basename(output)}.resume`);
}

export function flagsLine({ algorithm = "search", seed = 1, effort, timeLimit, certificate }: SolverFlags): string {
  const flags = {
    algorithm,
    seed,
    effort: effort ?? (timeLimit === undefined ? 1 : undefined),
    "time-limit": timeLimit,
  };
  return Object.entries(flags)
    .flatMap(([name, value]) => (value === undefined ? [] : `--${name} ${value}`))
    .concat(certificate ? "--certificate" : [])
    .join(" ");
}

export function readReceipt(output: string): { flags: string | undefined; marks: string[] } {
  const [flags, ...marks] = existsSync(receiptPath(output))
    ? readFileSync(receiptPath(output), "utf8").split("\n")
    : [];
  return { flags, marks };
}
