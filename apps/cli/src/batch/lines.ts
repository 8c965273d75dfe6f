import { isUtf8 } from "node:buffer";
import { open } from "node:fs/promises";
import type { Readable } from "node:stream";
import { UsageError } from "../exit";
import { fileError } from "../io/disk";
import { tell } from "../io/terminal";

export interface Line {
  /** From 1, with blank lines counted. */
  number: number;
  text: string;
}

const LONGEST_LINE = 400 << 20;

/**
 * Windows PowerShell redirects into UTF-16. Otherwise whole lines are taken as UTF-8 where they are that, and else in
 * the code page. An empty block is the end.
 */
function decoderFor([firstByte, secondByte]: Buffer, encoding: string | undefined): (block: Buffer) => string {
  const isWide = firstByte >= 0xfe || firstByte === 0 || secondByte === 0;
  const wide = isWide && new TextDecoder(firstByte === 0xfe || firstByte === 0 ? "utf-16be" : "utf-16le");
  if (wide) return (block) => wide.decode(block, { stream: true });
  let begun: Buffer[] = [];
  let hasWarned = encoding !== undefined;
  const decodeLine = (line: string): string => {
    const bytes = Buffer.from(line, "latin1");
    if (isUtf8(bytes)) return bytes.toString();
    if (!hasWarned)
      tell("warning: some lines are not UTF-8, so they are read as Windows-1252. If ids look wrong, give --encoding.");
    hasWarned = true;
    return codePage(encoding).decode(bytes, { stream: true });
  };
  return (block) => {
    const end = Math.max(block.lastIndexOf(10), block.lastIndexOf(13)) + 1;
    // A line that will be refused for its length is not held back.
    if (end === 0 && block.length > 0 && begun.push(block) * block.length < LONGEST_LINE) return "";
    const bytes = Buffer.concat([...begun, block.subarray(0, end)]);
    begun = end > 0 ? [block.subarray(end)] : [];
    return isUtf8(bytes) ? bytes.toString() : bytes.toString("latin1").replace(/[^\r\n]+/g, decodeLine);
  };
}

function codePage(encoding = "windows-1252"): TextDecoder {
  try {
    return new TextDecoder(encoding);
  } catch {
    throw new UsageError(`--encoding ${encoding} is unknown. Give one such as windows-1251, shift_jis or gbk.`);
  }
}

/** The scenarios of a JSON Lines file, read as they are wanted. */
export class LineReader {
  private bytesRead = 0;
  /** By the number of the last line in it: how much of the file each block completes. */
  private readonly milestones: { line: number; bytes: number }[] = [];
  private bytesDone = 0;

  private constructor(
    private readonly stream: Readable,
    private readonly size: number,
  ) {}

  static async open(path: string): Promise<LineReader> {
    if (path === "-") return new LineReader(process.stdin, 0);
    try {
      const file = await open(path);
      const stats = await file.stat();
      if (stats.isDirectory())
        await file.close().then(() => Promise.reject(Object.assign(new Error(), { code: "EISDIR" })));
      return new LineReader(file.createReadStream(), stats.size);
    } catch (error) {
      throw fileError("read", path, error);
    }
  }

  /** How much of the file ends at a line, from 0 to 1; NaN for a pipe. Lines are asked for in order. */
  fractionAt(line: number): number {
    while (this.milestones.length > 0 && this.milestones[0].line <= line)
      this.bytesDone = this.milestones.shift()?.bytes ?? 0;
    return this.size > 0 ? this.bytesDone / this.size : NaN;
  }

  close(): void {
    this.stream.destroy();
  }

  private async *texts(encoding: string | undefined): AsyncGenerator<string> {
    let decode: ((block: Buffer) => string) | undefined;
    for await (const block of this.stream as AsyncIterable<Buffer>) {
      this.bytesRead += block.length;
      yield (decode ??= decoderFor(block, encoding))(block);
    }
    yield `${decode?.(Buffer.alloc(0)) ?? ""}\n`;
  }

  /** With `refusesIndented`, input that begins as indented JSON does is an error. */
  async *lines(encoding?: string, refusesIndented = true): AsyncGenerator<Line> {
    let number = 0;
    let begun = "";
    let endedInReturn = false;
    for await (const block of this.texts(encoding)) {
      const text: string = endedInReturn && block[0] === "\n" ? block.slice(1) : block;
      const pieces = text.split(text.includes("\r") ? /\r\n?|\n/ : "\n");
      endedInReturn = text.endsWith("\r");
      if (begun.length + pieces[0].length > LONGEST_LINE) {
        throw new UsageError(
          `Line ${number + 1} is longer than ${LONGEST_LINE >> 20} MB. Give one scenario on each line, and so large a one to "wakeset solve".`,
        );
      }
      pieces[0] = begun + pieces[0];
      begun = pieces.pop() ?? "";
      if (this.size > 0) this.milestones.push({ line: number + pieces.length, bytes: this.bytesRead });
      for (const piece of pieces) {
        number++;
        if (refusesIndented && number === 1 && /^\s*[{[]\s*$/.test(piece))
          throw new UsageError(
            'The input is indented JSON, and batch takes one scenario on each line. Use "wakeset solve" for it, or "wakeset convert" to make it one line.',
          );
        if (/\S/.test(piece)) yield { number, text: piece[0] === "\ufeff" ? piece.slice(1) : piece };
      }
    }
  }
}
