// The two layers that are pictures of data, with a pixel or a cell for each point: a dense field, and the coverage.
import type { Coverage } from "@wakeset/library/explain";
import { asArray } from "ol/color.js";
import ImageLayer from "ol/layer/Image.js";
import ImageCanvasSource from "ol/source/ImageCanvas.js";
import type { Viewport } from "./figures";
import type { Geometry, Points } from "./geometry";
import { Sizes } from "./marks";
import { coloursOfSinks, type Palette } from "./palette";
import type { Scene } from "./scene";

/** `scale` is the canvas's pixels in one of the map's units. */
type Painter = (context: CanvasRenderingContext2D, viewport: Viewport, scale: number) => void;

export class RasterLayer extends ImageLayer<ImageCanvasSource> {
  private painter: Painter | undefined;

  constructor(opacity = 1) {
    super({ opacity });
    const canvasFunction = (
      extent: number[],
      resolution: number,
      pixelRatio: number,
      size: number[],
    ): HTMLCanvasElement => {
      const [width, height] = size.map((side) => Math.max(1, Math.round(side)));
      const canvas = Object.assign(document.createElement("canvas"), { width, height });
      this.painter?.(
        canvas.getContext("2d") as CanvasRenderingContext2D,
        { extent, resolution },
        pixelRatio / resolution,
      );
      return canvas;
    };
    this.setSource(new ImageCanvasSource({ canvasFunction, ratio: 1.3 }));
  }

  /** Without a painter, the layer is hidden. */
  paintWith(painter: Painter | undefined): void {
    this.painter = painter;
    this.setVisible(painter !== undefined);
    this.getSource()?.changed();
  }
}

/** Green where the plan detects enough, and orange where an area falls short. Terrain is lighter as it rises. */
export function coveragePainter(
  geometry: Geometry,
  { x, y, probability, elevation, spacing, required }: Coverage,
): Painter {
  const { scenario, reading } = geometry.site;
  const [lowest, highest] = [Math.min, Math.max].map((pick) => elevation?.reduce((a, b) => pick(a, b)) ?? 0);
  return (context, { extent: [left, , , top] }, scale) => {
    const side = spacing * geometry.stretch * scale + 1.2;
    for (let at = 0; at < x.length; at++) {
      const isCovered = probability[at] >= required - 1e-9;
      if (!(isCovered || elevation || scenario.areas?.length)) continue;
      const [east, north] = geometry.pointAt(reading.isInDegrees ? { lon: x[at], lat: y[at] } : { x: x[at], y: y[at] });
      const light = elevation ? Math.round(22 + (60 * (elevation[at] - lowest)) / (highest - lowest || 1)) : 46;
      context.fillStyle = isCovered
        ? `hsl(160 60% ${light}%)`
        : scenario.areas?.length
          ? "#ff6a00"
          : `hsl(40 10% ${light}%)`;
      context.fillRect((east - left) * scale - side / 2, (top - north) * scale - side / 2, side, side);
    }
  };
}

function packed(colour: string, alpha = 255): number {
  return new Uint32Array(Uint8Array.of(...asArray(colour).slice(0, 3), alpha).buffer)[0];
}

/** Colours the pixel of each point from row `first` up to `end`. */
function plot(
  { pixels, width, left, top, scale }: { pixels: Uint32Array } & Record<"width" | "left" | "top" | "scale", number>,
  { x, y }: Points,
  colour: number,
  first = 0,
  end = x.length,
): void {
  const height = pixels.length / width;
  for (let row = first; row < end; row++) {
    const across = (x[row] - left) * scale;
    const down = (top - y[row]) * scale;
    if (across >= 0 && across < width && down >= 0 && down < height) pixels[(down | 0) * width + (across | 0)] = colour;
  }
}

/** Gives a pixel to each of the marks that are too small and too many to be features. */
export function crowdPainter(geometry: Geometry, scene: Scene, palette: Palette): Painter {
  return (context, { extent: [left, , , top], resolution }, scale) => {
    const sizes = new Sizes(geometry, scene, resolution);
    if (!sizes.plotsSleepers) return;
    const image = context.createImageData(context.canvas.width, context.canvas.height);
    const canvas = { pixels: new Uint32Array(image.data.buffer), width: image.width, left, top, scale };
    const { sensor, target } = geometry.points;
    plot(canvas, sensor, packed(palette.asleep, sizes.asleep > 0.3 ? 255 : 70));
    if (sizes.plotsPlan) {
      const ofRoles = { sense: packed(palette.sense), relay: packed(palette.relay) };
      const ofSinks = new Map([...coloursOfSinks(scene)].map(([sink, colour]) => [sink, packed(colour)]));
      if (!scene.site.tables.target.isGrid) plot(canvas, target, packed(palette.covered));
      for (const { row, entry, sink } of scene.awake)
        plot(canvas, sensor, ofSinks.get(sink) ?? ofRoles[entry.role], row, row + 1);
    }
    context.putImageData(image, 0, 0);
  };
}
