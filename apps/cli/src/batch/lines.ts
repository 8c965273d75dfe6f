import { open } from "node:fs/promises";
import type { Readable } from "node:stream";
import { StringDecoder } from "node:string_decoder";
import { UsageError } from "../exit";
import { fileError } from "../io/disk";

export interface Line {
  /** From 1, with blank lines counted. */
  number: number;
  text: string;
}

const LONGEST_LINE = 400 << 20;

/** Windows PowerShell redirects into UTF-16. For UTF-8, TextDecoder would take longer than the rest of this thread's work. */
function decoderFor([firstByte]: Buffer): (block: Buffer) => string {
  const wide = firstByte >= 0xfe && new TextDecoder(firstByte === 0xff ? "utf-16le" : "utf-16be");
  const narrow = new StringDecoder("utf8");
  return (block) => (wide ? wide.decode(block, { stream: true }) : narrow.write(block));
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

  private async *texts(): AsyncGenerator<string> {
    let decode: ((block: Buffer) => string) | undefined;
    for await (const block of this.stream as AsyncIterable<Buffer>) {
      const text = (decode ??= decoderFor(block))(block);
      const isFirst = this.bytesRead === 0;
      this.bytesRead += block.length;
      yield isFirst ? text.replace(/^\ufeff/, "") : text;
    }
    yield "\n";
  }

  async *lines(): AsyncGenerator<Line> {
    let number = 0;
    let begun = "";
    let endedInReturn = false;
    for await (const block of this.texts()) {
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
        if (/\S/.test(piece)) yield { number, text: piece };
      }
    }
  }
}
