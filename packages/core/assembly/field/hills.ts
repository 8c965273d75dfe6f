import { Bytes, Ints, zeros } from "../base/arrays";
import { Graph } from "../base/graph";
import { Ground } from "./ground";
import { Points } from "./points";

const UNTRIED: u8 = 0;
const CLEAR: u8 = 1;
const BLOCKED: u8 = 2;

/** Tells which links of an adjacency list are not blocked by the ground. Each is traced on first use, and cached. */
@final
export class Hills {
  private readonly verdicts: Bytes;

  constructor(
    private readonly ground: Ground,
    private readonly table: Graph,
    private readonly points: Points,
    private readonly nodeRow: Ints,
  ) {
    this.verdicts = zeros<u8>(table.to.length);
  }

  /** `link` is an index into `table.to`, within the adjacency list of `node`. */
  isClear(node: i32, link: i32): bool {
    if (this.verdicts[link] == UNTRIED) {
      const points = this.points;
      const other = this.table.to[link];
      const square = points.squaredDistance(other, points.x[node], points.y[node], points.height(node));
      this.verdicts[link] = this.ground.parts(this.nodeRow[node], this.nodeRow[other], square) ? BLOCKED : CLEAR;
    }
    return this.verdicts[link] == CLEAR;
  }
}
