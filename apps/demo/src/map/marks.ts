// The sensors, the targets, the gateways and the routes, as figures.
import { boundingExtent, containsCoordinate, intersects } from "ol/extent.js";
import type { Kind } from "../project/project";
import type { Point } from "../site/shapes";
import { type Figures, rowsWithin } from "./figures";
import type { Geometry } from "./geometry";
import { coloursOfDevices, coloursOfSinks, type Palette } from "./palette";
import { type Awake, isColouredBySink, isShown, type Scene } from "./scene";

/** The marks' radii in pixels, which shrink as more of them come into view. Those under a pixel are left to `crowdPainter`. */
export class Sizes {
  readonly awake: number;
  readonly asleep: number;

  constructor({ spacing }: Geometry, scene: Scene, resolution: number) {
    const room = Math.sqrt(spacing / resolution) - 0.6;
    this.awake = Math.max(scene.awake.length < 2000 ? 4.5 : 0.5, Math.min(6.5, room));
    this.asleep = Math.min(3.2, room / 2);
  }

  get plotsSleepers(): boolean {
    return this.asleep < 1.2;
  }

  get plotsPlan(): boolean {
    return this.awake < 1.5;
  }
}

export class Marks {
  private readonly sizes: Sizes;
  private readonly sinkColours: Map<number, string>;

  constructor(
    private readonly figures: Figures,
    private readonly geometry: Geometry,
    private readonly scene: Scene,
    private readonly palette: Palette,
  ) {
    this.sizes = new Sizes(geometry, scene, figures.viewport.resolution);
    this.sinkColours = coloursOfSinks(scene);
  }

  addSleepers(): void {
    const { scene, sizes } = this;
    if (sizes.plotsSleepers) return;
    const rows = this.rowsInView("sensor").filter((row) => !scene.positions[row] && !scene.site.isExcluded(row));
    const look = { fill: this.palette.asleep };
    for (const isGrid of [true, false]) {
      const own = rows.filter((row) => scene.site.isGrid({ kind: "sensor", row }) === isGrid);
      this.figures.glyphs(this.pointsOf("sensor", own), "dot", isGrid ? sizes.asleep / 2 : sizes.asleep, look);
    }
  }

  addPlan(): void {
    const { figures, scene, palette, sizes } = this;
    const groups = sizes.plotsPlan ? [] : this.awakeByColour();
    for (const [colour, awake] of groups) this.addHops(awake, this.sinkColours.size > 0 ? colour : palette.route);
    const path = scene.path.map((item) => this.geometry.pointOf(item));
    figures.lines(path.length > 0 ? [path] : [], { stroke: palette.sketch, width: 4 });
    if (!sizes.plotsPlan) this.addServedTargets();
    for (const [fill, awake] of groups) {
      const rows = awake.map(({ row }) => row);
      const points = this.pointsOf("sensor", rows).filter((point) =>
        containsCoordinate(figures.viewport.extent, point),
      );
      if (fill === palette.relay) figures.glyphs(points, "square", 1.2 * sizes.awake, { fill });
      else figures.glyphs(points, "dot", sizes.awake, { fill });
    }
    const toInstall = (scene.toInstall ?? []).map(({ row }) => row);
    figures.glyphs(this.pointsOf("sensor", toInstall), "dot", sizes.awake + 4, { stroke: palette.ink, width: 1.5 });
    figures.glyphs(this.pointsOf("sensor", scene.toTakeDown ?? []), "dot", sizes.awake + 4, {
      stroke: palette.ink,
      width: 1.5,
      isDashed: true,
    });
    figures.glyphs(this.pointsOf("sensor", scene.failed), "cross", 7, { stroke: palette.ink, width: 2 });
    this.addShortfalls();
    this.addSinks();
  }

  private rowsInView(kind: Kind): number[] {
    return rowsWithin(this.geometry.points[kind], this.figures.viewport.extent).filter((row) =>
      isShown(this.scene, { kind, row }),
    );
  }

