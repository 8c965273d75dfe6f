import { loadScenario } from "@wakeset/library/files";
import { strToU8, zipSync } from "fflate";

export const zip = (files) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([path, data]) => [path, typeof data === "string" ? strToU8(data) : data]),
    ),
  );
export const collection = (features, crs) =>
  JSON.stringify({
    type: "FeatureCollection",
    crs: crs && { type: "name", properties: { name: crs } },
    features: features.map(([properties, type, coordinates]) => ({
      type: "Feature",
      properties,
      geometry: { type, coordinates },
    })),
  });

export async function load(tables, { set, ...options } = {}) {
  const [warnings, diagnostics, accounts] = [[], [], []];
  const files = Object.fromEntries(
    Object.entries({ targets: tables.sensors, ...tables }).flatMap(([kind, data]) =>
      data ? [[kind, { name: kind, data }]] : [],
    ),
  );
  const scenario = await loadScenario(files, {
    set: { epsilon: 0.5, range: 30, sinks: [], ...set },
    onWarning: (text, diagnostic) => warnings.push(text) && diagnostics.push(diagnostic),
    onAccount: (account) => accounts.push(account),
    ...options,
  });
  const sensors = Object.fromEntries(
    Object.entries(Array.isArray(scenario.sensors) ? {} : scenario.sensors).map(([key, column]) => [key, [...column]]),
  );
  return { scenario, sensors, accounts, diagnostics, said: warnings.join("\n") };
}

export function shapefile(x, y) {
  const shp = new DataView(new ArrayBuffer(128));
  for (const [at, value] of [
    [0, 9994],
    [24, 64],
    [100, 1],
    [104, 10],
  ])
    shp.setInt32(at, value);
  for (const [at, value] of [
    [28, 1000],
    [32, 1],
    [108, 1],
  ])
    shp.setInt32(at, value, true);
  [x, y].forEach((value, axis) => shp.setFloat64(112 + 8 * axis, value, true));
  const dbf = Buffer.alloc(71);
  dbf.set([3, 0, 0, 0, 1, 0, 0, 0, 65, 0, 5, 0]);
  dbf.write("name\0\0\0\0\0\0\0C\0\0\0\0\x04", 32, "latin1");
  dbf.write("\r mast", 64, "latin1");
  return { "a/masts.shp": new Uint8Array(shp.buffer), "a/masts.dbf": dbf };
}

export const workbook = (sheets) => zip(workbookParts(sheets));

export function workbookParts(sheets) {
  const cell = (value, column, row) =>
    `<c r="${"ABC"[column]}${row + 1}" ${typeof value === "number" ? `><v>${value}</v>` : `t="inlineStr"><is><t>${value}</t></is>`}</c>`;
  const names = Object.keys(sheets);
  const type = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  return {
    "xl/workbook.xml": `<workbook xmlns:r="${type}"><sheets>${names.map((name, n) => `<sheet name="${name}" sheetId="${n + 1}" r:id="r${n}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, n) => `<Relationship Id="r${n}" Type="${type}/worksheet" Target="worksheets/sheet${n}.xml"/>`).join("")}</Relationships>`,
    ...Object.fromEntries(
      names.map((name, n) => [
        `xl/worksheets/sheet${n}.xml`,
        `<worksheet><sheetData>${sheets[name].map((cells, row) => `<row r="${row + 1}">${cells.map((value, column) => cell(value, column, row)).join("")}</row>`).join("")}</sheetData></worksheet>`,
      ]),
    ),
  };
}
