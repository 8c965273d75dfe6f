/** A place and a distance from it, which may be infinite. */
export interface Ball {
  x: number;
  y: number;
  z: number;
  radius: number;
}

export type Axis = "x" | "y" | "z";

export function distance(a: Ball, b: Ball): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2 + (a.z - b.z) ** 2);
}

/** One grid. Each cell is a flat list of records: an item, and its ball's x, y, z and radius. */
interface Level {
  cellSize: number;
  cells: Map<number, number[]>;
  /** No ball in this level has ever been larger. */
  radius: number;
}

const RECORD = 5;
/** Each level's cells are this many times as wide as those of the level below. */
const LEVEL_RATIO = 4;
/** A cell's key holds this many bits of its column and of its row. Distant cells may share a key, and so a list. */
const KEY_BITS = 15;
const KEY_MASK = (1 << KEY_BITS) - 1;
/** Widens every query, so that rounding never hides an item that the core would find in range. */
const SLACK = 1 + 1e-9;

function keyOf(column: number, row: number): number {
  return ((column & KEY_MASK) << KEY_BITS) | (row & KEY_MASK);
}

/**
 * A changing set of balls that can be searched by place. Balls of similar size share a grid, so a few very large ones
 * do not slow down the search for the others. The grids lie in the plane of two axes.
 */
export class BallIndex {
  size = 0;
  /** After a search: the radius around its centre that holds the whole ball of every item found. */
  lastExtent = 0;
  private readonly levels = new Map<number, Level>();

  constructor(
    private readonly leastCellSize: number,
    private readonly axes: readonly [Axis, Axis],
  ) {}

  private levelOf({ radius }: Ball): Level {
    let cellSize = this.leastCellSize;
    while (cellSize < radius) cellSize *= radius < Infinity ? LEVEL_RATIO : Infinity;
    let level = this.levels.get(cellSize);
    if (!level) this.levels.set(cellSize, (level = { cellSize, cells: new Map(), radius: 0 }));
    return level;
  }

  private keyIn({ cellSize }: Level, ball: Ball): number {
    return keyOf(Math.floor(ball[this.axes[0]] / cellSize), Math.floor(ball[this.axes[1]] / cellSize));
  }

  add(item: number, ball: Ball): void {
    const level = this.levelOf(ball);
    const key = this.keyIn(level, ball);
    const cell = level.cells.get(key);
    if (cell) cell.push(item, ball.x, ball.y, ball.z, ball.radius);
    else level.cells.set(key, [item, ball.x, ball.y, ball.z, ball.radius]);
    level.radius = Math.max(level.radius, ball.radius);
    this.size++;
  }

  /** The ball must be the one with which the item was added. Returns false if the item is not in the index. */
  delete(item: number, ball: Ball): boolean {
    const level = this.levelOf(ball);
    const key = this.keyIn(level, ball);
    const cell = level.cells.get(key) ?? [];
    for (let at = 0; at < cell.length; at += RECORD) {
      if (cell[at] !== item) continue;
      cell.copyWithin(at, -RECORD).length -= RECORD;
      if (cell.length === 0) level.cells.delete(key);
      this.size--;
      return true;
    }
    return false;
  }

  /** The items whose centres lie in a ball. */
  within(ball: Ball): number[] {
    return this.search(ball, false);
  }

  /** The items whose balls overlap a ball. */
  touching(ball: Ball): number[] {
    return this.search(ball, true);
  }

  private search(ball: Ball, addsRadii: boolean): number[] {
    const found: number[] = [];
    const { x, y, z, radius } = ball;
    let extent = 0;
    for (const level of this.levels.values()) {
      for (const cell of this.cellsAround(level, ball, SLACK * (radius + (addsRadii ? level.radius : 0)))) {
        for (let at = 0; at < cell.length; at += RECORD) {
          const limit = SLACK * (addsRadii ? radius + cell[at + 4] : radius);
          const dx = cell[at + 1] - x;
          const dy = cell[at + 2] - y;
          const dz = cell[at + 3] - z;
          const square = dx * dx + dy * dy + dz * dz;
          if (square > limit * limit) continue;
          found.push(cell[at] | 0);
          extent = Math.max(extent, Math.sqrt(square) + cell[at + 4]);
        }
      }
    }
    this.lastExtent = extent;
    return found;
  }

  private cellsAround({ cellSize, cells }: Level, ball: Ball, reach: number): number[][] {
    const [across, down] = [ball[this.axes[0]], ball[this.axes[1]]];
    const firstColumn = Math.floor((across - reach) / cellSize);
    const firstRow = Math.floor((down - reach) / cellSize);
    const columns = Math.floor((across + reach) / cellSize) - firstColumn + 1;
    const rows = Math.floor((down + reach) / cellSize) - firstRow + 1;
    const isCountable = Math.abs(firstColumn) + Math.abs(firstRow) < 2 ** 52;
    if (!(isCountable && columns * rows < cells.size)) return [...cells.values()];
    const around: number[][] = [];
    for (let column = 0; column < columns; column++) {
      for (let row = 0; row < rows; row++) {
        const cell = cells.get(keyOf(firstColumn + column, firstRow + row));
        if (cell) around.push(cell);
      }
    }
    return around;
  }
}
