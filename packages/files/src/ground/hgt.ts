import { ScenarioError, showCount } from "@wakeset/model";
import type { Raster } from "./raster";

/** Columns and rows: SRTM at 3 and at 1 seconds of arc, its form for high latitudes, and finer tiles made from lidar. */
const SHAPES = [
  [1201, 1201],
  [3601, 3601],
  [1801, 3601],
  [7201, 7201],
];

/** An SRTM tile has no header. Its name gives its south-west corner, and its length the size of its cells. */
export function openHgt(name: string, bytes: Uint8Array): Raster {
  const [, northOrSouth, latitude, eastOrWest, longitude] = /([ns])(\d\d)_?([ew])(\d{3})[^/\\]*$/i.exec(name) ?? [];
  const [columns, rows] = SHAPES.find(([across, down]) => 2 * across * down === bytes.length) ?? [];
  if (!latitude)
    throw new ScenarioError(
      `${name} is an SRTM tile, whose place only its name can tell. Give it back its name, such as N47E008.hgt.`,
      { code: "unreadable-file" },
    );
  if (!columns)
    throw new ScenarioError(
      `${name} has ${showCount(bytes.length)} bytes, which fits no SRTM tile. It may be cut off. Get it again.`,
      { code: "unreadable-file" },
    );
  const south = Number(latitude) * (/s/i.test(northOrSouth) ? -1 : 1);
  const west = Number(longitude) * (/w/i.test(eastOrWest) ? -1 : 1);
  const [width, height] = [1 / (columns - 1), 1 / (rows - 1)];
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return {
    name,
    columns,
    rows,
    // The outermost cells are centred on the whole degrees.
    transform: [west - width / 2, width, 0, south + 1 + height / 2, 0, -height],
    crs: "EPSG:4326",
    unit: "m",
    noData: -32768,
    read(window): Promise<Float32Array> {
      const values = new Float32Array(window.columns * window.rows);
      for (let row = 0, cell = 0; row < window.rows; row++)
        for (let column = 0; column < window.columns; column++)
          values[cell++] = view.getInt16(2 * ((window.top + row) * columns + window.left + column));
      return Promise.resolve(values);
    },
  };
}
