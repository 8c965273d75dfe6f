import { type Detection, idText, isRecord, option, ScenarioError, show } from "@wakeset/model";
import { Names } from "./names";
import { isMissing, looksNumeric } from "./numbers";
import { rowsOf } from "./sinks";
import type { Table } from "./table";
import type { Warn } from "./text";
import { meaningOf, metresIn, unitOf } from "./units";
import type { Values } from "./values";

/** A table with a row for each sensor and a column for each target, or the reverse, or one of links, as one with a row for each pair. `linkField` says what the cells of links hold, and is null for detections. */
export function pairsOfMatrix(name: string, table: Table, linkField: string | null, warn: Warn): Table {
  const areLinks = linkField !== null;
  const { header, width, rowCount } = table;
  const names = new Names(header ?? []);
  const isSquare = (): boolean =>
    rowCount === width - 1 && rowCount > 1 && (header ?? []).slice(1).every((id, row) => id === table.text(row, 0));
  const isOfPairs = areLinks ? !isSquare() : ["sensor", "target"].every((field) => names.usualFor(field).length > 0);
  const cells = Array.from({ length: isOfPairs || !header ? 0 : rowCount * width }, (_, cell) => cell).filter(
    (cell) => cell % width > 0 && !isMissing(table.text(Math.floor(cell / width), cell % width)),
  );
  const textOf = (cell: number): string => table.text(Math.floor(cell / width), cell % width);
  if (!header || cells.length === 0 || !cells.every((cell) => looksNumeric(textOf(cell)))) return table;
  const order = areLinks
    ? ["from", "to"]
    : names.usualFor("target").includes(0)
      ? ["target", "sensor"]
      : ["sensor", "target"];
  const unit = unitOf(header[0]);
  const hasUnit = metresIn(unit) !== undefined;
  const isPerCent = meaningOf(name, "p", unit).factor !== 1;
  const areDistances = hasUnit || (!isPerCent && cells.some((cell) => Number(textOf(cell).replace(",", ".")) > 1));
  const [meaning, field] = areLinks
    ? ["links", linkField]
    : areDistances
      ? ["distances", hasUnit ? `distance (${unit})` : "distance"]
      : ["probabilities", isPerCent ? "p (%)" : "p"];
  warn(
    `${name}: taking it as a matrix of ${meaning}${areLinks ? "" : `, with a row for each ${order[0]}`}. If each row is one pair, name its columns with ${option("columns")}.`,
    { code: "assumed" },
  );
  return {
    header: [...order, field],
    width: 3,
    passedOver: table.passedOver,
    rowCount: cells.length,
    usualMark: table.usualMark,
    text: (row, column) =>
      column === 0
        ? table.text(Math.floor(cells[row] / width), 0)
        : column === 1
          ? header[cells[row] % width]
          : textOf(cells[row]),
    number: (row, column, mark) =>
      column === 2 ? table.number(Math.floor(cells[row] / width), cells[row] % width, mark) : NaN,
    place: (row) => `${table.place(Math.floor(cells[row] / width))}, column ${show(header[cells[row] % width])}`,
  };
}

/** A matrix does not say which way round it is, but its ids may. */
export function turnIfSwapped(
  name: string,
  values: Record<string, Values>,
  draft: Record<string, unknown>,
  warn: Warn,
): void {
  const [sensors, targets] = [draft.sensors, draft.targets].map(
    (rows) => new Set(rowsOf(rows).map(({ id }) => idText(id))),
  );
  const fits = (ids: Values | undefined, known: Set<unknown>): boolean =>
    (ids as unknown[] | undefined)?.every((id) => known.has(id)) ?? false;
  if (fits(values.sensor, sensors) || !fits(values.sensor, targets) || !fits(values.target, sensors)) return;
  warn(`${name}: its ids show that it has a row for each target, and a column for each sensor.`, { code: "assumed" });
  [values.sensor, values.target] = [values.target, values.sensor];
}

/** Distances go through the draft's distance model. Bare pairs are certain. */
export function detectionsOf(
  name: string,
  { sensor = [], target, p, distance }: Record<string, Values>,
  draft: Record<string, unknown>,
): Detection[] {
  const own = new Map(distance && !p ? rowsOf(draft.sensors).map((row) => [idText(row.id), row]) : []);
  const pMin = Number(draft.pMin ?? 0.2);
  if (distance && !p && (draft.curve ?? "exponential") !== "exponential" && draft.curve !== "disc")
    throw new ScenarioError(
      `${name} holds distances, which only the exponential curve and the disc can turn into p. Give it a column p.`,
      { code: "unsupported" },
    );
  const byDistance = (row: number): number => {
    const [alpha, range] = ["alpha", "range"].map((key) => own.get(idText(sensor[row]))?.[key] ?? draft[key]) as (
      number | undefined
    )[];
    if (draft.curve === "disc" && range !== undefined && own.get(idText(sensor[row]))?.alpha === undefined)
      return Number(Number(distance[row]) <= range);
    if (alpha === undefined && (range === undefined || pMin === 0))
      throw new ScenarioError(
        `${name} holds distances, which need the distance model. Give ${option("range")}, with ${option("alpha", 0)} for a plain disc.`,
        { code: "missing" },
      );
    const chance = Math.exp(-(alpha ?? -Math.log(pMin) / Number(range)) * Number(distance[row]));
    return Number(distance[row]) <= (range ?? Infinity) && chance > pMin * (1 + 1e-12) ? chance : 0;
  };
  return Array.from(sensor as string[], (id, row) => ({
    sensor: id,
    target: target[row] as string,
    p: p ? Number(p[row]) : distance ? byDistance(row) : 1,
  }));
}

/** Where no table lists the sensors or the targets, the pairs and links name them. */
export function nameFromPairs(draft: Record<string, unknown>): void {
  const pairs = Array.isArray(draft.detections) ? draft.detections.filter(isRecord) : null;
  const sinks = new Set(rowsOf(draft.sinks).map(({ id }) => idText(id)));
  const linked = Array.isArray(draft.links) ? draft.links.flat().filter((id) => !sinks.has(idText(id))) : [];
  if (pairs) draft.sensors ??= { id: [...new Set(pairs.map(({ sensor }) => sensor).concat(linked))] };
  if (pairs) draft.targets ??= { id: [...new Set(pairs.map(({ target }) => target))] };
}
