// Checks the form of what comes from a link or a project file. Values are not judged, since a setting may be invalid.
import { JOBS, SLOTS } from "../project/jobs";
import type { Edit, Project } from "../project/project";
import { KINDS } from "../site/table";

type Check = (value: unknown) => boolean;

const isText: Check = (value) => typeof value === "string";
const isNumber: Check = Number.isFinite;
const isScalar: Check = (value) => ["string", "number", "boolean"].includes(typeof value);
const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;
const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);
const oneOf =
  (values: unknown[]): Check =>
  (value) =>
    values.includes(value);
const listOf =
  (check: Check, fewest = 0): Check =>
  (value) =>
    Array.isArray(value) && value.length >= fewest && value.every(check);
const mapOf =
  (check: Check): Check =>
  (value) =>
    isObject(value) && Object.values(value).every(check);
const record =
  (checks: Record<string, Check>): Check =>
  (value) =>
    isObject(value) && Object.entries(checks).every(([key, check]) => check(value[key]));

const isPlace: Check = (value) =>
  record({ x: isNumber, y: isNumber })(value) || record({ lon: isNumber, lat: isNumber })(value);
const item = record({ kind: oneOf(KINDS), id: isText, at: optional(isPlace), reach: optional(isNumber) });
const ofShape = record({
  shape: oneOf(["wall", "area", "sites", "zone"]),
  points: listOf(isPlace, 2),
  name: optional(isText),
});
const clearance = optional(isNumber);
const EDITS: Record<Edit["type"], Check> = {
  add: record({ kind: oneOf(KINDS), id: isText, at: isPlace, clearance }),
  move: record({ item, to: isPlace, clearance, device: optional(isText), filed: optional(isPlace) }),
  remove: record({ item }),
  fail: record({ item }),
  restore: record({ item }),
  charge: record({ item, charge: isNumber }),
  draw: ofShape,
  erase: ofShape,
  measure: isObject,
  advance: record({
    time: isNumber,
    shift: isNumber,
    drawn: listOf(record({ 0: isText, 1: isNumber, 2: optional(isPlace) })),
  }),
};

export function isEdit(value: unknown): value is Edit {
  return isObject(value) && Object.hasOwn(EDITS, String(value.type)) && EDITS[value.type as Edit["type"]](value);
}

const files = listOf(
  record({
    id: isText,
    name: isText,
    bytes: ArrayBuffer.isView,
    slot: oneOf(Object.keys(SLOTS)),
    layer: optional(isText),
    columns: mapOf(isText),
    keep: optional(listOf(isText)),
  }),
);
const texts = listOf(isText);
const named = listOf(record({ id: isText }));
const reversal = record({
  active: named,
  added: texts,
  lost: texts,
  regained: texts,
  sinks: optional(named),
  moved: optional(listOf(item)),
});
const orders = listOf(
  record({
    cause: isText,
    time: isNumber,
    lines: texts,
    places: optional(listOf(record({ name: isText, id: optional(isText), at: isPlace }))),
    reversal: optional(reversal),
  }),
);
const sites = listOf(record({ id: isText, at: optional(isPlace), devices: optional(named) }));
const PARTS: Record<keyof Project, Check> = {
  name: isText,
  job: oneOf(Object.keys(JOBS)),
  random: optional(record({ sensors: isNumber, seed: isNumber, room: optional(isNumber) })),
  files,
  settings: mapOf(isScalar),
  edits: listOf(isEdit),
  picture: optional(record({ left: isNumber, bottom: isNumber, width: isNumber })),
  originals: optional(record({ files, settings: mapOf(isScalar) })),
  ownList: optional(isText),
  isInstalled: optional(isScalar),
  answer: optional(
    record({
      setup: isText,
      editCount: isNumber,
      result: isText,
      leftOut: optional(texts),
      orders: optional(orders),
      sites: optional(sites),
      carried: optional(record({ sites, inUse: texts, installed: optional(texts) })),
      outdatedBy: optional(isText),
    }),
  ),
};

/** The name of the first part that is malformed. */
export function damagedPartOf(project: Record<string, unknown>): string | undefined {
  return Object.entries(PARTS).find(([key, check]) => !check(project[key]))?.[0];
}
