import { lengthUnit, type Problem } from "@wakeset/model";
import type { Frame } from "./frame";
import type { Pixel } from "./marks";
import { label, widthOf } from "./page";

/** One thing that is on the map, and how to draw a sample of it around a point. */
export interface LegendItem {
  text: string;
  draw: (at: Pixel) => string;
}

const ROW_HEIGHT = 28;
const FONT_SIZE = 16;
/** Kept free on the right, for the scale. */
const SCALE_WIDTH = 200;

export function lineItem(text: string, paint: string): LegendItem {
  return { text, draw: ([x, y]) => `<path ${paint} d="M${x - 10} ${y}h20"/>` };
}

export function patchItem(text: string, paint: string): LegendItem {
  return { text, draw: ([x, y]) => `<path ${paint} d="M${x - 9} ${y - 8}h18v16h-18z"/>` };
}

/** A bar of 1, 2 or 5 times a power of ten. North is marked where the places are on the earth. */
function drawScale({ pixelsPerUnit }: Frame, { metresPerUnit, crs, sensors }: Problem, right: number): string {
  const longest = 160 / pixelsPerUnit;
  const power = 10 ** Math.floor(Math.log10(longest));
  const length = Number((power * ([5, 2].find((step) => step * power <= longest) ?? 1)).toPrecision(1));
  const unit = metresPerUnit === null ? "units" : lengthUnit(metresPerUnit);
  const text = unit === "m" && length >= 1000 ? `${length / 1000} km` : `${length} ${unit}`;
  const end = crs || sensors.places?.globe ? right - 30 : right;
  const north = `<path fill="#1f2933" d="M${right - 7} 8l6 16-6-4-6 4z"/>${label(right - 7, 40, "N", ' text-anchor="middle"')}`;
  const bar = `<path class="scale" stroke="#1f2933" stroke-width="1.5" d="M${end} 30v8h${-Math.round(length * pixelsPerUnit)}v-8"/>`;
  return bar + label(end, 23, text, ' text-anchor="end"') + (end < right ? north : "");
}

/** The items flow in rows from `left` toward `right`, where the scale is. */
export function drawLegend(
  items: LegendItem[],
  frame: Frame,
  problem: Problem,
  [left, right]: [number, number],
): { svg: string; height: number } {
  let [x, y] = [left, 20];
  const drawn = items.map(({ text, draw }) => {
    const width = 28 + widthOf(text, FONT_SIZE);
    if (x > left && x + width > right - SCALE_WIDTH) [x, y] = [left, y + ROW_HEIGHT];
    const item = draw([x + 10, y]) + label(x + 28, y + 5, text);
    x += width + 22;
    return item;
  });
  const svg = `<g font-size="${FONT_SIZE}">${drawn.join("\n")}${drawScale(frame, problem, right)}</g>\n`;
  return { svg, height: Math.max(y + 22, 52) };
}
