import { type Flat, option, ScenarioError, show } from "@wakeset/model";
import { geometryIn, isGeoJson, isGeometry, isLatLon, type Shapes, shapesOf } from "./geometry";
import { choiceOfPair, choosePlaces, isClearlyMore, namesOfPair } from "./place-columns";
import { checkSpacing, pointsOf, unwrapped } from "./spacing";
import { type Projector, type System, systemNamed } from "./systems";
import { sampleOf, type Table } from "./table";
import type { Warn } from "./text";
import { asArea, linesAsOutlines, withSoundPolygons } from "./tidy";

const SAMPLE_ROWS = 50;

/** A table's shapes by row, and the system that they are in. Null for a plane of no known system. */
export interface Shaped {
  shapes: Shapes[];
  system: System | null;
  isGeographic: boolean;
  /** The column that holds them, or -1. */
  column: number;
  /** For the account. */
  notes: string[];
  /** Set where a row with no shape is left out, and is no error. */
  skipsEmpty?: boolean;
}

/** A pair of numbers is latitude and longitude, unless its name says otherwise or it is a list as GeoJSON has them. */
function isLonFirst(table: Table, column: number): boolean {
  const name = table.header?.[column] ?? "";
  return (
    /l(on|ng).*lat/i.test(name) || (/coord/i.test(name) && table.rowCount > 0 && table.text(0, column).startsWith("["))
  );
}

/**
 * The column whose cells each hold a place or a shape, or -1. Of several, and against a pair of columns of numbers, the
 * one that tells the rows apart wins. Where lines and polygons are wanted, no column of points is a rival.
 */
function geometryColumn(name: string, table: Table, kind: string, wantsOutlines: boolean, warn: Warn): number {
  const rows = sampleOf(table);
  const columnsWith = (test: (text: string, column: number) => boolean): number[] =>
    Array.from({ length: table.width }, (_, column) => column).filter((column) =>
      rows.slice(0, SAMPLE_ROWS).some((row) => test(table.text(row, column), column)),
    );
  const [outlines] = wantsOutlines ? columnsWith((text) => isGeometry(text) && /polygon|linestring/i.test(text)) : [];
  if (outlines !== undefined) return outlines;
  const rivals = [
    ...columnsWith(isGeometry),
    ...columnsWith((text, column) => isLatLon(text, isLonFirst(table, column))),
  ].map((column) => ({ column, distinct: new Set(rows.map((row) => table.text(row, column)).filter(Boolean)).size }));
  if (rivals.length === 0) return -1;
  const best = rivals.reduce((kept, next) => (isClearlyMore(next.distinct, kept.distinct) ? next : kept));
  const pair = choosePlaces(table)?.taken;
  if (pair && !isClearlyMore(best.distinct, pair.distinct)) return -1;
  if (pair)
    warn(
      `${name}: the places are taken from ${show(table.header?.[best.column])}, because ${namesOfPair(table, pair)} tell fewer rows apart. To use those, give ${choiceOfPair(kind, table, pair)}.`,
      { code: "ambiguous-column" },
    );
  return best.column;
}

/** Degrees are written with many decimals. Round numbers that fit degrees are more often the metres of a floor plan. */
function mayBeLengths(cells: string[]): boolean {
  return !cells.some((cell) => /\.\d{4}/.test(cell));
}

function fitsDegrees({ points, lines, polygons }: Shapes): boolean {
  const fits = ({ x, y }: Flat): boolean => x.every((lon, i) => Math.abs(lon) <= 180 && Math.abs(y[i]) <= 90);
  return (
    points.every(([lon, lat]) => !(Math.abs(Number(lon)) > 180 || Math.abs(Number(lat)) > 90)) &&
    [...lines, ...polygons.flat()].every(fits)
  );
}

