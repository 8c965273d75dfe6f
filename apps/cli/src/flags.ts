import type { Options } from "@wakeset/library";
import { type Command, InvalidArgumentError, Option } from "commander";

export interface ScenarioFlags {
  sensors?: string;
  targets?: string;
  detections?: string;
  links?: string;
  sinks?: string;
  sink?: string[];
  noSink?: boolean;
  epsilon?: number;
  alpha?: number;
  range?: number;
  pMin?: number;
  radioRange?: number;
  cost?: number;
  relayCost?: number;
  columns?: string[];
  skipIncomplete?: boolean;
  encoding?: string;
}

export type SolverFlags = Pick<Options, "algorithm" | "engine" | "seed" | "effort" | "timeLimit">;

export function solverOptions({ algorithm, engine, seed, effort, timeLimit }: SolverFlags): SolverFlags {
  return { algorithm, engine, seed, effort, timeLimit };
}

export function number(text: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError("Give a number, such as 0.8 or 40.");
  return Number(text);
}

export function count(text: string): number {
  if (!/^[1-9]\d{0,3}$/.test(text)) throw new InvalidArgumentError("Give a whole number from 1 to 9999.");
  return Number(text);
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function withScenarioFlags(command: Command): Command {
  // Not the negation of --sink: giving both is an error, in either order.
  const noSink = Object.assign(new Option("--no-sink", "no routes are needed"), { negate: false }).conflicts([
    "sink",
    "sinks",
  ]);
  return command
    .optionsGroup("Tables (CSV and its relatives, JSON or GeoJSON; - is standard input):")
    .option(
      "--sensors <file>",
      "id, x and y or lon and lat, and any of z, alpha, range, cost, relayCost, heading, fov, force",
    )
    .option("--targets <file>", "id, a place, and perhaps epsilon")
    .option("--detections <file>", "sensor, target, p: measured, in place of the distance model")
    .option("--links <file>", "from, to: measured, in place of the radio range")
    .option(
      "--columns <field=column,...>",
      "header names or positions from 1, as in id=name,lat=2,lon=3; id=row numbers the rows",
      repeated,
    )
    .option("--skip-incomplete", "leave out rows with a blank coordinate")
    .option("--encoding <name>", "the code page of files that are not Unicode (default: windows-1252)")
    .optionsGroup("Sinks:")
    .option("--sink <id|place>", "a sensor's id, x=1,y=2 or lat=47.4,lon=8.5; may be repeated", repeated)
    .option("--sinks <file>", "a table of sinks")
    .addOption(noSink)
    .optionsGroup("Model (these replace the scenario's values; a row's own value still holds):")
    .option("--epsilon <p>", "the probability with which each target must be detected", number)
    .option("--alpha <a>", "detection falls with distance d as exp(-alpha * d)", number)
    .option("--range <r>", "the sensing range; without alpha, p is p-min there", number)
    .option("--p-min <p>", "weaker detections do not count (default: 0.2, or 0 with detections)", number)
    .option("--radio-range <r>", "nodes closer than this are linked", number)
    .option("--cost <c>", "of sensing (default: 1)", number)
    .option("--relay-cost <c>", "of only forwarding (default: the cost)", number);
}

export function withSolverFlags(command: Command): Command {
  return command
    .optionsGroup("Solver:")
    .option("--algorithm <name>", "search (default), fast, exact, or the paper's mvmfa, mwba, psca, locqal")
    .option("--engine <name>", "for mvmfa: wasm (default) or reference")
    .option("--seed <n>", "the same seed gives the same plan (default: 1)", number)
    .option("--effort <n>", "how much the search works (default: 1)", number)
    .option("--time-limit <seconds>", "search for this long, unless the optimum is proved", number);
}
