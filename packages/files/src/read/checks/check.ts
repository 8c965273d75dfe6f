import { type Problem, show, showCount, type Warn } from "@wakeset/model";
import type { ReadOptions } from "../options";

/** A scenario that has been read and found valid. */
export interface Read {
  problem: Problem;
  draft: Record<string, unknown>;
  options: ReadOptions;
  /** The column that gave a field. Undefined where none did, so that choosing columns would be no remedy. */
  columnOf(table: string, field: string): string | undefined;
}

/** Warns of one kind of thing that is allowed, but is probably a mistake. */
export type Check = (read: Read, warn: Warn) => void;

export const TABLES = ["sensors", "targets", "sinks"] as const;

/** Names the first of some rows, and counts the others. The reader turns it into a file's name and row. */
export function rowsNamed(problem: Problem, table: (typeof TABLES)[number], rows: number[]): string {
  const more = rows.length > 1 ? ` and ${showCount(rows.length - 1)} more` : "";
  return `${table}[${rows[0]}] (id ${show(problem[table].ids.at(rows[0]))})${more}`;
}

export function rowsWhere(count: number, test: (row: number) => boolean): number[] {
  const rows: number[] = [];
  for (let row = 0; row < count; row++) if (test(row)) rows.push(row);
  return rows;
}
