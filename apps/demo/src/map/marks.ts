// Paints the sensors, the targets, the gateways and the routes.
import { asArray } from "ol/color.js";
import type { Point } from "../site/shapes";
import type { Item } from "../site/site";
import type { Sheet } from "./canvas";
import type { Geometry, Points } from "./geometry";
import { colourOfSink, type Palette } from "./palette";
import { type Awake, isColouredBySink, isShown, type Scene } from "./scene";

/** With marks smaller than this there are so many that only squares are quick enough, and below the second only pixels. */
const [SQUARE_RADIUS, PIXEL_RADIUS] = [2, 1];
const DIAMOND = [0, -1, 1, 0, 0, 1, -1, 0];
const TRIANGLE = [0, -1.1, 1, 0.7, -1, 0.7];
const CROSS = [-1, -1, 1, 1, 0, 0, -1, 1, 1, -1, 0, 0];

export class Marks {
  private readonly radius: number;
  private readonly sinkColours = new Map<number, string>();

  constructor(
    private readonly sheet: Sheet,
    private readonly geometry: Geometry,
    private readonly scene: Scene,
    private readonly palette: Palette,
  ) {
    const least = scene.awake.length < 2000 ? 4.5 : 0.5;
    this.radius = Math.max(least, Math.min(6.5, Math.sqrt(geometry.spacing / sheet.resolution) - 0.6));
    if (isColouredBySink(scene))
      [...scene.loads.keys()].forEach((row, position) => this.sinkColours.set(row, colourOfSink(position)));
  }

  /** Where the marks are single pixels this replaces the whole canvas, so it comes first. */
  paintCrowd(): void {
    const { sheet, geometry, palette, scene } = this;
    const size = Math.min(3.2, (Math.sqrt(geometry.spacing / sheet.resolution) - 0.6) / 2);
    if (size >= SQUARE_RADIUS / 2) {
      sheet.context.fillStyle = palette.asleep;
      return this.eachInView(
        geometry.points.sensor,
        (across, down, row) =>
          scene.positions[row] ||
          sheet.dot([across, down], scene.site.isGrid({ kind: "sensor", row }) ? size / 2 : size, size > 1.5),
      );
    }
    const image = sheet.context.createImageData(sheet.context.canvas.width, sheet.context.canvas.height);
    const pixels = new Uint32Array(image.data.buffer);
    const plot = (points: Points, colourAt: (row: number) => number): void =>
      this.eachInView(points, (across, down, row) => {
        const colour = colourAt(row);
        if (colour)
          pixels[Math.floor(down * sheet.pixelRatio) * image.width + Math.floor(across * sheet.pixelRatio)] = colour;
      });
    const packed = (colour: string, alpha = 255): number =>
      new Uint32Array(Uint8Array.of(...asArray(colour).slice(0, 3), alpha).buffer)[0];
    const [asleep, covered, sense, relay] = [
      packed(palette.asleep, size > 0.3 ? 255 : 70),
      packed(palette.covered),
      packed(palette.sense),
      packed(palette.relay),
    ];
    plot(geometry.points.sensor, () => asleep);
    if (this.isPlotted) {
      plot(geometry.points.target, (row) => (scene.site.isGrid({ kind: "target", row }) ? 0 : covered));
      plot(
        geometry.points.sensor,
        (row) => scene.positions[row] && (scene.awake[scene.positions[row] - 1].entry.role === "sense" ? sense : relay),
      );
    }
    sheet.context.putImageData(image, 0, 0);
  }

