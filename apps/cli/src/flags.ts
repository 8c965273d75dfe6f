import { REFERENCE_ALGORITHMS } from "@wakeset/library/command";
import type { Ground, Options } from "@wakeset/library";
import type { ReadOptions } from "@wakeset/library/files";
import { type Command, InvalidArgumentError, Option } from "commander";

/** Text is a number with a unit, which the readers convert. */
type Length = number | string;

export interface ScenarioFlags {
  sensors?: string;
  targets?: string;
  detections?: string;
  links?: string;
  sinks?: string;
  obstacles?: string;
  nodes?: string;
  area?: string;
  catalogue?: string;
  exclude?: string;
  keep?: string[];
  currency?: string;
  leaves?: string;
  maxHops?: number;
  sinkCost?: number;
  sinkCapacity?: number;
  sinkRange?: Length;
  minSinks?: number;
  owned?: string;
  minRssi?: number;
  linkBudget?: number;
  environment?: ReadOptions["environment"];
  sink?: string[];
  noSink?: boolean;
  epsilon?: number;
  alpha?: number;
  range?: Length;
  pMin?: number;
  curve?: string;
  ground?: string[];
  elevationUnit?: string;
  height?: Length;
  targetHeight?: Length;
  frequency?: number;
  groundBlocks?: Ground["blocks"];
  radioRange?: Length;
  cost?: number;
  relayCost?: number;
  fov?: number;
  heading?: number | "any";
  budget?: number;
  cover?: number;
  survive?: 0 | 1;
  /** Text is a number with a unit. */
  battery?: number | string;
  current?: string;
  relayCurrent?: string;
  crs?: string;
  sheet?: string;
  layer?: string[];
  minLinkQuality?: number;
  sensorSpacing?: Length;
  targetSpacing?: Length;
  columns?: string[];
  skipIncomplete?: boolean;
  encoding?: string;
}

export type SolverFlags = Pick<Options, "algorithm" | "engine" | "seed" | "effort" | "timeLimit" | "certificate">;

export function solverOptions({ algorithm, engine, seed, effort, timeLimit, certificate }: SolverFlags): SolverFlags {
  return { algorithm, engine, seed, effort, timeLimit, certificate };
}

export function number(text: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError("Give a number, such as 0.8 or 40.");
  return Number(text);
}

