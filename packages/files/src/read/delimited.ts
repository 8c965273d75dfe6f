import { ScenarioError, show } from "@wakeset/model";
import { type Cells, cut, SPACES } from "./cells";
import { isWkt } from "./geometry";
import { differsFromBelow, isLikeOthers } from "./header";
import { decimalIn, looksNumeric } from "./numbers";
import type { HeaderTest, Table } from "./table";
import type { Warn } from "./text";
import { isRowOfUnits } from "./units";

/** In the order in which ties are settled: a comma may be a decimal mark, and a space part of a cell. */
const DELIMITERS = ["\t", ";", "|", ",", SPACES];
const SAMPLE_CHARACTERS = 1 << 16;
const SAMPLE_ROWS = 100;
const LONGEST_LINE = 16 << 20;

interface Layout {
  delimiter: string;
  /** -1 where there is none. */
  headerRow: number;
  firstRow: number;
  width: number;
  /** How well the sample fits. */
  fit: number;
}

function commonest(values: number[]): number {
  const count = (value: number): number => values.filter((other) => other === value).length;
  return values.reduce((best, value) => (count(value) >= count(best) ? value : best), 0);
}

/** A table that is drawn with lines, as a terminal or Markdown shows it, becomes one with bars between its cells. */
function withoutRules(text: string): string {
  const rule = /^[ \t]*[|+\u2500-\u257f][-=:|+ \u2500-\u257f]*$/gm;
  const isRule = (line: string): boolean => /[-=─━═]{3}/.test(line);
  if (!text.slice(0, SAMPLE_CHARACTERS).match(rule)?.some(isRule)) return text;
  return text
    .replace(rule, "")
    .replace(/[│┃║]/g, "|")
    .replace(/^[ \t]*\||\|[ \t]{0,100}$/gm, "");
}

function layoutWith(delimiter: string, sample: string, isHeader: HeaderTest): Layout {
  const cells = cut(sample, delimiter, null);
  const rows = Array.from({ length: Math.min(SAMPLE_ROWS, cells.rowCount) }, (_, row) => cells.row(row));
  const widths = rows.flatMap((row, index) =>
    row.length > 0 && (!row[0].startsWith("#") || cells.quotedHashes.has(index)) ? [cells.widthOf(index)] : [],
  );
  const usual = commonest(widths);
  const evenness = usual > 1 ? widths.filter((width) => width === usual).length / widths.length : 0;

  // A title may happen to name columns too, so a header as wide as the rows is preferred.
  const named = rows.map((row) => (delimiter === SPACES && row[0] === "#" ? row.slice(1) : row));
  const candidates = [...named.keys()].filter(
    (row) =>
      isHeader(named[row]) &&
      !isLikeOthers(
        rows[row],
        rows.filter((_, other) => other !== row),
      ),
  );
  const fitting = candidates.find((row) => named[row].length === usual || cells.widthOf(row) === usual);
  const headerRow = fitting ?? candidates.at(0);
  if (headerRow !== undefined) {
    const isCut =
      named[headerRow].length > 1 && !named[headerRow].some((cell) => delimiter === SPACES && /[,;|]/.test(cell));
    return {
      delimiter,
      headerRow,
      firstRow: headerRow + 1,
      width: named[headerRow].length,
      // A row of data, cut at the wrong delimiter, may name columns too, as with "North; 2,East St".
      fit: (isCut ? 2 + 2 * Number(fitting !== undefined) : 0) + evenness,
    };
  }
  const isFull = (row: string[], index: number): boolean =>
    cells.widthOf(index) === usual && row.length > Math.min(1, usual - 1) && !row[0].startsWith("#");
  const first = Math.max(0, rows.findIndex(isFull));
  const hasHeader = rows.length > 0 && differsFromBelow(rows[first], rows.slice(first + 1));
  // Only words above the first full row are a title. Anything else is data, and must be read or refused.
  const firstData = rows.findIndex(
    (row) =>
      row.length > 1 &&
      row.some(looksNumeric) &&
      !row[0].startsWith("#") &&
      row.filter(looksNumeric).length >= row.length - 1,
  );
  const firstRow = hasHeader ? first + 1 : firstData >= 0 ? Math.min(first, firstData) : first;
  return { delimiter, headerRow: hasHeader ? first : -1, firstRow, width: usual, fit: evenness };
}

