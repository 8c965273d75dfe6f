import type { TargetResult } from "@wakeset/library";
import type { Field, Item, Point } from "../project/field";
import type { Camera } from "./camera";
import { isShown, type Scene } from "./scene";

/** Okabe and Ito's colours, which the colour-blind can tell apart. Shapes differ too. */
const COLOURS = {
  sense: "#0072b2",
  relay: "#e69f00",
  asleep: "#b4bdc7",
  route: "#7b8794",
  ink: "#17212b",
  uncovered: "#d55e00",
  path: "#cc79a7",
};
/** With marks smaller than this there are so many that only squares and pixels are quick enough. */
const FINE_RADIUS = 2;

function shadeOf({ probability, required }: TargetResult): string {
  const surplus = probability > required ? (probability - required) / (1 - required) : 0;
  return `hsl(162 75% ${Math.round(84 - 62 * surplus)}%)`;
}

export class Painter {
  private readonly radius: number;
  /** Smaller where targets stand thick, as they do in an area. */
  private readonly targetRadius: number;

  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly camera: Camera,
    private readonly field: Field,
  ) {
    this.radius = Math.max(0.5, Math.min(7, Math.sqrt(camera.spacing * camera.pixelsPerUnit) - 0.6));
    this.targetRadius =
      1.6 * this.radius * Math.max(0.25, Math.min(1, (0.25 * field.sensorCount) / field.places.target.x.length));
  }

  paintScene(scene: Scene): void {
    const { awake, hops, targets, path, lost } = scene;
    const { context, radius, field } = this;
    if (radius > 0.8) this.paintLines(hops, COLOURS.route, Math.min(1.2, radius / 3.5));
    this.paintLines(
      path.slice(1).map((item, index) => [path[index], item]),
      COLOURS.path,
      4,
    );
    if (!field.scenario.areas?.length)
      field.places.target.x.forEach((_, row) => targets[row]?.covered !== false && this.paintTarget(row, targets[row]));
    for (const [row, { role }] of awake) {
      context.fillStyle = COLOURS[role];
      this.at({ kind: "sensor", row }, (pixel) =>
        this.paintDot(pixel, role === "sense" ? radius : 0.9 * radius, role === "sense"),
      );
    }
    for (const row of field.failedRows.concat(lost ?? []))
      this.at({ kind: "sensor", row }, (pixel) =>
        this.paintShape(pixel, [-1, -1, 1, 1, 0, 0, -1, 1, 1, -1, 0, 0], 4.5, "#0000", COLOURS.ink, 1.8),
      );
    targets.forEach((target, row) => target.covered || this.paintTarget(row, target));
    field.places.sink.x.forEach(
      (_, row) =>
        isShown(field, scene, { kind: "sink", row }) &&
        this.at({ kind: "sink", row }, (pixel) =>
          this.paintShape(pixel, [0, -1.1, 1, 0.7, -1, 0.7], 11, COLOURS.ink, "#fff", 1.5),
        ),
    );
  }

  /** A ring round what is pointed at, and a line to each sensor that detects it. */
  paintFocus(item: Item, detectors: Item[]): void {
    const { context } = this;
    context.setLineDash([4, 3]);
    this.paintLines(
      detectors.map((sensor) => [item, sensor]),
      "#00684c",
      1.8,
    );
    context.setLineDash([]);
    context.strokeStyle = COLOURS.ink;
    context.beginPath();
    context.arc(...this.pixelOf(item), 13, 0, 2 * Math.PI);
    context.stroke();
  }

  private pixelOf(item: Item): Point {
    return this.camera.pixelOf(this.field.pointOf(item));
  }

  private at(item: Item, paint: (pixel: Point) => void): void {
    const pixel = this.pixelOf(item);
    if (this.camera.shows(pixel, 12)) paint(pixel);
  }

  /** This wipes the canvas where the sensors are many, so it comes first. */
  paintSleepers(): void {
    const { context, camera, radius } = this;
    const { x, y } = this.field.places.sensor;
    const { width, height } = context.canvas;
    const image = radius < FINE_RADIUS ? context.createImageData(width, height) : null;
    const pixels = new Uint32Array(image?.data.buffer ?? new ArrayBuffer(0));
    const [left, top] = camera.pointAt([0, 0]);
    const ratio = width / camera.width;
    const scale = camera.pixelsPerUnit * ratio;
    context.fillStyle = COLOURS.asleep;
    for (let row = 0; row < x.length; row++) {
      const across = (x[row] - left) * scale;
      const down = (top - y[row]) * scale;
      if (!(across >= 0 && across < width && down >= 0 && down < height)) continue;
      if (image) pixels[Math.floor(down) * width + Math.floor(across)] = radius > 1 ? 0xffc7bdb4 : 0x60c7bdb4;
      else this.paintDot([across / ratio, down / ratio], radius / 2, radius > 3);
    }
    if (image) context.putImageData(image, 0, 0);
  }

  private paintLines(lines: [Item, Item][], colour: string, width: number): void {
    const { context, camera } = this;
    Object.assign(context, { strokeStyle: colour, lineWidth: width, lineCap: "round" });
    for (const [from, to] of lines) {
      const [start, end] = [this.pixelOf(from), this.pixelOf(to)];
      if (!camera.shows(start, Math.abs(start[0] - end[0]) + Math.abs(start[1] - end[1]))) continue;
      context.beginPath();
      context.moveTo(...start);
      context.lineTo(...end);
      context.stroke();
    }
  }

  private paintDot([across, down]: Point, radius: number, isRound: boolean): void {
    const { context } = this;
    if (!isRound || this.radius < FINE_RADIUS)
      return context.fillRect(across - radius, down - radius, 2 * radius, 2 * radius);
    context.beginPath();
    context.arc(across, down, radius, 0, 2 * Math.PI);
    context.fill();
  }

  private paintTarget(row: number, result: TargetResult | undefined): void {
    const diamond = [0, -1, 1, 0, 0, 1, -1, 0];
    this.at({ kind: "target", row }, (pixel) => {
      if (result?.covered === false)
        return this.paintShape(pixel, diamond, Math.max(5, this.targetRadius), "#fff", COLOURS.uncovered, 2.2);
      if (this.radius >= FINE_RADIUS)
        return this.paintShape(pixel, diamond, this.targetRadius, result ? shadeOf(result) : "#fff", "#00573f", 1);
      this.context.fillStyle = "#3fb893";
      this.paintDot(pixel, this.radius, false);
    });
  }

  private paintShape(
    [across, down]: Point,
    corners: number[],
    size: number,
    fillStyle: string,
    strokeStyle: string,
    lineWidth: number,
  ): void {
    const { context } = this;
    Object.assign(context, { fillStyle, strokeStyle, lineWidth, lineJoin: "round" });
    context.beginPath();
    for (let i = 0; i < corners.length; i += 2)
      context.lineTo(across + size * corners[i], down + size * corners[i + 1]);
    context.closePath();
    context.fill();
    context.stroke();
  }
}
