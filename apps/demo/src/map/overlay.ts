// What lies around the marks, as figures: walls and outlines, ranges, headings, batteries and labels.
import { containsCoordinate } from "ol/extent.js";
import type { Line, Point } from "../site/shapes";
import type { Item } from "../site/site";
import { KINDS } from "../site/table";
import type { Figures } from "./figures";
import type { Geometry } from "./geometry";
import { colourOfWalls, type Palette } from "./palette";
import { labelOf, notableRows, type Scene } from "./scene";

/** With more in view than this, labels, ranges and batteries would hide the map. */
const MOST_LABELS = 300;
const MOST_RANGES = 2000;
const MOST_BATTERIES = 5000;
const [WEDGE_PIXELS, BATTERY_PIXELS] = [34, 16];
const DEGREES_PER_CORNER = 5;

interface Sight {
  row: number;
  point: Point;
  heading: number;
  fov: number;
}

/** The outline of what a sensor sees, out to a radius. */
function sectorOf({ point, heading, fov }: Sight, radius: number): Point[][] {
  const steps = Math.ceil(fov / DEGREES_PER_CORNER);
  const arc = Array.from({ length: steps + 1 }, (_, step): Point => {
    const angle = ((heading + fov * (step / steps - 0.5)) * Math.PI) / 180;
    return [point[0] + radius * Math.sin(angle), point[1] + radius * Math.cos(angle)];
  });
  return [fov < 360 ? [point, ...arc, point] : arc];
}

export class Overlay {
  constructor(
    private readonly figures: Figures,
    private readonly geometry: Geometry,
    private readonly scene: Scene,
    private readonly palette: Palette,
  ) {}

  addShapes(): void {
    const { figures, palette } = this;
    const { site } = this.scene;
    const { areas = [], obstacles = [], annotations: { excluded = [] } = {} } = site.scenario;
    const lineOf = (line: Line): Point[] => line.map((place) => this.geometry.pointAt(place));
    const polygonOf = ({ rings }: { rings: readonly Line[] }): Point[][] =>
      rings.map((ring) => lineOf([...ring, ring[0]]));
    const sites = site.shapes
      .filter(({ shape }) => shape === "sites")
      .map(({ points }) => polygonOf({ rings: [points] }));
    figures.polygons(excluded.map(polygonOf), { fill: `${palette.sketch}55`, stroke: palette.sketch, width: 1.5 });
    figures.polygons(areas.map(polygonOf), { stroke: palette.covered, width: 1.8 });
    figures.polygons(sites, { stroke: palette.route, width: 1.2, isDashed: true });
    figures.lines(
      obstacles.map(({ points }) => lineOf(points)),
      { stroke: colourOfWalls(site, palette), width: 3 },
    );
  }

  /** Each sensing sensor's reach and view, as if there were no walls or hills. */
  addRanges(): void {
    const { site } = this.scene;
    const { curve, pMin = 0.2 } = site.scenario;
    const measured = typeof curve === "object" ? (curve.at(-1)?.[0] ?? Infinity) : Infinity;
    const sectors = this.sightsInView().flatMap((sight) => {
      const byDecay = -Math.log(pMin) / site.valueOf(sight.row, "alpha", 0);
      const reach = Math.min(byDecay, site.valueOf(sight.row, "range", Infinity), measured);
      return Number.isFinite(reach) ? [sectorOf(sight, reach * this.geometry.stretch)] : [];
    });
    this.figures.polygons(sectors, { fill: `${this.palette.sense}0d`, stroke: `${this.palette.sense}66` });
  }

  /** A wedge for each sensing sensor that does not see all round. */
  addHeadings(): void {
    const { figures, palette } = this;
    if (this.scene.site.scenario.fov === undefined && !this.scene.site.tables.sensor.fov) return;
    const wedges = this.sightsInView()
      .filter(({ fov }) => fov > 0 && fov < 360)
      .map((sight) => sectorOf(sight, WEDGE_PIXELS * figures.viewport.resolution));
    figures.polygons(wedges, { fill: `${palette.sense}55`, stroke: palette.sense, width: 1.2 });
  }

  addCharges(): void {
    const { figures, palette } = this;
    const pixel = figures.viewport.resolution;
    const batteries = [...(this.scene.charges ?? [])]
      .map(([row, { share: charge }]) => ({ point: this.geometry.pointOf({ kind: "sensor", row }), charge }))
      .filter(({ point }) => this.isInView(point));
    if (batteries.length > MOST_BATTERIES) return;
    const addBars = (stroke: string, shareOf: (charge: number) => number): void => {
      const bars = batteries
        .filter(({ charge }) => shareOf(charge) > 0)
        .map(({ point: [x, y], charge }) =>
          [0, shareOf(charge)].map((share): Point => [x + (share - 0.5) * BATTERY_PIXELS * pixel, y - 11 * pixel]),
        );
      figures.lines(bars, { stroke, width: 3.5 });
    };
    addBars(palette.asleep, () => 1);
    addBars(palette.covered, (charge) => (charge > 0.25 ? charge : 0));
    addBars(palette.short, (charge) => (charge > 0.25 ? 0 : Math.max(0.02, charge)));
  }

  addLabels(): void {
    for (const kind of KINDS) this.label(notableRows(this.scene, kind).map((row) => ({ kind, row })));
  }

  /** The text beside the map refers to the path's nodes by name. */
  addPathLabels(): void {
    this.label(this.scene.path);
  }

  private label(items: Item[]): void {
    const { scene, geometry, palette } = this;
    const shown = items.filter((item) => this.isInView(geometry.pointOf(item)));
    // A sensor's replacement often stands close to it, so their labels go on different sides.
    const isUnused = ({ kind, row }: Item): boolean => kind === "sensor" && !scene.positions[row];
    for (const item of shown.length <= MOST_LABELS ? shown : [])
      this.figures.label(
        geometry.pointOf(item),
        labelOf(scene, item).replace(/^no\. /, ""),
        palette.ink,
        palette.paper,
        isUnused(item),
      );
  }

  private isInView(point: Point): boolean {
    return containsCoordinate(this.figures.viewport.extent, point);
  }

  private sightsInView(): Sight[] {
    const { site, awake } = this.scene;
    const pointOf = (row: number): Point => this.geometry.pointOf({ kind: "sensor", row });
    const sensing = awake.filter(({ entry }) => entry.role === "sense");
    // Where they are few, those outside the view are drawn too, as their ranges may reach into it.
    const shown = sensing.length > MOST_RANGES ? sensing.filter(({ row }) => this.isInView(pointOf(row))) : sensing;
    return (shown.length > MOST_RANGES ? [] : shown).map(({ row, entry }) => ({
      row,
      point: pointOf(row),
      heading: entry.heading ?? (site.valueOf(row, "heading", 0) || 0),
      fov: site.valueOf(row, "fov", 360),
    }));
  }
}
