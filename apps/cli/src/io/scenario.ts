import { existsSync } from "node:fs";
import type { Scenario, Sink } from "@wakeset/library";
import { rememberChecks } from "@wakeset/library/command";
import { loadScenario as load, type ScenarioFiles } from "@wakeset/library/files";
import { UsageError } from "../exit";
import type { ScenarioFlags } from "../flags";
import { inCommandWords } from "../messages";
import { openWithCompanions } from "./companions";
import { tell } from "./terminal";

const FILE_FLAGS = [
  "sensors",
  "targets",
  "sinks",
  "detections",
  "links",
  "obstacles",
  "nodes",
  "owned",
  "area",
  "ground",
  "catalogue",
  "exclude",
] as const;
const LENGTHS = [
  "range",
  "radioRange",
  "sinkRange",
  "sensorSpacing",
  "targetSpacing",
  "height",
  "targetHeight",
] as const;
const PLACE = /^\s*(x|y|z|lon|lat|height)\s*=/i;

function pairsIn(flag: string, text: string, example: string): [string, string][] {
  return text.split(",").map((pair) => {
    const [, key, value] = /^\s*([\w.]+)\s*=\s*(.*\S)\s*$/s.exec(pair) ?? [];
    if (!key) throw new UsageError(`${flag} ${text}: "${pair}" is not NAME=VALUE. Write it as in ${flag} ${example}.`);
    return [key, value];
  });
}

function layerIn(text: string): [string, string] {
  const [, table, name] = /^\s*(\w+)\s*=(.+)$/s.exec(text) ?? [];
  if (!table) throw new UsageError(`--layer ${text} is not TABLE=NAME. Write it as in --layer sensors=Cameras.`);
  return [table, name];
}

function sinkAt(text: string, index: number): Sink {
  const place = Object.fromEntries(
    pairsIn("--sink", text, "x=1,y=2").map(([key, value]) => [key.toLowerCase(), Number(value)]),
  );
  if (
    !/^(height,)?(x,y|lat,lon)(,z)?$/.test(Object.keys(place).sort().join()) ||
    !Object.values(place).every(Number.isFinite)
  ) {
    throw new UsageError(
      `--sink ${text} is not a place. Give numbers, as in x=1,y=2 or lat=47.4,lon=8.5, and perhaps z or height.`,
    );
  }
  return { id: index === 0 ? "sink" : `sink${index + 1}`, ...place };
}

/** A word that is no file is taken for a name, so that the library can say which names there are. */
function curveNamed(curve: string | undefined): Scenario["curve"] {
  const isName =
    curve !== undefined &&
    /^[a-z][a-z -]*$/i.test(curve) &&
    (/^(exponential|disc|half-normal)$/.test(curve) || !existsSync(curve));
  return isName ? (curve as Scenario["curve"]) : undefined;
}

export function inputPaths(
  scenario: string | undefined,
  flags: ScenarioFlags,
): Record<string, string | string[] | undefined> {
  const files = Object.fromEntries(FILE_FLAGS.map((flag) => [flag, flags[flag]]));
  return { scenario, ...files, curve: curveNamed(flags.curve) ? undefined : flags.curve };
}

/** A flag that the files overrule would otherwise seem to be ignored. */
function warnOfIdleFlags(scenario: Scenario, flags: ScenarioFlags): void {
  const isByDistance = flags.detections || !scenario.detections;
  if (!isByDistance && (flags.alpha ?? flags.range ?? flags.fov) !== undefined)
    tell("warning: measured detections replace --alpha, --range and --fov.");
  if (flags.alpha !== undefined && (scenario.curve ?? "exponential") !== "exponential")
    tell("warning: --alpha is of the exponential curve, so it does nothing here.");
  if (flags.radioRange !== undefined && scenario.links) tell("warning: measured links replace --radio-range.");
  if (flags.sinkRange !== undefined && scenario.links) tell("warning: measured links replace --sink-range.");
}

/** `onLeftOut` is called if some nodes are left out because no gateway can reach them. */
export async function loadScenario(
  path: string | undefined,
  flags: ScenarioFlags,
  onLeftOut?: () => void,
): Promise<Scenario> {
  if (path === undefined && !(flags.sensors && flags.targets) && !(flags.detections ?? flags.nodes ?? flags.area))
    throw new UsageError(
      "Give a scenario file, both --sensors and --targets, --area or --nodes. Add --help to see the flags.",
    );
  const { sink = [], fov, heading, budget, survive, maxHops, sinkCost, sinkCapacity, current, relayCurrent } = flags;
  const [battery, charge] = typeof flags.battery === "string" ? [undefined, flags.battery] : [flags.battery];
  const { epsilon, alpha, pMin, cost, relayCost, crs, sheet, minLinkQuality, leaves } = flags;
  const { minSinks, minRssi, linkBudget, environment } = flags;
  const [range, radioRange, sinkRange, sensorSpacing, targetSpacing, height, targetHeight] = LENGTHS.map((key) =>
    typeof flags[key] === "number" ? flags[key] : undefined,
  );
  const written = LENGTHS.flatMap((key) => (typeof flags[key] === "string" ? [[key, flags[key]]] : []));
  const placed = sink.filter((text) => PLACE.test(text)).map(sinkAt);
  const columns = Object.fromEntries(
    (flags.columns ?? []).flatMap((text) => pairsIn("--columns", text, "id=name,lat=2,lon=3")),
  );
  const files: ScenarioFiles = {};
  for (const [kind, file] of Object.entries(inputPaths(path, flags)))
    if (file !== undefined)
      files[kind as keyof ScenarioFiles] = {
        ...(await openWithCompanions([file].flat(), kind === "ground")),
        encoding: flags.encoding,
      };
  rememberChecks();
  const scenario = await load(files, {
    ...{ crs, sheet, minLinkQuality, sensorSpacing, targetSpacing, leaves, minRssi, linkBudget, environment },
    set: {
      ...{ fov, heading, budget, survive, battery, maxHops, sinkCost, sinkCapacity, sinkRange, minSinks },
      ...{ epsilon, alpha, range, pMin, radioRange, cost, relayCost },
      coverShare: flags.cover,
      curve: curveNamed(flags.curve),
      sinks: flags.noSink || placed.length > 0 ? placed : undefined,
    },
    ground: { height, targetHeight, frequency: flags.frequency, blocks: flags.groundBlocks },
    elevationUnit: flags.elevationUnit,
    power: { current, relayCurrent, battery: charge },
    keep: flags.keep,
    currency: flags.currency,
    sinkIds: sink.filter((text) => !PLACE.test(text)),
    columns,
    layers: Object.fromEntries((flags.layer ?? []).map(layerIn)),
    lengths: written.length > 0 ? Object.fromEntries(written) : undefined,
    onAccount: ({ text }) => tell(text),
    skipIncomplete: flags.skipIncomplete,
    onWarning: (_, diagnostic) => {
      tell(`warning: ${inCommandWords(diagnostic)}`);
      if (diagnostic.code === "infeasible") onLeftOut?.();
    },
  });
  warnOfIdleFlags(scenario, flags);
  return scenario;
}
