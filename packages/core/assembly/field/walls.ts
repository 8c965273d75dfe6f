import { accumulate, blank, Floats, Ints, zeros } from "../base/arrays";
import { input, setting } from "../request";
import { Input, Setting } from "../wire";

/** The walls, in a grid of cells that each list those which may pass through them. */
@final
export class Walls {
  private readonly ends: Floats = input(Input.wallEnds);
  private readonly blocksRadio: Floats = input(Input.wallBlocksRadio);
  private readonly tolerance: f64 = setting(Setting.wallTolerance);
  private readonly x: Floats = input(Input.flatX);
  private readonly y: Floats = input(Input.flatY);
  private readonly targetX: Floats = input(Input.targetFlatX);
  private readonly targetY: Floats = input(Input.targetFlatY);
  private left: f64 = Infinity;
  private bottom: f64 = Infinity;
  private cellSize: f64 = 0;
  private side: i32 = 0;
  private start!: Ints;
  private listed!: Ints;

  /** Null where there are none. */
  static load(): Walls | null {
    if (input(Input.wallEnds).length == 0) return null;
    const walls = new Walls();
    walls.index();
    return walls;
  }

  get stopsAnyRadio(): bool {
    for (let wall = 0; wall < this.blocksRadio.length; wall++) if (this.blocksRadio[wall]) return true;
    return false;
  }

  /** Both take input rows. */
  hides(node: i32, target: i32): bool {
    return this.stops(this.x[node], this.y[node], this.targetX[target], this.targetY[target], false);
  }

  parts(node: i32, other: i32): bool {
    return this.stops(this.x[node], this.y[node], this.x[other], this.y[other], true);
  }

  private index(): void {
    const ends = this.ends;
    let extent: f64 = 0;
    for (let at = 0; at < ends.length; at += 2) {
      this.left = min(this.left, ends[at]);
      this.bottom = min(this.bottom, ends[at + 1]);
    }
    for (let at = 0; at < ends.length; at += 2)
      extent = max(extent, max(ends[at] - this.left, ends[at + 1] - this.bottom));
    this.side = i32(sqrt<f64>(ends.length >> 1)) + 1;
    this.cellSize = extent / this.side;
    this.start = zeros<i32>(this.side * this.side + 1);
    for (let wall = 0; wall < this.blocksRadio.length; wall++) this.file(wall, true);
    accumulate(this.start);
    this.listed = blank<i32>(this.start[this.side * this.side]);
    for (let wall = 0; wall < this.blocksRadio.length; wall++) this.file(wall, false);
  }

  @inline private cellAt(offset: f64): i32 {
    return i32(max(0, min<f64>(this.side - 1, offset / this.cellSize)));
  }

  /** Row by row, so that a long slanting wall takes only the cells along it. */
  private file(wall: i32, onlyCounts: bool): void {
    const margin = 2 * this.tolerance + 1e-9 * this.cellSize;
    const x = this.ends[4 * wall] - this.left;
    const y = this.ends[4 * wall + 1] - this.bottom;
    const dx = this.ends[4 * wall + 2] - this.ends[4 * wall];
    const dy = this.ends[4 * wall + 3] - this.ends[4 * wall + 1];
    for (let row = this.cellAt(y + min(0, dy) - margin); row <= this.cellAt(y + max(0, dy) + margin); row++) {
      const enters = dy == 0 ? 0 : max(0, min(1, (row * this.cellSize - margin - y) / dy));
      const leaves = dy == 0 ? 1 : max(0, min(1, ((row + 1) * this.cellSize + margin - y) / dy));
      const last = this.cellAt(x + max(enters * dx, leaves * dx) + margin);
      for (let column = this.cellAt(x + min(enters * dx, leaves * dx) - margin); column <= last; column++) {
        if (onlyCounts) this.start[row * this.side + column]++;
        else this.listed[--this.start[row * this.side + column]] = wall;
      }
    }
  }

  /** A ray is stopped where it passes from one side of a wall to the other, even through its very end. */
  private stops(fromX: f64, fromY: f64, toX: f64, toY: f64, isRadio: bool): bool {
    const ends = this.ends;
    const first = this.cellAt(min(fromX, toX) - this.left);
    const last = this.cellAt(max(fromX, toX) - this.left);
    for (
      let row = this.cellAt(min(fromY, toY) - this.bottom), top = this.cellAt(max(fromY, toY) - this.bottom);
      row <= top;
      row++
    ) {
      for (let e = this.start[row * this.side + first], end = this.start[row * this.side + last + 1]; e < end; e++) {
        const at = 4 * this.listed[e];
        if (isRadio && !this.blocksRadio[this.listed[e]]) continue;
        if (this.sides(ends[at], ends[at + 1], ends[at + 2], ends[at + 3], fromX, fromY, toX, toY) >= 0) continue;
        if (this.sides(fromX, fromY, toX, toY, ends[at], ends[at + 1], ends[at + 2], ends[at + 3]) <= 0) return true;
      }
    }
    return false;
  }

  /** Negative if the line from p to q runs between a and b, and 0 if one of them is on it. */
  private sides(px: f64, py: f64, qx: f64, qy: f64, ax: f64, ay: f64, bx: f64, by: f64): f64 {
    const dx = qx - px;
    const dy = qy - py;
    const ofA = dx * (ay - py) - dy * (ax - px);
    const ofB = dx * (by - py) - dy * (bx - px);
    return min(abs(ofA), abs(ofB)) > this.tolerance * sqrt(dx * dx + dy * dy) ? copysign(1, ofA) * ofB : 0;
  }
}
