// Decides which slot a file belongs in. Its content decides, and its name only settles a tie.
import type { Diagnostic } from "@wakeset/library";
import type { Account } from "@wakeset/library/files";
import type { Preview } from "@wakeset/library/page";
import { isExample, SIDECAR } from "./actions";
import { holdsMany, JOBS, slotsOf } from "./jobs";
import { fileIn, type JobName, type Project, type Slot } from "./project";

export type Content = "project" | "result" | "scenario" | "picture" | "ground" | "table";

export interface Arrival {
  name: string;
  content: Content;
  /** Of a table that could be opened. */
  preview?: Preview;
  /** Why a table could not be opened. */
  problem?: Diagnostic;
}

export interface Placement {
  /** The likeliest slot, if the job has any for such a file. */
  slot: Slot | undefined;
  /** False where the user must be asked. */
  isClear: boolean;
}

const PICTURES = {
  png: /^\x89PNG/,
  jpeg: /^\xff\xd8\xff/,
  gif: /^GIF8/,
  webp: /^RIFF.{4}WEBP/s,
  bmp: /^BM.{4}\0{4}/s,
  "svg+xml": /^[^<]{0,9}(<[?!][^>]*>\s*)*<svg[\s>]/,
};
const RASTER = /^(II[*+]\0|MM\0[*+]|(\xef\xbb\xbf)?\s*(ncols|nrows)\s)/i;
export const POINT_SLOTS: Slot[] = ["sensors", "targets", "nodes", "owned", "sinks"];

const WORDS: Partial<Record<Slot, RegExp>> = {
  sinks: /^(sink|gateway)s?$/,
  owned: /^(gateways?|owned|existing)$/,
  targets: /^targets?$/,
  sensors: /^(sensor|mount|camera|site)s?$/,
  nodes: /^(node|sensor|meter)s?$/,
  obstacles: /^(wall|obstacle|building)s?$/,
  exclude: /^(exclu[a-z]+|forbidden|avoid|no(go|install|build|entry)?|keepout|restricted|protected)$/,
  area: /^(outline|area|boundary|floor)s?$/,
};
const TELLING_FIELDS: Partial<Record<Slot, string[]>> = {
  sensors: ["range", "alpha", "cost", "battery", "fov"],
  targets: ["weight", "epsilon"],
};

function keysOfJson(bytes: Uint8Array): string[] {
  try {
    return Object.keys(JSON.parse(new TextDecoder().decode(bytes)) as object);
  } catch {
    return [];
  }
}

/** The part of its media type after "image/". Undefined for a file that is no picture. */
export function pictureTypeOf(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 2000));
  return Object.entries(PICTURES).find(([, pattern]) => pattern.test(head))?.[0];
}

