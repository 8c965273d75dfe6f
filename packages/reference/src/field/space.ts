import type { Places } from "@wakeset/model";

export type Point = readonly [x: number, y: number, z: number];

export function pointAt(places: Places | null, row: number): Point {
  if (!places) throw new Error("A place is needed where validation let it be absent.");
  return [places.x[row], places.y[row], places.z ? places.z[row] : 0];
}

export function distance(a: Point, b: Point): number {
  const dx = a[0] - b[0];
  const dy = a[1] - b[1];
  const dz = a[2] - b[2];
  return Math.sqrt(dx * dx + dy * dy + dz * dz);
}

/** Cell numbers wrap round at this, so that a cell's key is a small integer. */
const WRAP = 1024;

/** Numbered items in cubic cells. */
export class Space {
  private readonly cells = new Map<number, number[]>();
  private isFlat = true;

  constructor(
    items: Iterable<number>,
    pointOf: (item: number) => Point,
    private readonly cellSize: number,
  ) {
    for (const item of items) {
      const point = pointOf(item);
      const key = keyOf(this.cellAt(point[0]), this.cellAt(point[1]), this.cellAt(point[2]));
      const cell = this.cells.get(key);
      if (cell) cell.push(item);
      else this.cells.set(key, [item]);
      if (point[2] !== 0) this.isFlat = false;
    }
  }

  private cellAt(coordinate: number): number {
    return Math.max(-1e15, Math.min(1e15, Math.floor(coordinate / this.cellSize)));
  }

  /** Cells that hold every item within the radius, and others too. A caller may take items out of them. */
  cellsAround(centre: Point, radius: number): number[][] {
    const [left, front, bottom] = centre.map((value) => this.cellAt(value - radius * (1 + 1e-9)));
    const [right, back, top] = centre.map((value) => this.cellAt(value + radius * (1 + 1e-9)));
    const width = Math.max(right - left, back - front, top - bottom) + 1;
    if (!(width < WRAP - 1 && width ** (this.isFlat ? 2 : 3) <= this.cells.size)) return [...this.cells.values()];
    const found: number[][] = [];
    for (let x = left; x <= right; x++) {
      for (let y = front; y <= back; y++) {
        for (let z = this.isFlat ? 0 : bottom; z <= (this.isFlat ? 0 : top); z++) {
          const cell = this.cells.get(keyOf(x, y, z));
          if (cell) found.push(cell);
        }
      }
    }
    return found;
  }
}

function keyOf(x: number, y: number, z: number): number {
  return (x & (WRAP - 1)) + WRAP * ((y & (WRAP - 1)) + WRAP * (z & (WRAP - 1)));
}
