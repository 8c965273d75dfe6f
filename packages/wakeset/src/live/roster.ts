import { forEachRow, type Group, type Steps } from "@wakeset/model";

/** Stands for no slot, no node and no row. */
export const NONE = -1;

/**
 * The sensors or the targets of a scenario that changes. Each has a *slot*, a number that it keeps until it is removed.
 * Additions and removals are provisional until `commit`, and until then a removed item's slot keeps its id.
 */
export class Roster<Row> {
  /** By slot. */
  readonly ids: string[];
  readonly rows: (Row | undefined)[];
  /**
   * By slot: the item's row in the first scenario, or `NONE` if it was added later. Groups, leaves and measured tables
   * refer only to items that have such a row.
   */
  readonly origins: number[];
  /** In the scenario's order. */
  private readonly slots = new Map<string, number>();
  private readonly arriving = new Map<string, number>();
  private readonly leaving = new Set<number>();
  private readonly freeSlots: number[] = [];

  /** The first slots are reserved, and have only an id. */
  constructor(reservedIds: string[] = []) {
    this.ids = [...reservedIds];
    this.rows = reservedIds.map(() => undefined);
    this.origins = reservedIds.map(() => NONE);
  }

  /** Takes in the rows of the first scenario. */
  fill({ count, ids }: Group, rowAt: (origin: number) => Row): Steps {
    return forEachRow(count, (origin) => {
      const id = ids.at(origin);
      this.slots.set(id, this.ids.push(id) - 1);
      this.rows.push(rowAt(origin));
      this.origins.push(origin);
    });
  }

  get count(): number {
    return this.slots.size + this.arriving.size - this.leaving.size;
  }

  slotOf(id: string): number {
    const slot = this.arriving.get(id) ?? this.slots.get(id) ?? NONE;
    return this.leaving.has(slot) ? NONE : slot;
  }

  isArriving(slot: number): boolean {
    return this.arriving.get(this.ids[slot]) === slot;
  }

  isLeaving(slot: number): boolean {
    return this.leaving.has(slot);
  }

  /** The slots in the scenario's order, in which added items come last. */
  list(): number[] {
    const slots = Array.from(this.slots.values());
    return (this.leaving.size > 0 ? slots.filter((slot) => !this.leaving.has(slot)) : slots).concat([
      ...this.arriving.values(),
    ]);
  }

  /** Returns the item's slot. An item that replaces a removed one with the same id takes over its origin. */
  add(id: string, row: Row): number {
    const slot = this.freeSlots.pop() ?? this.ids.length;
    const replaced = this.slots.get(id);
    this.ids[slot] = id;
    this.rows[slot] = row;
    this.origins[slot] = replaced === undefined ? NONE : this.origins[replaced];
    this.arriving.set(id, slot);
    return slot;
  }

  remove(slot: number): void {
    this.leaving.add(slot);
  }

  commit(): void {
    for (const slot of this.leaving) this.slots.delete(this.ids[slot]);
    for (const [id, slot] of this.arriving) this.slots.set(id, slot);
    this.release(this.leaving);
  }

  rollBack(): void {
    this.release(this.arriving.values());
  }

  private release(slots: Iterable<number>): void {
    for (const slot of slots) {
      this.rows[slot] = undefined;
      this.freeSlots.push(slot);
    }
    this.leaving.clear();
    this.arriving.clear();
  }
}
