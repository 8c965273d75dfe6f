import { option, ScenarioError, show } from "@wakeset/model";
import { type Source, type TableUse, useOf } from "./account";
import type { ColumnChoices } from "./columns";
import { Names } from "./names";
import { type PartOptions, tableIn } from "./part";
import { sampleOf, type Table } from "./table";
import { ValueReader } from "./values";

export const CURVE_FIELDS = ["distance", "p"] as const;

/** A column of such a name gives the share that is not detected. */
const LOSS = /loss|lost|miss|fail|error|drop|^per\b/i;
const NEAR_NAMES = {
  distance: [/dist|range|^d\b/i],
  p: [/prob|detect|rat(e|io)|success|share|fraction|received|heard|^(p|pdr|prr)\b/i, LOSS],
};

/** The columns whose names fit a field, the best first. Successes come before losses. */
function namedLike(field: (typeof CURVE_FIELDS)[number], header: string[]): number[] {
  const near = NEAR_NAMES[field].flatMap((pattern) =>
    [...header.keys()].filter(
      (column) => pattern.test(header[column]) && (pattern === LOSS || !LOSS.test(header[column])),
    ),
  );
  return [...new Names(header).usualFor(field), ...near];
}

function chosenIn(header: string[], choice: string | number): number[] {
  return /^\d+$/.test(String(choice)) ? [Number(choice) - 1] : new Names(header).called(String(choice));
}

/** A choice that the header does not have may be meant for another table. */
function candidatesIn(header: string[], choices: ColumnChoices): number[][] {
  const [distances, chances] = CURVE_FIELDS.map((field) => {
    const chosen = field in choices ? chosenIn(header, choices[field]) : [];
    return chosen.length > 0 ? chosen : namedLike(field, header);
  });
  return [distances, chances.filter((column) => column !== distances[0])];
}

/** Of several columns that could be p, the first whose numbers can be probabilities. A count of detections cannot. */
function columnsIn(table: Table, choices: ColumnChoices): Map<string, number> | null {
  const [distances, chances] = candidatesIn(table.header ?? [], choices);
  const isBare = !table.header && table.width === 2;
  const isShare = (column: number): boolean =>
    sampleOf(table).every((row) => !(table.number(row, column, table.usualMark) > 1));
  const distance = distances.at(0) ?? (isBare ? Number(chances[0] === 0) : -1);
  const p = chances.find(isShare) ?? chances.at(0) ?? (isBare ? 1 - distance : -1);
  return [distance, p].every((column) => column >= 0 && column < table.width)
    ? new Map(Object.entries({ distance, p }))
    : null;
}

export interface CurveTable {
  points: [number, number][];
  /** In the unit of the distances, where the file names one. */
  metres?: number;
  use: TableUse;
  /** The fields whose chosen name it does not have. */
  unmet: string[];
}

/** The table of a range test, with rising distances. Repeated ones are averaged. */
export function readCurve(
  file: Source,
  { choices, skipIncomplete = false, warn }: Pick<PartOptions, "choices" | "skipIncomplete" | "warn">,
): CurveTable {
  const isHeader = (cells: string[]): boolean =>
    candidatesIn(cells, choices).every(({ length }) => length > 0) && !/^[\d.,]*$/.test(cells.at(-1) ?? "");
  const table = tableIn(file, "curve", isHeader, warn);
  const columns = columnsIn(table, choices);
  if (!columns)
    throw new ScenarioError(
      `${file.name} has no columns for a curve's distance and p. Name them so in its header, or say which they are, as in ${option("columns", { "curve.distance": 1, "curve.p": 2 })}.`,
      { code: "missing" },
    );
  const reader = new ValueReader("curve", file.name, table, columns);
  const { distance, p } = reader.read(skipIncomplete, warn);
  if (reader.rowCount === 0)
    throw new ScenarioError(`${file.name} has no rows. Give a row of distance and p for each point.`, {
      code: "missing",
    });
  const use = useOf(table, columns, [], reader.rowCount, table.rowCount - reader.rowCount);
  const isLoss = LOSS.test(use.columns.p);
  if (isLoss)
    warn(
      `${file.name}: ${show(use.columns.p)} is taken as a loss rate, so p is 1 minus its value. If it is the chance of detection itself, name the column p.`,
      { code: "assumed", path: ["curve"] },
    );
  const byDistance = new Map<number, { sum: number; count: number }>();
  distance.forEach((at, row) => {
    const { sum = 0, count = 0 } = byDistance.get(Number(at)) ?? {};
    const chance = isLoss ? Number((1 - Number(p[row])).toFixed(15)) : Number(p[row]);
    byDistance.set(Number(at), { sum: sum + chance, count: count + 1 });
  });
  use.notes = [
    ...reader.notes,
    ...(byDistance.size < reader.rowCount ? ["Rows with the same distance are averaged"] : []),
  ];
  return {
    points: [...byDistance]
      .map(([at, { sum, count }]): [number, number] => [at, sum / count])
      .sort(([a], [b]) => a - b),
    metres: reader.metres.get("distance"),
    use,
    unmet: CURVE_FIELDS.filter(
      (field) => field in choices && chosenIn(table.header ?? [], choices[field]).length === 0,
    ),
  };
}