/** A number, or text if a unit follows it. */
function quantity(text: string): number | string {
  return /^\s*[\d.]+(e[-+]?\d+)?\s*[a-df-z']/i.test(text) && !/^0x/i.test(text) ? text : number(text);
}

/** A number, perhaps followed by one given unit. */
function numberIn(unit: string, example: string): (text: string) => number {
  return (text) => {
    const digits = text.replace(new RegExp(`${unit}\\s*$`, "i"), "");
    if (digits.trim() === "" || !Number.isFinite(Number(digits)))
      throw new InvalidArgumentError(`Give a number of ${unit}, such as ${example}.`);
    return Number(digits);
  };
}

function once(value: string, earlier: string | undefined): string {
  if (earlier !== undefined && earlier !== value)
    throw new InvalidArgumentError(
      "--sheet holds for all tables at once. Give --layer sensors=NAME --layer targets=NAME.",
    );
  return value;
}

/** For a flag that takes one file, so that a second does not silently replace the first. */
export function oneFile(path: string, earlier: string | undefined): string {
  if (earlier !== undefined && earlier !== path)
    throw new InvalidArgumentError(
      `The flag is given twice, and takes one file. Leave out one, or join ${earlier} and ${path} into one file.`,
    );
  return path;
}

export function count(text: string): number {
  if (!/^[1-9]\d{0,3}$/.test(text)) throw new InvalidArgumentError("Give a whole number from 1 to 9999.");
  return Number(text);
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function names(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(",").map((name) => name.trim())];
}

/** A fraction, or per cent with its sign. */
export function share(text: string): number {
  const [digits, isPercent] = [text.replace(/%\s*$/, ""), /%\s*$/.test(text)];
  if (!(Number(digits) > 0 && Number(digits) < Infinity))
    throw new InvalidArgumentError("Give a share, such as 90% or 0.9.");
  return isPercent ? Number((Number(digits) / 100).toPrecision(15)) : Number(digits);
}

function shareOfAll(text: string): number {
  if (share(text) > 1)
    throw new InvalidArgumentError("Give a share up to 100% with its sign, such as 95%, or up to 1, such as 0.95.");
  return share(text);
}

export function withScenarioFlags(command: Command): Command {
  // Not the negation of --sink: giving both is an error, in either order.
  const noSink = Object.assign(new Option("--no-sink", "no routes are needed"), { negate: false }).conflicts([
    "sink",
    "sinks",
    "nodes",
    "owned",
  ]);
  return command
    .optionsGroup(
      "Tables (CSV, JSON, GeoJSON, Excel, KML, GPX, GeoPackage or a zipped shapefile; - is standard input):",
    )
    .option(
      "--sensors <file>",
      "id, x and y or lon and lat, and any of z, alpha, range, cost, relayCost, heading, fov, force, radioRange, battery",
      oneFile,
    )
    .option("--targets <file>", "id, a place, and perhaps epsilon and weight", oneFile)
    .option("--nodes <file>", "in place of sensors and targets: nodes that all need a gateway", oneFile)
    .option("--area <file>", "polygons to cover: they give the targets, and the sites unless --sensors does", oneFile)
    .option("--detections <file>", "sensor, target, and p or distance; or a matrix: in place of the places", oneFile)
    .option("--links <file>", "from, to, and perhaps pdr or rssi: measured, in place of the radio range", oneFile)
    .option("--obstacles <file>", "lines and polygons that block sensing, and links where their radio is true", oneFile)
    .option(
      "--catalogue <file>",
      "kinds of device, with name, cost and keys such as range; a site gets at most one",
      oneFile,
    )
    .option("--exclude <file>", "polygons in which no sensor or gateway may stand; they block nothing", oneFile)
    .optionsGroup("Reading the tables:")
    .option(
      "--columns <field=column,...>",
      "header names or positions from 1, as in id=name,lat=2,lon=3; id=row numbers the rows; sensors.id=1 is for one table",
      repeated,
    )
    .option("--skip-incomplete", "leave out rows with a blank coordinate")
    .option("--encoding <name>", "the code page of files that are not Unicode (default: windows-1252)")
    .option("--crs <system>", "the system of x and y in tables that declare none: EPSG:32632, a PROJ string, or local")
    .option("--sheet <name>", "the sheet of every workbook (default: the one named for the table, or the first)", once)
    .option(
      "--layer <table=name>",
      "one table's sheet, KML folder, or layer of an archive or a GeoPackage; may be repeated",
      repeated,
    )
    .option("--min-link-quality <q>", "both directions of a link must reach this, from 0 to 1", number)
    .option("--min-rssi <dBm>", "a measured link counts from this signal strength", numberIn("dBm", "-120"))
    .option("--sensor-spacing <d>", "turn the sensors' lines and polygons into sites this far apart", quantity)
    .option("--target-spacing <d>", "the same for the targets", quantity)
    .option("--keep <column,...>", "carry these columns of the tables to the CSV, GeoJSON, KML and report", names)
    .option("--currency <unit>", "the unit of every cost, as in EUR or $ (default: the one that the catalogue names)")
    .optionsGroup("Sinks, or gateways, and routes:")
    .option("--sink <id|place>", "a sensor's id, x=1,y=2 or lat=47.4,lon=8.5; may be repeated", repeated)
    .option("--sinks <file>", "a table of sinks, perhaps with their own cost, capacity, radioRange and height", oneFile)
    .option("--owned <file>", "gateways that stand already: they cost nothing, and join the candidates", oneFile)
    .addOption(noSink)
    .option("--sink-cost <c>", "makes the sinks candidates, of which each that is used costs this", number)
    .option("--sink-capacity <n>", "the most awake sensors that one sink serves", number)
    .option("--sink-range <r>", "a sink hears sensors closer than this, or than its own radioRange", quantity)
    .option("--min-sinks <n>", "each sensor is linked to this many sinks in use; above 1 it needs --max-hops 1", number)
    .option(
      "--link-budget <dB>",
      "gives each sink a range from its height, by Hata's model; needs --frequency",
      numberIn("dB", "137"),
    )
    .addOption(
      new Option("--environment <kind>", "for --link-budget (default: urban)").choices(["urban", "suburban", "open"]),
    )
    .option("--max-hops <n>", "the most links in a route; a sensor beside its sink has 1", number)
    .option("--leaves <column>", "the sensors' column of yes and no that marks those which never forward")
    .optionsGroup(
      "Model (these replace the scenario's values; a row's own value still holds; a length takes a unit, as in 100m or 300ft):",
    )
    .option("--epsilon <p>", "the probability with which each target must be detected", number)
    .option("--curve <name|file>", "exponential (default), disc, half-normal, or a table of distance and p", oneFile)
    .option("--alpha <a>", "detection falls with distance d as exp(-alpha * d)", number)
    .option("--range <r>", "the sensing range; without alpha, p is p-min there", quantity)
    .option("--p-min <p>", "weaker detections do not count (default: 0.2, or 0 with detections)", number)
    .option("--radio-range <r>", "nodes closer than this are linked", quantity)
    .option("--cost <c>", "the cost of a sensor that senses (default: 1)", number)
    .option("--relay-cost <c>", "the cost of one that only forwards (default: --cost)", number)
    .option("--fov <degrees>", "the full angle of view (default: 360)", number)
    .option("--heading <degrees|any>", "clockwise from north, or any to let the plan aim", (text) =>
      text === "any" ? text : number(text),
    )
    .optionsGroup("Ground:")
    .option(
      "--ground <file>",
      "a GeoTIFF, an Esri ASCII grid, an SRTM .hgt, or a zip of them; repeat it for more tiles",
      repeated,
    )
    .option("--elevation-unit <unit>", "the unit of elevations in a file that names none, such as ft (default: m)")
    .option("--height <h>", "the height of sensors and sinks with no column of their own (default: 2 m)", quantity)
    .option("--target-height <h>", "the same for targets (default: 0)", quantity)
    .option(
      "--frequency <mhz>",
      "for --link-budget; over ground, links must also clear 60% of their first Fresnel zone",
      numberIn("MHz", "868"),
    )
    .addOption(
      new Option("--ground-blocks <what>", "what hills block (default: both)").choices(["sensing", "radio", "both"]),
    );
}

const QUESTIONS = {
  budget: ["--budget <cost>", "cover the most weight for at most this cost", number],
  cover: [
    "--cover <share>",
    "find the cheapest plan that covers this share of the targets' weight, as in 95%",
    shareOfAll,
  ],
  survive: ["--survive <0|1>", "1: every target and route holds if any one sensor fails", number],
  battery: [
    "--battery <charge>",
    "of each sensor, as in 2600mAh; a unit of time drains its cost (default: 1)",
    quantity,
  ],
  current: [
    "--current <current>",
    "of a sensor that senses, as in 12mA, in place of any costs; times are then hours",
    String,
  ],
  relayCurrent: ["--relay-current <current>", "of one that only forwards (default: the same)", String],
} as const;

export const POWER = ["battery", "current", "relayCurrent"] as const;

export function withQuestionFlags(command: Command, ...names: (keyof typeof QUESTIONS)[]): Command {
  return names.reduce((flagged, name) => {
    const [flag, help, parse] = QUESTIONS[name];
    return flagged.option<unknown>(flag, help, (text) => parse(text));
  }, command.optionsGroup("Question:"));
}

export function withEffortFlags(command: Command): Command {
  return command
    .option("--seed <n>", "the same seed gives the same result (default: 1)", number)
    .option("--effort <n>", "how much the search works (default: 1)", number)
    .option("--time-limit <seconds>", "search for this long, unless the optimum is proved", number);
}

export function withOutputFlags(command: Command, endings: string): Command {
  return command
    .optionsGroup("Output:")
    .option("--json", "print JSON in place of the summary")
    .option("--out <file>", `save it as ${endings}; may be repeated`, repeated);
}

export function withReportFlags(command: Command): Command {
  return command
    .option("--title <text>", "the report's heading")
    .option("--note <text>", "a sentence for the report, under its answer; may be repeated", repeated)
    .option("--noun <word>", "what the report and the map call a sensor, as in camera");
}

export function withSolverFlags(command: Command): Command {
  return withEffortFlags(
    command
      .optionsGroup("Solver:")
      .option("--algorithm <name>", `search (default), fast, exact, or the paper's ${REFERENCE_ALGORITHMS.join(", ")}`)
      .option("--engine <name>", "for mvmfa: wasm (default) or reference"),
  );
}

export function numbers(text: string): number[] {
  return text.split(",").map(number);
}
