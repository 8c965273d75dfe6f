import {
  checkKeys,
  diagnose,
  isRecord,
  markedMessage,
  type Problem,
  type Scenario,
  ScenarioError,
  validate,
} from "@wakeset/model";
import { Chooser } from "../unpack/layers";
import { unpack } from "../unpack/unpack";
import type { Account } from "./account";
import { Assembly, hasSpacing, KINDS } from "./assembly";
import { fieldsOf } from "./columns";
import { groundSettings } from "./lengths";
import type { ReadOptions, ScenarioFiles } from "./options";
import { NeedsProjector, plainProjector, type Projector } from "./systems";
import type { InputFile, Warn } from "./text";
import { warnOfLikelyMistakes, warnOfNearKeys } from "./warnings";

/** The flags that settle what validation finds. */
const HINTS: [RegExp, string][] = [
  [
    /same id as (sensors|targets|sinks)\[\d+\]\. Give/,
    " Or choose another column with --columns id=NAME, or number the rows with --columns id=row.",
  ],
  [/neither alpha nor range/, " The flags are --alpha and --range."],
  [/needs a range/, " The flag is --range."],
  [/has a z, and the scenario has ground/, " Or leave it out with --columns z=none."],
  [/no radioRange/, " The flags are --radio-range, --links and --no-sink."],
  [/epsilon is missing/, " The flag is --epsilon."],
  [/^sinks is missing/, " The flags are --sink, --sinks and --no-sink."],
  [/^(sensors|targets) is missing/, " The flags are --sensors and --targets."],
];

function warnOnce(onWarning: ReadOptions["onWarning"]): Warn {
  // One file often serves as both sensors and targets.
  const warned = new Set<string>();
  return (message, details) =>
    void (warned.size < warned.add(message).size && onWarning?.(...diagnose(message, { code: "assumed", ...details })));
}

/** One reading of some files, with what a projector knows of systems. */
class Reading {
  private readonly assembly: Assembly;
  readonly draft: Record<string, unknown>;

  constructor(
    files: ScenarioFiles,
    private readonly options: ReadOptions,
    projector: Projector,
    private readonly warn: Warn,
  ) {
    checkKeys("file", files, ["scenario", "obstacles", "nodes", "area", "curve", "ground", ...KINDS]);
    checkKeys(
      "--columns field",
      options.columns ?? {},
      KINDS.flatMap((kind) => fieldsOf(kind).flatMap((field) => [field, `${kind}.${field}`])),
    );
    this.assembly = new Assembly(files, options, projector, warn);
    this.draft = this.assembly.assemble();
  }

  /** Its errors name files and rows. */
  check(draft: object): Problem {
    try {
      return validate(draft);
    } catch (error) {
      if (!(error instanceof ScenarioError)) throw error;
      throw new ScenarioError(
        this.assembly.located(markedMessage(error)) +
          (HINTS.find(([pattern]) => pattern.test(error.message))?.[1] ?? ""),
        { code: error.code, path: error.path, option: error.option },
      );
    }
  }

  finish(...more: Account[]): Scenario {
    const { assembly, draft, options } = this;
    const settings = groundSettings(options);
    if (isRecord(draft.ground)) draft.ground = { ...draft.ground, ...settings };
    else if (Object.keys(settings).length > 0)
      this.warn("Heights, --frequency and --ground-blocks do nothing without --ground.");
    const problem = this.check(draft);
    const tell: Warn = (message) => this.warn(assembly.located(message));
    warnOfNearKeys(draft, tell);
    warnOfLikelyMistakes(problem, tell);
    for (const account of [...assembly.accounts(problem.metresPerUnit), ...more]) options.onAccount?.(account);
    return draft as unknown as Scenario;
  }
}

async function readWithGround(
  files: ScenarioFiles,
  options: ReadOptions,
  projector: Projector,
  warn: Warn,
): Promise<Scenario> {
  if (!files.ground) return new Reading(files, options, projector, warn).finish();
  const { groundUnder, openRaster } = await import("../ground/ground");
  const raster = await openRaster(files.ground, options.crs, warn);
  // Bare x and y beside a raster on a plane are in its system.
  const crs =
    options.crs ??
    (raster.system && !files.scenario && !projector.isGeographic(raster.system) ? raster.system : undefined);
  const reading = new Reading(files, { ...options, crs }, projector, warn);
  const { draft } = reading;
  const flat = reading.check({ ...draft, ground: undefined });
  const placed = flat.crs === null && !flat.sensors.places?.globe && crs ? { ...flat, crs } : flat;
  const { ground, account } = await groundUnder(placed, raster, projector, warn);
  draft.ground = ground;
  return reading.finish(account);
}

/** Reads and checks a scenario from text files as people save them. What is ambiguous is a ScenarioError. */
export function readScenario(files: ScenarioFiles, options: ReadOptions = {}): Scenario {
  if (files.ground)
    throw new ScenarioError(`${files.ground.name} is ground, which only loadScenario reads. Call that instead.`);
  return new Reading(files, options, plainProjector(true), warnOnce(options.onWarning)).finish();
}

/** The same, and also workbooks, KML, GPX, shapefiles, GeoPackages, archives and other coordinate systems, whose libraries it loads as needed. */
export async function loadScenario(files: ScenarioFiles, options: ReadOptions = {}): Promise<Scenario> {
  const warn = warnOnce(options.onWarning);
  const unpacked: Record<string, InputFile> = {};
  const { sheet, layers = {} } = options;
  checkKeys(
    "--layer table",
    layers,
    Object.keys(files).filter((table) => files[table as keyof ScenarioFiles]),
  );
  let hasSheet = false;
  for (const [table, file] of Object.entries(files)) {
    const name = layers[table] ?? sheet;
    const wanted = name === undefined ? null : { name, isStrict: table in layers };
    const chooser = new Chooser(
      table,
      wanted,
      ["obstacles", "area"].includes(table) || hasSpacing(options, table),
      warn,
    );
    if (file) unpacked[table] = { ...(await unpack(file, chooser)), crs: file.crs };
    hasSheet ||= chooser.isMet;
  }
  if (sheet !== undefined && !hasSheet) warn("--sheet does nothing, as no file is a workbook with such a sheet.");
  try {
    return await readWithGround(unpacked, options, plainProjector(false), warn);
  } catch (error) {
    if (!(error instanceof NeedsProjector)) throw error;
    return readWithGround(unpacked, options, (await import("../systems/projector")).projectorWith(warn), warn);
  }
}
