import { ScenarioError, show } from "./errors";

function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, length) => length);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++)
      row.push(Math.min(row[j] + 1, previous[j + 1] + 1, previous[j] + Number(a[i] !== b[j])));
    previous = row;
  }
  return previous[b.length];
}

export function nearestName(name: string, known: readonly string[]): string {
  const distances = known.map((other) => editDistance(name.slice(0, 40).toLowerCase(), other.toLowerCase()));
  return known[distances.indexOf(Math.min(...distances))];
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function checkKeys(what: string, object: object, known: readonly string[]): void {
  for (const key of Object.keys(object)) {
    if (!known.includes(key))
      throw new ScenarioError(`Unknown ${what} ${show(key)}. Did you mean "${nearestName(key, known)}"?`);
  }
}
