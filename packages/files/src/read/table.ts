import type { DecimalMark } from "./numbers";

/** Rows of cells, from any kind of file. */
export interface Table {
  /** Null where the columns have no names. */
  header: string[] | null;
  width: number;
  rowCount: number;
  /** The mark that such a file usually has. */
  usualMark: DecimalMark;
  /** The columns that the format itself gives a meaning. */
  fixed?: Record<string, number>;
  /** The system that the file declares for its places. Null where it has shapes, and says that their system is unknown. */
  crs?: string | null;
  /** How many rows that hold something are no part of it, such as titles and comments. */
  passedOver?: number;
  /** The cells of a row of units under the header. */
  units?: string[];
  /** The shape of each row, where the format has them. */
  geometryOf?(row: number): unknown;
  /** For rows that were made from one shape: what tells their ids apart, and whether a spacing made them. */
  suffixOf?(row: number): string;
  isSpaced?(row: number): boolean;
  /** Trimmed; empty for a cell that is absent. */
  text(row: number, column: number): string;
  /** The quick way to a plain decimal. NaN means that the text needs a closer look. */
  number(row: number, column: number, mark: DecimalMark): number;
  /** Such as "row 12", counted as the user sees the file. */
  place(row: number): string;
}

/** Says whether a row of cells names the columns that are wanted. */
export type HeaderTest = (cells: string[]) => boolean;

const [SAMPLE_RUNS, RUN_ROWS] = [40, 100];

/** The rows that a table's columns are judged by: all of a small table, and evenly spread runs of a large one. */
export function sampleOf({ rowCount }: Pick<Table, "rowCount">): number[] {
  const stride = Math.max(RUN_ROWS, Math.floor(rowCount / SAMPLE_RUNS));
  return Array.from(
    { length: Math.min(rowCount, SAMPLE_RUNS * RUN_ROWS) },
    (_, at) => Math.floor(at / RUN_ROWS) * stride + (at % RUN_ROWS),
  );
}
