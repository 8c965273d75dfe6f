// Three ways to write a covering problem out as a table: whole, restricted so that each solution of the table solves the
// problem, and relaxed so that each bound on the table holds for the problem.
import { extentOf } from "@wakeset/model";
import type { Pace } from "../../base/pace";
import { bestOfEach, type Cells, type Partition, type PlacedCover } from "./cells";
import type { Cover } from "./cover";
import { undominated } from "./dominance";
import { pick } from "./grid";
import { Lists } from "./lists";
import type { Table } from "./table";

/** Chance changes a candidate's strength by up to this share, so that each round keeps other candidates. */
const NOISE = 0.3;
/** Merging candidates weakens the bound, so it is done only if it leaves less than this share of them. */
const LEAST_MERGING = 0.8;

/** The groups that lie wholly among some rows. `lacking` equals `sizes` before and after, and `met` receives the result. */
function wholeGroups(
  rows: Int32Array,
  groupOf: Int32Array,
  sizes: Int32Array,
  lacking: Int32Array,
  met: Int32Array,
): Int32Array {
  let metCount = 0;
  for (let i = 0; i < rows.length; i++) {
    const group = groupOf[rows[i]];
    met[metCount] = group;
    metCount += +(lacking[group]-- === sizes[group]);
  }
  let wholeCount = 0;
  for (let i = 0; i < metCount; i++) {
    const group = met[i];
    if (lacking[group] === 0) met[wholeCount++] = group;
    lacking[group] = sizes[group];
  }
  return met.subarray(0, wholeCount);
}

/** A table whose rows are groups of the problem's rows. A candidate covers a group if it covers all its members. */
async function tableOf(cover: Cover, candidates: number[], { groupOf, count }: Partition, pace: Pace): Promise<Table> {
  const sizes = new Int32Array(count);
  await pace.forEach(groupOf.length, (row) => sizes[groupOf[row]]++);
  const [lacking, met] = [sizes.slice(), new Int32Array(count + 1)];
  const groupsOf = (column: number): Int32Array =>
    wholeGroups(cover.rowsOf(candidates[column]), groupOf, sizes, lacking, met);
  return { candidates, rowCount: count, rowsOf: await Lists.from(candidates.length, groupsOf, pace) };
}

export async function wholeTable({ costs, rowCount, rowsOf }: Cover, pace: Pace): Promise<Table> {
  return { candidates: [...costs.keys()], rowCount, rows: null, rowsOf: await Lists.from(costs.length, rowsOf, pace) };
}

/** Splits the groups along the edges of what the chosen candidates cover, so that each covers whole groups. */
async function splitAlong(cover: Cover, cells: Partition, chosen: number[], pace: Pace): Promise<Partition> {
  const groupOf = cells.groupOf.slice();
  // For each group, the newer group to which the current candidate's rows move.
  const movedTo = new Array<number>(cells.count).fill(-1);
  await pace.forEach(chosen.length, (at) => {
    const rows = cover.rowsOf(chosen[at]);
    for (let i = 0, firstNew = movedTo.length; i < rows.length; i++) {
      const group = groupOf[rows[i]];
      if (movedTo[group] < firstNew) movedTo[group] = movedTo.push(-1) - 1;
      groupOf[rows[i]] = movedTo[group];
    }
  });
  const numbers = new Int32Array(movedTo.length).fill(-1);
  let count = 0;
  await pace.forEach(groupOf.length, (row) => {
    const group = groupOf[row];
    if (numbers[group] < 0) numbers[group] = count++;
    groupOf[row] = numbers[group];
  });
  return { groupOf, count };
}

/**
 * Keeps one candidate of each cell, and merges the rows of each cell. The table also has the `chosen` candidates, and is
 * finer along their edges, so they solve it. Each `round` breaks the ties between candidates in another way.
 */
