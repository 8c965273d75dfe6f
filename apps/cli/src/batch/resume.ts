import { createReadStream, existsSync, truncateSync } from "node:fs";
import { verify } from "@wakeset/library";
import { readPlan, readScenario } from "@wakeset/library/files";
import { UsageError } from "../exit";
import type { SolverFlags } from "../flags";
import type { Line } from "./lines";
import { flagsLine, MARK_LENGTH, markOf, readReceipt } from "./receipt";
import { type Status, statusOf } from "./results";

const NEWLINE = 10;
/** A result's status stands within this many characters. */
const HEAD = 48;

/** The file's lines with where each ends. An unfinished last one ends nowhere. */
async function* linesIn(path: string): AsyncGenerator<{ text: string; end: number | null }> {
  let begun: Buffer[] = [];
  let offset = 0;
  for await (const block of createReadStream(path) as AsyncIterable<Buffer>) {
    let start = 0;
    for (let end; (end = block.indexOf(NEWLINE, start)) >= 0; start = end + 1) {
      yield { text: Buffer.concat([...begun, block.subarray(start, end)]).toString(), end: offset + end + 1 };
      begun = [];
    }
    begun.push(block.subarray(start));
    offset += block.length;
  }
  yield { text: Buffer.concat(begun).subarray(0, HEAD).toString(), end: null };
}

/** For a result with no receipt: what the plan itself shows to be wrong, if anything. */
function mismatchIn(
  result: string,
  { number, text }: Line,
  { algorithm = "search", certificate = false }: SolverFlags,
): string | null {
  if (statusOf(result) === "error") return result.startsWith(`{"line":${number},`) ? null : "another input";
  try {
    const plan = readPlan({ name: "", data: result });
    if (plan.algorithm !== algorithm) return `--algorithm ${plan.algorithm}`;
    if (Boolean(plan.certificate) !== certificate) return certificate ? "no --certificate" : "--certificate";
    return verify(readScenario({ scenario: { name: "", data: text } }), plan).valid ? null : "another input";
  } catch {
    return "another input";
  }
}

/**
 * Takes from `lines` the scenarios whose results the file holds, and checks that they belong together.
 * Only then is an unfinished last line cut off. Returns the marks for a new receipt.
 */
export async function resume(
  path: string,
  lines: AsyncIterator<Line>,
  flags: SolverFlags,
  count: (status: Status) => void,
): Promise<string[]> {
  if (!existsSync(path)) return [];
  const refusal = (why: string): UsageError =>
    new UsageError(
      `--resume: ${path} ${why}. Give the same input and flags as before, or start afresh without --resume.`,
    );
  const receipt = readReceipt(path);
  const marks: string[] = [];
  let wholeBytes = 0;
  for await (const { text, end } of linesIn(path)) {
    if (end === null && text.length < HEAD && /^(\{|$)/.test(text)) break;
    const status = statusOf(text);
    if (!status) throw refusal("holds something other than a batch's results");
    if (end === null) break;
    const line = await lines.next();
    if (line.done) throw refusal(`has more results than the input's ${marks.length} scenarios`);
    const mark = markOf(line.value.text) + markOf(text);
    const noted = receipt.marks.at(marks.length) ?? "";
    let mismatch = noted === mark ? null : "another input";
    if (noted.slice(MARK_LENGTH) !== mark.slice(MARK_LENGTH)) mismatch = mismatchIn(text, line.value, flags);
    else if (receipt.flags !== flagsLine(flags)) mismatch = receipt.flags ?? null;
    if (mismatch) throw refusal(`was written with ${mismatch}, as line ${line.value.number} shows`);
    marks.push(mark);
    count(status);
    wholeBytes = end;
  }
  truncateSync(path, wholeBytes);
  return marks;
}
