// Writes the tables of coordinate systems from a PROJ installation: npm start -w @wakeset/systems -- /usr
import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { projectionOf } from "@wakeset/files/systems/projection";
import { type Datum, keyOfName, type SystemRow } from "@wakeset/files/systems/table";
import { fromRoot } from "@wakeset/package/root";
import { AREA, type Area, inBaseUnit, namesIn, openDatabase, withArea } from "./database";
import { heightTable } from "./heights";
import { shiftFinder } from "./shifts";

/** A system is left out if our projection is further than this from PROJ's, in metres. */
const TOLERANCE = 1;
const DEGREE = Math.PI / 180;

interface Source extends Area {
  key: string;
  datum: string;
  /** In metres or radians. */
  unit: number;
  major: number;
  minor: number;
  flattening: number | null;
}

const [prefix = "/usr"] = process.argv.slice(2);
const query = await openDatabase(join(prefix, "share/proj/proj.db"));

function run(program: string, args: string[], input = ""): Promise<string> {
  return new Promise((resolve) => {
    const child = execFile(join(prefix, "bin", program), args, (_, output) => resolve(output.trim()));
    child.stdin?.on("error", () => undefined).end(input);
  });
}

/** Those in use come first, so that they win where names are shared. */
function sourcesIn(table: "geodetic_crs" | "projected_crs"): Source[] {
  const base =
    table === "geodetic_crs"
      ? "g.auth_name = s.auth_name and g.code = s.code and g.type like 'geographic%'"
      : "g.auth_name = geodetic_crs_auth_name and g.code = geodetic_crs_code";
  return query<Source>(
    `select s.auth_name || ':' || s.code key, d.auth_name || ':' || d.code datum, ${AREA}, inv_flattening flattening,
       ${inBaseUnit("semi_major_axis", "e.uom")} major, ${inBaseUnit("semi_minor_axis", "e.uom")} minor,
       (select ${inBaseUnit("1", "axis.uom")} from axis where axis.coordinate_system_auth_name = s.coordinate_system_auth_name
         and axis.coordinate_system_code = s.coordinate_system_code order by coordinate_system_order) unit
     from ${table} s join geodetic_crs g on ${base}
       join geodetic_datum d on d.auth_name = g.datum_auth_name and d.code = g.datum_code
       join ellipsoid e on e.auth_name = ellipsoid_auth_name and e.code = ellipsoid_code ${withArea(table, "s")}
     where s.auth_name in ('EPSG', 'ESRI') and celestial_body_code = 'EARTH'
     group by key order by s.deprecated, s.auth_name, cast(s.code as integer)`,
  );
}

/** PROJ's string with no datum, and with the ellipsoid and the unit as numbers. */
async function definitionOf({ key, unit, major, minor, flattening }: Source): Promise<string> {
  const terms = (await run("projinfo", [key, "-o", "PROJ", "-q"])).split(/\s+/);
  const kept = terms.filter(
    (term) => !/^\+(towgs84|nadgrids|geoid\w+|datum|ellps|no_defs|type|wktext|v?units|v?to_meter)\b/.test(term),
  );
  const ellipsoid = kept.some((term) => /^\+(a|R)=/.test(term))
    ? []
    : [`+a=${major}`, flattening ? `+rf=${flattening}` : `+b=${minor || major}`];
  const isGeographic = kept.includes("+proj=longlat");
  const scale = Number((isGeographic ? unit / DEGREE || 1 : unit || (await metresIn(terms))).toPrecision(13));
  return [...kept, ...ellipsoid, ...(scale === 1 ? [] : [`+${isGeographic ? "to_degree" : "to_meter"}=${scale}`])].join(
    " ",
  );
}

/** For the few systems that the database holds only as text. */
async function metresIn(terms: string[]): Promise<number> {
  const own = terms.filter((term) => /^\+(units|to_meter)=/.test(term));
  return (
    1e6 /
    Number((await run("proj", ["-f", "%.9f", "+proj=eqc", "+R=1", "+x_0=1000000", ...own], "0 0\n")).split(/\s+/)[0])
  );
}

