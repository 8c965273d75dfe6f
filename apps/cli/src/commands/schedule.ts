import { schedule, type ScheduleProgress } from "@wakeset/library";
import { summarise } from "@wakeset/library/explain";
import { formatSchedule } from "@wakeset/library/files";
import { EXIT, UsageError } from "../exit";
import type { ScenarioFlags, SolverFlags } from "../flags";
import { degreesFor, formatOptionsOf, type OutputFlags, prepareOutputs, printAdvice, searching } from "../io/result";
import { loadScenario } from "../io/scenario";
import { print, printRaw, showStatus } from "../io/terminal";

function onProgress({ lifetime, upperBound, seconds }: ScheduleProgress): void {
  showStatus(
    () =>
      `${seconds.toFixed(1)} s: lifetime ${lifetime.toPrecision(5)}, at most ${upperBound.toPrecision(5)} (Ctrl-C keeps this schedule)`,
  );
}

export async function run(
  path: string | undefined,
  flags: ScenarioFlags & SolverFlags & OutputFlags & { slot?: number },
): Promise<void> {
  const save = prepareOutputs(path, flags, ["json", "csv", "gpx", "kml", "svg", "html"]);
  const shown = await formatOptionsOf(flags);
  const scenario = await loadScenario(path, flags);
  if (scenario.annotations?.devices)
    throw new UsageError(
      "A schedule is for sensors that stand already, and its costs are currents. Leave out --catalogue.",
    );
  const toDegrees = await degreesFor(scenario, flags);
  const { seed, effort, timeLimit, slot } = flags;
  const { result, seconds } = await searching(
    (finishSignal) => schedule(scenario, { seed, effort, timeLimit, slot, finishSignal, onProgress }),
    (found) => save((format) => formatSchedule(scenario, found, format, toDegrees, shown)),
  );
  process.exitCode = result.status === "infeasible" ? EXIT.failed : EXIT.done;
  if (flags.json) return printRaw(formatSchedule(scenario, result, "json"));
  print(summarise(scenario, result, { seconds }));
  await printAdvice(scenario, { targets: result.uncovered, status: result.status }, flags);
}
