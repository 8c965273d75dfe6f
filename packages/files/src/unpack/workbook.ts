import { ScenarioError, show } from "@wakeset/model";
import { zipSync } from "fflate";
import Papa from "papaparse";
import readWorkbook from "read-excel-file/universal";
import type { Warn } from "../read/text";

/** The sheet that is asked for, or named for the table, or else the first with cells, as CSV with the same row numbers. */
export async function sheetAsCsv(
  name: string,
  files: Record<string, Uint8Array>,
  kind: string,
  wanted: string | undefined,
  warn: Warn,
): Promise<string> {
  // Packed again, so that the library sees only what has passed the limits.
  const sheets = (await readWorkbook(zipSync(files, { level: 0 }).slice().buffer)).filter(
    ({ data }) => data.length > 0,
  );
  const names = sheets.map(({ sheet }) => show(sheet)).join(", ");
  const called = (title: string): (typeof sheets)[number] | undefined =>
    sheets.find(({ sheet }) => sheet.trim().toLowerCase() === title.toLowerCase());
  const chosen = wanted === undefined ? (called(kind) ?? sheets.at(0)) : called(wanted);
  if (!chosen)
    throw new ScenarioError(
      `${name} has no sheet ${wanted === undefined ? "with cells" : `${show(wanted)} among ${names}`}. Name one with --sheet.`,
    );
  if (wanted === undefined && sheets.length > 1)
    warn(`${name}: taking the sheet ${show(chosen.sheet)} of ${names} as ${kind}. Use --sheet to choose another.`);
  return Papa.unparse(chosen.data as unknown[][], { delimiter: "\t", newline: "\n" });
}
