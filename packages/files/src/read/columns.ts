import { checkKeys, FIELDS, Ids, option, QUESTION_FIELDS, ScenarioError, show, type TableKind } from "@wakeset/model";
import { Names } from "./names";
import { AXES, type Axes, choiceOfPair, choosePlaces, namesOfPair } from "./place-columns";
import type { HeaderTest, Table } from "./table";
import type { Warn } from "./text";

/** For each field, a header name or a position from 1; or "none"; or, for the id, "row". */
export type ColumnChoices = Record<string, string | number>;

const TELLING_FIELDS: Partial<Record<TableKind, (readonly string[])[]>> = {
  detections: [["sensor", "target"]],
  links: [["from", "to"]],
};
const EXAMPLES: Partial<Record<TableKind, ColumnChoices[]>> = {
  detections: [{ sensor: 1, target: 2, p: 3 }],
  links: [{ from: 1, to: 2 }],
};
const PLACE_EXAMPLES: ColumnChoices[] = [
  { id: 1, x: 2, y: 3 },
  { id: 1, lat: 2, lon: 3 },
];

/** What only files have, and what only one question reads. */
const MORE_FIELDS: Record<TableKind, string[]> = {
  sensors: ["zone"],
  targets: ["zone"],
  sinks: ["zone"],
  detections: ["distance"],
  links: ["quality"],
};

/** What is not even looked for unless it is asked for. */
const ASKED_FIELDS: Partial<Record<TableKind, string[]>> = {
  sensors: ["leaf", "capacity", "height"],
  targets: ["height"],
  sinks: ["cost", "capacity", "height", "radioRange"],
  links: ["rssi"],
};

export function fieldsOf(kind: TableKind, asked = ASKED_FIELDS[kind] ?? []): string[] {
  return [...FIELDS[kind], ...MORE_FIELDS[kind], ...[QUESTION_FIELDS[kind] ?? []].flat(), ...asked];
}

/** Refuses a choice for a field that no kind of table has. */
export function checkChoices(choices: ColumnChoices): void {
  const kinds = Object.keys(FIELDS) as TableKind[];
  for (const key of Object.keys(choices)) {
    // The catalogue's reader checks its own choices.
    if (/^curve\.(distance|p)$|^catalogue\./.test(key)) continue;
    const table = [...kinds, "owned" as const].find((own) => key.startsWith(`${own}.`));
    const known = table
      ? fieldsOf(table === "owned" ? "sinks" : table).map((field) => `${table}.${field}`)
      : kinds.flatMap((own) => fieldsOf(own));
    checkKeys(`field of ${option("columns")}`, { [key]: true }, [...new Set(known)], ["columns"]);
  }
}

/** Such a column may well be the user's own, so finding it is no news and no ambiguity. */
function isOptional(field: string): boolean {
  return field === "zone" || Object.values(QUESTION_FIELDS).includes(field);
}

/** The choices that hold for one table, without its name in front. */
export function choicesFor(table: string, choices: ColumnChoices = {}): ColumnChoices {
  const all = Object.entries(choices);
  return Object.fromEntries([
    ...all.filter(([key]) => !key.includes(".")),
    ...all.flatMap(([key, choice]) => (key.startsWith(`${table}.`) ? [[key.slice(table.length + 1), choice]] : [])),
  ]);
}

function isPosition(choice: string | number): boolean {
  return /^\d+$/.test(String(choice));
}

export function headerTest(kind: TableKind, choices: ColumnChoices, needsPlaces: boolean): HeaderTest {
  const telling = TELLING_FIELDS[kind] ?? (needsPlaces ? AXES : [...AXES, ["id"]]);
  return (cells) => {
    const names = new Names(cells);
    const columnFor = (field: string): number | undefined => {
      const choice = choices[field];
      return (
        (choice === undefined || isPosition(choice) ? undefined : names.called(String(choice)).at(0)) ??
        names.usualFor(field).at(0)
      );
    };
    const isData = cells.some((cell) => /^-?\d+[.,]\d+$/.test(cell));
    return !isData && telling.some((fields) => new Set([undefined, ...fields.map(columnFor)]).size > fields.length);
  };
}

/** Works out which column of one table holds each field. */
export class ColumnFinder {
  readonly columns = new Map<string, number>();
  /** The fields whose chosen name this table does not have. */
  readonly unmet: string[] = [];
  /** Whether the rows are numbered because no column was found for the id. */
  lacksIds = false;
  private readonly settled = new Set<string>();
  private readonly names: Names;

  constructor(
    private readonly fileName: string,
    private readonly table: Table,
    private readonly kind: TableKind,
  ) {
    this.names = new Names(table.header ?? []);
  }

