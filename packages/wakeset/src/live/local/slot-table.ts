import { type Column, type Group, type Places, valueAt } from "@wakeset/model";
import type { Ball } from "./ball-index";

type Columns = Record<string, Column>;

/** A group's numeric columns, with its places as plain columns too. */
function columnsOf({ count, ids, places, ...own }: Group): Columns {
  const { x, y, z, globe, flat, onGround } = places as Places;
  const onGroundAt = (offset: number): Float64Array => x.map((_, row) => onGround?.[3 * row + offset] ?? NaN);
  return {
    ...own,
    x,
    y,
    z: z ?? 0,
    ...(globe && { lon: globe.lon, lat: globe.lat }),
    ...(flat && { flatX: flat.x, flatY: flat.y }),
    ...(onGround && { groundColumn: onGroundAt(0), groundRow: onGroundAt(1), groundTop: onGroundAt(2) }),
  };
}

/** The checked columns of sensors, targets or sinks, by slot. A column stays one number while all its values are equal. */
export class SlotTable<Rows extends Group> {
  private readonly columns: Columns = {};
  /** The names of the columns that are not part of a place. */
  private readonly ownNames: string[];
  private capacity: number;

  /** Row i of the group has the slot `slots[i]`, and all slots are below `capacity`. */
  constructor(group: Rows, slots: number[], capacity: number) {
    const { count, ids, places, ...own } = group;
    this.ownNames = Object.keys(own);
    this.capacity = capacity;
    for (const [name, column] of Object.entries(columnsOf(group))) {
      const bySlot = typeof column === "number" ? column : new Float64Array(capacity);
      if (typeof bySlot !== "number") slots.forEach((slot, row) => (bySlot[slot] = valueAt(column, row)));
      this.columns[name] = bySlot;
    }
  }

  get(name: string & keyof Rows, slot: number): number {
    return valueAt(this.columns[name], slot);
  }

  greatest(name: string & keyof Rows, slots: number[]): number {
    const column = this.columns[name];
    return typeof column === "number" ? column : slots.reduce((most, slot) => Math.max(most, column[slot]), 0);
  }

  ballAt(slot: number, radius: number): Ball {
    const { x, y, z } = this.columns;
    return { x: valueAt(x, slot), y: valueAt(y, slot), z: valueAt(z, slot), radius };
  }

  set(name: string, slot: number, value: number): void {
    if (slot >= this.capacity) this.grow(slot + 1 + (slot >> 2));
    let column = this.columns[name];
    if (column === value) return;
    if (typeof column === "number") column = this.columns[name] = new Float64Array(this.capacity).fill(column);
    column[slot] = value;
  }

  write(group: Rows, slots: number[]): void {
    for (const [name, column] of Object.entries(slots.length > 0 ? columnsOf(group) : {}))
      slots.forEach((slot, row) => this.set(name, slot, valueAt(column, row)));
  }

  private grow(capacity: number): void {
    this.capacity = capacity;
    for (const [name, column] of Object.entries(this.columns))
      if (typeof column !== "number") (this.columns[name] = new Float64Array(capacity)).set(column);
  }

  /** The rows at these slots, as a group without ids. */
  select(slots: number[], ids: Rows["ids"], hasHeights: boolean): Rows {
    const group: Record<string, unknown> = { count: slots.length, ids, places: this.placesAt(slots, hasHeights) };
    for (const name of this.ownNames) {
      const column = this.columns[name];
      group[name] = typeof column === "number" ? column : this.gather(name, slots);
    }
    return group as Rows;
  }

  get hasHeights(): boolean {
    return this.columns.z !== 0;
  }

  private gather(name: string, slots: number[]): Float64Array {
    const column = this.columns[name];
    const values = new Float64Array(slots.length);
    if (typeof column === "number") return values.fill(column);
    for (let row = 0; row < slots.length; row++) values[row] = column[slots[row]];
    return values;
  }

  placesAt(slots: number[], hasHeights: boolean): Places {
    const { columns } = this;
    const gather = (name: string): Float64Array => this.gather(name, slots);
    const places: Places = {
      x: gather("x"),
      y: gather("y"),
      z: hasHeights ? gather("z") : null,
      globe: "lon" in columns ? { lon: gather("lon"), lat: gather("lat"), height: null } : null,
    };
    if ("flatX" in columns) places.flat = { x: gather("flatX"), y: gather("flatY") };
    if ("groundTop" in columns) {
      const parts = ["groundColumn", "groundRow", "groundTop"].map(gather);
      places.onGround = new Float64Array(3 * slots.length).map((_, at) => parts[at % 3][Math.floor(at / 3)]);
    }
    return places;
  }
}
