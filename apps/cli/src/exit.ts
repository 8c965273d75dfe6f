export const EXIT = { done: 0, failed: 1, badInput: 2, other: 3 } as const;

/** Bad flags or files. Apart from ScenarioError, so that `--help` loads no library. */
export class UsageError extends Error {}

export function isBadInput(error: unknown): boolean {
  return error instanceof UsageError || (error instanceof Error && error.name === "ScenarioError");
}
