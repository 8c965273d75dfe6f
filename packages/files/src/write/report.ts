// Lays a report out as one page of HTML, for the screen and for A4 or Letter paper.
import { escapeXml } from "./marks";
import type { FormatOptions } from "./options";

export type Cell = string | number | boolean | null | undefined;

export interface Table {
  /** Columns with nothing in their rows are left out. */
  header: string[];
  rows: Cell[][];
  /** A last row, set apart. */
  total?: Cell[];
}

export interface Section {
  title: string;
  /** Sentences above the table or the list. */
  text?: string;
  table?: Table;
  items?: string[];
}

/** What a report says of a result. */
export interface Findings {
  question: string;
  answer: string;
  /** The few numbers that a reader looks for first. */
  figures: [value: string, meaning: string][];
  sections: Section[];
}

const STYLE = `@page{margin:15mm 15mm 17mm;@bottom-right{content:counter(page) " / " counter(pages);font:8pt system-ui,sans-serif;color:#616e7c}}
html{font:15px/1.45 system-ui,sans-serif;color:#1f2933;background:#fff;print-color-adjust:exact;-webkit-print-color-adjust:exact}
body{max-width:62rem;margin:2rem auto;padding:0 1rem;overflow-wrap:break-word}
h1{font-size:1.8rem;line-height:1.2;margin:0 0 .6rem}h2{font-size:1.25rem;margin:1.8rem 0 .4rem;break-after:avoid}
p{margin:0 0 .6rem}section>p{break-after:avoid}.answer{font-size:1.15rem}ul{margin:0;padding-left:1.2rem}li{margin:.15rem 0}
dl{display:flex;flex-wrap:wrap;gap:.5rem 2.4rem;margin:1rem 0;padding:.7rem 0;border:solid #cbd2d9;border-width:1px 0}
dt{font-size:1.5rem;font-weight:600;line-height:1.2}dd{margin:0;color:#52606d}
figure{margin:0;break-inside:avoid}figure>svg{display:block;margin:auto;max-width:100%;height:auto}
table{border-collapse:collapse;width:100%;font-size:.92rem;font-variant-numeric:tabular-nums}.narrow{width:auto;min-width:60%}.wide{font-size:.76rem}
th,td{padding:.22em .55em;border-bottom:1px solid #e4e7eb;text-align:left;vertical-align:top}th{border-color:#52606d;vertical-align:bottom}
tr,.short{break-inside:avoid}tbody tr:nth-child(-n+2):not(:last-child){break-after:avoid}.n{text-align:right}.n+:not(.n){padding-left:1.4em}.n:first-child{width:3em}td.n,.word{white-space:nowrap}.text{overflow-wrap:anywhere;min-width:6em}
.total{font-weight:600;break-before:avoid}.total td{border-top:1px solid #52606d;border-bottom:0}
@media screen{section{overflow-x:auto}}
@media print{html{font-size:9.5pt}body{margin:0;padding:0;max-width:none}figure>svg{max-height:180mm}}`;

/** A section with at most this many rows is never split between pages. */
const SHORT_ROWS = 8;
/** A column whose cells are at most this long is never wrapped. */
const SHORT_CELL = 14;
const NUMBER = /^\P{L}*\d\P{L}*( [\p{L}²]+)?$/u;

function tableOf({ header, rows, total }: Table): string {
  const textOf = (cell: Cell): string => String(cell ?? "");
  const columns = header.flatMap((_, at) => {
    const cells = rows.map((row) => textOf(row[at])).filter(Boolean);
    const isShort = cells.every((cell) => cell.length <= SHORT_CELL);
    const kind = cells.every((cell) => cell.length <= 2 * SHORT_CELL && NUMBER.test(cell))
      ? "n"
      : isShort
        ? "word"
        : "text";
    return cells.length > 0 ? { at, kind } : [];
  });
  const line = (tag: string, row: Cell[], attributes = ""): string =>
    `<tr${attributes}>${columns.map(({ at, kind }) => `<${tag} class="${tag === "th" && kind === "word" ? "" : kind}">${escapeXml(textOf(row[at]))}</${tag}>`).join("")}</tr>\n`;
  const isNarrow = columns.length <= 4 && !columns.some(({ kind }) => kind === "text");
  const body = rows.map((row) => line("td", row)).join("") + (total ? line("td", total, ' class="total"') : "");
  return `<table class="${columns.length > 10 ? "wide" : isNarrow ? "narrow" : ""}"><thead>${line("th", header)}</thead><tbody>${body}</tbody></table>`;
}

function sectionOf({ title, text, table, items = [] }: Section): string {
  const isShort = (table?.rows.length ?? 0) + items.length <= SHORT_ROWS;
  const parts = [
    `<h2>${escapeXml(title)}</h2>`,
    text && `<p>${escapeXml(text)}</p>`,
    table && table.rows.length > 0 && tableOf(table),
    items.length > 0 && `<ul>${items.map((item) => `<li>${escapeXml(item)}</li>`).join("\n")}</ul>`,
  ];
  return `<section${isShort ? ' class="short"' : ""}>${parts.filter(Boolean).join("\n")}</section>\n`;
}

/** A page that runs no script and fetches nothing. `picture` is an SVG element. */
export function reportOf(
  { question, answer, figures, sections }: Findings,
  picture: string,
  { title = question, notes = [] }: FormatOptions = {},
): string {
  const tiles = figures.map(
    ([value, meaning]) => `<div><dt>${escapeXml(value)}</dt><dd>${escapeXml(meaning)}</dd></div>`,
  );
  return `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>${escapeXml(title)}</title><style>${STYLE}</style>
<h1>${escapeXml(title)}</h1>
<p class="answer">${escapeXml(answer)}</p>
${notes.map((note) => `<p>${escapeXml(note)}</p>\n`).join("")}${tiles.length > 0 ? `<dl>${tiles.join("")}</dl>` : ""}
${picture && `<figure>${picture}</figure>`}
${sections.map(sectionOf).join("")}</html>
`;
}
