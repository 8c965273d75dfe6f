import { blank, Floats, Ints } from "../base/arrays";
import { wholePartOf } from "../base/numbers";
import { Sorting } from "../base/sorting";
import { HAIR, Points } from "./points";

/** A query that spans more rows of cells than this scans all points instead. */
const MAX_QUERY_ROWS = 4096;
/**
 * Each square cell is split into up to this many strips of about one point each. That shortens the ranges of slots that
 * a query scans, without adding any ranges.
 */
const MAX_STRIPS = 8;

@final
class Extent {
  low: f64 = Infinity;
  high: f64 = -Infinity;

  constructor(values: Floats) {
    const length = values.length;
    let low: f64 = Infinity;
    let high: f64 = -Infinity;
    let i = 0;
    if (ASC_FEATURE_SIMD) {
      let lows = f64x2.splat(low);
      let highs = f64x2.splat(high);
      for (; i + 4 <= length; i += 4) {
        const first = v128.load(changetype<usize>(values) + (usize(i) << 3));
        const second = v128.load(changetype<usize>(values) + (usize(i) << 3), 16);
        lows = f64x2.pmin(lows, f64x2.pmin(first, second));
        highs = f64x2.pmax(highs, f64x2.pmax(first, second));
      }
      low = min(f64x2.extract_lane(lows, 0), f64x2.extract_lane(lows, 1));
      high = max(f64x2.extract_lane(highs, 0), f64x2.extract_lane(highs, 1));
    }
    for (; i < length; i++) {
      const value = values[i];
      if (value < low) low = value;
      if (value > high) high = value;
    }
    this.low = low;
    this.high = high;
  }

  get length(): f64 {
    return this.high - this.low;
  }
}

/**
 * A uniform grid for finding nearby points, laid over the points' two longest axes. The points are sorted by cell, row
 * by row, and a point's position in that order is its *slot*. A query therefore scans a few *runs* of consecutive
 * slots. If there are far more cells than points, cell numbers wrap around a table of bounded size, so a distant
 * outlier costs nothing.
 */
@final
export class Grid {
  /** The points in slot order, and the sort that produced that order. */
  points!: Points;
  sorting!: Sorting;
  /** The result of the last query: run i covers the slots from `runs[2i]` up to `runs[2i + 1]`. */
  readonly runs: Ints = blank<i32>(4 * MAX_QUERY_ROWS + 4);

  private start!: Ints;
  private acrossAxis: i32 = 0;
  private downAxis: i32 = 1;
  private left: f64 = 0;
  private top: f64 = 0;
  private columnsPerUnit: f64 = 0;
  private rowsPerUnit: f64 = 0;
  private lastColumn: f64 = 0;
  private lastRow: f64 = 0;
  private stride: i64 = 0;
  private mask: i32 = 0;

  /** With `hasThinRows`, cells are split into thin rows instead of narrow columns, which makes queries slower. */
  static over(points: Points, cellSize: f64, hasThinRows: bool = false): Grid {
    const grid = new Grid();
    grid.layOut(points, cellSize, hasThinRows);
    const sorting = new Sorting(grid.cellsOf(points), grid.mask + 1);
    grid.sorting = sorting;
    grid.start = sorting.start;
    grid.points = new Points(sorting.arrange(points.x), sorting.arrange(points.y), sorting.arrange(points.z));
    return grid;
  }

  /** For each slot, the original index of its point. */
  @inline get order(): Ints {
    return this.sorting.order;
  }

  private layOut(points: Points, cellSize: f64, hasThinRows: bool): void {
    let across = new Extent(points.x);
    let down = new Extent(points.y);
    const up = new Extent(points.z);
    if (up.length > across.length && across.length <= down.length) {
      across = up;
      this.acrossAxis = 2;
    } else if (up.length > down.length) {
      down = up;
      this.downAxis = 2;
    }
    if (points.count > 0) {
      this.left = across.low;
      this.top = down.low;
      // Cell numbers must remain exact integers, however small the requested cell size is.
      const perUnit = 1 / max(max(cellSize, 1e-300), max(across.length, down.length) * 1e-15);
      const squares = (floor(down.length * perUnit) + 1) * (floor(across.length * perUnit) + 1);
      const strips = max(1, min<f64>(MAX_STRIPS, floor(points.count / squares)));
      this.rowsPerUnit = hasThinRows ? strips * perUnit : perUnit;
      this.columnsPerUnit = hasThinRows ? perUnit : strips * perUnit;
      this.lastRow = floor(down.length * this.rowsPerUnit);
      this.lastColumn = floor(across.length * this.columnsPerUnit);
    }
    const cells = (this.lastColumn + 1) * (this.lastRow + 1);
    const tableSize = 1 << (32 - clz(i32(min(cells, 2.0 * points.count + 64))));
    this.mask = tableSize - 1;
    this.stride = cells <= tableSize ? i64(this.lastColumn) + 1 : i64(sqrt<f64>(tableSize)) | 1;
  }

