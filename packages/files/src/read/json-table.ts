import { counted, isRecord, ScenarioError, show, showCount, type Warn } from "@wakeset/model";
import { fromEsriJson, isEsriJson } from "./esri";
import { parseJson } from "./json";
import type { HeaderTest, Table } from "./table";

type Item = Record<string, unknown>;

const DEEPEST = 3;
/** A cell may hold a MultiPolygon in a collection. */
const DEEPEST_IN_CELL = 8;

/** Nesting is cut short, as no cell that is of use has much. */
function cellText(value: unknown, depth = 0): string {
  if (typeof value !== "object" || value === null)
    return depth > 0 ? JSON.stringify(value) : String(value ?? "").trim();
  if (depth > DEEPEST_IN_CELL) return "…";
  if (Array.isArray(value)) return `[${value.map((item) => cellText(item, depth + 1))}]`;
  return `{${Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}:${cellText(item, depth + 1)}`)}}`;
}

function tableOf(
  header: string[] | null,
  width: number,
  rowCount: number,
  cell: (row: number, column: number) => unknown,
  place: Table["place"],
): Table {
  return {
    header,
    width,
    rowCount,
    usualMark: ".",
    place,
    text: (row, column): string => {
      return cellText(cell(row, column));
    },
    number: (row, column): number => {
      const value = cell(row, column);
      return typeof value === "number" ? value : NaN;
    },
  };
}

function keysOf(items: Item[]): string[] {
  const keys = new Set<string>();
  for (const item of items) for (const key in item) keys.add(key);
  return [...keys];
}

/** Network servers nest a place, as in `location.latitude`. A list of objects, such as a gateway's antennas, counts as its first. */
function flattened(item: Item, prefix: string, depth: number): [string, unknown][] {
  return Object.entries(item).flatMap(([key, value]): [string, unknown][] => {
    const inner: unknown = Array.isArray(value) && isRecord(value[0]) ? value[0] : value;
    if (!isRecord(inner) || depth === DEEPEST) return [[prefix + key, value]];
    if (inner.type !== "Point" || !Array.isArray(inner.coordinates))
      return flattened(inner, `${prefix}${key}.`, depth + 1);
    return ["lon", "lat"].map((axis, i) => [`${prefix}${key}.${axis}`, (inner.coordinates as unknown[])[i]]);
  });
}

function own(item: Item, key: string): unknown {
  return Object.hasOwn(item, key) ? item[key] : undefined;
}

function featureTable(features: unknown[], crs: unknown): Table {
  const items = features.map((feature) => (isRecord(feature) ? feature : {}));
  const properties = items.map((item) => (isRecord(item.properties) ? item.properties : {}));
  const keys = keysOf(properties);
  const hasOwnIds = items.some(({ id }) => id !== undefined) && !keys.some((key) => key.toLowerCase() === "id");
  const header = [...keys, ...(hasOwnIds ? ["id"] : [])];
  const cell = (row: number, column: number): unknown =>
    column < keys.length ? own(properties[row], keys[column]) : items[row].id;
  const name = isRecord(crs) && isRecord(crs.properties) ? (crs.properties.name ?? crs.properties.code) : undefined;
  return {
    ...tableOf(header, header.length, items.length, cell, (row) => `feature ${row + 1}`),
    crs: typeof name === "string" ? name : typeof name === "number" ? `EPSG:${name}` : crs === null ? null : undefined,
    geometryOf: (row) => (items[row].type === "Feature" ? items[row].geometry : items[row]),
  };
}

function listTable(name: string, list: unknown[], isHeader: HeaderTest): Table {
  if (list.length > 0 && list.every(Array.isArray)) {
    const names = list[0].map((name) => cellText(name));
    const skipped = Number(isHeader(names));
    return tableOf(
      skipped ? names : null,
      names.length,
      list.length - skipped,
      (row, column) => list[row + skipped][column],
      (row) => `item ${row + skipped + 1}`,
    );
  }
  const stray = list.findIndex((item) => !isRecord(item));
  if (stray >= 0)
    throw new ScenarioError(`${name}, item ${stray + 1} is ${show(list[stray])}. Give an object for each row.`, {
      code: "invalid",
    });
  const given = list as Item[];
  if (given[0]?.type === "Feature") return featureTable(given, undefined);
  const nested = isHeader(keysOf(given)) ? given : given.map((item) => Object.fromEntries(flattened(item, "", 0)));
  const items = isHeader(keysOf(nested)) ? nested : given;
  const keys = keysOf(items);
  return tableOf(
    keys,
    keys.length,
    items.length,
    (row, column) => own(items[row], keys[column]),
    (row) => `item ${row + 1}`,
  );
}

/** Servers give a long list in pages, and say so beside it. */
function warnIfPartial(name: string, answer: Item, { rowCount }: Table, warn: Warn): void {
  const isCut = [answer, answer.properties].some((own) => isRecord(own) && own.exceededTransferLimit === true);
  const total = Number(answer.totalCount ?? answer.total_count ?? answer.numberMatched);
  if (!isCut && !(total > rowCount)) return;
  const sign = isCut ? "exceededTransferLimit is set" : `it counts ${showCount(total)} in all`;
  warn(
    `${name} was cut short by its server at ${counted(rowCount, "row")}: ${sign}. Download the whole list, or fetch the other pages and join them.`,
    { code: "suspicious-value" },
  );
}

/** An object with an object for each row gives its keys as ids, unless the rows have their own. */
function keyedRows(value: Item): Item[] | null {
  const entries = Object.entries(value);
  return entries.length > 0 && entries.every(([, row]) => isRecord(row))
    ? entries.map(([id, row]) => ({ id, ...(row as Item) }))
    : null;
}

function objectTable(name: string, value: Item, kind: string, isHeader: HeaderTest): Table {
  if (value.type === "Topology")
    throw new ScenarioError(
      `${name} is TopoJSON, which wakeset does not read. Convert it to GeoJSON, as with: ogr2ogr out.geojson ${show(name)}`,
      { code: "unsupported" },
    );
  if (isRecord(value.error) && "message" in value.error)
    throw new ScenarioError(
      `${name} holds a server's error, ${show(value.error.message)}, and no table. Download it again.`,
      {
        code: "unreadable-file",
      },
    );
  if (isEsriJson(value)) {
    const { features, crs } = fromEsriJson(value);
    return featureTable(features, crs);
  }
  if (Array.isArray(value.features)) return featureTable(value.features, value.crs);
  if ("geometry" in value || "coordinates" in value) return featureTable([value], value.crs);

  const lists = Object.entries(value).filter((entry): entry is [string, unknown[]] => Array.isArray(entry[1]));
  const keys = lists.map(([key]) => key);
  if (lists.length > 0 && isHeader(keys)) {
    const rowCount = Math.max(...lists.map(([, list]) => list.length));
    return tableOf(
      keys,
      keys.length,
      rowCount,
      (row, column) => lists[column][1][row],
      (row) => `item ${row + 1}`,
    );
  }
  const filled = lists.length > 1 ? lists.filter(([, list]) => isRecord(list[0])) : lists;
  // An object with `ids` is one device of The Things Stack, and a list in it is of its antennas.
  if (filled.length === 1 && !isRecord(value.ids)) return listTable(name, filled[0][1], isHeader);
  const keyed = isRecord(value.ids) ? null : keyedRows(isRecord(value.nodes) ? value.nodes : value);
  if (keyed) return listTable(name, keyed, isHeader);
  if (isHeader(flattened(value, "", 0).map(([key]) => key))) return listTable(name, [value], isHeader);
  throw new ScenarioError(
    `${name} holds an object with no list of ${kind}. Give a list of objects, or GeoJSON points.`,
    {
      code: "missing",
    },
  );
}

/** A list of objects or of rows, JSON Lines, an object of columns or of rows, GeoJSON, Esri JSON, or an object that holds one such list. */
export function readJsonTable(name: string, text: string, kind: string, isHeader: HeaderTest, warn: Warn): Table {
  const isLines = /^\s*\{.*\}\s*[\r\n]\s*\{/.test(text);
  let value = parseJson(isLines ? `[${text.trim().replace(/\}(?=\s*[\r\n]\s*\{)/g, "},")}]` : text, name);
  if (isRecord(value) && typeof value[kind] === "object" && value[kind]) value = value[kind];
  if (Array.isArray(value)) return listTable(name, value, isHeader);
  if (!isRecord(value))
    throw new ScenarioError(`${name} holds ${show(value)}. Give a list of ${kind}.`, { code: "invalid" });
  const table = objectTable(name, value, kind, isHeader);
  warnIfPartial(name, value, table, warn);
  return table;
}
