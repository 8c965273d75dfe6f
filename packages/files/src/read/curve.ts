import { ScenarioError } from "@wakeset/model";
import { type Source, type TableUse, useOf } from "./account";
import { Names } from "./names";
import { tableIn } from "./part";
import type { Warn } from "./text";
import { ValueReader } from "./values";

const NEAR_NAMES = { distance: /dist|range|^d$/i, p: /prob|detect|rate|success|^p\b/i };

function columnsIn(header: string[]): [string, number][] {
  const names = new Names(header);
  const distance = names.usualFor("distance")[0] ?? header.findIndex((name) => NEAR_NAMES.distance.test(name));
  const p =
    names.usualFor("p")[0] ?? header.findIndex((name, column) => column !== distance && NEAR_NAMES.p.test(name));
  return distance >= 0 && p >= 0 ? Object.entries({ distance, p }) : [];
}

/** The table of a range test, with rising distances. Repeated ones are averaged. `metres` is their unit, where the header names one. */
export function readCurve(file: Source, warn: Warn): { points: [number, number][]; metres?: number; use: TableUse } {
  const table = tableIn(file, "curve", (cells) => columnsIn(cells).length > 0, warn);
  const columns = new Map(
    table.header ? columnsIn(table.header) : table.width === 2 ? Object.entries({ distance: 0, p: 1 }) : [],
  );
  if (columns.size === 0 || table.rowCount === 0)
    throw new ScenarioError(`${file.name} is no curve. Give rows of distance and p, under a header with those names.`, {
      code: "missing",
    });
  const reader = new ValueReader("curve", file.name, table, columns);
  const { distance, p } = reader.read(false, warn);
  const byDistance = new Map<number, number[]>();
  distance.forEach((at, row) => byDistance.set(Number(at), [...(byDistance.get(Number(at)) ?? []), Number(p[row])]));
  if (byDistance.size < table.rowCount)
    warn(`${file.name}: rows with the same distance are averaged.`, { code: "assumed" });
  const points = [...byDistance].map(([at, all]): [number, number] => [
    at,
    all.reduce((sum, next) => sum + next) / all.length,
  ]);
  return {
    points: points.sort(([a], [b]) => a - b),
    metres: reader.metres.get("distance"),
    use: useOf(table, columns, [], table.rowCount, 0),
  };
}
