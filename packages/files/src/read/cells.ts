import { ScenarioError } from "@wakeset/model";
import Papa from "papaparse";

/** Stands for runs of spaces and tabs. */
export const SPACES = " ";

/** A text cut into rows of cells, with no string made for any of them. */
export class Cells {
  text = "";
  rowCount = 0;
  /** Row r has the cells from `firstCell[r]` up to `firstCell[r + 1]`. */
  firstCell = new Int32Array(1024);
  /** Cell c is the text from `bounds[2c]` up to `bounds[2c + 1]`. */
  bounds = new Int32Array(1024);
  /** The rows that begin with a quoted "#", which makes no comment. */
  readonly quotedHashes = new Set<number>();
  private filled = 0;

  addCell(start: number, end: number): void {
    if (this.filled === this.bounds.length) this.bounds = doubled(this.bounds);
    this.bounds[this.filled++] = start;
    this.bounds[this.filled++] = end;
  }

  endRow(): void {
    if (++this.rowCount === this.firstCell.length) this.firstCell = doubled(this.firstCell);
    this.firstCell[this.rowCount] = this.filled / 2;
  }

  widthOf(row: number): number {
    return this.firstCell[row + 1] - this.firstCell[row];
  }

  at(row: number, column: number): string {
    const cell = 2 * (this.firstCell[row] + column);
    return column < this.widthOf(row) ? this.text.slice(this.bounds[cell], this.bounds[cell + 1]).trim() : "";
  }

  /** Without empty cells at the end. */
  row(row: number): string[] {
    const cells = Array.from({ length: this.widthOf(row) }, (_, column) => this.at(row, column));
    while (cells.at(-1) === "") cells.pop();
    return cells;
  }
}

function doubled(array: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(2 * array.length);
  larger.set(array);
  return larger;
}

/** Without quotes there is nothing to parse, and a million rows are cut several times as fast this way. */
function cutPlain(text: string, delimiter: string): Cells {
  const cells = new Cells();
  cells.text = text;
  let next = text.indexOf(delimiter);
  for (let start = 0; start < text.length; start++) {
    const end = text.indexOf("\n", start);
    for (; next >= 0 && next < end; next = text.indexOf(delimiter, start)) {
      cells.addCell(start, next);
      start = next + 1;
    }
    cells.addCell(start, text.charCodeAt(end - 1) === 13 && end > start ? end - 1 : end);
    cells.endRow();
    start = end;
  }
  return cells;
}

function cutQuoted(text: string, delimiter: string, onBadQuote: (row: number) => void): Cells {
  const cells = new Cells();
  const lines: string[] = [];
  let length = 0;
  // A quote counts only at the very start of a cell, so spaces before one must go.
  const tight = text.replace(new RegExp(`(?<=^|[${delimiter}\\n]) *("[^"]*(?:""[^"]*){0,1000}")`, "g"), "$1");
  const source = tight.replaceAll("\r\n", "\n");
  let rowStart = 0;
  Papa.parse<string[]>(source, {
    delimiter,
    newline: "\n",
    step: ({ data, errors, meta }) => {
      if (errors.length > 0) onBadQuote(cells.rowCount);
      if (source.startsWith('"#', rowStart) && data.length > 1) cells.quotedHashes.add(cells.rowCount);
      rowStart = meta.cursor;
      for (const cell of data) cells.addCell(length, (length += cell.length));
      lines.push(data.join(""));
      cells.endRow();
    },
  });
  cells.text = lines.join("");
  return cells;
}

/** Blank rows are kept, so that rows have the numbers that a spreadsheet shows. Without a name, bad quotes are let pass. */
export function cut(source: string, delimiter: string, name: string | null): Cells {
  let text = source.includes("\r") && /\r(?!\n)/.test(source) ? source.replace(/\r+\n|\r/g, "\n") : source;
  if (!text.endsWith("\n")) text += "\n";
  if (delimiter === SPACES && /[\t\u00a0]| {2}|^ /m.test(text)) {
    text = text.replace(
      /"[^"]*"|(^)[ \t\u00a0]+|[ \t\u00a0]+/gm,
      (match, lineStart?: string) => lineStart ?? (match[0] === '"' ? match : SPACES),
    );
  }
  // An inch mark inside a cell is no quote.
  if (!text.includes('"') || !new RegExp(`(?:^|[${delimiter}\\n]) *"`).test(text)) return cutPlain(text, delimiter);
  return cutQuoted(text, delimiter, (row) => {
    if (name !== null)
      throw new ScenarioError(
        `${name}, row ${row + 1}: a quoted cell does not end properly. Close the quote, and write a quote inside it as "".`,
        { code: "unreadable-file" },
      );
  });
}
