// The walls and the ground that lie among a window's places. A line between two places never leaves their bounding box.
import { extentOf, type Places, type Terrain, type Walls } from "@wakeset/model";
import { type Ball, BallIndex } from "./ball-index";

/** A cropped grid reaches this many cells beyond its places. */
const GROUND_MARGIN = 2;

/** The least and the greatest value in any of the columns. */
function extentOfAll(columns: Float64Array[]): [number, number] {
  const extents = columns.map(extentOf);
  return [Math.min(...extents.map(([least]) => least)), Math.max(...extents.map(([, most]) => most))];
}

function ballAround(x1: number, y1: number, x2: number, y2: number): Ball {
  return { x: (x1 + x2) / 2, y: (y1 + y2) / 2, z: 0, radius: Math.hypot(x2 - x1, y2 - y1) / 2 };
}

export class WallIndex {
  private readonly index: BallIndex;

  constructor(
    private readonly walls: Walls,
    cellSize: number,
  ) {
    const { ends, blocksRadio } = walls;
    this.index = new BallIndex(cellSize, ["x", "y"]);
    for (let wall = 0, at = 0; wall < blocksRadio.length; wall++, at += 4)
      this.index.add(wall, ballAround(ends[at], ends[at + 1], ends[at + 2], ends[at + 3]));
  }

  among(groups: Places[]): Walls | null {
    const { ends, blocksRadio, tolerance } = this.walls;
    const [west, east] = extentOfAll(groups.map((places) => (places.flat ?? places).x));
    const [south, north] = extentOfAll(groups.map((places) => (places.flat ?? places).y));
    const overlaps = (at: number, least: number, most: number): boolean =>
      Math.max(ends[at], ends[at + 2]) >= least - tolerance && Math.min(ends[at], ends[at + 2]) <= most + tolerance;
    const near = this.index
      .touching(ballAround(west - tolerance, south - tolerance, east + tolerance, north + tolerance))
      .filter((wall) => overlaps(4 * wall, west, east) && overlaps(4 * wall + 1, south, north));
    if (near.length === 0) return null;
    const cropped = { ends: new Float64Array(4 * near.length), blocksRadio: new Uint8Array(near.length), tolerance };
    near.forEach((wall, index) => {
      for (let offset = 0; offset < 4; offset++) cropped.ends[4 * index + offset] = ends[4 * wall + offset];
      cropped.blocksRadio[index] = blocksRadio[wall];
    });
    return cropped;
  }
}

/** Also changes the places' columns and rows to those of the cropped grid. */
export function cropGround(ground: Terrain, groups: Places[]): Terrain {
  const positions = groups.map(({ onGround }) => onGround as Float64Array);
  const [[firstColumn, columns], [firstRow, rows]] = [ground.columns, ground.rows].map((count, axis) => {
    const [least, most] = extentOfAll(positions.map((position) => position.filter((_, at) => at % 3 === axis)));
    if (least > most) return [0, 2];
    const first = Math.max(0, Math.floor(least) - GROUND_MARGIN);
    return [first, Math.min(count - 1, Math.ceil(most) + GROUND_MARGIN) - first + 1];
  });
  // The core takes the elevations two at a time.
  const elevations = new Float32Array(2 * Math.ceil((columns * rows) / 2));
  for (let row = 0; row < rows; row++) {
    const from = (firstRow + row) * ground.columns + firstColumn;
    elevations.set(ground.elevations.subarray(from, from + columns), row * columns);
  }
  for (const position of positions) {
    for (let at = 0; at < position.length; at += 3) {
      position[at] -= firstColumn;
      position[at + 1] -= firstRow;
    }
  }
  return { ...ground, columns, rows, elevations };
}
