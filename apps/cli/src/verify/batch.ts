// Checks the results of a batch against its scenarios, one line at a time.
import { statSync } from "node:fs";
import { type Scenario, ScenarioError, verify } from "@wakeset/library";
import { parseScenarioText } from "@wakeset/library/command";
import { words } from "@wakeset/library/explain";
import { readResult } from "@wakeset/library/files";
import { type Line, LineReader } from "../batch/lines";
import { statusOf } from "../batch/results";
import { EXIT, UsageError } from "../exit";
import { print, printRaw, showStatus } from "../io/terminal";
import { type BoundCheck, checkOfBound, type FullVerdict } from "./bound";

const BOUND_WORDS: Record<BoundCheck, string> = {
  certified: "checked against a certificate",
  partial: "partly checked",
  unchecked: "NOT checked, for want of a certificate",
  none: "not claimed",
};

/** Whether a file begins with two lines that are each a JSON object. A pipe cannot be read twice, so it never does. */
export async function holdsLines(path: string): Promise<boolean> {
  try {
    if (path === "-" || !statSync(path).isFile()) return false;
  } catch {
    return false;
  }
  const reader = await LineReader.open(path);
  try {
    let count = 0;
    for await (const { text } of reader.lines("windows-1252", false)) {
      // The second line may have been cut short.
      if (!/^\s*\{/.test(text) || (count === 0 && !text.trimEnd().endsWith("}"))) return false;
      if (++count === 2) return true;
    }
    return false;
  } catch (error) {
    // A line that is too long for a batch may still be one scenario.
    if (error instanceof UsageError) return false;
    throw error;
  } finally {
    reader.close();
  }
}

function failed(problem: string): FullVerdict {
  return { valid: false, problems: [problem], boundCheck: "none" };
}

function checkLine(scenario: Line | undefined, result: Line | undefined): FullVerdict {
  if (!scenario) return failed("later lines are not read, as there is a result but the scenarios have ended");
  if (!result) return failed("later lines are not read, as there is a scenario but the results have ended");
  if (statusOf(result.text) === "error") return failed(`the batch made no plan: ${result.text}`);
  try {
    const plan = readResult({ name: "The result", data: result.text });
    const verdict = verify(parseScenarioText(scenario.text, "The scenario") as unknown as Scenario, plan);
    return { ...verdict, boundCheck: checkOfBound(plan, verdict.certifiedBound) };
  } catch (error) {
    if (error instanceof ScenarioError) return failed(error.message);
    throw error;
  }
}

/** Pairs the lines in order. It ends with the first line that has no partner. */
async function* verdictsOf(
  scenarios: AsyncIterator<Line>,
  results: AsyncIterator<Line>,
): AsyncGenerator<FullVerdict & { line: number }> {
  for (let isPaired = true; isPaired;) {
    const scenario: Line | undefined = (await scenarios.next()).value;
    const result: Line | undefined = (await results.next()).value;
    const line = (scenario ?? result)?.number;
    if (line !== undefined) yield { line, ...checkLine(scenario, result) };
    isPaired = Boolean(scenario && result);
  }
}

function summaryOf(bounds: Record<BoundCheck, number>, valid: number, total: number): string[] {
  const { figure } = words;
  const kinds = Object.entries(bounds).filter(([, count]) => count > 0);
  const counts = kinds.map(([kind, count]) => `${figure(count)} ${BOUND_WORDS[kind as BoundCheck]}`);
  return [
    `${valid === total ? "Valid" : "Not valid"}: ${figure(valid)} of ${figure(total)} lines have a valid plan.`,
    ...(valid > 0 ? [`Bounds of the valid plans: ${counts.join("; ")}.`] : []),
  ];
}

export async function verifyBatch(
  paths: [string, string],
  { json, encoding }: { json?: boolean; encoding?: string },
): Promise<void> {
  if (paths.every((path) => path === "-"))
    throw new UsageError("Standard input can hold the scenarios or the plans, but not both. Give one as a file.");
  const bounds: Record<BoundCheck, number> = { certified: 0, partial: 0, unchecked: 0, none: 0 };
  const readers: LineReader[] = [];
  let [valid, total] = [0, 0];
  try {
    for (const path of paths) readers.push(await LineReader.open(path));
    const [scenarios, results] = readers.map((reader) => reader.lines(encoding, false));
    for await (const verdict of verdictsOf(scenarios, results)) {
      total++;
      if (verdict.valid) valid++;
      if (verdict.valid) bounds[verdict.boundCheck]++;
      if (json) await printRaw(`${JSON.stringify(verdict)}\n`);
      else if (!verdict.valid) print([`Line ${verdict.line}:`, ...verdict.problems.map((problem) => `  ${problem}`)]);
      else showStatus(() => `${words.figure(total)} checked`);
    }
  } finally {
    for (const reader of readers) reader.close();
  }
  process.exitCode = valid === total ? EXIT.done : EXIT.failed;
  if (!json) print(summaryOf(bounds, valid, total));
}
