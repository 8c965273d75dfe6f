// Tells a header from a row of data by how it differs from the other rows.
import { isGeometry, isLatLon } from "./geometry";
import { isMissing, looksNumeric } from "./numbers";

type Kind = "word" | "number" | "place" | "missing";

function kindOf(cell: string): Kind {
  if (isMissing(cell)) return "missing";
  return looksNumeric(cell) ? "number" : isGeometry(cell) || isLatLon(cell) ? "place" : "word";
}

/** For each cell of a row: its kind, and the kind that most of the other rows have in its column. */
function compare(row: string[], others: string[][]): { own: Kind; usual: Kind }[] {
  return row.map((cell, column) => {
    const kinds = others.map((other) => kindOf(other[column] ?? "")).filter((kind) => kind !== "missing");
    const isUsual = (kind: Kind): boolean => 2 * kinds.filter((other) => other === kind).length > kinds.length;
    return { own: kindOf(cell), usual: (["number", "place"] as const).find(isUsual) ?? "word" };
  });
}

/** A row with words such as North and East in it is still data if it has numbers and places wherever the other rows do. */
export function isLikeOthers(row: string[], others: string[][]): boolean {
  const hasValues = (cells: string[]): boolean => cells.some((cell) => ["number", "place"].includes(kindOf(cell)));
  if (!hasValues(row)) return false;
  const valued = compare(row, others.filter(hasValues)).filter(
    ({ own, usual }) => own !== "missing" && usual !== "word",
  );
  return valued.length > 0 && valued.every(({ own }) => own !== "word");
}

/** Whether a row without digits stands above rows in which every cell has a digit, as "sensor,valve" above "L1,V1". */
function standsAboveCodes(top: string[], below: string[][]): boolean {
  const hasDigit = (cell: string): boolean => /\d/.test(cell);
  const cells = below.flat().filter((cell) => cell !== "");
  return below.length > 1 && !top.some(hasDigit) && cells.length > 0 && cells.every(hasDigit);
}

/** A header has words above columns of numbers or of places. Some of its cells may be numbers, such as years. */
export function differsFromBelow(top: string[], below: string[][]): boolean {
  const isWords = (row: string[]): boolean => row.every((cell) => cell === "" || kindOf(cell) === "word");
  if (isWords(top)) return !below.every(isWords) || standsAboveCodes(top, below);
  const named = compare(top, below).filter(({ own, usual }) => own === "word" && usual !== "word");
  // A single word among numbers may be a slip in a row of data.
  return named.length > 1 || named.some(({ usual }) => usual === "place");
}
