// How systems are named. Nothing here needs the tables.

/** EPSG's codes end at 32767. Esri has those above, and these few below, which the table holds only as Esri's. */
const LOW_ESRI_CODES =
  /^(218[1-7]|4305|2006[23]|24721|267(6[1-5]|8[89]|90)|320(59|60)|3059[12]|3149[1-5]|319(1[7-9]|2[0-2]))$/;

/** Readers write every code as "EPSG:…". Other programs know Esri's codes only as "ESRI:…". */
export function withTrueAuthority(system: string): string {
  const code = /^EPSG:(\d+)$/.exec(system)?.[1] ?? "";
  return (Number(code) > 32767 && code !== "900913") || LOW_ESRI_CODES.test(code) ? `ESRI:${code}` : system;
}

/** The well-known text from a keyword to its closing bracket. */
function elementAt(text: string, start: number): string {
  let depth = 0;
  for (const { 0: mark, index } of text.slice(start).matchAll(/"[^"]*"|[[\]]/g)) {
    if (mark === "[") depth++;
    if (mark === "]" && --depth === 0) return text.slice(start, start + index + 1);
  }
  return text.slice(start);
}

/** Leaves out the vertical part of a compound system: of "EPSG:32613+6360", of its URN, or of well-known text. */
export function horizontalPart(name: string): string {
  if (/^\s*(COMPD_CS|COMPOUNDCRS)\[/.test(name)) {
    const start = name.search(/(?<=",\s*)[A-Z_]+\[/);
    return start < 0 ? name : elementAt(name, start);
  }
  if (/^\s*[A-Z_]+\[/.test(name)) return name.replace(/,\s*VERTCS\[[^]*$/, "");
  return name.replace(
    /^(\s*(?:[a-z]+:+)?\d{4,6})\s*\+\s*(?:[a-z]+:+)?\d{4,6}\s*$|^(urn:ogc:def:crs,[^,]*),.*$/i,
    "$1$2",
  );
}
