import { counted, lengthUnit, option, show } from "@wakeset/model";
import { ABOVE_SEA, PART_OF_ANGLE } from "./names";
import type { Table } from "./table";
import type { InputFile, Warn } from "./text";

/** What became of one file: each of its layers, columns and rows is either used or listed. */
export interface Account {
  /** What it was read as, such as "sensors". */
  table: string;
  file: string;
  /** The sheets, folders or layers that were taken, and the others. Both are empty for a file that has none. */
  layers: string[];
  unusedLayers: string[];
  /** The rows that were used, and those with something in them that were not: titles, comments, and deleted or incomplete ones. */
  rows: number;
  unusedRows: number;
  /** For each field, the name of its column, or its position from 1 where there is no header. */
  columns: Record<string, string>;
  unusedColumns: string[];
  /** The system that the file's places are in, where that is known. */
  system: string | null;
  /** The scenario's unit of length, where that is known. */
  unit: string | null;
  /** All that in a line. */
  text: string;
}

/** A file as the readers take it: text, with what unpacking chose and left. */
export interface Source extends InputFile {
  layers?: string[];
  unusedLayers?: string[];
  deletedRows?: number;
}

export interface TableUse extends Pick<Account, "rows" | "unusedRows" | "columns" | "unusedColumns"> {
  /** Whether the rows are points that a spacing made of lines or polygons. */
  isSpaced?: boolean;
  /** Routine guesses and repairs, each a sentence without its full stop. */
  notes?: string[];
}

/** Stands for the column of a field that comes from the shapes. */
export const GEOMETRY = "the geometry";

const MOST_NAMED = 8;

/** For each pattern: the field that a column of such a name may be meant for. */
const NEAR_NAMES: [RegExp, string][] = [
  [/relay.?cost/i, "relayCost"],
  [/cost|price|capex/i, "cost"],
  [/(radio|comm|tx)\w*.?ra/i, "radioRange"],
  [/range|radius|sensing.?ra/i, "range"],
  [/(batt|charge)(?!.*(level|volt|percent|pct|%|only|powered))/i, "battery"],
  [/weight|priority|importance/i, "weight"],
  [/height|mast/i, "height"],
  [/capacity/i, "capacity"],
  [/^(force|fixed|existing|mandatory|required|dead|enabled|active)/i, "force"],
  [/fov|(field|angle).?of.?vi/i, "fov"],
  [/epsilon/i, "epsilon"],
  [/connect|linked|^link$|^up$|exists|adjacent|reachable/i, "quality"],
];

/** `taken` holds the source's columns that went into places. */
export function useOf(
  source: Table,
  columns: Map<string, number>,
  taken: number[],
  rows: number,
  skipped: number,
): TableUse {
  const nameAt = (column: number): string => source.header?.[column] || String(column + 1);
  const used = new Set([...columns.values(), ...taken]);
  return {
    rows,
    unusedRows: (source.passedOver ?? 0) + skipped,
    columns: Object.fromEntries(
      [...columns].map(([field, column]) => [field, column < source.width ? nameAt(column) : GEOMETRY]),
    ),
    unusedColumns: Array.from({ length: source.width }, (_, column) => column).flatMap((column) =>
      used.has(column) ? [] : nameAt(column),
    ),
  };
}

/** `open` holds the fields that the table could have, and that neither have a column nor were left out on purpose. `prefix` limits a remedy to this table. */
export function warnOfUnused(
  name: string,
  { columns, unusedColumns }: TableUse,
  open: string[],
  warn: Warn,
  prefix = "",
): void {
  for (const column of unusedColumns) {
    const field = NEAR_NAMES.find(([pattern]) => pattern.test(column))?.[1];
    if (field === "height" && open.includes(field) && ABOVE_SEA.test(column))
      warn(
        `${name}: the column ${show(column)} is not used, as it counts from sea level. For masts, add a column of heights above the ground; otherwise give ${option("columns", { height: "none" })}.`,
        { code: "ignored" },
      );
    else if (field && open.includes(field))
      warn(
        `${name}: the column ${show(column)} is not used. If it is the ${field}, give ${option("columns", { [prefix + field]: column })}; if not, ${option("columns", { [prefix + field]: "none" })}.`,
        { code: "ignored" },
      );
    else if (columns.lat && PART_OF_ANGLE.test(column))
      warn(
        `${name}: the column ${show(column)} is not used, so ${show(columns.lat)} and ${show(columns.lon)} alone give the places. If it is part of them, join the parts in one cell, as in 47°22.5'N.`,
        { code: "ignored" },
      );
  }
}

function listed(names: string[]): string {
  return (
    names.slice(0, MOST_NAMED).map(show).join(", ") +
    (names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "")
  );
}

export function accountOf(
  table: string,
  source: Source,
  { isSpaced, notes = [], ...use }: TableUse,
  system: string | null,
  metresPerUnit: number | null,
): Account {
  const { name: file, layers = [], unusedLayers = [], deletedRows = 0 } = source;
  const unusedRows = use.unusedRows + deletedRows;
  const unit = metresPerUnit === null ? null : lengthUnit(metresPerUnit);
  const fields = Object.entries(use.columns).map(([field, column]) =>
    column === field || column === GEOMETRY
      ? field
      : `${field} from ${/^\d+$/.test(column) ? `column ${column}` : show(column)}`,
  );
  const left = [
    use.unusedColumns.length > 0 && listed(use.unusedColumns),
    unusedRows > 0 && counted(unusedRows, "row"),
    unusedLayers.length > 0 && `the ${unusedLayers.length > 1 ? "layers" : "layer"} ${listed(unusedLayers)}`,
  ].filter(Boolean);
  const amount = isSpaced ? `${counted(use.rows, "point")} from the shapes of` : `${counted(use.rows, "row")} of`;
  const text = [
    `${table}: ${amount} ${file}${layers.length > 0 ? ` (${listed(layers)})` : ""}${fields.length > 0 ? `, with ${fields.join(", ")}` : ""}`,
    system && `Places in ${system}`,
    unit && `Lengths in ${unit}`,
    ...notes,
    left.length > 0 && `Not used: ${left.join("; ")}`,
  ];
  return {
    table,
    file,
    layers,
    unusedLayers,
    ...use,
    unusedRows,
    system,
    unit,
    text: `${text.filter(Boolean).join(". ")}.`,
  };
}
