import { execFile } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { makeScratchFolder } from "@wakeset/harness/processes";
import { loadScenario } from "@wakeset/library/files";
import { groundAt, validate } from "@wakeset/model";
import { afterAll } from "vitest";
import { times } from "../../../wakeset/test/support/fields";

const scratch = makeScratchFolder();
let folderCount = 0;
afterAll(() => rmSync(scratch, { recursive: true }));

/** Runs shell lines beside some files, and returns all the files that are then there, and what was printed. */
export async function withGdal(files, script) {
  const cwd = join(scratch, String(folderCount++));
  mkdirSync(cwd);
  for (const [name, data] of Object.entries(files)) writeFileSync(join(cwd, name), data);
  const { stdout } = await promisify(execFile)("sh", ["-ec", script], { cwd });
  return { ...Object.fromEntries(readdirSync(cwd).map((name) => [name, readFileSync(join(cwd, name))])), stdout };
}

/** An Esri ASCII grid, by default of 10 m cells from (0, 0). */
export function asciiGrid(columns, rows, valueAt, { west = 0, south = 0, size = 10, noData = undefined } = {}) {
  const head = `ncols ${columns}\nnrows ${rows}\nxllcorner ${west}\nyllcorner ${south}\ncellsize ${size}\n`;
  const body = times(rows, (row) => times(columns, (column) => valueAt(column, row)).join(" ")).join("\n");
  return `${head}${noData === undefined ? "" : `NODATA_value ${noData}\n`}${body}\n`;
}

/**
 * A little-endian GeoTIFF of 10 m cells from (0, 0), by default of 16-bit numbers in one strip.
 * `tags` adds or replaces tags. Each is text, or a list of numbers, which are doubles from tag 33550 on.
 */
export function tiff(columns, rows, strip, tags = {}) {
  const usual = { 256: [columns], 257: [rows], 258: [16], 273: [8], 279: [strip.length], 339: [2] };
  const all = Object.entries({ ...usual, 33550: [10, 10, 0], 33922: [0, 0, 0, 0, 10 * rows, 0], ...tags });
  const directory = Buffer.alloc(6 + 12 * all.length);
  const parts = [Buffer.from("II*\0\0\0\0\0"), Buffer.from(strip)];
  directory.writeUInt16LE(all.length);
  for (const [index, [tag, values]] of all.entries()) {
    const [type, Values] =
      tag === "34735" ? [3, Uint16Array] : Number(tag) >= 33550 ? [12, Float64Array] : [4, Uint32Array];
    const bytes = Buffer.from(typeof values === "string" ? values : Values.from(values).buffer);
    const at = 2 + 12 * index;
    directory.writeUInt16LE(Number(tag), at);
    directory.writeUInt16LE(typeof values === "string" ? 2 : type, at + 2);
    directory.writeUInt32LE(values.length, at + 4);
    if (bytes.length <= 4) bytes.copy(directory, at + 8);
    else {
      directory.writeUInt32LE(Buffer.concat(parts).length, at + 8);
      parts.push(bytes);
    }
  }
  parts[0].writeUInt32LE(Buffer.concat(parts).length, 4);
  return Buffer.concat([...parts, directory]);
}

export const int16s = (values) => Buffer.from(Int16Array.from(values).buffer);

/** Reads places over ground. The first of `files` is the ground, and the others are its companions. */
export async function loadGround(files, places, options = {}) {
  const [first, ...companions] = Object.entries(files).map(([name, data]) => ({ name, data }));
  const table = { name: "places", data: places };
  const tables = places.includes("Polygon") ? { area: table } : { sensors: table, targets: table };
  const [warnings, accounts] = [[], []];
  const scenario = await loadScenario(
    { ...tables, ground: { ...first, companions } },
    {
      set: { epsilon: 0.5, range: 100, sinks: [] },
      onWarning: (text) => warnings.push(text),
      onAccount: (account) => accounts.push(account),
      ...options,
    },
  );
  const { ground } = validate(scenario);
  return {
    scenario,
    said: warnings.join("\n"),
    account: accounts.at(-1),
    elevationAt: (x, y) => groundAt(ground, x, y)[2],
  };
}
