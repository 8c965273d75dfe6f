import { option, ScenarioError, show } from "@wakeset/model";
import type { System } from "../read/systems";
import { horizontalCode } from "./heights";
import { type Pair, type Projection, projectionOf } from "./projection";
import { keyOfName, type Shift, type SystemRow, type SystemTable } from "./table";
import json from "./table.json";

const table = json as unknown as SystemTable;
/** An ellipsoid of this size belongs to a datum of the satellite age, which is within a few metres of WGS 84. */
const MODERN = /^\+a=6378137 /;

export interface Definition {
  projection: Projection;
  /** Null where the projection itself leads to WGS 84, and empty where no shift is known. */
  shifts: Shift[] | null;
  /** West, south, east and north of where it is used. */
  area?: number[];
}

function definitionIn([, , datum, template, ...numbers]: SystemRow): Definition {
  const area = numbers.splice(0, 4);
  const projection = projectionOf(table.templates[template].replaceAll("#", () => String(numbers.shift())));
  return withShifts(projection, table.datums[datum][1], area);
}

function withShifts(projection: Projection, shifts: Shift[], area?: number[]): Definition {
  return { projection, shifts: shifts.length === 0 && MODERN.test(projection.ellipsoid) ? null : shifts, area };
}

function rowWithCode(system: string): SystemRow | undefined {
  const code = horizontalCode(system.replace(/^\w+:/, ""));
  return table.systems.find(([own]) => own === code) ?? table.systems.find(([own]) => own === `ESRI:${code}`);
}

function isNamed(keys: string, name: string | undefined): boolean {
  return name !== undefined && keys.split(" ").includes(keyOfName(name));
}

