// The points that a spacing made.
import type { Place } from "@wakeset/library";
import { stepsApart } from "./shapes";
import { placeAt, rowCount, type Table } from "./table";

/** The grid's step is measured between this many pairs of neighbours. */
const SAMPLES = 200;

/** The usual step between neighbours, in the units of y or of latitude. Undefined for fewer than two points. */
export function stepOf(table: Table): number | undefined {
  const steps: number[] = [];
  const stride = Math.ceil(rowCount(table) / SAMPLES);
  for (let row = 1; row < rowCount(table); row += stride)
    if (table.isGrid?.[row] === 1 && table.isGrid[row - 1] === 1)
      steps.push(stepsApart(placeAt(table, row - 1) ?? {}, placeAt(table, row) ?? {}));
  return steps.sort((a, b) => a - b)[steps.length >> 1] || undefined;
}

export function gridRowsNear(table: Table, place: Place, reach: number): number[] {
  return Array.from({ length: rowCount(table) }, (_, row) => row).filter(
    (row) => table.isGrid?.[row] === 1 && stepsApart(place, placeAt(table, row) ?? {}) <= reach,
  );
}
