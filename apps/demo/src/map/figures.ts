// Gathers what the map library is to draw. All marks of one style become one feature, which keeps thousands of them quick.
import type { Extent } from "ol/extent.js";
import Feature from "ol/Feature.js";
import { type Geometry, MultiLineString, MultiPoint, MultiPolygon, Point as PointGeometry } from "ol/geom.js";
import { Circle, Fill, RegularShape, Stroke, Style, Text } from "ol/style.js";
import type { Point } from "../site/shapes";
import type { Points } from "./geometry";

/** The part of the map that is drawn, and the map's units in one pixel. */
export interface Viewport {
  extent: Extent;
  resolution: number;
}

/** Sizes are in pixels. */
export interface Look {
  fill?: string;
  stroke?: string;
  width?: number;
  isDashed?: boolean;
}

const GLYPHS = {
  square: { points: 4, angle: Math.PI / 4 },
  diamond: { points: 4 },
  triangle: { points: 3 },
  cross: { points: 4, angle: Math.PI / 4, radius2: 0 },
};

export type Glyph = keyof typeof GLYPHS | "dot";

function partsOf({ fill, stroke, width = 1, isDashed }: Look): { fill?: Fill; stroke?: Stroke } {
  return {
    fill: fill ? new Fill({ color: fill }) : undefined,
    stroke: stroke ? new Stroke({ color: stroke, width, lineDash: isDashed ? [5, 5] : undefined }) : undefined,
  };
}

/** The rows of the points that lie in an extent. */
export function rowsWithin({ x, y }: Points, [west, south, east, north]: Extent): number[] {
  const rows: number[] = [];
  for (let row = 0; row < x.length; row++)
    if (x[row] >= west && x[row] <= east && y[row] >= south && y[row] <= north) rows.push(row);
  return rows;
}

/** Each figure lies above those that were added before it. */
export class Figures {
  readonly features: Feature[] = [];

  constructor(readonly viewport: Viewport) {}

  glyphs(points: Point[], glyph: Glyph, radius: number, look: Look): void {
    if (points.length === 0) return;
    const options = { radius, ...partsOf(look) };
    const image = glyph === "dot" ? new Circle(options) : new RegularShape({ ...GLYPHS[glyph], ...options });
    this.add(new MultiPoint(points), new Style({ image }));
  }

  lines(lines: Point[][], look: Look): void {
    if (lines.length > 0) this.add(new MultiLineString(lines), new Style(partsOf(look)));
  }

  /** Each polygon is an outline and its holes. */
  polygons(polygons: Point[][][], look: Look): void {
    if (polygons.length > 0) this.add(new MultiPolygon(polygons), new Style(partsOf(look)));
  }

  label(point: Point, text: string, colour: string, halo: string, isBelow: boolean): void {
    const place = {
      offsetX: 9,
      offsetY: isBelow ? 12 : -10,
      textAlign: "left",
      font: "11px system-ui, sans-serif",
    } as const;
    const look = partsOf({ fill: colour, stroke: halo, width: 3 });
    this.add(new PointGeometry(point), new Style({ text: new Text({ text, ...place, ...look }) }));
  }

  private add(geometry: Geometry, style: Style): void {
    const feature = new Feature(geometry);
    style.setZIndex(this.features.length);
    feature.setStyle(style);
    this.features.push(feature);
  }
}
