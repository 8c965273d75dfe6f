// The forms of table.json and heights.json, which tools/systems writes.

/** West, south, east and north of where it holds; its accuracy in metres; and PROJ's seven `towgs84` terms. */
export type Shift = number[];

/** The keys of its names, and its shifts to WGS 84. */
export type Datum = [names: string, shifts: Shift[]];

/** After the four sides of its area come the numbers that fill its template. An EPSG code has no prefix. */
export type SystemRow = [code: string, names: string, datum: number, template: number, ...numbers: number[]];

export interface SystemTable {
  source: string;
  /** For a withdrawn EPSG code: the one that replaced it. */
  successors: Record<string, string>;
  /** PROJ strings with no datum, in which each # stands for a number. */
  templates: string[];
  datums: Datum[];
  systems: SystemRow[];
}

export interface HeightTable {
  /** The metres in the unit of each vertical system that is not in metres upwards. A depth's are negative. */
  units: Record<string, number>;
  /** The codes of each compound system's horizontal and vertical parts. */
  compounds: Record<string, number[]>;
}

/** A short hash of a name's letters and digits, which is the same for EPSG's spelling and for GDAL's of it. */
export function keyOfName(name: string): string {
  let hash = 0x811c9dc5;
  for (const letter of name
    .replace(/^(D|GCS)_/, "")
    .toLowerCase()
    .replace(/[^a-z\d]/g, ""))
    hash = Math.imul(hash ^ letter.charCodeAt(0), 0x01000193);
  return (hash >>> 0).toString(36);
}
