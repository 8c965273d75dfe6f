import type { Places } from "@wakeset/model";

export type Point = readonly [x: number, y: number, z: number];

export function placed(places: Places | null): Places {
  if (!places) throw new Error("A place is needed where validation let it be absent.");
  return places;
}

export function pointAt(places: Places | null, row: number): Point {
  const { x, y, z } = placed(places);
  return [x[row], y[row], z ? z[row] : 0];
}

export function distance(a: Point, b: Point): number {
  return Math.sqrt(squared(a[0] - b[0], a[1] - b[1], a[2] - b[2]));
}

function squared(dx: number, dy: number, dz: number): number {
  return dx * dx + dy * dy + dz * dz;
}

/** Rows of some places in cubic cells. Cell numbers wrap round on each axis, so the table is never much larger than the rows. */
export class Space {
  /** What the last query found: slots, and how far away they are. */
  readonly found: Int32Array;
  readonly distances: Float64Array;
  /** Each slot's row, and its x, y and z. A cell's slots run from its `first` up to its `end`. */
  readonly rows: Int32Array;
  readonly points: Float64Array;
  private readonly first: Int32Array;
  private readonly end: Int32Array;
  private readonly sides: number[];

  constructor(
    rows: ArrayLike<number>,
    { x, y, z }: Places,
    private readonly cellSize: number,
  ) {
    const count = rows.length;
    const sides = [x, y, z].map((axis) => (axis ? this.cellsAlong(axis, rows) : 1));
    while (sides[0] * sides[1] * sides[2] > 4 * count + 4) sides[sides.indexOf(Math.max(...sides))] /= 2;
    this.sides = sides;
    this.first = new Int32Array(sides[0] * sides[1] * sides[2] + 1);
    this.found = new Int32Array(count);
    this.distances = new Float64Array(count);
    this.rows = new Int32Array(count);
    this.points = new Float64Array(3 * count);
    const cells = this.found;
    for (let i = 0; i < count; i++) {
      const row = rows[i];
      cells[i] = this.keyOf(this.cellAt(x[row]), this.cellAt(y[row]), z ? this.cellAt(z[row]) : 0);
      this.first[cells[i] + 1]++;
    }
    for (let cell = 1; cell < this.first.length; cell++) this.first[cell] += this.first[cell - 1];
    this.end = this.first.slice();
    for (let i = 0; i < count; i++) {
      const slot = this.end[cells[i]]++;
      const row = (this.rows[slot] = rows[i]);
      this.points[3 * slot] = x[row];
      this.points[3 * slot + 1] = y[row];
      if (z) this.points[3 * slot + 2] = z[row];
    }
  }

  /** A power of two. */
  private cellsAlong(axis: Float64Array, rows: ArrayLike<number>): number {
    let [low, high] = [Infinity, -Infinity];
    for (let i = 0; i < rows.length; i++) {
      if (axis[rows[i]] < low) low = axis[rows[i]];
      if (axis[rows[i]] > high) high = axis[rows[i]];
    }
    return high > low ? 2 ** Math.min(30, Math.ceil(Math.log2(this.cellAt(high) - this.cellAt(low) + 1))) : 1;
  }

  private cellAt(coordinate: number): number {
    const cell = Math.floor(coordinate / this.cellSize);
    return Math.abs(cell) < 1e15 ? cell : Math.sign(cell) * 1e15 || 0;
  }

  private keyOf(x: number, y: number, z: number): number {
    const { sides } = this;
    return (x & (sides[0] - 1)) + sides[0] * ((y & (sides[1] - 1)) + sides[1] * (z & (sides[2] - 1)));
  }

  /** Finds the slots within a radius, and returns how many. With `skip`, those marked there are passed over. */
  within(x: number, y: number, z: number, radius: number, skip?: Uint8Array): number {
    const { points, first, end, sides } = this;
    const margin = radius * (1 + 1e-9);
    const left = this.cellAt(x - margin);
    const front = this.cellAt(y - margin);
    const bottom = sides[2] > 1 ? this.cellAt(z - margin) : 0;
    const width = this.span(left, x + margin, sides[0]);
    const depth = this.span(front, y + margin, sides[1]);
    const height = this.span(bottom, z + margin, sides[2]);
    const farthest = margin * margin;
    let count = 0;
    for (let k = 0; k < height; k++) {
      for (let j = 0; j < depth; j++) {
        const row = this.keyOf(0, front + j, bottom + k);
        for (let i = 0, column = left | 0; i < width; i++, column++) {
          const cell = row + (column & (sides[0] - 1));
          // Skipped slots at a cell's end are let go for good, so that a flood soon finds most cells empty.
          while (skip && first[cell] < end[cell] && skip[end[cell] - 1]) end[cell]--;
          for (let slot = first[cell]; slot < end[cell]; slot++) {
            if (skip?.[slot]) continue;
            const square = squared(x - points[3 * slot], y - points[3 * slot + 1], z - points[3 * slot + 2]);
            if (square > farthest || Math.sqrt(square) > radius) continue;
            this.found[count] = slot;
            this.distances[count++] = Math.sqrt(square);
          }
        }
      }
    }
    return count;
  }

  /** How many cells lie from one up to a coordinate, and at most a side of them. */
  private span(from: number, to: number, side: number): number {
    return side > 1 && to < Infinity ? Math.min(side, this.cellAt(to) - from + 1) | 0 : side;
  }
}
