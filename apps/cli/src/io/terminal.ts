const REDRAW_MS = 100;

let hasStatus = false;
let drawnAt = performance.now();

/** Users' text must not move the cursor, set colours or turn the line round. */
function harmless(line: string): string {
  return line.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, "\ufffd");
}

export function clearStatus(): void {
  if (hasStatus) process.stderr.write("\r\x1b[K");
  hasStatus = false;
}

/** One line on a terminal, which the next replaces. Elsewhere nothing is shown. */
export function showStatus(line: () => string): void {
  if (!process.stderr.isTTY || performance.now() - drawnAt < REDRAW_MS) return;
  drawnAt = performance.now();
  hasStatus = true;
  process.stderr.write(`\r${line().slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
}

export function tell(line: string): void {
  clearStatus();
  process.stderr.write(`${harmless(line)}\n`);
}

export function print(lines: string[]): void {
  clearStatus();
  process.stdout.write(`${lines.map(harmless).join("\n")}\n`);
}

/** Resolves when the text has been taken, so that a slow reader holds the writer back. */
export function printRaw(text: string): Promise<void> {
  return new Promise((resolve) => process.stdout.write(text, () => resolve()));
}

/** Calls back on the first Ctrl-C or SIGTERM; a second ends the process as usual. Returns what stops listening. */
export function onInterrupt(action: () => void): () => void {
  const stopListening = (): void => void process.off("SIGINT", listener).off("SIGTERM", listener);
  const listener = (): void => {
    stopListening();
    action();
  };
  process.on("SIGINT", listener).on("SIGTERM", listener);
  return stopListening;
}
