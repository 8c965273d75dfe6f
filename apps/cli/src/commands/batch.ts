import { words } from "@wakeset/library/explain";
import { type Line, LineReader } from "../batch/lines";
import { openOutput, type Output } from "../batch/output";
import { markOf } from "../batch/receipt";
import { type Result, solveLines, type Status } from "../batch/results";
import { EXIT, UsageError } from "../exit";
import { type SolverFlags, solverOptions } from "../flags";
import { refuseOtherFormat } from "../io/endings";
import { checkOutput, isStream } from "../io/save";
import { onInterrupt, showStatus, tell } from "../io/terminal";

interface Flags extends SolverFlags {
  out?: string;
  encoding?: string;
  resume?: boolean;
  workers?: number;
  queue?: string;
  inFlight: number;
  wait: number;
}

const BAR_WIDTH = 24;

class Tally {
  readonly counts: Record<Status, number> = { optimal: 0, feasible: 0, infeasible: 0, error: 0 };
  resumed = 0;
  private readonly began = performance.now();

  get total(): number {
    return Object.values(this.counts).reduce((sum, count) => sum + count);
  }

  private get seconds(): number {
    return (performance.now() - this.began) / 1000;
  }

  private get rate(): string {
    return `${words.figure(Number(((this.total - this.resumed) / this.seconds).toPrecision(3)))} a second`;
  }

  progress(fraction: number): string {
    const bar = Number.isNaN(fraction)
      ? ""
      : `[${"#".repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, "-")}] ${Math.floor(100 * fraction)}% `;
    return `${bar}${words.figure(this.total)} done, ${this.rate}`;
  }

  summary(): string {
    const { optimal, feasible, infeasible, error } = this.counts;
    const resumed = this.resumed > 0 ? ` (${words.figure(this.resumed)} from before)` : "";
    const kinds = `${words.figure(optimal)} optimal, ${words.figure(feasible)} feasible, ${words.figure(infeasible)} infeasible, ${words.figure(error)} failed`;
    return `${words.figure(this.total)} scenarios${resumed} in ${words.duration(this.seconds)}, ${this.rate}: ${kinds}.`;
  }
}

async function* marking(lines: AsyncIterable<Line>, marks: string[]): AsyncGenerator<Line> {
  for await (const line of lines) {
    marks.push(markOf(line.text));
    yield line;
  }
}

async function resultsOf(
  lines: AsyncIterable<Line>,
  flags: Flags,
  signal: AbortSignal,
): Promise<AsyncIterable<Result>> {
  const options = solverOptions(flags);
  if (flags.queue === undefined) return solveLines(lines, { ...options, workers: flags.workers, signal });
  const { Dispatcher } = await import("../queue/dispatcher");
  return (await Dispatcher.connect(flags.queue, flags.wait, signal)).solve(lines, options, flags.inFlight);
}

export async function run(path: string, flags: Flags): Promise<void> {
  if (flags.resume && (flags.out === undefined || isStream(flags.out)))
    throw new UsageError("--resume continues a file. Give it with --out.");
  if (flags.out !== undefined) {
    refuseOtherFormat(flags.out, "batch writes only JSON Lines. Give a name that ends in .jsonl.");
    checkOutput(flags.out, [path]);
  }
  // An empty batch checks the options before any file is touched or job sent.
  await solveLines([], { ...solverOptions(flags), workers: flags.workers }).next();
  const reader = await LineReader.open(path);
  const tally = new Tally();
  const interrupter = new AbortController();
  const remedy = flags.out === undefined ? "" : " Run it again with --resume to go on.";
  const stopListening = onInterrupt(() =>
    interrupter.abort(new Error(`Interrupted after ${words.figure(tally.total)} scenarios.${remedy}`)),
  );
  let output: Output | undefined;
  try {
    const lines = reader.lines(flags.encoding);
    const count = (status: Status): number => tally.counts[status]++;
    const kept =
      flags.resume && flags.out ? await (await import("../batch/resume")).resume(flags.out, lines, flags, count) : null;
    tally.resumed = tally.total;
    const marks: string[] = [];
    const results = await resultsOf(flags.out ? marking(lines, marks) : lines, flags, interrupter.signal);
    output = openOutput(flags.out, flags, kept);
    for await (const { number, text, status } of results) {
      await output.write(text, marks.shift() ?? "");
      tally.counts[status]++;
      const fraction = reader.fractionAt(number);
      showStatus(() => tally.progress(fraction));
    }
  } finally {
    stopListening();
    interrupter.abort();
    output?.close();
    reader.close();
  }
  tell(tally.summary());
  process.exitCode = tally.counts.error + tally.counts.infeasible > 0 ? EXIT.failed : EXIT.done;
}
