import { type Flat, option, ScenarioError, show, type TableKind } from "@wakeset/model";
import { type TableUse, useOf, warnOfUnused } from "./account";
import { type ColumnChoices, ColumnFinder, fieldsOf, headerTest } from "./columns";
import { readDelimited } from "./delimited";
import { pairsOfMatrix } from "./detections";
import { readJsonTable } from "./json-table";
import { keptColumns } from "./keep";
import { Names } from "./names";
import { asPoints, type Shaped, shapesIn, tidied } from "./shaped";
import { type Projector, type System, systemNamed, systemOfZone, WGS84 } from "./systems";
import type { HeaderTest, Table } from "./table";
import { type InputFile, textOf, type Warn } from "./text";
import { ValueReader, type Values } from "./values";

/** One table's values, in its own system and units. */
export interface Part {
  name: string;
  values: Record<string, Values>;
  reader: ValueReader;
  /** The fields whose chosen name it does not have. */
  unmet: string[];
  /** One for all rows, or one for each. Null where it has no places, or they are on a bare plane. */
  systems: (System | null)[];
  polygons: Flat[][];
  /** The name of each polygon's feature, or "". */
  polygonNames: string[];
  use: TableUse;
}

export interface PartOptions {
  choices: ColumnChoices;
  /** Further fields, which the question needs. */
  asked: string[];
  /** The user's own columns that the outputs carry. */
  keep: readonly string[];
  needsPlaces: boolean;
  hasFov: boolean;
  crs?: string;
  projector: Projector;
  spacing?: number;
  /** Set where only its polygons count. An area is read several times, so its repaired shapes are kept here. */
  area?: { shaped?: Shaped | null };
  skipIncomplete?: boolean;
  warn: Warn;
}

