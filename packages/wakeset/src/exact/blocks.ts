import { forEachRow, type Steps } from "@wakeset/model";
import type { Milp } from "./milp";
import type { Row } from "./rows";
import { forEach } from "./steps";

/** Rows that share no variable with any others: a problem of its own. */
export interface Block {
  rows: Row[];
  variables: number[];
}

/** The smallest first, so that a time limit finds as many solved as can be. */
export function* splitIntoBlocks(rows: Row[], variableCount: number): Steps<Block[]> {
  const leader = Int32Array.from({ length: variableCount }, (_, variable) => variable);
  const leaderOf = (variable: number): number => {
    while (leader[variable] !== variable) variable = leader[variable] = leader[leader[variable]];
    return variable;
  };
  yield* forEach(rows, ({ variables }) => {
    for (const variable of variables) leader[leaderOf(variable)] = leaderOf(variables[0]);
  });
  const blocks = new Map<number, Block>();
  const isListed = new Uint8Array(variableCount);
  yield* forEach(rows, (row) => {
    const key = leaderOf(row.variables[0]);
    const block = blocks.get(key) ?? { rows: [], variables: [] };
    blocks.set(key, block);
    block.rows.push(row);
    for (const variable of row.variables) {
      if (!isListed[variable]) block.variables.push(variable);
      isListed[variable] = 1;
    }
  });
  return [...blocks.values()].sort((a, b) => a.rows.length - b.rows.length);
}

export function* matrixOf({
  rows,
  variables,
}: Block): Steps<Pick<Milp, "least" | "rowStarts" | "columns" | "weights">> {
  const columnOf = new Map<number, number>();
  yield* forEachRow(variables.length, (column) => columnOf.set(variables[column], column));
  const rowStarts = new Int32Array(rows.length + 1);
  rows.forEach((row, index) => (rowStarts[index + 1] = rowStarts[index] + row.variables.length));
  const [columns, weights] = [new Int32Array(rowStarts[rows.length]), new Float64Array(rowStarts[rows.length])];
  yield* forEach(rows.entries(), ([index, row]) => {
    row.variables.forEach((variable, i) => (columns[rowStarts[index] + i] = columnOf.get(variable) ?? 0));
    weights.set(row.weights, rowStarts[index]);
  });
  return { least: Float64Array.from(rows, ({ least }) => least), rowStarts, columns, weights };
}
