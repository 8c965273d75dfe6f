// Sensors, targets and gateways as columns.
import type { Place } from "@wakeset/library";
import type { Kind } from "../project/project";

export type Cell = number | string | null;
export type Column = Cell[] | Float64Array;
/** The column `isGrid` is 1 for a point that a spacing made. It is the page's own, and no scenario gets it. */
export type Table = Partial<Record<string, Column>>;
export type Tables = Record<Kind, Table>;

export const KINDS: Kind[] = ["sensor", "target", "sink"];

/** What a new row takes from the last one, so that it is the same model of device. */
const INHERITED = ["z", "alpha", "range", "fov", "heading", "radioRange"];
const rowsByIds = new WeakMap<Column, Map<string, number>>();

export function tableOf(source: object): Table {
  if (!Array.isArray(source)) return { ...source };
  const keys = new Set<string>();
  for (const row of source) for (const key in row) keys.add(key);
  return Object.fromEntries([...keys].map((key) => [key, source.map((row) => row[key] ?? null)]));
}

export function rowCount(table: Table): number {
  return (table.x ?? table.lon ?? Object.values(table).find((column) => typeof column === "object"))?.length ?? 0;
}

/** One row as a scenario takes it. */
export function rowAt({ isGrid: _, ...table }: Table, row: number): Record<string, Cell> {
  const cells = Object.entries(table).map(([key, values]) => [key, values?.[row] ?? null]);
  return Object.fromEntries(cells.filter(([, cell]) => cell !== null));
}

export function rowsOf(table: Table): Record<string, Cell>[] {
  return Array.from({ length: rowCount(table) }, (_, row) => rowAt(table, row));
}

export function idAt(table: Table, row: number): string {
  return String(table.id?.[row] ?? row);
}

/** Returns -1 where no row has that id. */
export function rowOf(table: Table, id: string): number {
  const ids = table.id;
  if (!ids) {
    const row = Number(id) | 0;
    return row >= 0 && `${row}` === id && row < rowCount(table) ? row : -1;
  }
  if (!rowsByIds.has(ids)) rowsByIds.set(ids, new Map(Array.from(ids, (_, row) => [idAt(table, row), row])));
  return rowsByIds.get(ids)?.get(id) ?? -1;
}

/** Undefined where the table has no places. */
export function placeAt({ lon, lat, x, y }: Table, row: number): Place | undefined {
  if (lon && lat) return { lon: Number(lon[row]), lat: Number(lat[row]) };
  return x && y && { x: Number(x[row]), y: Number(y[row]) };
}

/** Writes the ids out, since a row's position stands for its id only while no row is added or removed. */
function withIds(table: Table): Table {
  return { ...table, id: Array.from({ length: rowCount(table) }, (_, row) => idAt(table, row)) };
}

export function appended(table: Table, more: Table): Table {
  const [count, extra] = [rowCount(table), rowCount(more)];
  if (extra === 0 || count === 0) return extra === 0 ? table : more;
  const old = withIds(table);
  const keys = new Set([...Object.keys(old), ...Object.keys(more)]);
  return Object.fromEntries(
    [...keys].map((key) => {
      const values = Array.from<Cell>(old[key] ?? new Array<Cell>(count).fill(null));
      const usual = INHERITED.includes(key) ? values[count - 1] : null;
      return [key, values.concat(Array.from({ length: extra }, (_, row) => more[key]?.[row] ?? usual))];
    }),
  );
}

export function filtered(table: Table, keeps: (row: number) => boolean): Table {
  const isKept = Array.from({ length: rowCount(table) }, (_, row) => keeps(row));
  if (!isKept.includes(false)) return table;
  return Object.fromEntries(
    Object.entries(withIds(table)).map(([key, values]) => [key, values?.filter((_, row) => isKept[row])]),
  );
}
