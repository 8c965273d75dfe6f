// Three ways to write a covering problem out as a table: whole, restricted so that each solution of the table solves the
// problem, and relaxed so that each bound on the table holds for the problem.
import type { Pace } from "../../base/pace";
import { bestOfEach, type Cells, type Partition, type PlacedCover } from "./cells";
import type { Cover } from "./cover";
import { Table } from "./table";

/** A table whose rows are groups of the problem's rows. A candidate covers a group if it covers all its members. */
async function tableOf(cover: Cover, candidates: number[], { groupOf, count }: Partition, pace: Pace): Promise<Table> {
  const table = new Table(cover, candidates, count);
  const sizes = new Int32Array(count);
  const met = new Int32Array(count);
  for (const group of groupOf) sizes[group]++;
  for (const [column, candidate] of candidates.entries()) {
    const rows = cover.rowsOf(candidate);
    for (let i = 0; i < rows.length; i++) {
      const group = groupOf[rows[i]];
      if (++met[group] === sizes[group]) table.add(column, group);
    }
    for (let i = 0; i < rows.length; i++) met[groupOf[rows[i]]] = 0;
    if (pace.shouldYield) await pace.breathe();
  }
  return table;
}

export function wholeTable(cover: Cover, pace: Pace): Promise<Table> {
  const groupOf = new Int32Array(cover.rowCount).map((_, row) => row);
  return tableOf(cover, [...cover.costs.keys()], { groupOf, count: cover.rowCount }, pace);
}

/** Splits the groups along the edges of what the chosen candidates cover, so that each covers whole groups. */
async function splitAlong(cover: Cover, cells: Partition, chosen: number[], pace: Pace): Promise<Partition> {
  const groupOf = cells.groupOf.slice();
  let { count } = cells;
  for (const candidate of chosen) {
    const inside = new Map<number, number>();
    for (const row of cover.rowsOf(candidate)) {
      if (!inside.has(groupOf[row])) inside.set(groupOf[row], count++);
      groupOf[row] = inside.get(groupOf[row]) ?? 0;
    }
    if (pace.shouldYield) await pace.breathe();
  }
  const numbers = new Int32Array(count).fill(-1);
  count = 0;
  for (let row = 0; row < groupOf.length; row++) {
    if (numbers[groupOf[row]] < 0) numbers[groupOf[row]] = count++;
    groupOf[row] = numbers[groupOf[row]];
  }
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
  const noise = (candidate: number): number =>
    (Math.imul(candidate + 1, 0x9e3779b1 + 0x3c6ef372 * round) >>> 8) / 2 ** 24;
  const thinned = bestOfEach(cells.candidates, (candidate) => cover.strength(candidate) * (1 + 0.1 * noise(candidate)));
  const rows = await splitAlong(cover, cells.rows, chosen, pace);
  return tableOf(cover, [...new Set([...chosen, ...thinned])], rows, pace);
}

/**
 * Keeps one row of each cell, and merges the candidates of each cell into one that covers what any of them covers, at the
 * cost of the cheapest. With a quorum of k, the k cheapest each become such a candidate. Replacing the candidates of any
 * solution by these gives a solution of the table that costs no more.
 */
export async function relaxed(cover: PlacedCover, cells: Cells, pace: Pace): Promise<Table> {
  const { groupOf, count } = cells.candidates;
  const candidates: number[] = [];
  const columnsOf = Array.from({ length: count }, (): number[] => []);
  const isTaken = new Uint8Array(groupOf.length);
  for (let copy = 0; copy < cover.quorum; copy++) {
    for (const cheapest of bestOfEach(cells.candidates, (at) => (isTaken[at] ? -Infinity : -cover.costs[at]))) {
      if (!isTaken[cheapest]) columnsOf[groupOf[cheapest]].push(candidates.push(cheapest) - 1);
      isTaken[cheapest] = 1;
    }
    await pace.breathe();
  }
  // The outermost rows have the fewest candidates, so they prove the most.
  const { x, y } = cover.places.rows;
  const [middleX, middleY] = [x, y].map((axis) => axis.reduce((sum, value) => sum + value, 0) / axis.length);
  const kept = bestOfEach(cells.rows, (row) => (x[row] - middleX) ** 2 + (y[row] - middleY) ** 2);
  const table = new Table(cover, candidates, kept.length);
  const met = new Int32Array(count);
  for (const [position, row] of kept.entries()) {
    const found = cover.candidatesOf(row);
    for (let i = 0; i < found.length; i++) {
      const group = groupOf[found[i]];
      if (met[group] > position) continue;
      met[group] = position + 1;
      for (const column of columnsOf[group]) table.add(column, position);
    }
    if (pace.shouldYield) await pace.breathe();
  }
  return table;
}
