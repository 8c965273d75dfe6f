import { type Line, LineReader } from "../batch/lines";
import { openOutput, type Output, recover } from "../batch/output";
import { type Result, solveLines, type Status } from "../batch/results";
import { EXIT, UsageError } from "../exit";
import { type SolverFlags, solverOptions } from "../flags";
import { checkOutput } from "../io/disk";
import { duration, figure, onInterrupt, showStatus, tell } from "../io/terminal";

interface Flags extends SolverFlags {
  out?: string;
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
    return `${figure(Number(((this.total - this.resumed) / this.seconds).toPrecision(3)))} a second`;
  }

  progress(fraction: number): string {
    const bar = Number.isNaN(fraction)
      ? ""
      : `[${"#".repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, "-")}] ${Math.floor(100 * fraction)}% `;
    return `${bar}${figure(this.total)} done, ${this.rate}`;
  }

  summary(): string {
    const { optimal, feasible, infeasible, error } = this.counts;
    const resumed = this.resumed > 0 ? ` (${figure(this.resumed)} from before)` : "";
    const kinds = `${figure(optimal)} optimal, ${figure(feasible)} feasible, ${figure(infeasible)} infeasible, ${figure(error)} failed`;
    return `${figure(this.total)} scenarios${resumed} in ${duration(this.seconds)}, ${this.rate}: ${kinds}.`;
  }
}

async function* after(done: number, lines: AsyncIterable<Line>): AsyncGenerator<Line> {
  let seen = 0;
  for await (const line of lines) if (++seen > done) yield line;
  if (seen < done)
    throw new UsageError(
      `--resume: the output has ${done} results, but the input only ${seen} scenarios. Give the same input as before.`,
    );
}

async function resultsOf(
  lines: AsyncIterable<Line>,
  flags: Flags,
  signal: AbortSignal,
): Promise<AsyncIterable<Result>> {
  const options = solverOptions(flags);
  // An empty batch checks the options before any file is touched or job sent.
  await solveLines([], { ...options, workers: flags.workers }).next();
  if (flags.queue === undefined) return solveLines(lines, { ...options, workers: flags.workers, signal });
  const { Dispatcher } = await import("../queue/dispatcher");
  return (await Dispatcher.connect(flags.queue, flags.wait, signal)).solve(lines, options, flags.inFlight);
}

export async function run(path: string, flags: Flags): Promise<void> {
  if (flags.resume && flags.out === undefined) throw new UsageError("--resume continues a file. Give it with --out.");
  if (flags.out !== undefined) checkOutput(flags.out, [path]);
  const reader = await LineReader.open(path);
  const tally = new Tally();
  const interrupter = new AbortController();
  const remedy = flags.out === undefined ? "" : " Run it again with --resume to go on.";
  const stopListening = onInterrupt(() =>
    interrupter.abort(new Error(`Interrupted after ${figure(tally.total)} scenarios.${remedy}`)),
  );
  let output: Output | undefined;
  try {
    if (flags.resume && flags.out) await recover(flags.out, (status) => tally.counts[status]++);
    tally.resumed = tally.total;
    const results = await resultsOf(after(tally.resumed, reader.lines()), flags, interrupter.signal);
    output = openOutput(flags.out, flags.resume === true);
    for await (const { number, text, status } of results) {
      await output.write(text);
      tally.counts[status]++;
      const fraction = reader.fractionAt(number);
      showStatus(() => tally.progress(fraction));
    }
  } finally {
    stopListening();
    output?.close();
    reader.close();
  }
  tell(tally.summary());
  process.exitCode = tally.counts.error + tally.counts.infeasible > 0 ? EXIT.failed : EXIT.done;
}
