// A look inside a file before it is read as any one table, for a page that has to ask what the file is.
import { FIELDS, type TableKind } from "@wakeset/model";
import { Chooser, type Layer } from "../unpack/layers";
import { unpack } from "../unpack/unpack";
import { isCatalogueHeader } from "./catalogue";
import { headerTest } from "./columns";
import { geometryIn, isGeometry, shapesOf } from "./geometry";
import { Names } from "./names";
import { tableIn } from "./part";
import { sampleOf, type Table } from "./table";
import type { InputFile } from "./text";
import { FAILED } from "./values";

const SHOWN_ROWS = 4;
const LONGEST_CELL = 60;
const STATUS = /stat|condition|health|note|remark|comment/i;
const TELLING_FIELDS = [...new Set(Object.values(FIELDS).flat()), "distance", "battery", "weight"];

export interface Preview {
  /** The sheets, folders or layers that the file has, if it has several. */
  layers: string[];
  /** Null where the columns have no names. */
  header: string[] | null;
  /** The first few rows, with long cells cut short. */
  rows: string[][];
  rowCount: number;
  /** The fields whose usual names are in the header, such as "lat" or "range". */
  fields: string[];
  /** The first column's name, where the header has no usual name for ids and that column gives each row a name of its own. */
  namesColumn?: string;
  /** A column that calls some rows failed, and that a reader would not use by itself. */
  failuresColumn?: string;
  /** The kinds of geometry in a sample of the rows. */
  shapes: ("points" | "lines" | "polygons")[];
}

/** Lists every layer, and takes the first where a reader would refuse to choose. */
class ListingChooser extends Chooser {
  readonly names: string[] = [];

  override choose<Item extends Layer>(
    file: string,
    noun: string,
    all: Item[],
    fallback: "first" | "all" | "none",
  ): Item[] {
    if (all.length > 1) this.names.push(...all.map(({ name }) => name));
    return super.choose(file, noun, all, fallback === "none" && !this.wanted ? "first" : fallback);
  }
}

function cellsOf(table: Table, row: number): string[] {
  return Array.from({ length: table.width }, (_, column) => table.text(row, column));
}

function shapeKindsIn(table: Table): Preview["shapes"] {
  const shapes = sampleOf(table).map((row) =>
    shapesOf(table.geometryOf?.(row) ?? geometryIn(cellsOf(table, row).find(isGeometry) ?? "", false)),
  );
  return (["points", "lines", "polygons"] as const).filter((kind) => shapes.some((own) => own?.[kind].length));
}

/** Numbers could be places or other values, so they count as names only under a header such as "Meter no". */
function namesColumnIn(table: Table, names: Names): string | undefined {
  const title = table.header?.[0];
  if (!title || !/\p{L}/u.test(title) || table.header?.includes(title, 1) || table.geometryOf) return undefined;
  if (names.idLike().length > 0 || TELLING_FIELDS.some((field) => names.usualFor(field).includes(0))) return undefined;
  const pattern = /\b(no|nr|number|serial|tag)\b/i.test(title) ? /\S/ : /^\d*\p{L}/u;
  const cells = Array.from({ length: table.rowCount }, (_, row) => table.text(row, 0));
  const areNames = cells.every((cell) => pattern.test(cell) && !isGeometry(cell));
  return areNames && new Set(cells).size === cells.length ? title : undefined;
}

function failuresColumnIn(table: Table, names: Names): string | undefined {
  const marksFailures = (title: string, column: number): boolean =>
    STATUS.test(title) && Array.from({ length: table.rowCount }).some((_, row) => FAILED.test(table.text(row, column)));
  return names.usualFor("force").length > 0 ? undefined : table.header?.find(marksFailures);
}

/** `readAs` is the table that the file is meant for, which decides among layers of the same name as a reader would. `mostRows` limits the rows that are returned. */
export async function previewFile(
  file: InputFile,
  readAs = "sensors",
  layer?: string,
  mostRows = SHOWN_ROWS,
): Promise<Preview> {
  const ignore = (): void => undefined;
  const chooser = new ListingChooser(readAs, layer ? { name: layer, isStrict: true } : null, true, ignore);
  const tests = [...(Object.keys(FIELDS) as TableKind[]).map((kind) => headerTest(kind, {}, true)), isCatalogueHeader];
  const table = tableIn(await unpack(file, chooser), readAs, (cells) => tests.some((test) => test(cells)), ignore);
  const names = new Names(table.header ?? []);
  return {
    layers: chooser.names,
    header: table.header,
    rows: Array.from({ length: Math.min(mostRows, table.rowCount) }, (_, row) =>
      cellsOf(table, row).map((cell) => (cell.length > LONGEST_CELL ? `${cell.slice(0, LONGEST_CELL)}…` : cell)),
    ),
    rowCount: table.rowCount,
    fields: TELLING_FIELDS.filter((field) => names.usualFor(field).length > 0),
    namesColumn: namesColumnIn(table, names),
    failuresColumn: failuresColumnIn(table, names),
    shapes: shapeKindsIn(table),
  };
}