  private cellsOf(points: Points): Ints {
    const across = this.acrossAxis == 2 ? points.z : points.x;
    const down = this.downAxis == 2 ? points.z : points.y;
    const cells = blank<i32>(points.count);
    const left = this.left;
    const top = this.top;
    const columnsPerUnit = this.columnsPerUnit;
    const rowsPerUnit = this.rowsPerUnit;
    const stride = i32(this.stride);
    const mask = this.mask;
    // The grid was laid out over these same points, so no clamping is needed.
    for (let i = 0, count = points.count; i < count; i++) {
      const row = i32(inline.always(wholePartOf((down[i] - top) * rowsPerUnit)));
      cells[i] = (row * stride + i32(inline.always(wholePartOf((across[i] - left) * columnsPerUnit)))) & mask;
    }
    return cells;
  }

  @inline private columnAt(across: f64): i64 {
    return Grid.cellAt((across - this.left) * this.columnsPerUnit, this.lastColumn);
  }

  @inline private rowAt(down: f64): i64 {
    return Grid.cellAt((down - this.top) * this.rowsPerUnit, this.lastRow);
  }

  @inline private static cellAt(offset: f64, last: f64): i64 {
    return offset > 0 ? inline.always(wholePartOf(offset < last ? offset : last)) : 0;
  }

  /**
   * Fills `runs` with disjoint runs of slots that include every point within the radius. Returns the number of runs.
   */
  around(x: f64, y: f64, z: f64, radius: f64): i32 {
    const across = this.acrossAxis == 2 ? z : x;
    const down = this.downAxis == 2 ? z : y;
    const margin = radius * (1 + 1e-9);
    const firstColumn = this.columnAt(across - margin);
    const columns = this.columnAt(across + margin) - firstColumn + 1;
    const firstRow = this.rowAt(down - margin);
    const rows = this.rowAt(down + margin) - firstRow + 1;
    const runs = this.runs;
    const start = this.start;
    const size = this.mask + 1;
    if (rows > MAX_QUERY_ROWS || columns > this.stride || rows * this.stride > size) {
      runs[0] = 0;
      runs[1] = start[size];
      return 1;
    }
    let filled = 0;
    for (let row = firstRow; row < firstRow + rows; row++) {
      const first = i32(row * this.stride + firstColumn) & this.mask;
      const end = first + i32(columns);
      runs[filled++] = start[first];
      runs[filled++] = start[min(end, size)];
      if (end > size) {
        runs[filled++] = 0;
        runs[filled++] = start[end - size];
      }
    }
    return filled >> 1;
  }

  /** The number of points that a query would scan. */
  countAround(x: f64, y: f64, z: f64, radius: f64): i32 {
    let count = 0;
    for (let run = this.around(x, y, z, radius) - 1; run >= 0; run--)
      count += this.runs[2 * run + 1] - this.runs[2 * run];
    return count;
  }

  /**
   * Writes to `slots` the points within `radius` and, if `ranges` is given, also within their own range. Points that
   * are outside by a rounding error may be included. Returns the count.
   */
  within(x: f64, y: f64, z: f64, radius: f64, ranges: Floats | null, slots: Ints): i32 {
    const runs = this.runs;
    const limit = radius * radius * HAIR;
    let count = 0;
    for (let run = 0, end = 2 * this.around(x, y, z, radius); run < end; run += 2)
      count = this.points.sift(runs[run], runs[run + 1], x, y, z, limit, ranges, null, 0, slots, count);
    return count;
  }
}