/** A name may have outlived an edit of the numbers, so those of the row must stand in the text too. */
function fitsText(row: SystemRow, text: string): boolean {
  const { metres, falseOrigin } = definitionIn(row).projection;
  const written = [0, ...(text.match(/-?\d+\.?\d*(?:e[-+]?\d+)?(?=\s*[,\]])/gi) ?? []).map(Number)];
  const has = (value: number): boolean =>
    written.some((other) => Math.abs(Math.abs(other) - Math.abs(value)) <= 1e-6 * Math.abs(value));
  if (metres === null) return /^GEO/.test(text);
  const unit = Number([...text.matchAll(/UNIT\["[^"]*",\s*([\d.]+)/g)].at(-1)?.[1]);
  const [, meridian] = /central_meridian",\s*(-?[\d.]+)/i.exec(text) ?? [];
  const zone = /\+proj=utm/.test(table.templates[row[3]]) ? [6 * Number(row[8]) - 183] : [];
  const isCentred =
    meridian === undefined ||
    /grad/i.test(text) ||
    [...row.slice(8), ...zone].some((value) => Math.abs(Number(value) - Number(meridian)) < 1e-6);
  return Math.abs(unit / metres - 1) < 1e-7 && isCentred && falseOrigin.every((offset) => has(offset / metres));
}

/** proj4 ignores the standard parallel of Esri's Mercator, so this states the scale that it stands for. */
function withMercatorScale(text: string): string {
  const flattening = 1 / Number(/SPHEROID\["[^"]*",[^,]*,\s*([\d.]+)/.exec(text)?.[1]);
  const squaredEccentricity = Number.isFinite(flattening) ? flattening * (2 - flattening) : 0;
  return text.replace(/(?<=PROJECTION\["Mercator"\].*)"Standard_Parallel_1",\s*(-?[\d.]+)/s, (_, degrees: string) => {
    const latitude = (Number(degrees) * Math.PI) / 180;
    return `"Scale_Factor",${Math.cos(latitude) / Math.sqrt(1 - squaredEccentricity * Math.sin(latitude) ** 2)}`;
  });
}

/** Well-known text, as a .prj holds it. Esri's names its datum, but holds no shift. */
function definitionOfText(text: string): Definition {
  const [name, datum] = [/^\w+\["([^"]*)"/, /DATUM\["([^"]*)"/].map((pattern) => pattern.exec(text)?.[1]);
  const code = /(?:AUTHORITY|ID)\["(?:EPSG|ESRI)",\s*"?(\d+)"?\]\]\s*$/.exec(text)?.[1];
  const row = code
    ? rowWithCode(code)
    : table.systems.find((other) => isNamed(other[1], name) && fitsText(other, text));
  if (/TOWGS84/.test(text) && !row) return { projection: projectionOf(text), shifts: null };
  if (row) return definitionIn(row);
  const shifts = table.datums.find(([keys]) => isNamed(keys, datum))?.[1] ?? [];
  return withShifts(projectionOf(text.replace(/(DATUM|GEOGCS)\["[^"]*"/g, '$1["none"')), shifts);
}

/**
 * A code with other terms: a projection of its own on that code's datum, or that code's system in another unit.
 * Other programs read such a string otherwise, so its plane is never kept, and its places become degrees.
 */
function definitionFrom({ projection: base, shifts }: Definition, terms: string): Definition {
  if (terms.includes("+proj="))
    return {
      projection: { ...projectionOf(`${terms} ${base.ellipsoid} +pm=${base.meridian}`), isUpright: false },
      shifts,
    };
  const metres = Number(/\+to_meter=(\S+)/.exec(terms)?.[1]);
  const factor = metres / (base.metres ?? NaN);
  if (!(factor > 0)) throw new Error("unknown terms");
  const inverse: Projection["inverse"] = (x, y) => base.inverse(x * factor, y * factor);
  const forward: Projection["forward"] = (lon, lat) => base.forward(lon, lat).map((value) => value / factor) as Pair;
  return { projection: { ...base, inverse, forward, metres, isUpright: false }, shifts };
}

function definitionOfString(text: string): Definition {
  const [term, code] = /\+init=(\w+:\d+)/.exec(text) ?? [];
  if (term) {
    const [base, terms] = [definitionOf(code.toUpperCase()), text.replace(term, "").replace("+no_defs", "").trim()];
    return terms ? definitionFrom(base, terms) : base;
  }
  const isShifted = /\+towgs84=|\+nadgrids=@null/.test(text) || /\+datum=(?!NAD27)/i.test(text);
  if (isShifted) return { projection: projectionOf(text.replace(/\+nadgrids=(?!@null)\S+/, "")), shifts: null };
  // A grid of shifts is a file that we do not have.
  const projection = projectionOf(text.replace(/\+nadgrids=\S+/, "").replace(/\+datum=NAD27/i, "+ellps=clrk66"));
  return withShifts(projection, (/NAD27/i.test(text) && definitionOf("EPSG:4267").shifts) || []);
}

/** The code that replaced a withdrawn one, if it puts places elsewhere. */
export function differingSuccessorOf(system: System): System | null {
  const code = /^EPSG:(\d+)$/.exec(system)?.[1] ?? "";
  const rows = [code, table.successors[code] ?? ""].map((own) => rowWithCode(own));
  const [own, next] = rows.map((row) => row && [row[2], row[3], ...row.slice(8)].join());
  return own && next && own !== next ? `EPSG:${table.successors[code]}` : null;
}

export function definitionOf(system: System): Definition {
  try {
    if (system.startsWith("+")) return definitionOfString(system);
    if (/^[A-Z_]+\[/.test(system)) return definitionOfText(withMercatorScale(system));
    const row = rowWithCode(system === "EPSG:900913" ? "3857" : system);
    return row ? definitionIn(row) : { projection: projectionOf(system), shifts: null };
  } catch {
    throw new ScenarioError(
      `The coordinate system ${show(system)} is unknown, or has a projection that wakeset lacks. Save the file in WGS 84, or give ${option("crs")} a PROJ string, or "local" to take x and y as lengths.`,
      { code: "unknown-system" },
    );
  }
}