/** The output of Meshtastic's command for device information has its list of nodes as JSON among other text. */
function nodesInMesh(text: string): string {
  const start = text.slice(0, 10_000).search(/(?<=^Nodes in mesh: )\{/m);
  return start < 0 ? text : text.slice(start).replace(/\r?\n(?=[A-Z])[^]*/, "");
}

export function tableIn(file: InputFile, kind: string, isHeader: HeaderTest, warn: Warn): Table {
  // Some traces begin with a line of JSON about themselves. Its place is kept, so that rows keep their numbers.
  const text = nodesInMesh(textOf(file, warn)).replace(/^\{[^\r\n]{0,100000}\}(?=\r?\n\s*[^\s{[\]}])/, "");
  const isJson =
    /^\s*(\{|\[\s*[[{\]])/.test(text) || (/\.(geo)?json$/i.test(file.name) && text[0] !== "\n" && text[0] !== "\r");
  return isJson ? readJsonTable(file.name, text, kind, isHeader, warn) : readDelimited(file.name, text, isHeader, warn);
}

/** A column of zones counts only beside numbers that can be eastings. */
function hasUtmZones({ zone, x }: Part["values"]): boolean {
  if (!zone || !x || !(x as number[]).every((easting) => easting > 1e5 && easting < 9e5)) return false;
  return (zone as string[]).every((text) => /^\d\d?\s*[a-z]*$/i.test(text));
}

function systemsByZone(part: Pick<Part, "values" | "reader">, given: System | null, warn: Warn): (System | null)[] {
  const { zone, y } = part.values;
  if (!hasUtmZones(part.values)) return [given];
  const systems = Array.from(zone as string[], (text, row) => systemOfZone(text, Number(y[row])));
  const unclear = systems.indexOf(null);
  if (unclear < 0) return new Set(systems).size === 1 ? [systems[0]] : systems;
  const doubt = `${part.reader.place(unclear)}: the zone ${show(zone[unclear])} does not tell north from south`;
  if (new Set(zone as string[]).size > 1)
    throw new ScenarioError(
      `${doubt}. Write it as in "17N" or "17 south", or use ${option("columns", { zone: "none" })}.`,
      { code: "ambiguous-value" },
    );
  if (!given)
    warn(`${doubt}, so x and y are taken as they are. Give ${option("crs")} if other tables are in another system.`, {
      code: "assumed",
    });
  return [given];
}

function shapesFor(kind: TableKind, name: string, table: Table, options: PartOptions): Shaped | null {
  const { area, choices, spacing, warn } = options;
  if (area?.shaped) return area.shaped;
  const hasChosenPlaces = !area && ["x", "y", "lon", "lat"].some((field) => field in choices);
  const drawn = shapesIn(name, table, kind, hasChosenPlaces, options);
  const shaped = drawn && spacing !== undefined ? tidied(name, table, drawn, area !== undefined, warn) : drawn;
  if (!area) return shaped;
  if (!shaped?.shapes.some(({ polygons }) => polygons.length > 0))
    throw new ScenarioError(
      `${name} holds no polygon. Give ${option("area")} an outline that is drawn as a polygon, or as a line that ends exactly where it began. To cover only points or lines, give them as ${option("targets")} with ${option("sensors")}, and for lines a ${option("targetSpacing")}.`,
      { code: "missing" },
    );
  return (area.shaped = shaped);
}

/** A column is only suggested, since taking it would change the ids that saved plans refer to. */
function noteOnIds(header: string[] | null, { unusedColumns }: TableUse, reader: ValueReader): string {
  const unused = new Set(unusedColumns);
  const name = header?.find((own, column) => unused.has(own) && reader.couldBeIds(column));
  return `Ids are numbers from 0${name ? `, unless you choose ${show(name)} as the id column` : ""}`;
}

export function readPart(kind: TableKind, file: InputFile, options: PartOptions): Part {
  const { choices, needsPlaces, warn } = options;
  const { name } = file;
  const source = tableIn(file, kind, headerTest(kind, choices, needsPlaces), warn);
  const shaped = kind === "links" || kind === "detections" ? null : shapesFor(kind, name, source, options);
  const isChosenPairs = ["sensor", "target", "from", "to"].some((field) => field in choices);
  const table = shaped
    ? asPoints(name, source, shaped, kind, options.spacing)
    : (kind === "detections" || kind === "links") && !isChosenPairs
      ? pairsOfMatrix(name, source, kind === "links" ? (options.asked.at(0) ?? "quality") : null, warn)
      : source;
  const finder = new ColumnFinder(name, table, kind);
  finder.find(choices, options.asked, needsPlaces, options.hasFov, warn);
  if (table.rowCount === 0) warn(`${name} has no rows.`, { code: "suspicious-value" });
  const isSpaced = shaped?.shapes.some(({ lines, polygons }) => lines.length + polygons.length > 0);
  if (options.spacing !== undefined && !isSpaced)
    warn(`${name} has no lines or polygons, so its spacing does nothing.`, { code: "ignored" });
  const reader = new ValueReader(kind, name, table, finder.columns);
  const isOfShapes = shaped && finder.columns.get(finder.columns.has("lon") ? "lon" : "x") === source.width;
  const given = systemNamed(options.crs);
  const values = reader.read(options.skipIncomplete ?? false, warn, (isOfShapes ? shaped.system : given) !== null);
  const inDegrees = given !== null && values.lon && options.projector.isGeographic(given) ? given : WGS84;
  const systems = isOfShapes
    ? [shaped.system]
    : values.lon
      ? [inDegrees]
      : values.x
        ? systemsByZone({ values, reader }, given, warn)
        : [null];
  const taken = isOfShapes ? [shaped.column] : [];
  const use = useOf(shaped ? source : table, finder.columns, taken, reader.rowCount, table.rowCount - reader.rowCount);
  use.isSpaced = isSpaced;
  if (shaped?.skipsEmpty) use.unusedRows += shaped.shapes.filter(({ polygons }) => polygons.length === 0).length;
  const ofIds = finder.lacksIds ? [noteOnIds(isSpaced ? null : source.header, use, reader)] : [];
  use.notes = [...(isOfShapes ? shaped.notes : []), ...ofIds, ...reader.notes];
  warnOfUnused(name, use, finder.openAmong(fieldsOf(kind, options.asked)), warn);
  if (values.weight && shaped?.shapes.some(({ lines, polygons }) => lines.length + polygons.length > 0))
    warn(
      `${name}: each point that the spacing makes gets the whole weight of its line or polygon. Divide the weight by their number if it should be shared.`,
      { code: "assumed" },
    );
  // Any other zone of a target or a node is a district, whose coverage a report gives.
  if (kind === "sinks" || hasUtmZones(values)) delete values.zone;
  if (kind !== "links" && kind !== "detections") Object.assign(values, keptColumns(table, reader, options.keep, use));
  const shapes = isOfShapes ? shaped.shapes : [];
  const label = finder.columns.get("zone") ?? new Names(source.header ?? []).usualFor("name").at(0);
  return {
    name,
    values,
    reader,
    use,
    unmet: finder.unmet,
    systems,
    polygons: shapes.flatMap(({ polygons }) => polygons),
    polygonNames: shapes.flatMap(({ polygons }, row) =>
      polygons.map(() => (label === undefined ? "" : source.text(row, label))),
    ),
  };
}
