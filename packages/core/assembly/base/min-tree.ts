import { filled, Floats } from "./arrays";
import { List } from "./lists";

/** Keeps the least of many changing values, and lists those under a limit. Cell i covers cells 2i and 2i + 1. */
@final
export class MinTree {
  private readonly cells: Floats;
  private readonly leaves: i32;

  constructor(count: i32) {
    const leaves = 1 << (32 - clz(count));
    this.leaves = leaves;
    this.cells = filled<f64>(2 * leaves, Infinity);
  }

  get least(): f64 {
    return this.cells[1];
  }

  set(index: i32, value: f64): void {
    const cells = this.cells;
    let cell = this.leaves + index;
    cells[cell] = value;
    for (; cell > 1; cell >>= 1) cells[cell >> 1] = min(cells[cell], cells[cell ^ 1]);
  }

  listUpTo(limit: f64, found: List, cell: i32 = 1): void {
    if (this.cells[cell] > limit) return;
    if (cell >= this.leaves) {
      found.push(cell - this.leaves);
      return;
    }
    this.listUpTo(limit, found, 2 * cell);
    this.listUpTo(limit, found, 2 * cell + 1);
  }
}
