// Paints what lies around the marks: coverage, walls and outlines, ranges, headings, batteries and labels.
import type { Coverage } from "@wakeset/library/explain";
import type { Line, Point } from "../site/shapes";
import type { Item } from "../site/site";
import { KINDS } from "../site/table";
import type { Sheet } from "./canvas";
import type { Geometry } from "./geometry";
import { colourOfWalls, type Palette } from "./palette";
import { labelOf, notableRows, type Scene } from "./scene";

/** With more in view than this, labels and ranges would hide the map. */
const MOST_LABELS = 150;
const MOST_RANGES = 2000;
const RADIANS = Math.PI / 180;

/** Green where the plan detects enough, and orange where an area falls short. Terrain is lighter as it rises. */
export function paintCoverage(
  sheet: Sheet,
  geometry: Geometry,
  { x, y, probability, elevation, spacing, required }: Coverage,
): void {
  const { scenario, reading } = geometry.site;
  const [lowest, highest] = [Math.min, Math.max].map((pick) => elevation?.reduce((a, b) => pick(a, b)) ?? 0);
  const radius = (spacing * geometry.stretch) / sheet.resolution / 2 + 0.6;
  for (let at = 0; at < x.length; at++) {
    const pixel = sheet.pixelOf(
      geometry.pointAt(reading.isInDegrees ? { lon: x[at], lat: y[at] } : { x: x[at], y: y[at] }),
    );
    const isCovered = probability[at] >= required - 1e-9;
    if (!sheet.shows(pixel, radius) || !(isCovered || elevation || scenario.areas?.length)) continue;
    const light = elevation ? Math.round(22 + (60 * (elevation[at] - lowest)) / (highest - lowest || 1)) : 46;
    sheet.context.fillStyle = isCovered
      ? `hsl(160 60% ${light}%)`
      : scenario.areas?.length
        ? "#ff6a00"
        : `hsl(40 10% ${light}%)`;
    sheet.dot(pixel, radius, false);
  }
}

export class Overlay {
  constructor(
    private readonly sheet: Sheet,
    private readonly geometry: Geometry,
    private readonly scene: Scene,
    private readonly palette: Palette,
  ) {}

  paintShapes(): void {
    const { sheet, palette } = this;
    const { scenario, shapes } = this.scene.site;
    const pixelsOf = (line: Line): Point[] => line.map((place) => sheet.pixelOf(this.geometry.pointAt(place)));
    for (const ring of (scenario.areas ?? []).flatMap(({ rings }) => rings))
      sheet.line(pixelsOf([...ring, ring[0]]), palette.covered, 1.8);
    sheet.context.setLineDash([5, 5]);
    for (const { shape, points } of shapes)
      if (shape === "sites") sheet.line(pixelsOf([...points, points[0]]), palette.route, 1.2);
    for (const ring of (scenario.annotations?.excluded ?? []).flatMap(({ rings }) => rings))
      sheet.line(pixelsOf([...ring, ring[0]]), palette.sketch, 1.8);
    sheet.context.setLineDash([]);
    for (const { points } of scenario.obstacles ?? [])
      sheet.line(pixelsOf(points), colourOfWalls(this.scene.site, palette), 3);
  }

  /** Each sensing sensor's reach and view, as if there were no walls or hills. */
  paintRanges(): void {
    const { sheet, geometry, palette } = this;
    const { site } = this.scene;
    const { context } = sheet;
    const { curve, pMin = 0.2 } = site.scenario;
    const measured = typeof curve === "object" ? (curve.at(-1)?.[0] ?? Infinity) : Infinity;
    Object.assign(context, { fillStyle: `${palette.sense}0d`, strokeStyle: `${palette.sense}66`, lineWidth: 1 });
    for (const { row, pixel, heading, fov } of this.sensingInView()) {
      const reach = Math.min(
        -Math.log(pMin) / site.valueOf(row, "alpha", 0),
        site.valueOf(row, "range", Infinity),
        measured,
      );
      if (!Number.isFinite(reach)) continue;
      context.beginPath();
      if (fov < 360) context.moveTo(...pixel);
      context.arc(
        ...pixel,
        (reach * geometry.stretch) / sheet.resolution,
        (heading - 90 - fov / 2) * RADIANS,
        (heading - 90 + fov / 2) * RADIANS,
      );
      context.closePath();
      context.fill();
      context.stroke();
    }
  }

  /** A wedge for each sensing sensor that does not see all round. */
  paintHeadings(): void {
    const { sheet, palette } = this;
    if (this.scene.site.scenario.fov === undefined && !this.scene.site.tables.sensor.fov) return;
    for (const { pixel, heading, fov } of this.sensingInView()) {
      const arc = Array.from({ length: 13 }, (_, step) => (heading + fov * (step / 12 - 0.5)) * RADIANS).flatMap(
        (angle) => [Math.sin(angle), -Math.cos(angle)],
      );
      if (fov < 360) sheet.polygon(pixel, [0, 0, ...arc], 34, `${palette.sense}55`, palette.sense, 1.2);
    }
  }

  paintCharges(): void {
    const { sheet, palette } = this;
    for (const [row, charge] of this.scene.charges ?? []) {
      const [across, down] = this.pixelOf({ kind: "sensor", row });
      sheet.context.fillStyle = palette.asleep;
      sheet.context.fillRect(across - 8, down + 9, 16, 4);
      sheet.context.fillStyle = charge > 0.25 ? palette.covered : palette.short;
      sheet.context.fillRect(across - 8, down + 9, 16 * Math.max(0.08, charge), 4);
    }
  }

  paintLabels(): void {
    const { sheet, scene, palette } = this;
    Object.assign(sheet.context, { fillStyle: palette.ink, font: "11px system-ui, sans-serif" });
    for (const kind of KINDS) {
      const shown = notableRows(scene, kind).filter((row) => sheet.shows(this.pixelOf({ kind, row }), 0));
      for (const row of shown.length <= MOST_LABELS ? shown : []) {
        const [across, down] = this.pixelOf({ kind, row });
        sheet.context.fillText(labelOf(scene, { kind, row }), across + 9, down - 7, 160);
      }
    }
  }

  private pixelOf(item: Item): Point {
    return this.sheet.pixelOf(this.geometry.pointOf(item));
  }

  private sensingInView(): { row: number; pixel: Point; heading: number; fov: number }[] {
    const { site, awake } = this.scene;
    const shown = awake.filter(
      ({ row, entry }) => entry.role === "sense" && this.sheet.shows(this.pixelOf({ kind: "sensor", row }), 200),
    );
    return (shown.length > MOST_RANGES ? [] : shown).map(({ row, entry }) => ({
      row,
      pixel: this.pixelOf({ kind: "sensor", row }),
      heading: entry.heading ?? (site.valueOf(row, "heading", 0) || 0),
      fov: site.valueOf(row, "fov", 360),
    }));
  }
}
