import { type Flat, option, ScenarioError, show } from "@wakeset/model";
import { geometryIn, isLatLon, isWkt, type Shapes, shapesOf } from "./geometry";
import { Names } from "./names";
import { checkSpacing, pointsOf, unwrapped } from "./spacing";
import { type Projector, type System, systemNamed } from "./systems";
import type { Table } from "./table";
import type { Warn } from "./text";

const SAMPLE_ROWS = 50;

/** A table's shapes by row, and the system that they are in. Null for a plane of no known system. */
export interface Shaped {
  shapes: Shapes[];
  system: System | null;
  isGeographic: boolean;
  /** The column that holds them, or -1. */
  column: number;
}

/** A pair of numbers is latitude and longitude, unless its name says otherwise or it is a list as GeoJSON has them. */
function isLonFirst(table: Table, column: number): boolean {
  const name = table.header?.[column] ?? "";
  return (
    /l(on|ng).*lat/i.test(name) || (/coord/i.test(name) && table.rowCount > 0 && table.text(0, column).startsWith("["))
  );
}

function geometryColumn(table: Table): number {
  const rows = Array.from({ length: Math.min(SAMPLE_ROWS, table.rowCount) }, (_, row) => row);
  const holds = (column: number, test: (text: string) => boolean): boolean =>
    rows.some((row) => test(table.text(row, column)));
  const columns = Array.from({ length: table.width }, (_, column) => column);
  return (
    columns.find((column) => holds(column, isWkt)) ??
    columns.find((column) => holds(column, (text) => isLatLon(text, isLonFirst(table, column)))) ??
    -1
  );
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
  hasChosenPlaces: boolean,
  { crs: givenCrs, projector, warn }: { crs?: string; projector: Projector; warn: Warn },
): Shaped | null {
  const names = new Names(table.header ?? []);
  const hasColumns =
    hasChosenPlaces ||
    [
      ["x", "y"],
      ["lon", "lat"],
    ].some((pair) => pair.every((field) => names.usualFor(field).length > 0));
  const column = table.geometryOf || hasColumns ? -1 : geometryColumn(table);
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
    column < 0 && table.crs !== null
      ? givenCrs === undefined || (areDegrees && systemNamed(givenCrs) !== null)
      : givenCrs === undefined && areDegrees;
  const system = systemNamed(declared ?? (isStandard ? "4326" : givenCrs));
  const isGeographic = system !== null && projector.isGeographic(system);
  const order = isPair ? `, ${isPairLonFirst ? "longitude" : "latitude"} first` : "";
  const meaning = isGeographic ? `degrees${order}. If they are lengths, give ${option("crs", "local")}` : "x and y";
  if (column >= 0)
    warn(`${name}: taking ${show(table.header?.[column] ?? column + 1)} as places in ${meaning}.`, { code: "assumed" });
  if (table.crs === null && givenCrs === undefined)
    warn(
      `${name} names no system, as a shapefile does in its .prj, so its places are taken as ${meaning}. Name one with ${option("crs")}.`,
      { code: "assumed" },
    );
  return { shapes: isGeographic ? shapes.map(unwrapped) : shapes, system, isGeographic, column };
}

/** A table with a row for each point of the shapes, which keeps its feature's cells and gets columns for its place. */
export function asPoints(
  name: string,
  table: Table,
  { shapes, isGeographic: onGlobe }: Shaped,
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
    return (positions.length > 0 ? positions : [[]]).map((position, index) => ({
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