  find(choices: ColumnChoices, asked: string[], needsPlaces: boolean, hasFov: boolean, warn: Warn): void {
    const fields = fieldsOf(this.kind, asked);
    for (const field of fields) if (choices[field] !== undefined) this.choose(field, String(choices[field]), warn);
    if (fields.includes("id")) {
      this.findPlaces(needsPlaces, warn);
      for (const field of fields.filter((other) => !AXES.flat().some((axis) => axis === other))) {
        // A heading means nothing without an angle of view, and may be something else altogether.
        if (field !== "heading" || hasFov || this.columns.has("fov")) this.guess(field);
      }
      const heading =
        fields.includes("heading") && !hasFov && !this.columns.has("fov")
          ? (this.columns.get("heading") ?? this.candidates("heading").at(0))
          : undefined;
      if (heading !== undefined)
        warn(
          `${this.fileName}: ${show(this.names.header[heading] ?? "the heading")} does nothing without an angle of view, so the sensors see all round. Give ${option("fov")}, or a fov column.`,
          { code: "ignored" },
        );
      if (this.kind === "sinks" && !asked.includes("radioRange")) this.warnOfSinkRanges(choices, warn);
      this.guessIdLike(warn);
    } else {
      for (const field of fields) this.guess(field);
      // Every id in a link is checked, so two bare columns cannot be misread in silence.
      const ends = FIELDS[this.kind].slice(0, 2);
      if (this.kind === "links" && this.columns.size === 0 && this.table.width === 2)
        ends.forEach((field, column) => this.columns.set(field, column));
      const isMeasured = this.columns.has("distance") || this.settled.has("p") || this.table.width === 2;
      this.require(this.kind === "links" || isMeasured ? ends : FIELDS.detections);
      const others = this.names.header.filter(
        (name, column) => /rssi|lqi|snr|etx|loss|per\b/i.test(name) && ![...this.columns.values()].includes(column),
      );
      const [strength] = this.names.usualFor("rssi");
      const unread = this.names.header[strength] ?? others.at(0);
      const remedy =
        strength === undefined
          ? "Leave out the poor ones, or add a column pdr from 0 to 1"
          : `Give the weakest signal that counts, as in ${option("minRssi", -120)}`;
      if (this.kind === "links" && unread && !this.columns.has("quality") && !asked.includes("rssi"))
        warn(`${this.fileName}: ${show(unread)} is not read, so every row is a link. ${remedy}.`, { code: "ignored" });
    }
  }

  /** A sink has only a radio, so a column that is just called "range" is the radio's. */
  private usualFor(field: string): number[] {
    const columns = this.names.usualFor(field);
    return this.kind === "sinks" && field === "radioRange" && columns.length === 0
      ? this.names.usualFor("range")
      : columns;
  }

  private warnOfSinkRanges(choices: ColumnChoices, warn: Warn): void {
    const [column] = this.candidates("radioRange");
    if (column === undefined || choices.radioRange === "none") return;
    warn(
      `${this.fileName}: the column ${show(this.names.header[column])} is not used, so the sensors' range decides the links to these sinks. To give each sink its own range, add ${option("sinkRange")} with the range of those that have none.`,
      { code: "ignored", path: ["sinks"] },
    );
  }

  /** The fields that have no column, and were not left out on purpose. */
  openAmong(fields: string[]): string[] {
    return fields.filter((field) => !this.columns.has(field) && !this.settled.has(field));
  }

  private choose(field: string, choice: string, warn: Warn): void {
    const column = isPosition(choice) ? Number(choice) - 1 : this.names.meantBy(choice).at(0);
    if (choice === "none" || (field === "id" && choice === "row")) {
      this.settled.add(field);
    } else if (column === undefined) {
      this.unmet.push(field);
    } else if (column < 0 || column >= this.table.width) {
      throw new ScenarioError(
        `${option("columns", { [field]: choice })}: ${this.fileName} has columns 1 to ${this.table.width}. Give one of those.`,
        { code: "not-found" },
      );
    } else {
      const [own] = this.names.usualFor(field);
      if (isPosition(choice) && own !== undefined && own !== column)
        warn(
          `${this.fileName}: ${option("columns")} takes ${show(this.names.header[column])} as ${field}, although it has ${show(this.names.header[own])}. To limit a choice to one table, write ${option("columns", { [`sensors.${field}`]: choice })}.`,
          { code: "suspicious-value" },
        );
      this.settled.add(field);
      this.columns.set(field, column);
    }
  }

  private candidates(field: string): number[] {
    const fixed = this.table.fixed?.[field];
    const taken = [...this.columns.values()];
    return this.settled.has(field)
      ? []
      : (fixed === undefined ? this.usualFor(field) : [fixed]).filter((column) => !taken.includes(column));
  }

