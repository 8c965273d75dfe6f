import { FIELDS, type TableKind, checkKeys, type Scenario, ScenarioError, show, validate } from "@wakeset/model";
import { type ColumnChoices, ColumnFinder, headerTest } from "./columns";
import { readDelimited } from "./delimited";
import { warnOfLikelyMistakes } from "./warnings";
import { parseScenarioText } from "./json";
import { readJsonTable } from "./json-table";
import { replaceSinks, rowsOf } from "./sinks";
import { type InputFile, textOf, type Warn } from "./text";
import { ValueReader, type Values } from "./values";

/** A scenario's JSON, tables, or both. A table replaces that part of the scenario. */
export interface ScenarioFiles {
  scenario?: InputFile;
  sensors?: InputFile;
  targets?: InputFile;
  sinks?: InputFile;
  detections?: InputFile;
  links?: InputFile;
}

export interface ReadOptions {
  /** Values that replace the files' own, such as `epsilon` or `sinks`. */
  set?: Partial<Scenario>;
  /** Sensors that become sinks. */
  sinkIds?: readonly string[];
  /** For every table: a field's header name or position from 1, or "none"; `id: "row"` numbers the rows. */
  columns?: Record<string, string | number>;
  /** Leave out rows with a blank coordinate, in place of refusing them. */
  skipIncomplete?: boolean;
  /** Told of every guess and doubt. */
  onWarning?: (message: string) => void;
}

const KINDS = Object.keys(FIELDS) as TableKind[];

/** The flags that settle what validation finds. */
const HINTS: [RegExp, string][] = [
  [
    /same id as (sensors|targets|sinks)\[\d+\]\. Give/,
    " Or choose another column with --columns id=NAME, or number the rows with --columns id=row.",
  ],
  [/neither alpha nor range/, " The flags are --alpha and --range."],
  [/no radioRange/, " The flags are --radio-range, --links and --no-sink."],
  [/epsilon is missing/, " The flag is --epsilon."],
  [/^sinks is missing/, " The flags are --sink, --sinks and --no-sink."],
  [/^(sensors|targets) is missing/, " The flags are --sensors and --targets."],
];

function partOf(kind: TableKind, values: Record<string, Values>): unknown {
  if (kind === "links") return Array.from(values.from ?? [], (from, row) => [from, values.to[row]]);
  if (kind === "detections")
    return Array.from(values.p ?? [], (p, row) => ({ sensor: values.sensor[row], target: values.target[row], p }));
  // Numbered like the sensors, sinks would share their ids.
  if (kind === "sinks") return rowsOf(values).map((sink) => (values.id ? sink : { ...sink, id: `sink${sink.id}` }));
  return values;
}

class Assembly {
  readonly draft: Record<string, unknown> = {};
  private readonly readers = new Map<string, ValueReader>();
  /** For each chosen name, whether some table has it. */
  private readonly isMet = new Map<string, boolean>();

  constructor(
    private readonly files: ScenarioFiles,
    private readonly options: ReadOptions,
    private readonly warn: Warn,
  ) {
    if (files.scenario) this.draft = parseScenarioText(textOf(files.scenario, warn), files.scenario.name);
  }

  private needsPlaces(kind: TableKind): boolean {
    const has = (part: "detections" | "links"): boolean =>
      Boolean(this.files[part] ?? this.options.set?.[part] ?? this.draft[part]);
    return kind === "sinks" ? !has("links") : !has("detections");
  }

  readTable(kind: TableKind, file: InputFile, choices: ColumnChoices): unknown {
    const text = textOf(file, this.warn);
    const isHeader = headerTest(kind, choices, this.needsPlaces(kind));
    const table =
      /^\s*(\{|\[\s*[[{\]])/.test(text) || /\.(geo)?json$/i.test(file.name)
        ? readJsonTable(file.name, text, kind, isHeader)
        : readDelimited(file.name, text, isHeader);
    const finder = new ColumnFinder(file.name, table, kind);
    finder.find(choices, this.needsPlaces(kind), this.warn);
    for (const field of FIELDS[kind])
      if (field in choices) this.isMet.set(field, this.isMet.get(field) === true || !finder.unmet.includes(field));
    if (table.rowCount === 0) this.warn(`${file.name} has no rows.`);
    const reader = new ValueReader(file.name, table, finder.columns);
    this.readers.set(kind, reader);
    return partOf(kind, reader.read(this.options.skipIncomplete ?? false, this.warn));
  }

  checkChoices(choices: ColumnChoices): void {
    for (const [field, isMet] of this.isMet) {
      if (!isMet)
        throw new ScenarioError(
          `--columns: no table has a column ${show(choices[field])} for ${field}. Give a name from the header, or a position from 1.`,
        );
    }
  }

  /** Rewrites "sensors[12]" as a file and a row, where that list is still its table's rows. */
  located(message: string): string {
    const placed = message.replace(
      /"(?:[^"\\]|\\.)*"|\b(sensors|targets|sinks|detections|links)\[(\d+)\]/g,
      (match, kind: string, row: string) => this.readers.get(kind)?.place(Number(row)) ?? match,
    );
    return placed === message && this.files.scenario ? `${this.files.scenario.name}: ${message}` : placed;
  }

  setSinks(given: unknown[]): void {
    const idsOf = (sensors: unknown): unknown[] => (sensors as { id?: unknown[] }).id ?? [];
    const { sinkIds = [] } = this.options;
    const reader = this.readers.get("sensors");
    const before = reader && idsOf(this.draft.sensors);
    replaceSinks(this.draft, given, sinkIds);
    if (sinkIds.length > 0) reader?.forget((index) => sinkIds.includes(String(before?.[index] ?? index)));
    if (sinkIds.length > 0 || this.options.set?.sinks) this.readers.delete("sinks");
  }
}

/** Reads and checks a scenario from files as people save them. What is ambiguous is a ScenarioError. */
export function readScenario(files: ScenarioFiles, options: ReadOptions = {}): Scenario {
  const { set: { sinks, ...settings } = {}, columns = {}, sinkIds = [], onWarning } = options;
  checkKeys("file", files, ["scenario", ...KINDS]);
  checkKeys("--columns field", columns, Object.values(FIELDS).flat());
  // One file often serves as both sensors and targets.
  const warned = new Set<string>();
  const warn: Warn = (message) => void (warned.size < warned.add(message).size && onWarning?.(message));

  const assembly = new Assembly(files, options, warn);
  const { draft } = assembly;
  const { sinks: sinkRows, ...parts } = Object.fromEntries(
    KINDS.flatMap((kind) => (files[kind] ? [[kind, assembly.readTable(kind, files[kind], columns)]] : [])),
  );
  assembly.checkChoices(columns);
  Object.assign(draft, parts, Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined)));
  if (sinks || sinkRows || sinkIds.length > 0)
    assembly.setSinks([...((sinkRows as unknown[]) ?? []), ...(sinks ?? [])]);
  try {
    warnOfLikelyMistakes(validate(draft), (message) => warn(assembly.located(message)));
  } catch (error) {
    if (!(error instanceof ScenarioError)) throw error;
    throw new ScenarioError(
      assembly.located(error.message) + (HINTS.find(([pattern]) => pattern.test(error.message))?.[1] ?? ""),
    );
  }
  return draft as unknown as Scenario;
}
