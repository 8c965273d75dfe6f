// Finds the columns that hold a table's places, by their names and by their values.
import { extentOf, option, show } from "@wakeset/model";
import { Names, PART_OF_ANGLE } from "./names";
import { parseAngle, parseWritten } from "./numbers";
import { sampleOf, type Table } from "./table";

export type Axes = readonly ["lon", "lat"] | readonly ["x", "y"];

/** Degrees come first, as their unit is certain. */
export const AXES: Axes[] = [
  ["lon", "lat"],
  ["x", "y"],
];

/** Two columns that could hold the places. */
export interface PlacePair {
  axes: Axes;
  columns: number[];
  /** 0 for the most usual names. */
  rank: number;
  /** Whether the names are whole names of coordinates, such as "easting", and do not only contain one, as "speed_x" does. */
  isWholeName: boolean;
  /** The values in a sample of the rows, by axis. NaN stands for a cell that holds no coordinate. */
  values: Float64Array[];
  /** How many different places the sample has. */
  distinct: number;
}

/** A pair tells the rows apart better than another if it has this many times as many different places. */
const CLEARLY_MORE = 1.25;
const LARGEST = { lon: 360, lat: 90, x: Infinity, y: Infinity };
/** In degrees or in lengths. Two pairs that differ by no more than this are copies. */
const ROUNDING = 1e-4;

export function isClearlyMore(distinct: number, other: number): boolean {
  return distinct > CLEARLY_MORE * other;
}

function coordinateIn(table: Table, row: number, column: number, axis: Axes[number]): number {
  const quick = table.number(row, column, table.usualMark);
  const value = Number.isNaN(quick) ? parseCoordinate(table.text(row, column), axis) : quick;
  return Math.abs(value) <= LARGEST[axis] ? value : NaN;
}

function parseCoordinate(text: string, axis: Axes[number]): number {
  const plain = [parseWritten(text, "."), parseWritten(text, ",")].find(Number.isFinite);
  return plain ?? (axis === "lon" ? parseAngle(text, "EW") : axis === "lat" ? parseAngle(text, "NS") : NaN);
}

function pairsOn(
  axes: Axes,
  table: Table,
  names: Names,
  rows: number[],
  isFree: (column: number) => boolean,
): PlacePair[] {
  const [across, down] = axes.map((axis) =>
    names
      .rankedFor(axis)
      .filter(({ column }) => isFree(column) && !PART_OF_ANGLE.test(names.header[column]))
      .map((named) => ({
        ...named,
        stem: names.stemOf(named.column),
        values: Float64Array.from(rows, (row) => coordinateIn(table, row, named.column, axis)),
      }))
      .filter(({ values }) => values.some(Number.isFinite)),
  );
  const matched = across.flatMap((first) =>
    down.flatMap((second) => (first.stem === second.stem ? [[first, second]] : [])),
  );
  const left = [across, down].map((all) => all.filter((named) => !matched.flat().includes(named)));
  if (left.every(({ length }) => length === 1)) matched.push(left.flat());
  return matched
    .map((both): PlacePair => {
      const [x, y] = both.map(({ values }) => values);
      return {
        axes,
        columns: both.map(({ column }) => column),
        rank: both[0].rank + both[1].rank,
        isWholeName: both.every(({ isWholeName }) => isWholeName),
        values: [x, y],
        distinct: new Set(rows.flatMap((_, at) => (Number.isNaN(x[at] + y[at]) ? [] : `${x[at]} ${y[at]}`))).size,
      };
    })
    .sort((a, b) => a.rank - b.rank);
}

/** How far apart the two pairs put a typical row, along the axis on which they differ most. */
function gapBetween([x, y]: Float64Array[], [otherX, otherY]: Float64Array[]): number {
  const gaps = x
    .map((_, at) => Math.max(Math.abs(x[at] - otherX[at]), Math.abs(y[at] - otherY[at])))
    .filter(Number.isFinite);
  return gaps.sort()[gaps.length >> 1] ?? Infinity;
}

/** Columns called x and y hold degrees if they lie within a degree of columns that are called longitude and latitude. */
function asDegreesIfNear(pair: PlacePair, all: PlacePair[]): PlacePair {
  const known = all.find(({ axes }) => axes === AXES[0]);
  if (!known || pair.axes === AXES[0]) return pair;
  const swapped = { ...pair, columns: [...pair.columns].reverse(), values: [...pair.values].reverse() };
  const near = [pair, swapped].find(({ values }) => gapBetween(values, known.values) < 1);
  return near ? { ...near, axes: AXES[0] } : pair;
}

/** Columns such as "speed_x" and "lat_error" also differ from row to row, but they lie nowhere near the places. */
function couldReplace(rival: PlacePair, usual: PlacePair): boolean {
  const sizes = rival.values.map((values) => extentOf(values.filter(Number.isFinite))).map(([low, high]) => high - low);
  return rival.isWholeName || gapBetween(rival.values, usual.values) <= Math.max(1, ...sizes);
}

export interface PlaceChoice {
  taken: PlacePair;
  /** A pair that is as good by its names and its values, and gives other places. */
  tied?: PlacePair;
  /** A pair that was passed over because many rows share its places. */
  coarse?: PlacePair;
}

/** Of the pairs that tell the rows apart about equally well, the one with the most usual names. Null if no pair holds numbers. */
export function choosePlaces(table: Table, isFree: (column: number) => boolean = () => true): PlaceChoice | null {
  const [names, rows] = [new Names(table.header ?? []), sampleOf(table)];
  const all = AXES.flatMap((axes) => pairsOn(axes, table, names, rows, isFree)).filter(({ distinct }) => distinct > 0);
  if (all.length === 0) return null;
  const rivals = all.filter((pair) => pair.rank === all[0].rank || couldReplace(pair, all[0]));
  const most = Math.max(...rivals.map(({ distinct }) => distinct));
  const [best, ...others] = rivals.filter(({ distinct }) => !isClearlyMore(most, distinct));
  return {
    taken: best === all[0] ? best : asDegreesIfNear(best, all),
    tied: others.find(
      ({ axes, rank, values }) =>
        axes === best.axes && rank === best.rank && gapBetween(values, best.values) > ROUNDING,
    ),
    coarse: all.find((pair) => (pair === all[0] || pair.rank === best.rank) && isClearlyMore(most, pair.distinct)),
  };
}

/** Such as `"lon" and "lat"`. */
export function namesOfPair({ header }: Table, { columns }: PlacePair): string {
  return columns.map((column) => show(header?.[column])).join(" and ");
}

/** The option that takes a pair for the places of a kind of table. It gives positions where a name is repeated or holds a comma. */
export function choiceOfPair(kind: string, { header }: Table, { axes, columns }: PlacePair): string {
  const nameAt = (column: number): string | number => {
    const name = header?.[column] ?? "";
    return header?.indexOf(name) === column && !name.includes(",") ? name : column + 1;
  };
  return option("columns", Object.fromEntries(axes.map((axis, at) => [`${kind}.${axis}`, nameAt(columns[at])])));
}
