import { counted, type Flat, ScenarioError, show, type Warn } from "@wakeset/model";
import { boxOf } from "../box";
import { type Source, type TableUse, useOf } from "./account";
import { Names } from "./names";
import { outsideOf } from "./outlines";
import { type Part, type PartOptions, tableIn } from "./part";
import { closed, contains } from "./rings";
import { Segments } from "./segments";
import { shapesIn } from "./shaped";
import type { System } from "./systems";
import type { Table } from "./table";
import type { Values } from "./values";

export interface Obstacles {
  name: string;
  use: TableUse;
  system: System | null;
  walls: { line: Flat; radio: boolean }[];
  solids: Flat[][];
}

/** A table whose rows are shapes. */
export function shapeTableIn(file: Source, kind: string, warn: Warn): Table {
  return tableIn(file, kind, (cells) => cells.some((cell) => /^(wkt|(the_)?geom(etry)?|shape)$/i.test(cell)), warn);
}

/** A line is a wall even where it closes, and a polygon is solid. A column `radio` marks those that block links too. */
export function readObstacles(file: Source, options: Pick<PartOptions, "crs" | "projector" | "warn">): Obstacles {
  const { warn } = options;
  const { name } = file;
  const table = shapeTableIn(file, "obstacles", warn);
  const shaped = shapesIn(name, table, "obstacles", false, options);
  if (!shaped)
    throw new ScenarioError(
      `${name} has no lines or polygons. Give obstacles as GeoJSON, KML, a shapefile or a column of WKT.`,
      { code: "missing" },
    );
  if (shaped.shapes.some(({ points }) => points.length > 0))
    warn(`${name}: its points block nothing. Only lines and polygons are obstacles.`, { code: "ignored" });
  const [marks] = new Names(table.header ?? []).usualFor("radio");
  const walls = shaped.shapes.flatMap(({ lines, polygons }, row) => {
    const mark = marks === undefined ? "" : table.text(row, marks);
    if (!/^(|0|1|true|false|yes|no)$/i.test(mark))
      throw new ScenarioError(
        `${name}, ${table.place(row)}: radio is ${show(mark)}. Give true if it blocks links, or false.`,
        { code: "invalid" },
      );
    return lines.concat(polygons.flat().map(closed)).map((line) => ({ line, radio: /^[1ty]/i.test(mark) }));
  });
  const use = useOf(table, new Map(marks === undefined ? [] : [["radio", marks]]), [shaped.column], table.rowCount, 0);
  use.notes = shaped.notes;
  return { name, use, system: shaped.system, walls, solids: shaped.shapes.flatMap(({ polygons }) => polygons) };
}

/** A polygon around the whole of an area would leave nothing to cover, so it is that area's wall and is not solid. */
export function withoutEnclosures(name: string, solids: Flat[][], area: Flat[][], warn: Warn): Flat[][] {
  if (area.length === 0) return solids;
  const whole = boxOf(area.flat());
  const [x, y] = [(whole.left + whole.right) / 2, (whole.bottom + whole.top) / 2];
  const kept = solids.filter((rings) => {
    const { left, bottom, right, top } = boxOf(rings);
    return x < left || x > right || y < bottom || y > top || outsideOf(area, [rings]).flat().length > 0;
  });
  if (kept.length < solids.length)
    warn(
      `${name}: a polygon encloses the whole area, so it is taken as a wall and not as solid. Draw it as a line if that is meant.`,
      { code: "assumed" },
    );
  return kept;
}

/** Takes out the points that a spacing made inside a solid obstacle, and the sites of an area that fell exactly on a wall, where they would see both sides. */
export function dropBlocked(solids: Flat[][], walls: Flat[], { values, reader, use }: Part): void {
  const [across, down] = [values.lon ?? values.x, values.lat ?? values.y] as number[][];
  const boxed = solids.map((rings) => ({ rings, box: boxOf(rings) }));
  const segments = Segments.of(walls);
  // 1e-7 degrees are about a centimetre.
  const tolerance = values.lon ? 1e-7 : 1e-9 * Math.max(0, ...Object.values(boxOf(walls)).map(Math.abs));
  const isBlocked = (x: number, y: number): boolean =>
    segments.touches(x, y, tolerance) ||
    boxed.some(
      ({ rings, box }) => x > box.left && x < box.right && y > box.bottom && y < box.top && contains(rings, x, y),
    );
  const isGone = Array.from(across ?? [], (x, row) => reader.isSpaced(row) && isBlocked(x, down[row]));
  if (!isGone.includes(true)) return;
  values.id ??= Array.from(across, (_, row) => String(row));
  for (const field in values) values[field] = (values[field] as number[]).filter((_, row) => !isGone[row]) as Values;
  reader.forget((row) => isGone[row]);
  const gone = counted(use.rows - reader.rowCount, "point");
  (use.notes ??= []).push(`Left out inside solid obstacles${walls.length > 0 ? " or on walls" : ""}: ${gone}`);
  use.rows = reader.rowCount;
}
