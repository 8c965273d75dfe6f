import { LIMITS, ScenarioError, showCount } from "@wakeset/model";

/** A run of columns and rows, counted from the file's first cell. */
export interface Window {
  left: number;
  top: number;
  columns: number;
  rows: number;
}

/** From the corner of a cell to a place, in GDAL's order: x = x0 + a·column + b·row, and y = y0 + c·column + d·row. */
export type Transform = [x0: number, a: number, b: number, y0: number, c: number, d: number];

/** What a raster's header, or a file beside it, says about its numbers. Each is absent where nothing is said. */
export interface Description {
  transform?: Transform;
  /** A code, a PROJ string or well-known text, which may have a vertical part. */
  crs?: string;
  /** The metres in the unit of its vertical system, where that is stated apart from `crs`. Negative for depths. */
  verticalMetres?: number;
  /** The band's own unit, as it is written. */
  unit?: string;
  scale?: number;
  offset?: number;
  noData?: number;
}

/** One file of elevations whose header has been read, and none of its cells. */
export interface Raster extends Description {
  name: string;
  columns: number;
  rows: number;
  /** True if the file has a system that wakeset cannot read. */
  hasForeignSystem?: boolean;
  /** The stored numbers of a window inside the raster, row by row. Masked cells are NaN, and unwritten ones `blank`. */
  read(window: Window, blank: number): Promise<Float32Array>;
}

export function overlapOf(a: Window, b: Window): Window | null {
  const [left, top] = [Math.max(a.left, b.left), Math.max(a.top, b.top)];
  const columns = Math.min(a.left + a.columns, b.left + b.columns) - left;
  const rows = Math.min(a.top + a.rows, b.top + b.rows) - top;
  return columns > 0 && rows > 0 ? { left, top, columns, rows } : null;
}

/** A place's column and row, which are whole at the cells' centres. */
export function cellAt([x0, a, b, y0, c, d]: Transform, x: number, y: number): [number, number] {
  const determinant = a * d - b * c;
  return [(d * (x - x0) - b * (y - y0)) / determinant - 0.5, (a * (y - y0) - c * (x - x0)) / determinant - 0.5];
}

/** The place of a corner of a cell. */
export function cornerAt([x0, a, b, y0, c, d]: Transform, column: number, row: number): [number, number] {
  return [x0 + a * column + b * row, y0 + c * column + d * row];
}

/** The longitude of the same meridian that is nearest to another. */
export function nearestTurn(lon: number, near: number): number {
  return lon - 360 * Math.round((lon - near) / 360);
}

/** A file's name as an argument of a GDAL command, which the user can paste into a shell. */
export function gdalArgument(name: string): string {
  const path = `${/\.gz$/i.test(name) ? "/vsigzip/" : ""}${/\.zip\//i.test(name) ? "/vsizip/" : ""}${name}`;
  return /^[\p{L}\p{N}_./+-]+$/u.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}

export function checkCells(name: string, count: number): void {
  if (count > LIMITS.cells)
    throw new ScenarioError(
      `${name}: the field needs ${showCount(count)} cells, and the limit is ${showCount(LIMITS.cells)}. Split the field, or make the raster coarser with gdalwarp -tr.`,
      { code: "too-large" },
    );
}
