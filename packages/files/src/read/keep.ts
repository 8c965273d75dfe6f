// Carries the user's own columns from the tables into the scenario, for the outputs.
import { didYouMean, option, ScenarioError, show } from "@wakeset/model";
import { KEPT_PREFIX, keysIn } from "../annotations";
import type { TableUse } from "./account";
import { Names } from "./names";
import type { Table } from "./table";
import type { ValueReader, Values } from "./values";

export function checkedKeep(keep: unknown): string[] {
  if (keep === undefined) return [];
  if (Array.isArray(keep) && keep.every((name) => typeof name === "string" && name !== "")) return keep;
  throw new ScenarioError(
    `${option("keep")} is ${show(keep)}. Give a list of the columns' names, none of them blank.`,
    {
      code: "invalid",
      path: ["keep"],
    },
  );
}

/** The cells of those named columns that a table has, as text. The table's account then lists them as kept. */
export function keptColumns(
  table: Table,
  reader: ValueReader,
  keep: readonly string[],
  use: TableUse,
): Record<string, Values> {
  const names = new Names(table.header ?? []);
  const found = keep.flatMap((name) =>
    names
      .called(name)
      .slice(0, 1)
      .map((column) => ({ name, column })),
  );
  const headers = found.map(({ column }) => names.header[column]);
  use.unusedColumns = use.unusedColumns.filter((name) => !headers.includes(name));
  if (found.length > 0) (use.notes ??= []).push(`Kept: ${headers.map(show).join(", ")}`);
  return Object.fromEntries(found.map(({ name, column }) => [KEPT_PREFIX + name, reader.cells(column)]));
}

/** Refuses a name that no sensor, target or sink has. `unused` holds the tables' columns that were not read. */
export function checkKeptExist(
  keep: readonly string[],
  { sensors, targets, sinks }: { sensors?: unknown; targets?: unknown; sinks?: unknown },
  unused: string[] = [],
): void {
  if (keep.length === 0) return;
  const keys = new Set([sensors, targets, sinks].flatMap((rows) => [...keysIn(rows)]));
  const absent = keep.findIndex((name) => !keys.has(KEPT_PREFIX + name) && !keys.has(name));
  if (absent < 0) return;
  const known = [...new Set([...unused, ...[...keys].map((key) => key.replace(KEPT_PREFIX, ""))])];
  const remedy = didYouMean(keep[absent], known) || ` Give one of ${known.slice(0, 20).map(show).join(", ")}.`;
  throw new ScenarioError(`${option("keep")}: no sensor, target or sink has a column ${show(keep[absent])}.${remedy}`, {
    code: "not-found",
    path: ["keep", absent],
  });
}