export function contentOf(name: string, bytes: Uint8Array): Content {
  const head = String.fromCharCode(...bytes.subarray(0, 100));
  if (pictureTypeOf(bytes)) return "picture";
  if (RASTER.test(head) || SIDECAR.test(name) || /\.(hgt|asc|tiff?)(\.zip|\.gz)?$/i.test(name)) return "ground";
  if (/^\W*"wakesetProject"/.test(head)) return "project";
  // An archive lists its files at its end.
  if (head.startsWith("PK") && /\.(hgt|asc|tiff?)(?![a-z])/i.test(String.fromCharCode(...bytes.subarray(-4000))))
    return "ground";
  const keys = /^\W*\{/.test(head) ? keysOfJson(bytes) : [];
  if (keys.includes("wakesetProject")) return "project";
  if (keys.includes("status") && (keys.includes("active") || keys.includes("shifts"))) return "result";
  return keys.includes("sensors") && keys.includes("targets") ? "scenario" : "table";
}

/** The slots that could read such a file, the likeliest first. Empty where its content does not tell. */
function slotsForContent({ content, preview }: Arrival, job: JobName): Slot[] {
  if (content === "picture" || content === "ground") return [content];
  if (!preview) return [];
  const { shapes, fields } = preview;
  const has = (...wanted: string[]): boolean => wanted.every((field) => fields.includes(field));
  if (shapes.includes("polygons"))
    return job === "area" ? ["area", "exclude", "obstacles"] : ["area", "obstacles", "exclude"];
  if (shapes.includes("lines"))
    return shapes.includes("points") ? [...POINT_SLOTS, "obstacles"] : ["obstacles", "area"];
  if (shapes.includes("points") || has("lat", "lon") || has("x", "y")) return POINT_SLOTS;
  if (has("sensor", "target")) return ["detections"];
  if (has("from", "to")) return ["links"];
  if (preview.header?.some((column) => /cost|price/i.test(column))) return ["catalogue"];
  return has("distance") ? ["curve"] : POINT_SLOTS;
}

/** The one column that is named like a price and begins with amounts, if there is just one. */
export function priceColumnIn({ header, rows }: Preview): string | undefined {
  const named = (header ?? []).filter((name) => /\b(price|cost|rent)\b/i.test(name.replaceAll("_", " ")));
  const column = header?.indexOf(named[0]) ?? -1;
  return named.length === 1 && rows.every((row) => /^\P{L}*\d/u.test(row[column])) ? named[0] : undefined;
}

function hintsIn({ name, preview }: Arrival, slots: Slot[]): Slot[] {
  const words = `${name} ${preview?.header?.[0] ?? ""}`.toLowerCase().split(/[^a-z]+/);
  const named = slots.filter((slot) => words.some((word) => WORDS[slot]?.test(word)));
  const isOfSites = slots.includes("owned") && slots.includes("sinks") && preview && priceColumnIn(preview);
  if (isOfSites && !named.includes("nodes") && !named.includes("owned")) return ["sinks"];
  return named.length > 0
    ? named
    : slots.filter((slot) => TELLING_FIELDS[slot]?.some((field) => preview?.fields.includes(field)));
}

/** The slot of the user's one file that has the same columns, by what the readers said of the project's files. */
function slotOfTwin({ files }: Project, { preview }: Arrival, accounts: Account[]): Slot | undefined {
  const textOf = (columns: string[]): string => JSON.stringify([...new Set(columns)].sort());
  const twins = accounts.filter(
    ({ columns, unusedColumns }) =>
      textOf([...Object.values(columns), ...unusedColumns]) === textOf(preview?.header ?? []),
  );
  return twins.length === 1
    ? files.find(({ name, isExample }) => name === twins[0].file && !isExample)?.slot
    : undefined;
}

/** Places files that came together. A placement that would displace another file of the user's is never clear. */
export function placeFiles(project: Project, arrivals: Arrival[], accounts: Account[] = []): Placement[] {
  const { mainSlots } = JOBS[project.job];
  const offered = slotsOf(project.job);
  const taken = new Set<Slot>();
  const isFree = (slot: Slot): boolean => {
    const held = fileIn(project, slot);
    return holdsMany(slot) || (!taken.has(slot) && (!held || Boolean(held.isExample)));
  };
  // A scenario already has its sensors and targets, which a table would replace.
  const wouldReplace = (slot: Slot): boolean =>
    mainSlots.includes(slot) && slot !== "picture" && !isExample(project) && Boolean(fileIn(project, "scenario"));

  const place = (arrival: Arrival): Placement => {
    const namesake = project.files.find(({ name, isExample }) => name === arrival.name && !isExample);
    if (namesake && !taken.has(namesake.slot)) return { slot: namesake.slot, isClear: true };
    const fitting = slotsForContent(arrival, project.job).filter((slot) => offered.includes(slot));
    const hints = hintsIn(arrival, fitting);
    const wanted = fitting.filter((slot) => mainSlots.includes(slot) && isFree(slot));
    const agreed = wanted.filter((slot) => hints.includes(slot));
    const twin = slotOfTwin(project, arrival, accounts);
    const slot = agreed[0] ?? wanted[0] ?? hints[0] ?? twin ?? fitting.find(isFree) ?? fitting[0];
    const isShape = slot === fitting[0] && !POINT_SLOTS.includes(slot);
    const isOnlyChoice =
      fitting.length === 1 ||
      agreed.length === 1 ||
      (hints.length === 0
        ? wanted.length === 1 || (isShape && wanted.length > 0)
        : hints.length === 1 && wanted.length === 0);
    return { slot, isClear: isOnlyChoice && isFree(slot) && !wouldReplace(slot) };
  };

  // Each file that is placed leaves fewer choices for the rest.
  const placements = new Map<Arrival, Placement>();
  while (placements.size < arrivals.length) {
    const open = arrivals
      .filter((arrival) => !placements.has(arrival))
      .map((arrival) => ({ arrival, ...place(arrival) }));
    const isAlone = (own: (typeof open)[number]): boolean =>
      holdsMany(own.slot) ||
      hintsIn(own.arrival, own.slot ? [own.slot] : []).length > 0 ||
      !open.some((other) => other !== own && other.slot === own.slot);
    const clear = open.find((own) => own.isClear && isAlone(own));
    const { arrival, slot } = clear ?? open[0];
    placements.set(arrival, { slot, isClear: clear !== undefined });
    if (slot) taken.add(slot);
  }
  return arrivals.map((arrival) => placements.get(arrival) as Placement);
}
