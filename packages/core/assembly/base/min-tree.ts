import { filled, Floats } from "./arrays";
import { List } from "./lists";

/**
 * A tournament tree that tracks the minimum of many changing values, and can list the values up to a limit. Ties go to
 * the lower rank. The children of cell i are cells 2i and 2i + 1.
 */
@final
export class MinTree {
  /** For each cell, a value and its rank. */
  private readonly cells: Floats;
  private readonly leaves: i32;

  constructor(count: i32) {
    const leaves = 1 << (32 - clz(count));
    this.leaves = leaves;
    this.cells = filled<f64>(4 * leaves, Infinity);
  }

  get least(): f64 {
    return this.cells[2];
  }

  /** The index of the least value. */
  get first(): i32 {
    let cell = 1;
    while (cell < this.leaves) cell = this.lesserChild(cell);
    return cell - this.leaves;
  }

  @inline private lesserChild(cell: i32): i32 {
    const cells = this.cells;
    const at = 4 * cell;
    return (
      2 * cell +
      (i32(cells[at + 2] < cells[at]) | (i32(cells[at + 2] == cells[at]) & i32(cells[at + 3] < cells[at + 1])))
    );
  }

  set(index: i32, value: f64, rank: f64 = 0): void {
    const cells = this.cells;
    for (let cell = this.leaves + index; cells[2 * cell] != value || cells[2 * cell + 1] != rank;) {
      cells[2 * cell] = value;
      cells[2 * cell + 1] = rank;
      if ((cell >>= 1) == 0) return;
      const child = this.lesserChild(cell);
      value = cells[2 * child];
      rank = cells[2 * child + 1];
    }
  }

  listUpTo(limit: f64, found: List, cell: i32 = 1): void {
    if (this.cells[2 * cell] > limit) return;
    if (cell >= this.leaves) {
      found.push(cell - this.leaves);
      return;
    }
    this.listUpTo(limit, found, 2 * cell);
    this.listUpTo(limit, found, 2 * cell + 1);
  }
}
