import {
  checkKeys,
  diagnose,
  isRecord,
  markedMessage,
  option,
  type Problem,
  type Scenario,
  ScenarioError,
  validate,
} from "@wakeset/model";
import type { Mosaic } from "../ground/mosaic";
import { Chooser } from "../unpack/layers";
import { unpack } from "../unpack/unpack";
import type { Account } from "./account";
import { checkedFiles, FILE_KEYS, type GivenFiles, warnOfUnknownOptions } from "./arguments";
import { Assembly, hasSpacing } from "./assembly";
import { warnOfLikelyMistakes } from "./checks/all";
import { checkChoices } from "./columns";
import { groundSettings } from "./lengths";
import type { ReadOptions, ScenarioFiles } from "./options";
import { NeedsProjector, plainProjector, type Projector } from "./systems";
import type { InputFile, Warn } from "./text";

/** The settings of the ground that a link budget reads too. */
const OF_LINK_BUDGET = ["height", "frequency"];

/** What can be done about a fault that validation finds in a column of a table. */
function remedyInTable({ code, path = [] }: ScenarioError): string {
  const [table, , field] = path;
  if (code === "duplicate-id" && table !== "sinks")
    return ` Or choose another column with ${option("columns", { id: "NAME" })}, or number the rows with ${option("columns", { id: "row" })}.`;
  return code === "conflict" && field === "z" ? ` Or leave it out with ${option("columns", { z: "none" })}.` : "";
}

function warnOnce(onWarning: ReadOptions["onWarning"]): Warn {
  // One file often serves as both sensors and targets.
  const warned = new Set<string>();
  return (message, details) =>
    void (warned.size < warned.add(message).size && onWarning?.(...diagnose(message, details)));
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
    checkKeys("file", files, FILE_KEYS);
    checkChoices(options.columns ?? {});
    this.assembly = new Assembly(files, options, projector, warn);
    this.draft = this.assembly.assemble();
  }

  /** Its errors name files and rows. */
  check(draft: object): Problem {
    try {
      return validate(draft);
    } catch (error) {
      if (!(error instanceof ScenarioError)) throw error;
      const remedy = this.assembly.isFromTable(error.path) ? remedyInTable(error) : "";
      const { code, path, option: own } = error;
      throw new ScenarioError(this.assembly.located(markedMessage(error)) + remedy, { code, path, option: own });
    }
  }

  finish(...more: Account[]): Scenario {
    const { assembly, draft, options } = this;
    const settings = groundSettings(options);
    if (isRecord(draft.ground)) draft.ground = { ...draft.ground, ...settings };
    else if (Object.keys(settings).some((key) => options.linkBudget === undefined || !OF_LINK_BUDGET.includes(key)))
      this.warn(
        `Heights, ${option("ground.frequency")} and ${option("ground.blocks")} do nothing without ${option("ground")}.`,
        { code: "ignored", option: "ground" },
      );
    const problem = this.check(draft);
    const tell: Warn = (message, details) => this.warn(assembly.located(message), details);
    warnOfLikelyMistakes(
      { problem, draft, options, columnOf: (table, field) => assembly.columnOf(table, field) },
      tell,
    );
    for (const account of [...assembly.accounts(problem.metresPerUnit), ...more]) options.onAccount?.(account);
    return draft as unknown as Scenario;
  }
}

async function readWithGround(
  files: ScenarioFiles,
  raster: Mosaic | undefined,
  options: ReadOptions,
  projector: Projector,
  warn: Warn,
): Promise<Scenario> {
  if (!raster) return new Reading(files, options, projector, warn).finish();
  const { groundUnder } = await import("../ground/ground");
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
export function readScenario(given: GivenFiles, options: ReadOptions = {}): Scenario {
  const files = checkedFiles(given);
  const warn = warnOnce(options.onWarning);
  warnOfUnknownOptions(options, warn);
  if (files.ground)
    throw new ScenarioError(`${files.ground.name} is ground, which only loadScenario reads. Call that instead.`, {
      code: "unsupported",
    });
  return new Reading(files, options, plainProjector(true), warn).finish();
}

/** The same, and also workbooks, KML, GPX, shapefiles, GeoPackages, archives and other coordinate systems, whose libraries it loads as needed. */
export async function loadScenario(given: GivenFiles, options: ReadOptions = {}): Promise<Scenario> {
  const files = checkedFiles(given);
  const warn = warnOnce(options.onWarning);
  warnOfUnknownOptions(options, warn);
  const unpacked: Record<string, InputFile> = {};
  const { sheet, layers = {} } = options;
  checkKeys(
    `table of ${option("layers")}`,
    layers,
    Object.keys(files).filter((table) => files[table as keyof ScenarioFiles]),
    ["layers"],
  );
  let hasSheet = false;
  for (const [table, file] of Object.entries(files)) {
    const name = layers[table] ?? sheet;
    const wanted = name === undefined ? null : { name, isStrict: table in layers };
    const chooser = new Chooser(
      table,
      wanted,
      ["obstacles", "area", "exclude"].includes(table) || hasSpacing(options, table),
      warn,
    );
    if (file) unpacked[table] = table === "ground" ? file : { ...(await unpack(file, chooser)), crs: file.crs };
    hasSheet ||= chooser.isMet;
  }
  if (sheet !== undefined && !hasSheet)
    warn(`${option("sheet")} does nothing, as no file is a workbook with such a sheet.`, { code: "ignored" });
  const raster = files.ground && (await (await import("../ground/mosaic")).Mosaic.open(files.ground, options, warn));
  if (!raster && options.elevationUnit !== undefined)
    warn(`${option("elevationUnit")} does nothing without ${option("ground")}.`, { code: "ignored" });
  try {
    return await readWithGround(unpacked, raster, options, plainProjector(false), warn);
  } catch (error) {
    if (!(error instanceof NeedsProjector)) throw error;
    return readWithGround(unpacked, raster, options, (await import("../systems/projector")).projectorWith(warn), warn);
  }
}
