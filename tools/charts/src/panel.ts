import * as Plot from "@observablehq/plot";
import { render } from "./render";

export const PANEL_HEIGHT = 340;

export interface Point {
  x: number;
  y: number;
  /** Half the confidence interval. */
  margin?: number;
  /** Marked as a lower bound, not a measurement. */
  isBound?: boolean;
}

export interface Series {
  label: string;
  colour: string;
  symbol: "circle" | "square" | "triangle" | "diamond" | "times" | "plus";
  dashes?: string;
  isHollow?: boolean;
  points: Point[];
}

export interface Panel {
  title: string;
  x: Plot.ScaleOptions;
  y: Plot.ScaleOptions;
  series: Series[];
}

export function lineOf({ colour, dashes }: Series, points: Point[]): Plot.Markish {
  return Plot.line(points, { x: "x", y: "y", stroke: colour, strokeWidth: 1.3, strokeDasharray: dashes });
}

export function dotsOf({ colour, symbol, isHollow }: Series, points: Point[]): Plot.Markish {
  return Plot.dot(points, {
    x: "x",
    y: "y",
    symbol,
    r: isHollow ? 4.5 : 3,
    stroke: colour,
    strokeWidth: 1.2,
    fill: isHollow ? "none" : colour,
  });
}

function marksOf(series: Series): Plot.Markish[] {
  const { points, colour } = series;
  const ends = {
    x: "x",
    y1: ({ y, margin = 0 }: Point): number => y - margin,
    y2: ({ y, margin = 0 }: Point): number => y + margin,
  };
  return [
    Plot.ruleX(
      points.filter(({ margin }) => margin),
      { ...ends, stroke: colour, strokeWidth: 0.9, marker: "tick" },
    ),
    lineOf(series, points),
    dotsOf(series, points),
    Plot.text(
      points.filter(({ isBound }) => isBound),
      { x: "x", y: "y", text: () => "bound", dy: 24, fontSize: 11, fill: colour },
    ),
  ];
}

export function drawPanel({ title, x, y, series }: Panel, width: number): string {
  const axis = { labelAnchor: "center", labelArrow: "none" } as const;
  return render({
    width,
    height: PANEL_HEIGHT,
    marginTop: 34,
    marginRight: 16,
    marginBottom: 46,
    marginLeft: 62,
    x: { ...axis, inset: 18, ...x },
    y: { ...axis, grid: true, nice: true, ...y },
    marks: [
      Plot.frame(),
      Plot.text([title], { frameAnchor: "top", dy: -22, fontSize: 14, fontWeight: "bold" }),
      series.map(marksOf),
    ],
  });
}
