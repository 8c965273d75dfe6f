// Workbooks as ECMA-376 has them. The libraries that we tried drop formats and error cells, or make room for every empty cell.
// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- an ambient module cannot be imported
/// <reference path="./libraries.d.ts" />
import { ScenarioError } from "@wakeset/model";
import Papa from "papaparse";
import { Parser } from "saxen";
import type { Chooser } from "./layers";

type Files = Record<string, Uint8Array>;
type Attributes = Record<string, string | undefined>;

/** Empty cells before the last of a row count too. */
const MOST_CELLS = 50_000_000;
const [MOST_ROWS, MOST_COLUMNS] = [2 ** 20, 2 ** 14];
/** The days from Excel's day 0 to 1970. */
const EPOCH = 25_569;

/** Calls back as each element opens, and with its text as it closes. Prefixes are dropped. */
function walk(
  bytes: Uint8Array | undefined,
  onOpen: (name: string, attributes: () => Attributes) => void,
  onClose?: (name: string, text: string) => void,
): void {
  const parser = new Parser();
  const local = (name: string): string => name.slice(name.indexOf(":") + 1);
  let text = "";
  parser.on("openTag", (name, attributes, decode) => {
    text = "";
    onOpen(local(name), () =>
      Object.fromEntries(Object.entries(attributes()).map(([key, value]) => [local(key), decode(value)])),
    );
  });
  parser.on("text", (raw, decode) => void (text += decode(raw)));
  parser.on("cdata", (raw) => void (text += raw));
  parser.on("closeTag", (name) =>
    onClose?.(
      local(name),
      text.replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16))),
    ),
  );
  if (bytes) parser.parse(new TextDecoder().decode(bytes).trim());
}

function elements(bytes: Uint8Array | undefined, wanted: string): Attributes[] {
  const found: Attributes[] = [];
  walk(bytes, (name, attributes) => name === wanted && found.push(attributes()));
  return found;
}

function sharedStrings(bytes: Uint8Array | undefined): string[] {
  const strings: string[] = [];
  let isPhonetic = false;
  walk(
    bytes,
    (name) => (name === "si" ? strings.push("") : (isPhonetic ||= name === "rPh")),
    (name, text) =>
      name === "t" && !isPhonetic ? (strings[strings.length - 1] += text) : (isPhonetic &&= name !== "rPh"),
  );
  return strings;
}

/** For each style, how it shows a number where that changes the meaning: as per cent, or as a date. */
function numberWriters(bytes: Uint8Array | undefined): ((value: number) => string)[] {
  const codes = new Map(
    elements(bytes, "numFmt").map(({ numFmtId, formatCode = "" }) => [
      numFmtId,
      formatCode.replace(/"[^"]*"|\[[^\]]*\]|\\./g, ""),
    ]),
  );
  const formats: string[] = [];
  let isOfCells = false;
  walk(
    bytes,
    (name, attributes) =>
      name === "xf" && isOfCells ? formats.push(attributes().numFmtId ?? "0") : (isOfCells ||= name === "cellXfs"),
    (name) => (isOfCells &&= name !== "cellXfs"),
  );
  return formats.map((id) => {
    if (/^(9|10)$/.test(id) || codes.get(id)?.includes("%"))
      return (value) => `${Number((100 * value).toPrecision(15))}%`;
    const isDate = /^(1[4-9]|2[0-2]|4[5-7])$/.test(id) || /[dmyhs]/i.test(codes.get(id) ?? "");
    return (value) => (isDate && new Date(Math.round((value - EPOCH) * 86_400) * 1000).toJSON()) || String(value);
  });
}

/** A cell with no address follows the one before. Rows and cells that are empty are holes. */
function rowsOf(
  name: string,
  sheet: Uint8Array,
  strings: string[],
  writers: ReturnType<typeof numberWriters>,
): string[][] {
  const rows: string[][] = [];
  let [row, column, cells] = [-1, -1, 0];
  let cell: Attributes = {};
  const put = (text: string): void => {
    const own = (rows[row] ??= []);
    if (!(row < MOST_ROWS && column < MOST_COLUMNS) || (cells += Math.max(0, column + 1 - own.length)) > MOST_CELLS)
      throw new ScenarioError(
        `${name}, row ${row + 1}: the sheet is too large. Delete what lies far from the table, or save it as CSV.`,
        { code: "too-large" },
      );
    own[column] = text;
  };
  const open = (tag: string, attributes: () => Attributes): void => {
    if (tag === "row") [row, column] = [Number(attributes().r ?? row + 2) - 1, -1];
    if (tag !== "c") return;
    cell = attributes();
    const letters = /^[A-Z]+/.exec(cell.r ?? "")?.[0];
    column = letters
      ? [...letters].reduce((number, letter) => 26 * number + letter.charCodeAt(0) - 64, 0) - 1
      : column + 1;
  };
  walk(sheet, open, (tag, text) => {
    // A formula stands until its value comes, so that one without is not taken for a blank.
    if (tag === "f") put(`=${text}`);
    else if (tag === "t") put((rows[row]?.[column] ?? "") + text);
    else if (tag !== "v" || (text === "" && cell.t !== "str")) return;
    else if (cell.t === "s") put(strings[Number(text)] ?? "#REF!");
    else if (cell.t === "b") put(String(text === "1"));
    else
      put(
        (cell.t ?? "n") !== "n" || /^\d{16,}$/.test(text)
          ? text
          : (writers[Number(cell.s ?? 0)] ?? String)(Number(text)),
      );
  });
  return rows;
}

/** One sheet as tab-separated text, with the same row numbers. */
export function sheetAsCsv(name: string, files: Files, chooser: Chooser): string {
  const relations = elements(files["xl/_rels/workbook.xml.rels"], "Relationship");
  const part = (test: (relation: Attributes) => unknown): Uint8Array | undefined =>
    files[`xl/${relations.find(test)?.Target?.replace(/^\/?xl\//, "")}`];
  const sheets = elements(files["xl/workbook.xml"], "sheet").flatMap(({ name: title = "", id, state = "visible" }) => {
    const bytes = part(({ Id }) => Id === id);
    return bytes && /<(\w+:)?(v|t|f)[\s>]/.test(new TextDecoder().decode(bytes))
      ? { name: title, isHidden: state !== "visible", bytes }
      : [];
  });
  const [{ bytes }] = chooser.choose(name, "sheet", sheets, "first");
  const strings = sharedStrings(part(({ Type }) => Type?.endsWith("/sharedStrings")));
  const rows = rowsOf(name, bytes, strings, numberWriters(part(({ Type }) => Type?.endsWith("/styles"))));
  // The rows are made equally wide, but not by a stray cell far to the right.
  const width = rows.reduce((most, { length }) => Math.max(most, length <= 256 ? length : 0), 0);
  const lineOf = (cells: string[]): string =>
    Papa.unparse([Array.from({ length: Math.max(width, cells.length) }, (_, i) => cells[i] ?? "")], {
      delimiter: "\t",
    });
  return Array.from(rows, (cells) => (cells ? lineOf(cells) : "")).join("\n");
}
