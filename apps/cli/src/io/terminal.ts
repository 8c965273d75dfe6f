import { isatty } from "node:tty";

const REDRAW_MS = 100;

let hasStatus = false;
let drawnAt = performance.now();

/** What would move the cursor, set colours or turn the line round. */
const ACTIVE = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;

function harmless(line: string): string {
  return line.replace(ACTIVE, "\ufffd");
}

/** A file's text for a descriptor. On a terminal such characters are escaped, which in JSON means the same. */
export function safeFor(descriptor: number, text: string): string {
  if (!isatty(descriptor)) return text;
  const escape = (mark: string): string => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return text.replaceAll("\r\n", "\n").replace(ACTIVE, (mark) => (mark === "\n" ? mark : escape(mark)));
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
  process.stderr.write(`\r${harmless(line()).slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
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
  return new Promise((resolve) => process.stdout.write(safeFor(1, text), () => resolve()));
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
