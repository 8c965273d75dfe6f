import { extname } from "node:path";
import type { Plan, Scenario } from "@wakeset/library";
import { checkFormatOptions } from "@wakeset/library/command";
import { degreesOf, type FormatOptions, type ToDegrees } from "@wakeset/library/files";
import { type Advice, advise } from "@wakeset/library/explain";
import { UsageError } from "../exit";
import type { ScenarioFlags, SolverFlags } from "../flags";
import { flagOf } from "../messages";
import { openInput } from "./disk";
import { modelHint } from "./endings";
import { checkOutput, isStream, writeWhole } from "./save";
import { inputPaths } from "./scenario";
import { clearStatus, onInterrupt, print, tell } from "./terminal";

export interface OutputFlags {
  json?: boolean;
  out?: string[];
  title?: string;
  note?: string[];
  noun?: string;
  picture?: string;
  pictureBox?: number[];
}

/** Checks the files of --out before any work. Returns what saves them. */
export function prepareOutputs<Format extends string>(
  path: string | undefined,
  flags: ScenarioFlags & OutputFlags,
  formats: Format[],
): (textAs: (format: Format) => string) => void {
  const outputs = (flags.out ?? []).map((file) => {
    const ending = extname(file).toLowerCase() || (isStream(file) ? ".json" : "");
    const format = formats.find((name) => ending === `.${name}`);
    if (!format)
      throw new UsageError(
        `--out ${file}: the ending tells the format. Give .${formats.slice(0, -1).join(", .")} or .${formats.at(-1)}.${modelHint(file)}`,
      );
    checkOutput(file, [...Object.values(inputPaths(path, flags)).flat(), flags.picture]);
    return { file, format };
  });
  return (textAs) => {
    const texts = outputs.map(({ format }) => textAs(format));
    outputs.forEach(({ file }, index) => writeWhole(file, texts[index]));
  };
}

/** What GPX and KML need, if they are asked for. Places that they cannot hold are refused before the search. */
export async function degreesFor(scenario: Scenario, { out = [] }: OutputFlags): Promise<ToDegrees | null> {
  return out.some((file) => /\.(gpx|kml)$/i.test(file)) ? degreesOf(scenario) : null;
}

/** What the flags say of the report and the map. A picture that cannot be drawn is refused before the search. */
export async function formatOptionsOf(flags: OutputFlags): Promise<FormatOptions> {
  const { title, note: notes, noun, picture, pictureBox: box, out = [] } = flags;
  if ((picture === undefined) !== (box === undefined))
    throw new UsageError(
      "--picture and --picture-box go together. Give the file and where its edges lie, as in --picture floor.png --picture-box 0,0,30,18.",
    );
  if ((title ?? notes ?? noun ?? picture) !== undefined && !out.some((file) => /\.(html|svg)$/i.test(file)))
    tell("warning: --title, --note, --noun and --picture do nothing without a report or a map. Add --out report.html.");
  const data = picture === undefined ? undefined : ((await openInput(picture)).data as Uint8Array);
  const options = { title, notes, noun, picture: data && box && { data, box } };
  checkFormatOptions(options);
  return options;
}

/** Runs a search that Ctrl-C ends with its best so far, and saves that before a signal can end the program again. */
export async function searching<Result>(
  search: (finishSignal: AbortSignal) => Promise<Result>,
  save: (result: Result) => void,
  listens = true,
): Promise<{ result: Result; seconds: number; wasInterrupted: boolean }> {
  const finisher = new AbortController();
  const stopListening = listens ? onInterrupt(() => finisher.abort()) : undefined;
  const began = performance.now();
  try {
    const result = await search(finisher.signal);
    const seconds = (performance.now() - began) / 1000;
    clearStatus();
    if (finisher.signal.aborted) tell("Interrupted: this is the best plan so far.");
    save(result);
    return { result, seconds, wasInterrupted: finisher.signal.aborted };
  } finally {
    stopListening?.();
  }
}

function withFlags({ text, change = {} }: Advice): string {
  const { ground, ...rest } = change;
  const flags = Object.entries({ ...rest, ...(ground && { height: ground.height }) }).map(([option, value]) =>
    flagOf({ option, value: String(value) }),
  );
  return flags.length > 0 ? `${text.slice(0, -1)} (${flags.join(" ")}).` : text;
}

/** The trials of remedies get as long as the search had, and a second at least. */
export async function printAdvice(
  scenario: Scenario,
  plan: Pick<Plan, "targets" | "status">,
  { timeLimit }: SolverFlags,
): Promise<void> {
  if (scenario.coverShare !== undefined && plan.status !== "infeasible") return;
  if (plan.targets.every(({ covered }) => covered)) return;
  const advice = await advise(scenario, plan, {
    timeLimit: timeLimit === undefined ? undefined : Math.max(1, timeLimit),
  });
  print(advice.map(withFlags));
}
