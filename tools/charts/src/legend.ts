import * as Plot from "@observablehq/plot";
import { dotsOf, lineOf, type Series } from "./panel";
import { render } from "./render";

const ROW_HEIGHT = 20;
const LEFT = 62;
const COLUMN_WIDTH = 175;

/** Plot's own legends are HTML, and show neither dashes nor fill, so this one is a plot in pixels. */
export function drawLegend(
  series: Series[],
  width: number,
  columns: number,
  note: string,
): { svg: string; height: number } {
  const rows = Math.ceil(series.length / columns);
  const height = (rows + 1.7) * ROW_HEIGHT;
  const label = (x: number, y: number, text: string, style: Plot.TextOptions = {}): Plot.Markish =>
    Plot.text([{ x, y }], { x: "x", y: "y", text: () => text, textAnchor: "start", ...style });
  // Kept together in one frame, since a column that stood under a panel would seem to belong to it.
  const columnWidth = Math.min(COLUMN_WIDTH, (width - LEFT) / columns);
  const left = (width - columns * columnWidth) / 2;
  const box = { x1: left - 10, x2: width - left + 10, y1: 0.15 * ROW_HEIGHT, y2: (rows + 0.45) * ROW_HEIGHT };
  const frame = Plot.rect([box], { x1: "x1", x2: "x2", y1: "y1", y2: "y2", stroke: "#bbb" });
  const entries = series.map((one, index) => {
    const x = left + Math.floor(index / rows) * columnWidth;
    const y = ((index % rows) + 0.8) * ROW_HEIGHT;
    return [
      lineOf(one, [
        { x, y },
        { x: x + 34, y },
      ]),
      dotsOf(one, [{ x: x + 17, y }]),
      label(x + 42, y, one.label),
    ];
  });
  const pixels = { type: "identity", axis: null } as const;
  const marks = [frame, entries, label(LEFT, (rows + 1.15) * ROW_HEIGHT, note, { fontSize: 12, fill: "#555" })];
  return { svg: render({ width, height, x: pixels, y: pixels, marks }), height };
}
