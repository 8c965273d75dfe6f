import { accumulate, blank, filled, Floats, Ints, zeros } from "../base/arrays";
import { Heap } from "../base/heap";
import { Pause } from "../base/pauses";
import { Input, Setting } from "../wire";
import { Request } from "./request";

/**
 * Returns grid lines that divide the walls' endpoints along one axis into `parts` groups of equal size. The first line
 * is -Infinity and the last is Infinity.
 */
function quantileLines(ends: Floats, axis: i32, parts: i32): Floats {
  const count = ends.length >> 1;
  const lines = filled<f64>(parts + 1, Infinity);
  const sorted = new Heap(count + 1);
  for (let i = 0; i < count; i++) sorted.push(ends[2 * i + axis], i);
  lines[0] = -Infinity;
  for (let line = 1; line < parts; line++) {
    while (i64(count - sorted.size) * parts < i64(count - 1) * line) sorted.pop();
    lines[line] = sorted.leastKey;
  }
  return lines;
}

/**
 * Binary search for the cell that contains a value: the index of the last line at or below it, except the final line.
 */
function cellAt(lines: Floats, value: f64): i32 {
  let cell = 0;
  for (let span = lines.length - 1; span > 1; span -= span >> 1)
    cell += (span >> 1) * i32(lines[cell + (span >> 1)] <= value);
  return cell;
}

/**
 * A spatial index of the walls: a grid in which each cell lists the walls that may pass through it. The grid lines are
 * quantiles of the walls' coordinates, so cells are smaller where walls are dense.
 */
@final
export class Walls {
  private readonly ends: Floats;
  private readonly blocksRadio: Floats;
  private readonly tolerance: f64;
  private readonly x: Floats;
  private readonly y: Floats;
  private readonly targetX: Floats;
  private readonly targetY: Floats;
  private readonly side: i32;
  private readonly columnLines: Floats;
  private readonly rowLines: Floats;
  private readonly start: Ints;
  private listed: Ints = blank<i32>(0);

  constructor(request: Request) {
    const ends = request.column(Input.wallEnds);
    const side = i32(sqrt<f64>(ends.length >> 1)) + 1;
    this.ends = ends;
    this.blocksRadio = request.column(Input.wallBlocksRadio);
    this.tolerance = request.setting(Setting.wallTolerance);
    this.x = request.column(Input.flatX);
    this.y = request.column(Input.flatY);
    this.targetX = request.column(Input.targetFlatX);
    this.targetY = request.column(Input.targetFlatY);
    this.side = side;
    this.columnLines = quantileLines(ends, 0, side);
    this.rowLines = quantileLines(ends, 1, side);
    this.start = zeros<i32>(side * side + 1);
    for (let wall = 0; wall < ends.length >> 2; wall++) this.file(wall, true);
    accumulate(this.start);
    this.listed = blank<i32>(this.start[side * side]);
    for (let wall = 0; wall < ends.length >> 2; wall++) this.file(wall, false);
  }

  get stopsAnyRadio(): bool {
    for (let wall = 0; wall < this.blocksRadio.length; wall++) if (this.blocksRadio[wall]) return true;
    return false;
  }

  /** Whether a wall blocks sensing. This and `parts`, which tests a radio link, take input rows. */
  hides(node: i32, target: i32): bool {
    return this.stops(this.x[node], this.y[node], this.targetX[target], this.targetY[target], false);
  }

  parts(node: i32, other: i32): bool {
    return this.stops(this.x[node], this.y[node], this.x[other], this.y[other], true);
  }

  /**
   * Adds a wall to its cells, or only counts it. Works row by row, so a long diagonal wall gets only the cells along
   * it.
   */
  private file(wall: i32, onlyCounts: bool): void {
    const rows = this.rowLines;
    const x = this.ends[4 * wall];
    const y = this.ends[4 * wall + 1];
    const dx = this.ends[4 * wall + 2] - x;
    const dy = this.ends[4 * wall + 3] - y;
    const margin = 2 * this.tolerance + 1e-12 * (abs(x) + abs(y) + abs(dx) + abs(dy));
    for (let row = cellAt(rows, y + min(0, dy) - margin); row <= cellAt(rows, y + max(0, dy) + margin); row++) {
      Pause.after(50);
      const enters = dy == 0 ? 0 : max(0, min(1, (rows[row] - margin - y) / dy));
      const leaves = dy == 0 ? 1 : max(0, min(1, (rows[row + 1] + margin - y) / dy));
      const last = cellAt(this.columnLines, x + max(enters * dx, leaves * dx) + margin);
      for (
        let column = cellAt(this.columnLines, x + min(enters * dx, leaves * dx) - margin);
        column <= last;
        column++
      ) {
        if (onlyCounts) this.start[row * this.side + column]++;
        else this.listed[--this.start[row * this.side + column]] = wall;
      }
    }
  }

  /**
   * Whether a wall blocks a ray. A ray is blocked if it crosses to the wall's other side, even exactly at an endpoint.
   */
  private stops(fromX: f64, fromY: f64, toX: f64, toY: f64, isRadio: bool): bool {
    const ends = this.ends;
    const first = cellAt(this.columnLines, min(fromX, toX));
    const last = cellAt(this.columnLines, max(fromX, toX));
    const top = cellAt(this.rowLines, max(fromY, toY));
    for (let row = cellAt(this.rowLines, min(fromY, toY)); row <= top; row++) {
      for (let e = this.start[row * this.side + first], end = this.start[row * this.side + last + 1]; e < end; e++) {
        const at = 4 * this.listed[e];
        if (isRadio && !this.blocksRadio[this.listed[e]]) continue;
        if (this.sides(ends[at], ends[at + 1], ends[at + 2], ends[at + 3], fromX, fromY, toX, toY) >= 0) continue;
        if (this.sides(fromX, fromY, toX, toY, ends[at], ends[at + 1], ends[at + 2], ends[at + 3]) <= 0) return true;
      }
    }
    return false;
  }

  /** Negative if a and b are on opposite sides of the line through p and q, and 0 if either is on that line. */
  private sides(px: f64, py: f64, qx: f64, qy: f64, ax: f64, ay: f64, bx: f64, by: f64): f64 {
    const dx = qx - px;
    const dy = qy - py;
    const ofA = dx * (ay - py) - dy * (ax - px);
    const ofB = dx * (by - py) - dy * (bx - px);
    return min(abs(ofA), abs(ofB)) > this.tolerance * sqrt(dx * dx + dy * dy) ? copysign(1, ofA) * ofB : 0;
  }
}
