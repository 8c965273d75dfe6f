/* eslint-disable no-control-regex -- these formats begin with control characters */

/** By how each begins. The first four are unpacked, and the others are refused by name. */
const FORMATS: [RegExp, string][] = [
  [/^PK[\x03\x05]/, "zip"],
  [/^\x1f\x8b/, "gzip"],
  [/^(\xef\xbb\xbf|\ufeff|\xff\xfe|\xfe\xff)?[\s\0]*<\0?(\?\0?x|(\w+:)?(kml|gpx)|!--|!DOCTYPE (?!html))/i, "XML"],
  [/^SQLite format 3/, "GeoPackage"],
  [/^\s*<(!DOCTYPE html|html)/i, "a web page"],
  [/^\xd0\xcf\x11\xe0/, "an old Excel workbook (.xls), or one with a password"],
  [/^PAR1/, "Parquet"],
  [/^ARROW1/, "Arrow"],
  [/^\0\0\x27\x0a/, "shapefile"],
  [/^%PDF/, "a PDF"],
  [/^(\x89PNG|\xff\xd8\xff|GIF8|II\*\0|MM\0\*)/, "an image"],
  [/^(\x89HDF|CDF[\x01\x02\x05])/, "NetCDF or HDF5"],
  [/^MATLAB \d/, "a MATLAB file"],
  [/^fgb\x03/, "FlatGeobuf"],
  [/^(AC10\d\d\0|(\s*999\r?\n.*\r?\n)*\s*0\r?\nSECTION\r?\n|AutoCAD Binary DXF)/, "a CAD drawing"],
  [
    /^(7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|[^]{257}ustar)/,
    "a 7z, RAR, bzip2, xz, Zstandard or tar archive",
  ],
];

export function formatOf(data: Uint8Array | string): string | undefined {
  const head = typeof data === "string" ? data.slice(0, 300) : String.fromCharCode(...data.subarray(0, 300));
  return FORMATS.find(([pattern]) => pattern.test(head))?.[1];
}
