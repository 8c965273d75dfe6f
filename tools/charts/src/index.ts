import { type Panel, drawPanel, PANEL_HEIGHT } from "./panel";
import { drawLegend } from "./legend";

export type { Panel, Point, Series } from "./panel";

/** Okabe and Ito's colours, which the colour-blind can tell apart. */
export const COLOURS = {
  blue: "#0072b2",
  orange: "#e69f00",
  green: "#009e73",
  red: "#d55e00",
  pink: "#cc79a7",
  sky: "#56b4e9",
  black: "#222222",
};

/** Panels side by side over one legend, as an SVG document. */
export function drawFigure(panels: Panel[], width: number, legendColumns: number, note: string): string {
  const panelWidth = Math.floor(width / panels.length);
  const series = [...new Map(panels.flatMap((panel) => panel.series).map((one) => [one.label, one])).values()];
  const legend = drawLegend(series, width, legendColumns, note);
  const height = PANEL_HEIGHT + legend.height;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" color="#222">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...panels.map(
      (panel, index) => `<g transform="translate(${index * panelWidth} 0)">${drawPanel(panel, panelWidth)}</g>`,
    ),
    `<g transform="translate(0 ${PANEL_HEIGHT})">${legend.svg}</g>`,
    "</svg>\n",
  ].join("\n");
}
