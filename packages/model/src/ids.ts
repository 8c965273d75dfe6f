function hashOf(id: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < id.length; i++) hash = Math.imul(hash ^ id.charCodeAt(i), 0x01000193);
  return hash ^ (hash >>> 15);
}

const THREE_DIGITS = /* @__PURE__ */ Array.from({ length: 1000 }, (_, value) => `${value}`.padStart(3, "0"));

/** Joining two cached parts is quicker than converting each of a million numbers afresh. */
function digitsOf(row: number): string {
  return row < 1000 ? `${row}` : `${Math.floor(row / 1000)}` + THREE_DIGITS[row % 1000];
}

/** The number of which a text is the digits, with no leading zero; otherwise infinity. */
function numberIn(text: string): number {
  if (text.length === 0 || (text.length > 1 && text.startsWith("0"))) return Infinity;
  let number = 0;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit < 0 || digit > 9) return Infinity;
    number = 10 * number + digit;
  }
  return number;
}

/** Ids by row and rows by id. A flat hash table, as a Map of a million strings takes longer than a solve. */
export class Ids {
  /** The rows of the first id that occurs twice. */
  readonly repeat: [number, number] | null = null;
  /** For each slot, a row + 1 and its id's hash. */
  private readonly slots: Int32Array;

  /** Without names, each id is its row's position and is made only when asked for. */
  constructor(
    private readonly count: number,
    private readonly names: readonly string[] | null,
  ) {
    this.slots = new Int32Array(names ? 2 << (32 - Math.clz32(count + (count >> 1))) : 0);
    for (let row = 0; names && row < count; row++) {
      const hash = hashOf(names[row]);
      const slot = this.find(names, names[row], hash);
      if (this.slots[slot] > 0) this.repeat ??= [this.slots[slot] - 1, row];
      this.slots[slot] = row + 1;
      this.slots[slot + 1] = hash;
    }
  }

  at(row: number): string {
    return this.names ? this.names[row] : digitsOf(row);
  }

  /** -1 for an unknown id. */
  rowOf(id: string): number {
    if (this.names) return this.slots[this.find(this.names, id, hashOf(id))] - 1;
    const row = numberIn(id);
    return row < this.count ? row : -1;
  }

  private find(names: readonly string[], id: string, hash: number): number {
    const slots = this.slots;
    const mask = slots.length - 2;
    let slot = hash & mask;
    while (slots[slot] > 0 && (slots[slot + 1] !== hash || names[slots[slot] - 1] !== id)) slot = (slot + 2) & mask;
    return slot;
  }
}

/** An id as text, or null if the value cannot be one. */
export function idText(value: unknown): string | null {
  if (typeof value === "string") return value === "" ? null : value;
  return typeof value === "bigint" || (typeof value === "number" && Number.isFinite(value)) ? `${value}` : null;
}
