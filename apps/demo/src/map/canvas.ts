// A layer that is painted on a canvas. The map moves its last picture during a gesture, and asks for a new one at rest,
// which keeps a million marks smooth where a feature for each would not be.
import ImageLayer from "ol/layer/Image.js";
import ImageCanvasSource from "ol/source/ImageCanvas.js";
import type { Point } from "../site/shapes";

/** A canvas over a part of the map, measured in CSS pixels. */
export class Sheet {
  readonly context: CanvasRenderingContext2D;
  readonly width: number;
  readonly height: number;

  constructor(
    readonly extent: number[],
    /** The map's units in one pixel. */
    readonly resolution: number,
    readonly pixelRatio: number,
    [width, height]: number[],
  ) {
    const canvas = Object.assign(document.createElement("canvas"), {
      width: Math.max(1, Math.round(width)),
      height: Math.max(1, Math.round(height)),
    });
    this.context = canvas.getContext("2d") as CanvasRenderingContext2D;
    this.context.scale(pixelRatio, pixelRatio);
    Object.assign(this.context, { lineCap: "round", lineJoin: "round" });
    [this.width, this.height] = [width / pixelRatio, height / pixelRatio];
  }

  pixelOf([x, y]: Point): Point {
    return [(x - this.extent[0]) / this.resolution, (this.extent[3] - y) / this.resolution];
  }

  shows([across, down]: Point, margin = 12): boolean {
    return across >= -margin && down >= -margin && across <= this.width + margin && down <= this.height + margin;
  }

  line(pixels: Point[], strokeStyle: string, lineWidth: number): void {
    const { context } = this;
    Object.assign(context, { strokeStyle, lineWidth });
    context.beginPath();
    for (const pixel of pixels) context.lineTo(...pixel);
    context.stroke();
  }

  /** `corners` holds the x and y of each corner, in multiples of `size`. */
  polygon(
    [across, down]: Point,
    corners: number[],
    size: number,
    fillStyle: string,
    strokeStyle: string,
    lineWidth: number,
  ): void {
    const { context } = this;
    Object.assign(context, { fillStyle, strokeStyle, lineWidth });
    context.beginPath();
    for (let at = 0; at < corners.length; at += 2)
      context.lineTo(across + size * corners[at], down + size * corners[at + 1]);
    context.closePath();
    context.fill();
    context.stroke();
  }

  dot([across, down]: Point, radius: number, isRound: boolean): void {
    const { context } = this;
    if (!isRound) return context.fillRect(across - radius, down - radius, 2 * radius, 2 * radius);
    context.beginPath();
    context.arc(across, down, radius, 0, 2 * Math.PI);
    context.fill();
  }
}

export class CanvasLayer extends ImageLayer<ImageCanvasSource> {
  private painter: ((sheet: Sheet) => void) | undefined;

  constructor(opacity = 1) {
    super({ opacity });
    const canvasFunction = (
      extent: number[],
      resolution: number,
      pixelRatio: number,
      size: number[],
    ): HTMLCanvasElement => {
      const sheet = new Sheet(extent, resolution, pixelRatio, size);
      this.painter?.(sheet);
      return sheet.context.canvas;
    };
    this.setSource(new ImageCanvasSource({ canvasFunction, ratio: 1.3 }));
  }

  /** Without a painter, the layer is hidden. */
  paintWith(painter: CanvasLayer["painter"]): void {
    this.painter = painter;
    this.setVisible(painter !== undefined);
    this.getSource()?.changed();
  }
}
