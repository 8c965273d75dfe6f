import type { Place } from "@wakeset/library";
import type { Reference } from "../project/project";
import { roundingAt } from "./places";
import { isInDegrees, isSamePlace, stepsApart } from "./shapes";
import { appended, type Cell, filtered, idAt, placeAt, rowCount, rowOf, type Table, tableOf } from "./table";

type Row = Partial<Record<string, Cell>>;

/** Collects changes to a table, so that each column is copied at most once however many edits there are. */
export class TableDraft {
  private readonly count: number;
  /** Their row numbers follow the original's. */
  private readonly added: Row[] = [];
  private readonly changed = new Map<number, Row>();
  private readonly removed = new Set<number>();

  /** `hasOwnIds` is false where the readers made up the ids from the rows' positions. */
  constructor(
    readonly original: Table,
    readonly hasOwnIds = true,
  ) {
    this.count = rowCount(original);
  }

  has(id: string): boolean {
    return this.rowWithId(id) >= 0;
  }

  /**
   * Returns the row that a reference means, or -1. Another reading may have changed the ids or the places. A number or
   * a point of a grid then names something else, so only the place can find it. A user's own id is trusted.
   */
  find({ id, at }: Reference): number {
    const row = this.rowWithId(id);
    if (row >= 0 && (!at || row >= this.count || isSamePlace(at, this.placeAt(row)))) return row;
    if (row >= 0 && this.hasOwnIds && this.original.id && this.original.isGrid?.[row] !== 1) return row;
    return at ? this.rowAt(at) : -1;
  }

  idAt(row: number): string {
    return row < this.count ? idAt(this.original, row) : String(this.added[row - this.count].id);
  }

  get(row: number, key: string): Cell | undefined {
    return row < this.count
      ? (this.changed.get(row)?.[key] ?? this.original[key]?.[row])
      : this.added[row - this.count][key];
  }

  set(row: number, values: Row): void {
    if (row < this.count) this.changed.set(row, { ...this.changed.get(row), ...values });
    else Object.assign(this.added[row - this.count], values);
  }

  /** Returns the new row. */
  add(values: Row): number {
    return this.count + this.added.push(values) - 1;
  }

  remove(row: number): void {
    this.removed.add(row);
  }

  finish(): Table {
    const { original, removed, count } = this;
    const table = { ...original };
    for (const [row, values] of this.changed)
      for (const [key, value = null] of Object.entries(values)) {
        const copy = table[key] !== original[key] ? table[key] : original[key]?.slice();
        (table[key] = copy ?? new Array<Cell>(count).fill(null))[row] = value;
      }
    const added = this.added.filter((_, at) => !removed.has(count + at));
    return appended(removed.size > 0 ? filtered(table, (row) => !removed.has(row)) : table, tableOf(added));
  }

  /** The nearest row that is at a place, but for the rounding of a file such as GPX. */
  private rowAt(place: Place): number {
    let [nearest, least] = [-1, roundingAt(place)];
    for (let row = 0; least > 0 && row < this.count + this.added.length; row++) {
      const own = this.removed.has(row) ? undefined : this.placeAt(row);
      const apart = own && isInDegrees(own) === isInDegrees(place) ? stepsApart(place, own) : Infinity;
      if (apart < least) [nearest, least] = [row, apart];
    }
    return nearest;
  }

  private placeAt(row: number): Place | undefined {
    const moved = row < this.count ? this.changed.get(row) : this.added[row - this.count];
    return moved && ("x" in moved || "lon" in moved) ? (moved as Place) : placeAt(this.original, row);
  }

  private rowWithId(id: string): number {
    const own = rowOf(this.original, id);
    if (own >= 0 && !this.removed.has(own)) return own;
    const at = this.added.findIndex((row, index) => row.id === id && !this.removed.has(this.count + index));
    return at < 0 ? -1 : this.count + at;
  }
}
