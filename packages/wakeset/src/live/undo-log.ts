/** The steps that would undo what the current call has changed so far, so that a call applies whole or not at all. */
export class UndoLog {
  private readonly steps: (() => void)[] = [];

  /** A point to which `rollBack` can return. */
  get mark(): number {
    return this.steps.length;
  }

  record(undo: () => void): void {
    this.steps.push(undo);
  }

  rollBack(mark = 0): void {
    for (const undo of this.steps.splice(mark).reverse()) undo();
  }

  /** Adds an item to a set or deletes it, and records how to undo that. */
  toggle<Item>(set: Set<Item>, item: Item, isMember: boolean): void {
    if (set.has(item) === isMember) return;
    const flip = (): unknown => set.delete(item) || set.add(item);
    flip();
    this.record(flip);
  }

  clear(): void {
    this.steps.length = 0;
  }
}
