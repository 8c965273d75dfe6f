import { type Path, ScenarioError, show } from "./errors";

/** The fewest insertions, deletions, replacements and swaps of neighbouring letters that turn one word into another. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, length) => length)];
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const swap = a[i] === b[j - 1] && a[i - 1] === b[j] ? rows[i - 1][j - 1] + 1 : Infinity;
      row.push(Math.min(row[j] + 1, rows[i][j + 1] + 1, rows[i][j] + Number(a[i] !== b[j]), swap));
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** A sentence that offers the known name which was probably meant. It is empty unless two letters in three agree. */
export function didYouMean(name: string, known: readonly string[]): string {
  const given = name.slice(0, 40).toLowerCase();
  const distances = known.map((other) => editDistance(given, other.toLowerCase()));
  const least = Math.min(...distances);
  const meant =
    least <= (given.length + 1) / 3 && least < given.length
      ? known[distances.indexOf(least)]
      : known.find((other) => given.length > 2 && other.toLowerCase().startsWith(given));
  return meant === undefined ? "" : ` Did you mean "${meant}"?`;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** `path` leads to the object. */
export function checkKeys(what: string, object: object, known: readonly string[], path: Path = []): void {
  const key = Object.keys(object).find((own) => !known.includes(own));
  if (key === undefined) return;
  const remedy = didYouMean(key, known) || ` Leave it out, or use one of ${known.join(", ")}.`;
  throw new ScenarioError(`Unknown ${what} ${show(key)}.${remedy}`, { code: "unknown-key", path: [...path, key] });
}