/** Tried near two corners of its area, and with the usual axes, as the `proj` program knows no others. */
async function agreesWithProj(whole: string, { west, south, east, north }: Area): Promise<boolean> {
  const definition = whole.replace(/ \+axis=\w+/, "");
  if (definition.startsWith("+proj=longlat")) return true;
  const width = (east - west + 360) % 360 || 360;
  const places = [0.3, 0.7].map((share) => [
    ((west + share * width + 180) % 360) - 180,
    south + share * (north - south),
  ]);
  const output = await run(
    "proj",
    ["-f", "%.4f", ...definition.split(" ")],
    `${places.map((place) => place.join(" ")).join("\n")}\n`,
  );
  try {
    const projection = projectionOf(definition);
    return places.every(([lon, lat], i) => {
      const [x, y] = output.split("\n")[i].split(/\s+/).map(Number);
      const [foundLon, foundLat] = projection.inverse(x, y);
      return (
        111_000 * Math.hypot((((foundLon - lon + 540) % 360) - 180) * Math.cos(lat * DEGREE), foundLat - lat) <
        TOLERANCE
      );
    });
  } catch {
    return false;
  }
}

function indexIn(list: string[], item: string): number {
  return list.includes(item) ? list.indexOf(item) : list.push(item) - 1;
}

const keysOf = (names: string[] = []): string => [...new Set(names.map(keyOfName))].join(" ");
const names = new Map([...namesIn(query, "geodetic_crs"), ...namesIn(query, "projected_crs")]);
const [templates, datumKeys, systems, refused]: [string[], string[], SystemRow[], string[]] = [[], [], [], []];
for (const source of [...sourcesIn("geodetic_crs"), ...sourcesIn("projected_crs")]) {
  const definition = await definitionOf(source);
  if (!definition.startsWith("+proj=") || !(await agreesWithProj(definition, source))) {
    refused.push(source.key);
    continue;
  }
  const numbers: number[] = [];
  const template = definition.replace(
    /(\+(?:l\w+|[xy]_0|k(?:_0)?|zone|alpha|gamma)=)(\S+)/g,
    (_, name: string, value: string) => (numbers.push(Number(Number(value).toPrecision(12))), `${name}#`),
  );
  const area = [Math.floor(source.west), Math.floor(source.south), Math.ceil(source.east), Math.ceil(source.north)];
  systems.push([
    source.key.replace("EPSG:", ""),
    keysOf(names.get(source.key)),
    indexIn(datumKeys, source.datum),
    indexIn(templates, template),
    ...area,
    ...numbers,
  ]);
}
const [datumNames, shiftsOf] = [namesIn(query, "geodetic_datum"), shiftFinder(query)];
const datums = datumKeys.map((key): Datum => [keysOf(datumNames.get(key)), shiftsOf(key)]);
const versions = Object.fromEntries(
  query<{ key: string; value: string }>("select * from metadata").map(({ key, value }) => [key, value]),
);
const source = `Derived from the EPSG Geodetic Parameter Dataset ${versions["EPSG.VERSION"]}, which is owned by IOGP (https://epsg.org), and from Esri's projection engine database (Apache-2.0), by way of PROJ ${versions["PROJ.VERSION"]}. It is simplified, so its values are not EPSG's own.`;
const successors = Object.fromEntries(
  query<{ code: string; successor: string }>(
    `select deprecated_code code, replacement_code successor from deprecation where deprecated_auth_name = 'EPSG' and replacement_auth_name = 'EPSG'
     and table_name in ('geodetic_crs', 'projected_crs') group by code having count(*) = 1`,
  ).map(({ code, successor }) => [code, String(successor)]),
);
const lines = (rows: unknown[]): string => `[\n${rows.map((row) => JSON.stringify(row)).join(",\n")}\n]`;
writeFileSync(
  fromRoot("packages/files/src/systems/table.json"),
  `{"source":${JSON.stringify(source)},\n"successors":${JSON.stringify(successors)},\n"templates":${lines(templates)},\n"datums":${lines(datums)},\n"systems":${lines(systems)}}\n`,
);
writeFileSync(fromRoot("packages/files/src/systems/heights.json"), `${JSON.stringify(heightTable(query))}\n`);
console.log(`${systems.length} systems written. ${refused.length} are left out: ${refused.join(" ")}`);
