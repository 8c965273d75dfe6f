import { ScenarioError, showCount } from "./errors";

/** These keep a solve within WebAssembly's 4 GB. */
export const LIMITS = {
  sensors: 10_000_000,
  targets: 5_000_000,
  sinks: 1_000_000,
  pairs: 50_000_000,
  links: 50_000_000,
  walls: 5_000_000,
  cells: 25_000_000,
} as const;

export function checkCount(what: string, count: number, limit: number): void {
  if (count <= limit) return;
  throw new ScenarioError(
    `${showCount(count)} ${what} are more than the limit of ${showCount(limit)}. Split the field into parts.`,
    { code: "too-large" },
  );
}
