// What a scenario records for its outputs alone. The readers write it, and the writers and the summary read it.
import { checkKeys, isRecord, type Path, type Scenario, ScenarioError, show, showPath } from "@wakeset/model";

export type Annotations = NonNullable<Scenario["annotations"]>;

/** A kept column is stored under its name with this prefix, so that one called "cost" or "height" is never read as that key. */
export const KEPT_PREFIX = "kept:";

type Test = (value: unknown) => boolean;

const isText: Test = (value) => typeof value === "string";

function listOf(test: Test): Test {
  return (value) => Array.isArray(value) && value.every(test);
}

const isDevice: Test = (device) =>
  isRecord(device) && isText(device.name) && [device.cost, device.relayCost ?? 0].every(Number.isFinite);
const isPlace: Test = (place) => isRecord(place) && [place.x ?? place.lon, place.y ?? place.lat].every(Number.isFinite);
const isLinkBudget: Test = (budget) =>
  isRecord(budget) && isText(budget.environment) && [budget.loss, budget.frequency].every(Number.isFinite);

const FORMS: Record<keyof Annotations, [Test, string]> = {
  keep: [listOf(isText), 'a list of names, such as ["owner"]'],
  devices: [listOf(isDevice), 'a list such as [{ "name": "dome", "cost": 450 }]'],
  currency: [isText, 'text, such as "EUR"'],
  excluded: [listOf((zone) => isRecord(zone) && listOf(listOf(isPlace))(zone.rings)), 'a list of { "rings": [[…]] }'],
  numberSites: [(value): boolean => typeof value === "boolean", "true or false"],
  siteOrder: [listOf(isText), 'a list of ids, such as ["T04"]'],
  installed: [listOf(isText), 'a list of ids, such as ["T04:dome"]'],
  linkBudget: [isLinkBudget, 'an object such as { "loss": 137, "frequency": 868, "environment": "urban" }'],
};

function malformed(path: Path, value: unknown, wanted: string): ScenarioError {
  return new ScenarioError(`${showPath(path)} is ${show(value)}. Give ${wanted}.`, { code: "invalid", path });
}

/** The scenario's annotations, checked. Validation leaves them alone, since no solver reads them. */
export function annotationsOf({ annotations }: { annotations?: unknown }): Annotations {
  if (annotations === undefined || annotations === null) return {};
  if (!isRecord(annotations)) throw malformed(["annotations"], annotations, "an object");
  checkKeys("key of annotations", annotations, Object.keys(FORMS), ["annotations"]);
  for (const [key, [test, wanted]] of Object.entries(FORMS))
    if (annotations[key] !== undefined && !test(annotations[key]))
      throw malformed(["annotations", key], annotations[key], wanted);
  return annotations;
}

/** One key of one row of sensors, targets or sinks, whether they are rows or columns. Undefined where it has no value. */
export function keyAt(source: unknown, key: string, row: number): unknown {
  const holder: unknown = Array.isArray(source) ? source[row] : source;
  if (!isRecord(holder) || !Object.hasOwn(holder, key)) return undefined;
  const own = holder[key];
  return (Array.isArray(source) ? own : typeof own === "object" ? (own as unknown[] | null)?.[row] : null) ?? undefined;
}

/** The keys that any of the rows has. */
export function keysIn(source: unknown): Set<string> {
  const keys = new Set<string>();
  for (const row of Array.isArray(source) ? source : [source]) for (const key in row) keys.add(key);
  return keys;
}

export function isKept(key: string): boolean {
  return key.startsWith(KEPT_PREFIX);
}
