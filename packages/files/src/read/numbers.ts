const DECIMAL = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
const MISSING = /^(?:|na|n\/a|#n\/a|nan|null|none|nil|\\n|[-–—?.])$/i;
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/** NaN for anything but a plain decimal. `Number` alone would take "" and "0x10". */
export function parseDecimal(text: string): number {
  return DECIMAL.test(text) ? Number(text) : NaN;
}

export function isMissing(text: string): boolean {
  return MISSING.test(text);
}

/** A plain decimal in part of a text, or NaN. Up to 15 digits, one division rounds exactly as `Number` does. */
export function decimalIn(text: string, start: number, end: number, mark: number): number {
  const isNegative = text.charCodeAt(start) === 45;
  const first = isNegative ? start + 1 : start;
  let whole = 0;
  let markAt = -1;
  for (let at = first; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= 48 && code <= 57) whole = whole * 10 + (code - 48);
    else if (code === mark && markAt < 0) markAt = at;
    else return NaN;
  }
  const digits = end - first - (markAt < 0 ? 0 : 1);
  if (digits <= 0) return NaN;
  if (digits > 15) return Number(mark === 46 ? text.slice(start, end) : text.slice(start, end).replace(",", "."));
  const size = markAt < 0 ? whole : whole / POWERS_OF_TEN[end - markAt - 1];
  return isNegative ? -size : size;
}

export type DecimalMark = "." | ",";

/** A number as people write it: with either decimal mark, thousands in groups, a true minus, a degree or percent sign. */
export function parseWritten(text: string, mark: DecimalMark): number {
  if (text.endsWith("%")) return Number((parseWritten(text.slice(0, -1).trimEnd(), mark) / 100).toPrecision(15));
  const grouped =
    mark === "." ? /^[+-]?[1-9]\d{0,2}(?:[,'’\s]\d{3})+(?:\.\d*)?$/ : /^[+-]?[1-9]\d{0,2}(?:[.'’\s]\d{3})+(?:,\d*)?$/;
  const bare = text.replace(/^[−–]/, "-").replace(/\s*°$/, "");
  if (grouped.test(bare))
    return parseDecimal(bare.replace(mark === "." ? /[,'’\s]/g : /[.'’\s]/g, "").replace(",", "."));
  return mark === "," && bare.includes(".") ? NaN : parseDecimal(mark === "," ? bare.replace(",", ".") : bare);
}

export function looksNumeric(text: string): boolean {
  return !Number.isNaN(parseWritten(text, ".")) || !Number.isNaN(parseWritten(text, ","));
}

/** The decimal mark that a number proves. "1,234" and "1.234" prove none. */
export function markShownBy(text: string): DecimalMark | null {
  const [withPoint, withComma] = [parseWritten(text, "."), parseWritten(text, ",")].map(Number.isFinite);
  return withPoint === withComma ? null : withPoint ? "." : ",";
}

const COMPASS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW".split(" ");
const SEXAGESIMAL =
  /^([NSEW])?\s*([-+−])?(\d+(?:[.,]\d+)?)\s*(?:[°ºd:\s]\s*(?:(\d+(?:[.,]\d+)?)\s*(?:['′’m:\s]\s*(?:(\d+(?:[.,]\d+)?)\s*(?:["″”]|''|′′)?)?)?)?)?\s*([NSEW])?$/i;

/** As in NNE or "south-west". NaN for anything else. */
export function parseCompass(text: string): number {
  const point = COMPASS.indexOf(text.toUpperCase().replace(/ORTH|OUTH|AST|EST|[\s-]/g, ""));
  return point < 0 ? NaN : 22.5 * point;
}

/** Degrees, minutes and seconds, or degrees with a hemisphere. `letters` are the positive one and the negative. */
export function parseAngle(text: string, letters: string): number {
  const [, before, sign, ...rest] = SEXAGESIMAL.exec(text) ?? [];
  const letter = (before ?? rest[3])?.toUpperCase();
  const [degrees, minutes, seconds] = rest.slice(0, 3).map((part) => Number((part ?? "0").replace(",", ".")));
  if ((letter && (sign || !letters.includes(letter))) || (before && rest[3]) || minutes >= 60 || seconds > 60)
    return NaN;
  return (degrees + minutes / 60 + seconds / 3600) * (letter === letters[1] || (sign && sign !== "+") ? -1 : 1);
}