/** Null for a table whose places, if it has any, stand in columns of numbers. */
export function shapesIn(
  name: string,
  table: Table,
  kind: string,
  hasChosenPlaces: boolean,
  { crs: givenCrs, projector, spacing, warn }: { crs?: string; projector: Projector; spacing?: number; warn: Warn },
): Shaped | null {
  const wantsOutlines = spacing !== undefined || kind === "obstacles" || kind === "exclude";
  const column = table.geometryOf || hasChosenPlaces ? -1 : geometryColumn(name, table, kind, wantsOutlines, warn);
  if (!table.geometryOf && column < 0) return null;
  const isPairLonFirst = column >= 0 && isLonFirst(table, column);
  const shapes = Array.from({ length: table.rowCount }, (_, row) => {
    const geometry = table.geometryOf ? table.geometryOf(row) : geometryIn(table.text(row, column), isPairLonFirst);
    const own = shapesOf(geometry);
    if (own) return own;
    const type = typeof geometry === "object" ? (geometry as { type?: unknown }).type : geometry;
    throw new ScenarioError(
      `${name}, ${table.place(row)}: the geometry ${show(type)} cannot be read. Give points, lines or polygons, each with its coordinates.`,
      { code: "unreadable-file" },
    );
  });
  const first =
    column < 0
      ? ""
      : table.text(
          shapes.findIndex(({ points, lines, polygons }) => points.length + lines.length + polygons.length > 0),
          column,
        );
  const isPair = isLatLon(first, isPairLonFirst);
  const declared = table.crs ?? /^SRID=(\d+)/i.exec(first)?.[1] ?? (isPair ? "4326" : undefined);
  const areDegrees = shapes.every(fitsDegrees);
  // GeoJSON is in degrees by its standard, so the option `crs` reaches it only where it cannot be, or is said to be on a bare plane.
  const isStandard =
    (column < 0 || isGeoJson(first)) && table.crs !== null
      ? givenCrs === undefined || (areDegrees && systemNamed(givenCrs) !== null)
      : givenCrs === undefined && areDegrees;
  const system = systemNamed(declared ?? (isStandard ? "4326" : givenCrs));
  const isGeographic = system !== null && projector.isGeographic(system);
  const meaning = isGeographic ? `degrees. If they are lengths, give ${option("crs", "local")}` : "x and y";
  const title = show(table.header?.[column] ?? column + 1);
  const order = isPair ? `, ${isPairLonFirst ? "longitude" : "latitude"} first` : "";
  const cells = column < 0 ? [] : sampleOf(table).map((row) => table.text(row, column));
  if (isPair && !/lat/i.test(title) && cells.every((cell) => cell === "" || isLatLon(cell, !isPairLonFirst)))
    warn(
      `${name}: ${title} is taken as degrees${order}. If it has the other order, name the column ${isPairLonFirst ? "lat_lon" : "lon_lat"}.`,
      { code: "assumed" },
    );
  if (column >= 0 && isGeographic && !declared && !givenCrs && mayBeLengths(cells))
    warn(`${name}: ${title} is taken as ${meaning}.`, { code: "assumed" });
  if (table.crs === null && givenCrs === undefined)
    warn(
      `${name} names no system, as a shapefile does in its .prj, so its places are taken as ${meaning}. Name one with ${option("crs")}.`,
      { code: "assumed" },
    );
  const notes = column < 0 ? [] : [`The geometry is in the column ${title}${order}`];
  return { shapes: isGeographic ? shapes.map(unwrapped) : shapes, system, isGeographic, column, notes };
}

/** The shapes as a spacing needs them: with sound polygons, and for an area with nothing else. */
export function tidied(name: string, table: Table, shaped: Shaped, isArea: boolean, warn: Warn): Shaped {
  const outlined = isArea ? linesAsOutlines(shaped.shapes) : null;
  const sound = withSoundPolygons(name, table, outlined?.shapes ?? shaped.shapes, warn);
  if (!isArea) return { ...shaped, shapes: sound };
  const { shapes, notes } = asArea(name, table, sound, warn);
  return { ...shaped, shapes, notes: [...shaped.notes, ...(outlined?.notes ?? []), ...notes], skipsEmpty: true };
}

/** A table with a row for each point of the shapes, which keeps its feature's cells and gets columns for its place. */
export function asPoints(
  name: string,
  table: Table,
  { shapes, isGeographic: onGlobe, skipsEmpty }: Shaped,
  kind: string,
  spacing: number | undefined,
): Table {
  const isSpaced = shapes.some(({ lines, polygons }) => lines.length + polygons.length > 0);
  if (isSpaced && kind !== "sensors" && kind !== "targets")
    throw new ScenarioError(`${name} has lines or polygons. Give ${kind} as points.`, { code: "unsupported" });
  const step = isSpaced ? checkSpacing(name, kind as "sensors" | "targets", shapes, spacing, onGlobe) : 0;
  const points = shapes.flatMap((own, row) => {
    const positions = own.points.concat(isSpaced ? pointsOf(own, step, onGlobe) : []);
    const isOne = own.points.length === positions.length && positions.length <= 1;
    return (positions.length > 0 || skipsEmpty ? positions : [[]]).map((position, index) => ({
      row,
      position,
      suffix: isOne ? "" : `-${index + 1}`,
      isSpaced: index >= own.points.length && !isOne,
    }));
  });
  const axes = [
    ...(onGlobe ? ["lon", "lat"] : ["x", "y"]),
    ...(points.some(({ position }) => position.length > 2) ? ["z"] : []),
  ];
  const { width } = table;
  return {
    header: [...Array.from({ length: width }, (_, column) => table.header?.[column] ?? ""), ...axes],
    width: width + axes.length,
    rowCount: points.length,
    usualMark: table.usualMark,
    units: table.units,
    fixed: Object.fromEntries(axes.map((axis, index) => [axis, width + index])),
    text: (row, column) =>
      column < width ? table.text(points[row].row, column) : textOf(points[row].position[column - width]),
    number: (row, column, mark): number => {
      const value = column < width ? table.number(points[row].row, column, mark) : points[row].position[column - width];
      return typeof value === "number" ? value : NaN;
    },
    place: (row) => table.place(points[row].row),
    suffixOf: (row) => points[row].suffix,
    isSpaced: (row) => points[row].isSpaced,
  };
}

function textOf(value: unknown): string {
  return typeof value === "object" && value ? "a list" : String(value ?? "").trim();
}
