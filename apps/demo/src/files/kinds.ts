import { type JobName, JOBS, type TableName } from "../jobs";

/** The words by which a file's name tells what it holds. */
const TABLES: [TableName, RegExp][] = [
  ["ground", /\.(tiff?|asc|hgt)(\.zip|\.gz)?$|(^|[^a-z])(dem|dtm|dsm|terrain|elevation|ground)([^a-z].*)?\.zip$/],
  ["detections", /detection/],
  ["links", /link/],
  ["curve", /curve/],
  ["sinks", /sink|gateway/],
  ["obstacles", /obstacle|wall/],
  ["targets", /target/],
  ["sensors", /sensor|mount|camera/],
];

export const TABLE_NAMES: TableName[] = [
  "sensors",
  "targets",
  "area",
  "nodes",
  "sinks",
  "obstacles",
  "links",
  "detections",
  "curve",
  "ground",
  "scenario",
];

/** Files that describe a raster of the same name. */
export const SIDECAR = /\.(prj|aux\.xml|msk|tfw|tiff?w|wld)$/i;

export type Kind = TableName | "plan" | "project" | "picture";

/** Undefined where neither the content nor the name tells. */
export async function kindOf(file: File, job: JobName): Promise<Kind | undefined> {
  const name = file.name.toLowerCase();
  if (/\.(png|jpe?g|webp|gif|bmp)$/.test(name)) return "picture";
  const text = name.endsWith(".json") ? await file.text() : "";
  if (/^\s*\{\s*"wakesetProject"/.test(text)) return "project";
  if (text.includes('"status"') && /"(active|shifts)"/.test(text)) return "plan";
  if (text.includes('"sensors"') && text.includes('"targets"')) return "scenario";
  const kind = TABLES.find(([, words]) => words.test(name))?.[0];
  return kind === "sensors" && JOBS[job].tables.includes("nodes") ? "nodes" : kind;
}
