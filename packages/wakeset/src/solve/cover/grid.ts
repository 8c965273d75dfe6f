import { extentOf, forEachRow, type Places, type Steps } from "@wakeset/model";

/** Points in a frame whose x and y run along the ground. Distances are measured between the places as they were given. */
export interface Points {
  across: Float64Array;
  down: Float64Array;
  places: Pick<Places, "x" | "y" | "z">;
}

/** Lays places out on a plane. On the globe, that is the plane which touches it at the first of `near`. */
export function onPlane(places: Places, near: Places): Points {
  const { x, y, z } = places;
  if (!near.globe || !z) return { across: x, down: y, places };
  const [lon, lat] = [near.globe.lon[0], near.globe.lat[0]].map((degrees) => (degrees * Math.PI) / 180);
  const [east, north] = [
    [-Math.sin(lon), Math.cos(lon), 0],
    [-Math.sin(lat) * Math.cos(lon), -Math.sin(lat) * Math.sin(lon), Math.cos(lat)],
  ].map(([a, b, c]) => x.map((_, at) => a * x[at] + b * y[at] + c * z[at]));
  return { across: east, down: north, places };
}

export function pick(values: Float64Array, order: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(order.length);
  for (let at = 0; at < order.length; at++) picked[at] = values[order[at]];
  return picked;
}

function* select({ across, down, places: { x, y, z } }: Points, order: Int32Array): Steps<Points> {
  const picked = new Map<Float64Array, Float64Array>();
  for (const column of [across, down, x, y, z]) {
    if (column && !picked.has(column)) picked.set(column, pick(column, order));
    yield;
  }
  const of = (column: Float64Array): Float64Array => picked.get(column) as Float64Array;
  return { across: of(across), down: of(down), places: { x: of(x), y: of(y), z: z && of(z) } };
}

/**
 * Finds the points near a place. The points are sorted by square cells, and a point's position in that order is its *slot*.
 * Cell numbers wrap around a table of bounded size, so a distant outlier costs nothing.
 */
export class Grid {
  /** For each slot, the index of its point among all those that were given. */
  readonly order: Int32Array;
  points: Points;
  private readonly found: Int32Array;
  private readonly firstSlot: Int32Array;
  private readonly origin: [number, number];
  private readonly cellSize: number;
  private readonly columns: number;
  private readonly rows: number;

  /** A grid of the points at these indices, or of all points. `radius` is that of a usual query. */
  static *of(all: Points, radius: number, indices?: Int32Array): Steps<Grid> {
    const grid = new Grid(indices ? yield* select(all, indices) : all, radius);
    yield* grid.sort(indices);
    grid.points = yield* select(all, grid.order);
    return grid;
  }

  private constructor(given: Points, radius: number) {
    const count = given.across.length;
    const [[left, right], [top, bottom]] = [given.across, given.down].map((axis) =>
      count > 0 ? extentOf(axis) : [0, 0],
    );
    const extent = Math.max(right - left, bottom - top) || 1;
    this.origin = [left, top];
    this.cellSize = Math.min(extent, Math.max(radius / 3, extent * 1e-9));
    const sides = [right - left, bottom - top].map((side) => 2 ** Math.ceil(Math.log2(side / this.cellSize + 2)));
    while (sides[0] * sides[1] > 8 * count + 16) sides[Number(sides[1] > sides[0])] /= 2;
    [this.columns, this.rows] = sides;
    this.firstSlot = new Int32Array(this.columns * this.rows + 1);
    this.order = new Int32Array(count);
    this.found = new Int32Array(count);
    this.points = given;
  }

  /** A counting sort by cell. The room for a query's result holds the cells meanwhile. */
  private *sort(indices?: Int32Array): Steps {
    const { found: cells, firstSlot, order, points } = this;
    yield* forEachRow(order.length, (at) => {
      const row = this.cellAt(points.down[at], 1) & (this.rows - 1);
      cells[at] = row * this.columns + (this.cellAt(points.across[at], 0) & (this.columns - 1));
      firstSlot[cells[at]]++;
    });
    for (let cell = 1; cell < firstSlot.length; cell++) firstSlot[cell] += firstSlot[cell - 1];
    yield* forEachRow(order.length, (fromEnd) => {
      const at = order.length - 1 - fromEnd;
      order[--firstSlot[cells[at]]] = indices ? indices[at] : at;
    });
  }

  /**
   * The slots strictly closer to one of some points than `radius` and, if `ranges` is given, than their own range. The
   * result holds until the next query.
   */
  near(from: Points, at: number, radius: number, ranges: Float64Array | null): Int32Array {
    const { columns, rows, firstSlot } = this;
    // The margin allows for the rounding of the places on the plane.
    const margin = radius * (1 + 1e-9) + 1e-15 * (Math.abs(from.across[at]) + Math.abs(from.down[at])) + 1e-8;
    const [left, top] = [this.cellAt(from.across[at] - margin, 0), this.cellAt(from.down[at] - margin, 1)];
    const width = Math.min(columns, this.cellAt(from.across[at] + margin, 0) - left + 1);
    const height = Math.min(rows, this.cellAt(from.down[at] + margin, 1) - top + 1);
    const first = left & (columns - 1);
    let count = 0;
    for (let row = 0; row < height; row++) {
      const base = ((top + row) & (rows - 1)) * columns;
      const end = firstSlot[base + Math.min(columns, first + width)];
      count = this.sift(firstSlot[base + first], end, from.places, at, radius, ranges, count);
      if (first + width <= columns) continue;
      count = this.sift(
        firstSlot[base],
        firstSlot[base + first + width - columns],
        from.places,
        at,
        radius,
        ranges,
        count,
      );
    }
    return this.found.subarray(0, count);
  }

  private cellAt(coordinate: number, axis: 0 | 1): number {
    return Math.floor(Math.max(0, Math.min(2e9, (coordinate - this.origin[axis]) / this.cellSize)));
  }

  private sift(
    first: number,
    end: number,
    from: Points["places"],
    at: number,
    radius: number,
    ranges: Float64Array | null,
    count: number,
  ): number {
    const { found } = this;
    const { x, y, z } = this.points.places;
    const fromX = from.x[at];
    const fromY = from.y[at];
    const fromZ = from.z ? from.z[at] : 0;
    // The slow square root is taken only where rounding could decide.
    const inside = radius * radius * (1 - 1e-12);
    const outside = radius * radius * (1 + 1e-12);
    for (let slot = first; slot < end; slot++) {
      const dx = x[slot] - fromX;
      const dy = y[slot] - fromY;
      const dz = z === null ? 0 : z[slot] - fromZ;
      const square = dx * dx + dy * dy + dz * dz;
      found[count] = slot;
      if (ranges === null && +(square < inside) + +(square > outside) === 1) count += +(square < inside);
      else if (Math.sqrt(square) < (ranges === null ? radius : Math.min(radius, ranges[slot]))) count++;
    }
    return count;
  }
}