function isComment(cells: Cells, row: number, width: number): boolean {
  const first = cells.at(row, 0);
  const isShortData =
    cells.widthOf(row) < width && (/^#\d+$/.test(first) || cells.row(row).filter(looksNumeric).length > 1);
  return (
    first.startsWith("#") &&
    !cells.quotedHashes.has(row) &&
    (/^#+(\s|$)/.test(first) || (cells.widthOf(row) !== width && !isShortData))
  );
}

/** Counts the rows that are passed over as a title or a comment, and tells of the first that looks like data. */
function countSkipped(name: string, cells: Cells, { headerRow, width }: Layout, rows: Int32Array, warn: Warn): number {
  let [count, doubts] = [0, 0];
  for (let row = 0, next = 0; row < cells.rowCount && cells.rowCount - row > rows.length - next; row++) {
    const skipped = rows[next] === row || row === headerRow ? [] : cells.row(row);
    if (rows[next] === row) next++;
    if (skipped.length > 0) count++;
    if (cells.widthOf(row) === width && skipped.filter(looksNumeric).length > 1 && doubts++ === 0)
      warn(
        `${name}, row ${row + 1} looks like data, but is passed over as a ${row < headerRow ? "title" : "comment"}. If it is data, move it or take its "# " away.`,
        { code: "ignored" },
      );
  }
  return count;
}

function dataRows(name: string, cells: Cells, { firstRow, width, delimiter }: Layout): Int32Array {
  const { text, bounds, firstCell } = cells;
  const rows = new Int32Array(cells.rowCount);
  let count = 0;
  for (let row = firstRow; row < cells.rowCount; row++) {
    const start = bounds[2 * firstCell[row]];
    const initial = start < bounds[2 * firstCell[row] + 1] ? text.charCodeAt(start) : 0;
    const isOrdinary = initial > 35 && initial < 127 && cells.widthOf(row) <= width;
    if (!isOrdinary) {
      const used = cells.row(row).length;
      if (used === 0 || isComment(cells, row, width)) continue;
      if (used > width) {
        const remedy = `Put quotes around any cell that holds ${delimiter === SPACES ? "a space" : show(delimiter)}.`;
        throw new ScenarioError(
          `${name}, row ${row + 1} has ${used} cells, but the table has ${width} columns. ${remedy}`,
          { code: "unreadable-file" },
        );
      }
    }
    rows[count++] = row;
  }
  return rows.subarray(0, count);
}

/** Looks only where a line that long would have to pass. */
function checkLineLengths(name: string, text: string): void {
  for (let start = 0; start + LONGEST_LINE < text.length; start += LONGEST_LINE / 2) {
    if (/[\r\n]/.test(text.slice(start, start + LONGEST_LINE))) continue;
    const line = text.slice(0, start).split(/\r\n?|\n/).length;
    throw new ScenarioError(
      `${name}, line ${line} is longer than ${LONGEST_LINE >> 20} MB. Give a table with a row on each line.`,
      { code: "too-large" },
    );
  }
}

/** CSV and its relatives. The delimiter is the one that gives a known header, or else the most even rows. */
export function readDelimited(name: string, source: string, isHeader: HeaderTest, warn: Warn): Table {
  checkLineLengths(name, source);
  const text = withoutRules(source);
  const sample =
    text.length > SAMPLE_CHARACTERS
      ? text.slice(0, text.lastIndexOf("\n", SAMPLE_CHARACTERS) + 1 || SAMPLE_CHARACTERS)
      : text;
  // A line that is all one shape has spaces and commas that part no cells.
  const delimiters = sample.split("\n", 3).some((line) => isWkt(line.trim())) ? ["\t"] : DELIMITERS;
  const layout = delimiters
    .map((delimiter) => layoutWith(delimiter, sample, isHeader))
    .reduce((best, next) => (next.fit > best.fit ? next : best));
  const cells = cut(text, layout.delimiter, name);
  const header = layout.headerRow < 0 ? null : cells.row(layout.headerRow).slice(-layout.width);
  const below = header && layout.firstRow < cells.rowCount ? cells.row(layout.firstRow) : [];
  const units = isRowOfUnits(below) ? below : undefined;
  const rows = dataRows(name, cells, { ...layout, firstRow: layout.firstRow + Number(units !== undefined) });
  const { bounds, firstCell } = cells;
  return {
    header,
    units,
    passedOver: countSkipped(name, cells, layout, rows, warn) - Number(units !== undefined),
    width: layout.width,
    rowCount: rows.length,
    usualMark: layout.delimiter === ";" ? "," : ".",
    text: (row, column) => cells.at(rows[row], column),
    number: (row, column, mark): number => {
      const cell = firstCell[rows[row]] + column;
      return cell < firstCell[rows[row] + 1]
        ? decimalIn(cells.text, bounds[2 * cell], bounds[2 * cell + 1], mark === "." ? 46 : 44)
        : NaN;
    },
    place: (row) => `row ${rows[row] + 1}`,
  };
}