  paintPlan(): void {
    const { sheet, scene, palette, radius } = this;
    const { context } = sheet;
    context.globalAlpha = scene.isFaded ? 0.4 : 1;
    if (!this.isPlotted) for (const awake of scene.awake) this.paintHop(awake);
    sheet.line(
      scene.path.map((item) => this.pixelOf(item)),
      palette.sketch,
      4,
    );
    if (!this.isPlotted) this.paintTargets(false);
    for (const { row, entry, sink } of this.isPlotted ? [] : scene.awake) {
      const pixel = this.pixelOf({ kind: "sensor", row });
      if (!sheet.shows(pixel)) continue;
      context.fillStyle = this.sinkColours.get(sink) ?? palette[entry.role];
      sheet.dot(
        pixel,
        entry.role === "sense" ? radius : 0.85 * radius,
        entry.role === "sense" && radius >= SQUARE_RADIUS,
      );
    }
    context.globalAlpha = 1;
    for (const row of scene.failed)
      sheet.polygon(this.pixelOf({ kind: "sensor", row }), CROSS, 5, "#0000", palette.ink, 2);
    this.paintTargets(true);
    if (isColouredBySink(scene))
      this.eachInView(this.geometry.points.sensor, (across, down, row) => {
        if (!scene.positions[row] && !scene.site.hasFailed(row))
          sheet.polygon([across, down], DIAMOND, 7, palette.paper, palette.short, 2.2);
      });
    this.eachInView(this.geometry.points.sink, (across, down, row) => {
      if (!isShown(scene, { kind: "sink", row })) return;
      const stands = scene.site.stands(row);
      if (!stands && !scene.loads.has(row))
        return sheet.polygon([across, down], TRIANGLE, 5, palette.paper, palette.route, 1);
      const colour = this.sinkColours.get(row);
      sheet.polygon([across, down], TRIANGLE, 11, colour ?? palette.ink, colour ? palette.ink : palette.paper, 1.8);
      context.fillStyle = palette.paper;
      if (stands && scene.site.scenario.sinkCost !== undefined) sheet.dot([across, down + 1], 3, true);
    });
  }

  private get isPlotted(): boolean {
    return this.radius < PIXEL_RADIUS && this.sinkColours.size === 0;
  }

  private pixelOf(item: Item): Point {
    return this.sheet.pixelOf(this.geometry.pointOf(item));
  }

  private eachInView({ x, y }: Points, paint: (across: number, down: number, row: number) => unknown): void {
    const {
      extent: [left, , , top],
      resolution,
      width,
      height,
    } = this.sheet;
    for (let row = 0; row < x.length; row++) {
      const across = (x[row] - left) / resolution;
      const down = (top - y[row]) / resolution;
      if (across >= 0 && across < width - 1 && down >= 0 && down < height - 1) paint(across, down, row);
    }
  }

  private paintHop({ row, next, sink }: Awake): void {
    if (!next || this.radius < PIXEL_RADIUS) return;
    const [from, to] = [this.pixelOf({ kind: "sensor", row }), this.pixelOf(next)];
    if (this.sheet.shows(from, Math.abs(from[0] - to[0]) + Math.abs(from[1] - to[1])))
      this.sheet.line([from, to], this.sinkColours.get(sink) ?? this.palette.route, Math.min(1.2, this.radius / 3.5));
  }

  /** Those that are missed go on top of everything, so they are painted apart. */
  private paintTargets(missed: boolean): void {
    const { sheet, scene, palette, radius } = this;
    const { site } = scene;
    const size = 1.5 * radius * Math.max(0.6, Math.min(1, (0.25 * site.count("sensor")) / site.count("target")));
    this.eachInView(this.geometry.points.target, (across, down, row) => {
      const result = scene.targets[row];
      const item: Item = { kind: "target", row };
      if ((result?.covered === false) !== missed || !isShown(scene, item)) return;
      if (missed)
        return sheet.polygon(
          [across, down],
          DIAMOND,
          site.isGrid(item) ? 2.5 : Math.max(5, size),
          palette.paper,
          palette.short,
          site.isGrid(item) ? 1.2 : 2.2,
        );
      if (radius >= SQUARE_RADIUS)
        return sheet.polygon(
          [across, down],
          DIAMOND,
          size,
          result ? palette.covered : palette.paper,
          result ? palette.paper : palette.covered,
          1.2,
        );
      sheet.context.fillStyle = palette.covered;
      sheet.dot([across, down], radius, false);
    });
  }
}
