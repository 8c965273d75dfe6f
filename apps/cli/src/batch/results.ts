import { type Diagnostic, type ManyOptions, type Plan, ScenarioError, solveMany } from "@wakeset/library";
import type { Line } from "./lines";

export type Status = Plan["status"] | "error";

/** One line of output, for the input line of that number. */
export interface Result extends Line {
  status: Status;
}

/** A scenario that was refused has the fields of its ScenarioError too. */
export function failure(number: number, error: string, { code, path, option }: Partial<Diagnostic> = {}): Result {
  return { number, status: "error", text: JSON.stringify({ line: number, error, code, path, option }) };
}

/** Null for a line that no batch wrote. */
export function statusOf(text: string): Status | null {
  const match = /^\{(?:"line":\d+,"(error)"|"version":1,"status":"(optimal|feasible|infeasible)")/.exec(text);
  return match && ((match[1] ?? match[2]) as Status);
}

export async function* solveLines(
  lines: Iterable<Line> | AsyncIterable<Line>,
  options: ManyOptions,
): AsyncGenerator<Result> {
  const numbers: number[] = [];
  async function* texts(): AsyncGenerator<string> {
    for await (const { number, text } of lines) {
      numbers.push(number);
      yield text;
    }
  }
  for await (const result of solveMany(texts(), options)) {
    const number = numbers.shift() ?? 0;
    yield result.error
      ? failure(number, result.error.message, result.error instanceof ScenarioError ? result.error : {})
      : { number, status: result.status, text: result.json };
  }
}
