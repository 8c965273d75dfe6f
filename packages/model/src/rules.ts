import { codeFor, type Path, ScenarioError, show } from "./errors";

/** The numbers that a field may hold, both ends included. */
export interface Rule {
  least: number;
  most: number;
  wanted: string;
  isWhole?: boolean;
}

const BELOW_ONE = 1 - Number.EPSILON / 2;
const coordinate: Rule = { least: -1e15, most: 1e15, wanted: "a number within ±1e15" };
const distance: Rule = { least: Number.MIN_VALUE, most: Infinity, wanted: "a distance above 0" };
const price: Rule = { least: 0, most: 1e12, wanted: "a number from 0 to 1e12" };
const height: Rule = { least: 0, most: 1e5, wanted: "metres above the ground, from 0 up" };
const count: Rule = { least: 1, most: Number.MAX_SAFE_INTEGER, wanted: "a whole number from 1 up", isWhole: true };

export const RULES = {
  x: coordinate,
  y: coordinate,
  z: coordinate,
  lon: { least: -180, most: 360, wanted: "degrees from -180 to 360" },
  lat: { least: -90, most: 90, wanted: "degrees from -90 to 90 (are lon and lat swapped?)" },
  epsilon: { least: Number.MIN_VALUE, most: BELOW_ONE, wanted: "a probability above 0 and below 1, such as 0.8" },
  pMin: { least: 0, most: BELOW_ONE, wanted: "a probability from 0 up to but not including 1" },
  p: { least: 0, most: 1, wanted: "a probability from 0 to 1" },
  alpha: { least: 0, most: Number.MAX_VALUE, wanted: "a number from 0 up" },
  range: distance,
  radioRange: distance,
  cost: price,
  relayCost: price,
  battery: { least: 0, most: 1e15, wanted: "a number from 0 to 1e15" },
  weight: price,
  metresPerUnit: { least: 1e-12, most: 1e12, wanted: "the metres in the unit of x and y, such as 0.3048 for feet" },
  height,
  targetHeight: height,
  frequency: { least: 1e-3, most: 1e6, wanted: "megahertz, such as 868" },
  step: { least: 1e-6, most: 1e3, wanted: "the metres in one step of the elevations, such as 0.01" },
  maxHops: count,
  sinkCost: price,
  sinkCapacity: count,
  sinkRange: distance,
  minSinks: count,
  capacity: count,
  budget: { least: 0, most: Number.MAX_VALUE, wanted: "a cost from 0 up" },
  coverShare: { least: Number.MIN_VALUE, most: 1, wanted: "a share above 0 and up to 1, such as 0.95" },
  heading: { least: -1e6, most: 1e6, wanted: 'degrees clockwise from north, or "any"' },
  fov: { least: Number.MIN_VALUE, most: 360, wanted: "degrees above 0 and up to 360" },
} satisfies Record<string, Rule>;

export type NumberField = keyof typeof RULES;

export function obeys(value: unknown, rule: Rule): value is number {
  return typeof value === "number" && value >= rule.least && value <= rule.most && (!rule.isWhole || value % 1 === 0);
}

/** `owner` is the path to the object that has the field. A field of the scenario or of its ground is a setting. */
export function badNumber(place: string, owner: Path, field: NumberField, value: unknown): ScenarioError {
  const unquote = typeof value === "string" && obeys(Number.parseFloat(value), RULES[field]) ? ", without quotes" : "";
  const path = [...owner, field];
  const option = owner.every((step) => typeof step === "string") ? path.join(".") : undefined;
  return new ScenarioError(`${place}: ${field} is ${show(value)}. Give ${RULES[field].wanted}${unquote}.`, {
    code: codeFor(value),
    path,
    option,
  });
}
