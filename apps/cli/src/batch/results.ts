import { type ManyOptions, type Plan, solveMany } from "@wakeset/library";
import type { Line } from "./lines";

export type Status = Plan["status"] | "error";

/** One line of output, for the input line of that number. */
export interface Result extends Line {
  status: Status;
}

export function failure(number: number, error: string): Result {
  return { number, status: "error", text: JSON.stringify({ line: number, error }) };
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
    yield result.error ? failure(number, result.error.message) : { number, status: result.status, text: result.json };
  }
}