export async function restricted(
  cover: Cover,
  cells: Cells,
  chosen: number[],
  round: number,
  pace: Pace,
): Promise<Table> {
  const chance = (candidate: number): number =>
    (Math.imul(candidate + 1, 0x9e3779b1 + 0x3c6ef372 * round) >>> 8) / 2 ** 24;
  const thinned = await bestOfEach(cells.candidates, (at) => cover.strength(at) * (1 + NOISE * chance(at)), pace);
  const rows = await splitAlong(cover, cells.rows, chosen, pace);
  return tableOf(
    cover,
    [...new Set([...chosen, ...thinned])].sort((a, b) => a - b),
    rows,
    pace,
  );
}

/** The row of each cell that proves the most: the hardest to cover or, of equally hard rows, the outermost. */
function hardest({ places, ease }: PlacedCover, cells: Partition, pace: Pace): Promise<number[]> {
  const { x, y } = places.rows;
  const [[left, right], [top, bottom]] = [extentOf(x), extentOf(y)];
  const diagonal = (right - left) ** 2 + (bottom - top) ** 2 + Number.MIN_VALUE;
  const outwardness = (row: number): number =>
    ((x[row] - (left + right) / 2) ** 2 + (y[row] - (top + bottom) / 2) ** 2) / diagonal;
  return bestOfEach(cells, (row) => outwardness(row) - ease(row), pace);
}

/** The `quorum` cheapest candidates of each cell, and for each of them the position of its cell's next, or -1. */
async function cheapestOf(
  { costs, quorum }: Cover,
  cells: Partition,
  pace: Pace,
): Promise<{ candidates: number[]; nextInCell: number[] }> {
  const candidates = await bestOfEach(cells, (at) => -costs[at], pace);
  const nextInCell = candidates.map(() => -1);
  const isTaken = new Uint8Array(costs.length);
  for (let copy = 1; copy < quorum; copy++) {
    for (const candidate of candidates) isTaken[candidate] = 1;
    const nextCheapest = await bestOfEach(cells, (at) => (isTaken[at] ? -Infinity : -costs[at]), pace);
    nextCheapest.forEach((candidate, cell) => {
      if (isTaken[candidate]) return;
      nextInCell.push(nextInCell[cell]);
      nextInCell[cell] = candidates.push(candidate) - 1;
    });
  }
  return { candidates, nextInCell };
}

/**
 * Keeps one row of each cell, and merges the candidates of each cell into one that covers what any of them covers, at the
 * cost of the cheapest. With a quorum of k, the k cheapest each become such a candidate. Replacing the candidates of any
 * solution by these gives a solution of the table that costs no more. Dominated columns are then left out.
 */
export async function relaxed(cover: PlacedCover, cells: Cells, pace: Pace): Promise<Table> {
  const candidateCount = cover.costs.length;
  const merged =
    cells.candidates.count < LEAST_MERGING * candidateCount
      ? cells.candidates
      : { groupOf: new Int32Array(candidateCount).map((_, at) => at), count: candidateCount };
  const { groupOf, count } = merged;
  const { candidates, nextInCell } = await cheapestOf(cover, merged, pace);
  const rows = await hardest(cover, cells.rows, pace);
  const [lastRow, columns] = [new Int32Array(count).fill(-1), new Int32Array(candidates.length)];
  const findColumns = (row: number): Int32Array => {
    const found = cover.candidatesOf(rows[row]);
    let size = 0;
    for (let i = 0; i < found.length; i++) {
      const cell = groupOf[found[i]];
      if (lastRow[cell] === row) continue;
      lastRow[cell] = row;
      for (let column = cell; column >= 0; column = nextInCell[column]) columns[size++] = column;
    }
    return columns.subarray(0, size);
  };
  const columnsOf = await Lists.from(rows.length, findColumns, pace);
  const allRows = await columnsOf.transposed(candidates.length, pace);
  const costs = pick(cover.costs, candidates);
  const kept = await undominated(columnsOf, allRows, costs, cover.quorum, pace);
  const rowsOf = await Lists.from(kept.length, (at) => allRows.of(kept[at]), pace);
  return { candidates: kept.map((column) => candidates[column]), rowCount: rows.length, rows, rowsOf };
}
