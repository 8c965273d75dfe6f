import { closeSync, createReadStream, existsSync, openSync, truncateSync, writeFileSync } from "node:fs";
import { UsageError } from "../exit";
import { fileError } from "../io/disk";
import { printRaw } from "../io/terminal";
import { type Status, statusOf } from "./results";

const NEWLINE = 10;
const HEAD_BYTES = 48;

/** Counts the results that a file holds, and cuts off a last line that was left unfinished. */
export async function recover(path: string, count: (status: Status) => void): Promise<void> {
  if (!existsSync(path)) return;
  const refusal = new UsageError(
    `--resume: ${path} holds something other than a batch's results. Check the path, or start afresh without --resume.`,
  );
  let wholeBytes = 0;
  let offset = 0;
  let head = "";
  for await (const block of createReadStream(path) as AsyncIterable<Buffer>) {
    for (let start = 0; start < block.length;) {
      const end = block.indexOf(NEWLINE, start);
      if (head.length < HEAD_BYTES)
        head += block.toString("latin1", start, Math.min(start + HEAD_BYTES, end < 0 ? Infinity : end));
      if (end < 0) break;
      const status = statusOf(head);
      if (!status) throw refusal;
      count(status);
      head = "";
      start = end + 1;
      wholeBytes = offset + start;
    }
    offset += block.length;
  }
  if (head !== "" && (head.length < HEAD_BYTES ? head[0] !== "{" : !statusOf(head))) throw refusal;
  truncateSync(path, wholeBytes);
}

export interface Output {
  write(line: string): void | Promise<void>;
  close(): void;
}

/** Each line is written as it comes, so that an interrupted file can be resumed. */
export function openOutput(path: string | undefined, appends: boolean): Output {
  if (path === undefined) return { write: (line) => printRaw(`${line}\n`), close: () => undefined };
  const attempt = <Value>(action: () => Value): Value => {
    try {
      return action();
    } catch (error) {
      throw fileError("write", path, error);
    }
  };
  const file = attempt(() => openSync(path, appends ? "a" : "w"));
  return { write: (line) => attempt(() => writeFileSync(file, `${line}\n`)), close: () => closeSync(file) };
}
