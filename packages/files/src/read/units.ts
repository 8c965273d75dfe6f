import { option, ScenarioError, show } from "@wakeset/model";

const METRES: [RegExp, number][] = [
  [/^(m|met(er|re)s?)$/, 1],
  [/^(km|kilomet(er|re)s?)$/, 1000],
  [/^(cm|centimet(er|re)s?)$/, 0.01],
  [/^(mm|millimet(er|re)s?)$/, 0.001],
  [/^(ft|feet|foot|')$/, 0.3048],
  [/^(us[ -]?ft|ftus)$/, 1200 / 3937],
  [/^(in|inch(es)?)$/, 0.0254],
  [/^(yd|yards?)$/, 0.9144],
  [/^(mi|miles?)$/, 1609.344],
  [/^(nmi?|nautical miles?)$/, 1852],
];
const PERCENT = /^(%|pct|per ?cent)$/;
const RADIANS = /^rad(ians?)?$/;
const DEGREES = /^(°|dd|deg(rees?)?|decimal degrees?)?[ _]?(n|e|w|s|north|east|west|south)?$/;
/** As in Meshtastic's latitudeI and Google's latitudeE7: whole numbers of 1e-7 degrees. */
const SCALED_DEGREES = /(?<=(?:lat|lon|lng)[a-z]*)(?:[\s_]?e7|(?<=tude)[\s_]?i)$/i;
const BRACKETED = /\s*[([]([^()[\]]*)[)\]]\s*$/;
/** A unit of current or charge, or any last word. */
const ENDING = /(?:[\s_.-]|(?<=[a-z]))([muµμ]Ah?)$|[\s_.-]([\p{L}\d]+|%)$|(%)$|(?<=[a-z])([A-Z][a-z]*)$/u;
const LENGTHS = ["x", "y", "z", "range", "radioRange", "distance", "height"];

/** A longer text is no name of a column that wakeset knows. */
export const LONGEST_NAME = 200;

export function metresIn(unit: string): number | undefined {
  return METRES.find(([pattern]) => pattern.test(unit))?.[1];
}

/** The amperes in a unit of current, or the ampere-hours in one of charge. */
export function amperesIn(unit: string, suffix: "" | "h"): number | undefined {
  return { a: 1, ma: 1e-3, ua: 1e-6, µa: 1e-6, μa: 1e-6 }[
    new RegExp(`^([muµμ]?a)${suffix}$`, "i").exec(unit)?.[1].toLowerCase() ?? ""
  ];
}

/** A word that ends a name, as in range_ft. */
function isUnitWord(word: string): boolean {
  return (
    /^([muµμ]ah?|ah)$/.test(word) ||
    metresIn(word) !== undefined ||
    PERCENT.test(word) ||
    RADIANS.test(word) ||
    /^deg(rees?)?$/.test(word)
  );
}

export function isRowOfUnits(cells: string[]): boolean {
  const units = cells.map(bare).filter((unit) => unit !== "" && unit !== "-");
  const known = units.filter((unit) => isUnitWord(unit) || /^deg|^°|^(dbm|\p{Sc}|usd|eur|gbp|chf)$/u.test(unit));
  const isEnough = known.length > 1 || (known.length === 1 && units.length === 1);
  return isEnough && !units.some((unit) => /^[-+]?[\d.,]+$/.test(unit));
}

function bare(unit: string): string {
  return unit
    .replace(/^[([]|[)\]]$/g, "")
    .trim()
    .toLowerCase()
    .replace(/^in (?=\S)/, "");
}

/** Splits a column's name from the unit in its brackets or at its end. */
function splitUnit(name: string): { rest: string; unit?: string } {
  const scaled = SCALED_DEGREES.exec(name);
  if (scaled) return { rest: name.slice(0, scaled.index), unit: "e7" };
  const rest = name.replace(BRACKETED, "");
  const ending = ENDING.exec(rest);
  const word = ending?.slice(1).find(Boolean)?.toLowerCase() ?? "";
  const endsInUnit = ending && ending.index > 0 && isUnitWord(word);
  return {
    rest: endsInUnit ? rest.slice(0, ending.index) : rest,
    unit: BRACKETED.exec(name)?.[1] ?? (endsInUnit ? word : undefined),
  };
}

export function withoutUnit(name: string): string {
  return splitUnit(name).rest;
}

/** In a header's brackets, at the end of its name, or in the row below. Empty if there is none. */
export function unitOf(name: string, below = ""): string {
  return bare((name.length > LONGEST_NAME ? undefined : splitUnit(name).unit) ?? below);
}

/** The size of a unit that a field can have: in metres, amperes or ampere-hours. */
export function sizeOfUnit(field: string, unit: string): number | undefined {
  if (LENGTHS.includes(field)) return metresIn(unit);
  return field === "battery" ? amperesIn(unit, "h") : /cost/i.test(field) ? amperesIn(unit, "") : undefined;
}

/** A cell such as "16 ft" or "2600mAh" as its number and its unit. Null unless the unit fits the field. */
export function splitCell(field: string, text: string): { number: string; unit: string } | null {
  const [, number, written = ""] = /^([-+−]?[\d.,'’ ]{0,30}\d)\s*([^\d\s].{0,20}?)\.?$/.exec(text) ?? [];
  const unit = written.toLowerCase();
  return sizeOfUnit(field, unit) === undefined ? null : { number, unit };
}

/** What a column's numbers are multiplied by at once, and for a length the metres in its unit, which must wait for the scenario's. */
export function meaningOf(place: string, field: string, unit: string): { factor: number; metres?: number } {
  const metres = metresIn(
    field === "alpha" ? (/^(?:1?\/|per )(.*)|^(.*?)\^?[-⁻][1¹]$/.exec(unit)?.slice(1).find(Boolean) ?? "") : unit,
  );
  const isAngle = ["lon", "lat", "heading", "fov"].includes(field);
  if (metres && (LENGTHS.includes(field) || field === "alpha")) return { factor: 1, metres };
  if (PERCENT.test(unit) && ["p", "epsilon", "quality"].includes(field)) return { factor: 0.01 };
  if (unit === "e7") return { factor: 1e-7 };
  if (RADIANS.test(unit) && isAngle) return { factor: 180 / Math.PI };
  if (isAngle && DEGREES.test(unit))
    return {
      factor:
        (field === "lon" && /w(est)?$/.test(unit)) || (field === "lat" && /(^|[^e])(s|south)$/.test(unit)) ? -1 : 1,
    };
  if (
    (LENGTHS.includes(field) && (PERCENT.test(unit) || RADIANS.test(unit) || /^dbm?$/.test(unit))) ||
    (isAngle && metres)
  )
    throw new ScenarioError(
      `${place}: ${field} is in ${show(unit)}, which does not fit it. Choose another column with ${option("columns", { [field]: "NAME" })}, or leave it out with ${option("columns", { [field]: "none" })}.`,
      { code: "invalid" },
    );
  return { factor: 1 };
}
