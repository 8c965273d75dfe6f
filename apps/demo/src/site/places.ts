// Finds a row by its place.
import type { Place } from "@wakeset/library";
import { isInDegrees, pointOf, stepsApart } from "./shapes";
import { placeAt, rowCount, type Table } from "./table";

/** Places closer than this count as the same, since a file such as GPX rounds them: about 10 cm in degrees, and a thousandth of the unit on a plane. */
export function roundingAt(place: Place): number {
  return isInDegrees(place) ? 1e-6 : 1e-3;
}

/** A cell is this many roundings wide, so the same place lies in a neighbouring cell at any latitude under 89°. */
const CELL = 64;

function cellOf(place: Place): number[] {
  return pointOf(place).map((value) => Math.floor(value / (CELL * roundingAt(place))));
}

export class PlaceIndex {
  private readonly rowsByCell = new Map<string, number[]>();

  constructor(private readonly table: Table) {
    for (let row = 0; row < rowCount(table); row++) {
      const cell = cellOf(placeAt(table, row) ?? {}).join();
      if (!this.rowsByCell.get(cell)?.push(row)) this.rowsByCell.set(cell, [row]);
    }
  }

  /** Returns -1 where no row is at that place. */
  rowAt(place: Place): number {
    const [x, y] = cellOf(place);
    const near = [-1, 0, 1].flatMap((east) =>
      [-1, 0, 1].flatMap((north) => this.rowsByCell.get(`${x + east},${y + north}`) ?? []),
    );
    return near.find((row) => stepsApart(place, placeAt(this.table, row) ?? {}) < roundingAt(place)) ?? -1;
  }
}
