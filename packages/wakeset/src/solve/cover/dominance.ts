import type { Pace } from "../../base/pace";
import type { Lists } from "./lists";

/**
 * Finds the columns that a cheapest cover can do without. One column *dominates* another if it covers all of the other's
 * rows and costs no more. Of two equal columns, the first dominates.
 */
class Dominance {
  /** Two words for each column, with a bit set for each of its rows, which rule out most pairs at once. */
  private readonly signatures: Int32Array;
  private readonly rows: Int32Array;

  constructor(
    private readonly columnsOf: Lists,
    private readonly rowsOf: Lists,
    private readonly costs: Float64Array,
  ) {
    this.signatures = new Int32Array(2 * costs.length);
    this.rows = rowsOf.items;
  }

  /** Every column must be signed before any is tested. */
  sign(column: number): void {
    const { start } = this.rowsOf;
    for (let at = start[column]; at < start[column + 1]; at++) {
      const bit = Math.imul(this.rows[at], 0x9e3779b1) >>> 26;
      this.signatures[2 * column + (bit >> 5)] |= 1 << (bit & 31);
    }
  }

  /** Whether a column covers nothing, or at least `quorum` others dominate it. */
  isNeedless(column: number, quorum: number): boolean {
    const { signatures, costs, rows } = this;
    const { start } = this.rowsOf;
    const size = start[column + 1] - start[column];
    if (size === 0) return true;
    const low = signatures[2 * column];
    const high = signatures[2 * column + 1];
    const rivals = this.columnsOf.of(rows[start[column]]);
    for (let i = 0, found = 0; i < rivals.length; i++) {
      const rival = rivals[i];
      if (low & ~signatures[2 * rival] || high & ~signatures[2 * rival + 1] || costs[rival] > costs[column]) continue;
      const isAhead = start[rival + 1] - start[rival] > size || costs[rival] < costs[column] || rival < column;
      if (isAhead && this.contains(rival, column) && ++found === quorum) return true;
    }
    return false;
  }

  private contains(larger: number, smaller: number): boolean {
    const { rows } = this;
    const { start } = this.rowsOf;
    const end = start[larger + 1];
    for (let at = start[smaller], other = start[larger]; at < start[smaller + 1]; at++) {
      while (other < end && rows[other] < rows[at]) other++;
      if (other === end || rows[other] !== rows[at]) return false;
    }
    return true;
  }
}

/** The columns that fewer than `quorum` others dominate. `rowsOf` is the transpose of `columnsOf`. */
export async function undominated(
  columnsOf: Lists,
  rowsOf: Lists,
  costs: Float64Array,
  quorum: number,
  pace: Pace,
): Promise<number[]> {
  const dominance = new Dominance(columnsOf, rowsOf, costs);
  const kept: number[] = [];
  await pace.forEach(costs.length, (column) => dominance.sign(column));
  await pace.forEach(costs.length, (column) => void (dominance.isNeedless(column, quorum) || kept.push(column)));
  return kept;
}