  private guess(field: string): void {
    const [column, rival] = this.candidates(field);
    if (column === undefined) return;
    const { header } = this.names;
    if (rival !== undefined && field !== "id" && !isOptional(field)) {
      throw new ScenarioError(
        `${this.fileName}: both ${show(header[column])} and ${show(header[rival])} could be ${field}. Choose one, as in ${option("columns", { [field]: column + 1 })}.`,
        { code: "ambiguous-column" },
      );
    }
    this.columns.set(field, column);
  }

  /** What the user chose comes first, then what the format fixes, and then what the names and the values suggest. */
  private findPlaces(areNeeded: boolean, warn: Warn): void {
    const isChosen = (pair: Axes): boolean => pair.some((field) => this.columns.has(field));
    if (AXES.every(isChosen))
      throw new ScenarioError(`${option("columns")} names both x or y and lon or lat. Give one kind of place.`, {
        code: "conflict",
      });
    const given = AXES.find(isChosen) ?? AXES.find(([field]) => this.table.fixed?.[field] !== undefined);
    if (!given && !AXES.flat().some((field) => this.settled.has(field)) && this.judgePlaces(warn)) return;
    // Where no pair holds numbers, the names decide, so that the error can name a cell.
    const pair = given ?? AXES.find((axes) => axes.every((field) => this.candidates(field).length > 0));
    for (const field of pair ?? []) this.guess(field);
    if (pair || areNeeded) this.require(pair ?? AXES[1]);
    else if (!this.table.header && !this.settled.has("id")) this.require(["id"]);
  }

  /** False if no pair of columns holds coordinates. */
  private judgePlaces(warn: Warn): boolean {
    const { fileName, table, kind } = this;
    const { taken, tied, coarse } = choosePlaces(table, (column) => ![...this.columns.values()].includes(column)) ?? {};
    if (!taken) return false;
    if (tied)
      throw new ScenarioError(
        `${fileName}: the places could be in ${namesOfPair(table, taken)}, or in ${namesOfPair(table, tied)}. Choose with ${choiceOfPair(kind, table, taken)} or ${choiceOfPair(kind, table, tied)}.`,
        { code: "ambiguous-column" },
      );
    if (coarse)
      warn(
        `${fileName}: the places are taken from ${namesOfPair(table, taken)}, because ${namesOfPair(table, coarse)} give many rows the same place. To use those, give ${choiceOfPair(kind, table, coarse)}.`,
        { code: "ambiguous-column" },
      );
    taken.axes.forEach((axis, at) => this.columns.set(axis, taken.columns[at]));
    return true;
  }

  private guessIdLike(warn: Warn): void {
    if (this.columns.has("id") || this.settled.has("id")) return;
    const { table } = this;
    let gap: { row: number; column: number } | undefined;
    const column = this.names.idLike().find((candidate) => {
      const values = Array.from({ length: table.rowCount }, (_, row) => table.text(row, candidate));
      const ids = values.flatMap((value, row) => (value === "" ? [] : value + (table.suffixOf?.(row) ?? "")));
      // Filling in its blanks would not make ids of a column that repeats.
      if (new Ids(ids.length, ids).repeat) return false;
      if (values.includes("")) gap ??= { row: values.indexOf(""), column: candidate };
      return !values.includes("");
    });
    if (column !== undefined) return void this.columns.set("id", column);
    this.lacksIds = true;
    if (gap)
      warn(
        `${this.fileName}, ${table.place(gap.row)}: ${show(this.names.header[gap.column])} is blank, so that column cannot give the ids. Fill it in, or number the rows with ${option("columns", { id: "row" })}.`,
        { code: "ignored" },
      );
  }

  private require(fields: readonly string[]): void {
    const { header, rowCount } = this.table;
    const absent = fields.filter((field) => !this.columns.has(field));
    if (absent.length === 0 || (rowCount === 0 && header?.length === 0)) return;
    const examples = (EXAMPLES[this.kind] ?? PLACE_EXAMPLES).map((example) => option("columns", example));
    const remedy = `Say which column is which, as in ${examples.join(" or ")}.`;
    if (!header)
      throw new ScenarioError(
        `${this.fileName}${rowCount > 0 ? `, ${this.table.place(0)}` : ""}: there is no header, so the columns are unknown. ${remedy}`,
        { code: "ambiguous-column" },
      );
    throw new ScenarioError(
      `${this.fileName}: no column for ${absent.join(" and ")} among ${header.slice(0, 20).map(show).join(", ")}. ${remedy}`,
      { code: "missing" },
    );
  }
}
