import { blank } from "./arrays";

/**
 * A growable list. Growing allocates new storage, so the arena must not be rewound past that while the list is in use.
 */
@final
export class Vector<T> {
  items: StaticArray<T> = blank<T>(16);
  size: i32 = 0;

  @inline push(item: T): void {
    if (this.size == this.items.length) this.reserve(this.size + 1);
    this.items[this.size++] = item;
  }

  reserve(capacity: i32): void {
    if (capacity <= this.items.length) return;
    const items = blank<T>(max(capacity, 2 * this.items.length));
    memory.copy(changetype<usize>(items), changetype<usize>(this.items), usize(this.size) << alignof<T>());
    this.items = items;
  }

  /** Empties the list and returns its storage, with the first `size` entries set to zero. */
  reset(size: i32): StaticArray<T> {
    this.size = 0;
    this.reserve(size);
    memory.fill(changetype<usize>(this.items), 0, usize(size) << alignof<T>());
    return this.items;
  }

  /** Uses an existing array as the list's storage and contents, without copying it. */
  adopt(items: StaticArray<T>): void {
    this.items = items;
    this.size = items.length;
  }

  toArray(): StaticArray<T> {
    const array = blank<T>(this.size);
    memory.copy(changetype<usize>(array), changetype<usize>(this.items), usize(this.size) << alignof<T>());
    return array;
  }
}
