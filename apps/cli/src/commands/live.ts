import { fstatSync } from "node:fs";
import { type ImproveOptions, openPlanner, type Orders, type Planner, ScenarioError } from "@wakeset/library";
import { coreCount } from "@wakeset/library/command";
import { readPlan } from "@wakeset/library/files";
import { type Line, LineReader } from "../batch/lines";
import { UsageError } from "../exit";
import { type ScenarioFlags, type SolverFlags, solverOptions } from "../flags";
import { openInput } from "../io/disk";
import { inputPaths, loadScenario } from "../io/scenario";
import { printRaw } from "../io/terminal";

interface Flags extends ScenarioFlags, SolverFlags {
  threads?: number;
  start?: string;
}

/** The most lines that are read ahead of their answers, so that a slow reader holds the writer back. */
const MOST_UNANSWERED = 64;

function parse({ number, text }: Line): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new ScenarioError(
      `Line ${number} is not JSON: ${(error as Error).message}. Give one object on each line, such as {"fail":["a"]}.`,
      { code: "invalid" },
    );
  }
}

/** Makes the line's call before it first waits, so that the calls keep the order of the lines. */
async function call(planner: Planner, line: Line): Promise<Orders> {
  const request = parse(line) as { improve?: ImproveOptions } | null;
  if (request?.improve === undefined) return planner.update(request as object);
  const other = Object.keys(request).find((key) => key !== "improve");
  if (other !== undefined)
    throw new ScenarioError(`Line ${line.number} has other keys beside "improve". Give them a line of their own.`, {
      code: "conflict",
      path: [other],
    });
  return planner.improve(request.improve).catch((error) => {
    throw error instanceof ScenarioError ? Object.assign(error, { path: ["improve", ...(error.path ?? [])] }) : error;
  });
}

function refusal(error: unknown): object {
  if (!(error instanceof ScenarioError)) throw error;
  const { code, path = [], option, message } = error;
  return { error: { code, path, option, message } };
}

async function answerLines(planner: Planner, encoding: string | undefined): Promise<void> {
  // From a pipe or a terminal, a change ends a running `improve`. A file's lines are all there at once, so they take turns.
  const mostUnanswered = fstatSync(0).isFile() ? 0 : MOST_UNANSWERED;
  const reader = await LineReader.open("-");
  const printing: Promise<void>[] = [];
  let last = Promise.resolve();
  try {
    for await (const line of reader.lines(encoding, false)) {
      const answer = call(planner, line).catch(refusal);
      last = Promise.all([answer, last]).then(([result]) => printRaw(`${JSON.stringify(result)}\n`));
      // A fault must end the command now, not when the next line arrives.
      last.catch(() => reader.close());
      if (printing.push(last) > mostUnanswered) await printing.shift();
    }
  } finally {
    await last;
  }
}

export async function run(path: string | undefined, flags: Flags): Promise<void> {
  if ([flags.start, ...Object.values(inputPaths(path, flags))].flat().includes("-"))
    throw new UsageError("live reads its changes from standard input, so no file can be -. Give the file's path.");
  const scenario = await loadScenario(path, flags);
  const start =
    flags.start === undefined ? undefined : readPlan({ ...(await openInput(flags.start)), encoding: flags.encoding });
  const planner = await openPlanner(scenario, {
    ...solverOptions(flags),
    threads: flags.threads ?? coreCount(),
    start,
  });
  try {
    await printRaw(`${JSON.stringify(await planner.plan())}\n`);
    await answerLines(planner, flags.encoding);
  } finally {
    planner.close();
  }
}
