import { ScenarioError, show } from "@wakeset/model";
import { decimalIn, parseDecimal } from "../read/numbers";
import type { Raster } from "./raster";

const HEADER = /^(?:\s*[a-z_]{2,12}[ \t]+\S+[ \t]*[\r\n]){4,9}/i;

/** Esri's ASCII grid: a header of keys, then the rows from the north. */
export function openAsciiGrid(name: string, text: string): Raster {
  const head = HEADER.exec(text.slice(0, 2000))?.[0] ?? "";
  const keys = new Map(
    Array.from(head.matchAll(/(\S+)\s+(\S+)/g), ([, key, value]) => [
      key.toLowerCase(),
      parseDecimal(value.replace(",", ".")),
    ]),
  );
  const need = (isGood: (value: number) => boolean, ...names: string[]): number => {
    const value = names.map((key) => keys.get(key)).find((found) => found !== undefined) ?? NaN;
    if (isGood(value)) return value;
    throw new ScenarioError(
      `${name} is an Esri ASCII grid with no valid ${names.join(" or ")} in its header. Correct that, or save it again.`,
      { code: "unreadable-file" },
    );
  };
  const [columns, rows] = ["ncols", "nrows"].map((key) => need((count) => Number.isInteger(count) && count > 1, key));
  const [width, height] = ["dx", "dy"].map((key) => need((size) => size > 0, "cellsize", key));
  const [west, south] = (["x", "y"] as const).map(
    (axis) =>
      need(Number.isFinite, `${axis}llcorner`, `${axis}llcenter`) -
      (keys.has(`${axis}llcorner`) ? 0 : { x: width, y: height }[axis] / 2),
  );
  const noData = keys.get("nodata_value");
  const valueIn = (start: number, end: number, cell: number): number => {
    const quick = decimalIn(text, start, end, 46);
    const word = Number.isNaN(quick) ? text.slice(start, end) : "";
    const value = word ? parseDecimal(word.replace(",", ".")) : quick;
    if (Number.isNaN(value) && !/^(-?nan|null|\*)$/i.test(word))
      throw new ScenarioError(
        `${name}, row ${1 + Math.floor(cell / columns)} of the grid: an elevation is ${show(word)}. Give a number, or ${noData ?? -9999} for no value.`,
        { code: "invalid" },
      );
    return value;
  };
  return {
    name,
    columns,
    rows,
    transform: [west, width, 0, south + rows * height, 0, -height],
    // The format's default holds where the header names none.
    noData: noData ?? -9999,
    read(window): Promise<Float32Array> {
      const values = new Float32Array(window.columns * window.rows);
      let cell = 0;
      for (let at = head.length; at < text.length; at++) {
        const start = at;
        while (text.charCodeAt(at) > 32) at++;
        if (at === start) continue;
        const [column, row] = [(cell % columns) - window.left, Math.floor(cell / columns) - window.top];
        if (column >= 0 && column < window.columns && row >= 0 && row < window.rows)
          values[row * window.columns + column] = valueIn(start, at, cell);
        cell++;
      }
      if (cell !== columns * rows)
        throw new ScenarioError(
          `${name} has ${cell} elevations, but its header says ${columns} × ${rows}. Get or save it again.`,
          { code: "unreadable-file" },
        );
      return Promise.resolve(values);
    },
  };
}