  private pointsOf(kind: Kind, rows: number[]): Point[] {
    return rows.map((row) => this.geometry.pointOf({ kind, row }));
  }

  private awakeByColour(): Map<string, Awake[]> {
    const groups = new Map<string, Awake[]>();
    const { site } = this.scene;
    const deviceColours = coloursOfDevices(site);
    for (const awake of this.scene.awake) {
      const { role } = awake.entry;
      const ofDevice = role === "sense" ? deviceColours.get(site.tables.sensor.device?.[awake.row]) : undefined;
      const colour = this.sinkColours.get(awake.sink) ?? ofDevice ?? this.palette[role];
      if (!groups.get(colour)?.push(awake)) groups.set(colour, [awake]);
    }
    return groups;
  }

  private addHops(awake: Awake[], stroke: string): void {
    const { figures, geometry } = this;
    const hops = awake
      .flatMap(({ row, next }) => (next ? [[geometry.pointOf({ kind: "sensor", row }), geometry.pointOf(next)]] : []))
      .filter((ends) => intersects(figures.viewport.extent, boundingExtent(ends)));
    figures.lines(hops, { stroke, width: Math.min(1.2, this.sizes.awake / 3.5) });
  }

  private get targetRadius(): number {
    const { site } = this.scene;
    return 1.5 * this.sizes.awake * Math.max(0.6, Math.min(1, (0.25 * site.count("sensor")) / site.count("target")));
  }

  /** A target is hollow until a plan says what becomes of it. */
  private addServedTargets(): void {
    const { covered, paper } = this.palette;
    const rows = this.rowsInView("target");
    const width = Math.min(1.2, this.targetRadius / 5);
    for (const isCovered of [true, undefined]) {
      const points = this.pointsOf(
        "target",
        rows.filter((row) => this.scene.targets[row]?.covered === isCovered),
      );
      const look = isCovered ? { fill: covered, stroke: paper, width } : { fill: paper, stroke: covered, width };
      this.figures.glyphs(points, "diamond", this.targetRadius, look);
    }
  }

  /** The targets that are missed, and the nodes that have no route. */
  private addShortfalls(): void {
    const { figures, scene } = this;
    const look = { fill: this.palette.paper, stroke: this.palette.short, width: 2.2 };
    const missed = this.rowsInView("target").filter((row) => scene.targets[row]?.covered === false);
    const [ofGrid, own] = [true, false].map((isGrid) =>
      this.pointsOf(
        "target",
        missed.filter((row) => scene.site.isGrid({ kind: "target", row }) === isGrid),
      ),
    );
    figures.glyphs(ofGrid, "diamond", 2.5, { ...look, width: 1.2 });
    figures.glyphs(own, "diamond", Math.max(5, this.targetRadius), look);
    if (!isColouredBySink(scene)) return;
    const unrouted = this.rowsInView("sensor").filter((row) => !scene.positions[row] && !scene.failed.includes(row));
    figures.glyphs(this.pointsOf("sensor", unrouted), "diamond", 7, look);
  }

  private addSinks(): void {
    const { figures } = this;
    const { site, loads } = this.scene;
    const { paper, ink, route } = this.palette;
    const rows = this.rowsInView("sink");
    const isUsed = (row: number): boolean => site.stands(row) || loads.has(row);
    const candidates = rows.filter((row) => !isUsed(row));
    figures.glyphs(this.pointsOf("sink", candidates), "triangle", 5.5, { fill: paper, stroke: route });
    for (const row of rows.filter(isUsed)) {
      const colour = this.sinkColours.get(row);
      figures.glyphs(this.pointsOf("sink", [row]), "triangle", 12, {
        fill: colour ?? ink,
        stroke: colour ? ink : paper,
        width: 1.8,
      });
    }
    const owned = site.scenario.sinkCost === undefined ? [] : rows.filter((row) => site.stands(row));
    figures.glyphs(this.pointsOf("sink", owned), "dot", 3, { fill: paper });
  }
}
