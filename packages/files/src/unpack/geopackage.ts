// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- an ambient module cannot be imported
/// <reference path="./libraries.d.ts" />
import { ScenarioError } from "@wakeset/model";
import type { Database } from "sql.js";
import startSqlite from "sql.js/dist/sql-wasm-browser.js";
import sqlite from "sql.js/dist/sql-wasm-browser.wasm";
import type { InputFile } from "../read/text";
import type { Chooser } from "./layers";
import { usesLog, wholeDatabase } from "./sqlite-file";
import { geometryOfBlob } from "./wkb";

type Row = Record<string, unknown>;

/** Whole numbers come as text, so that a long id keeps its digits. A view is never read, as it could run for ever. */
function rowsOf(database: Database, table: string): Row[] {
  const [plain] = database.exec(
    "select 1 from sqlite_master where type = 'table' and name = ? and sql not like 'create virtual%'",
    [table],
  );
  if (!plain) return [];
  const statement = database.prepare(`select * from "${table.replaceAll('"', '""')}"`);
  const read = statement.getAsObject.bind(statement) as (bound: null, config: { useBigInt: true }) => Row;
  const rows: Row[] = [];
  while (statement.step())
    rows.push(
      Object.fromEntries(
        Object.entries(read(null, { useBigInt: true })).map(([key, value]) => [
          key,
          typeof value === "bigint" ? String(value) : value,
        ]),
      ),
    );
  return rows;
}

function systemOf(database: Database, id: unknown): object | null {
  const {
    organization,
    organization_coordsys_id: code,
    definition,
  } = rowsOf(database, "gpkg_spatial_ref_sys").find(({ srs_id: own }) => own === id) ?? {};
  const name = /^(epsg|esri)$/i.test(String(organization)) ? `EPSG:${code}` : definition;
  return typeof name === "string" && !/^undefined|Undefined (geographic|cartesian)? ?SRS/i.test(name)
    ? { properties: { name } }
    : null;
}

/** One layer as GeoJSON, or as a list of rows if it has no geometry. */
export async function layerAsGeoJson({ name, data, companions }: InputFile, chooser: Chooser): Promise<string> {
  const log = companions?.find((file) => /-wal$/i.test(file.name))?.data;
  if (!companions && usesLog(data as Uint8Array))
    chooser.warn(
      `${name} may have edits in a -wal file beside it, which was not given. If there is one, close the program that has the file open, or zip the two together.`,
      { code: "assumed" },
    );
  const bytes = wholeDatabase(data as Uint8Array, log as Uint8Array | undefined);
  const database = new (await startSqlite({ wasmBinary: sqlite.slice().buffer })).Database(bytes);
  try {
    const contents = rowsOf(database, "gpkg_contents");
    if (contents.length === 0)
      throw new ScenarioError(`${name} is an SQLite database with no GeoPackage layers. Save the table as CSV.`, {
        code: "unsupported",
      });
    const layers = contents
      .filter(({ data_type: type }) => type === "features" || type === "attributes")
      .map(({ table_name: table }) => ({ name: String(table), isHidden: table === "layer_styles" }));
    const [{ name: table }] = chooser.choose(name, "layer", layers, "none");
    const shape = rowsOf(database, "gpkg_geometry_columns").find(({ table_name: own }) => own === table);
    // The key that numbers the rows goes last, so that a column of names gives the ids.
    const features = rowsOf(database, table).map(({ [String(shape?.column_name)]: blob, fid, ...cells }) => ({
      type: "Feature",
      geometry: geometryOfBlob(blob),
      properties: Object.fromEntries(
        Object.entries({ ...cells, fid }).map(([key, value]) => [key, value instanceof Uint8Array ? "bytes" : value]),
      ),
    }));
    if (!shape) return JSON.stringify(features.map(({ properties }) => properties));
    return JSON.stringify({ type: "FeatureCollection", crs: systemOf(database, shape.srs_id), features });
  } finally {
    database.close();
  }
}
