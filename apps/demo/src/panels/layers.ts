import type { Plan } from "@wakeset/library";
import type { Tiles } from "../map/tiles";
import type { MapView } from "../map/view";
import { byId, say, showFailure } from "../page";
import type { Project } from "../project/field";
import { Background } from "../work/background";

const LARGEST_SHADED = 30_000;
const SHADE_CELLS = 120;
const SIDES = ["left", "bottom", "width"] as const;

/** What the map shows besides the plan: labels, ranges, the shading, and a floor plan or tiles behind it. */
export class Layers {
  private readonly background = new Background();
  private plan: Plan | null = null;
  /** Kept, since the background is shown again at every step of a drag. */
  private decoded: { file: Blob; image: Promise<ImageBitmap> } | undefined;
  private tiles: Promise<Tiles> | undefined;

  constructor(
    private readonly view: MapView,
    onProject: (project: Project) => void,
  ) {
    for (const name of ["labels", "ranges"] as const) {
      const show = (): void => {
        view.shown[name] = byId(name).checked;
        view.moved();
      };
      (byId(name).onchange = show)();
    }
    byId("shading").onchange = (): void => this.follow(this.plan);
    for (const id of ["tiles", "tile-url", "tile-credit"]) byId(id).onchange = (): void => this.showTiles();
    byId("floor-plan").onchange = (): void => {
      const image = byId("floor-plan").files?.[0];
      const { left, bottom, right } = view.bounds;
      onProject({ ...view.field.project, floorPlan: image && { image, left, bottom, width: right - left || 100 } });
    };
    for (const side of SIDES)
      byId(`floor-${side}`).onchange = (): void => {
        const { project } = view.field;
        const value = byId(`floor-${side}`).valueAsNumber;
        if (project.floorPlan && Number.isFinite(value))
          onProject({ ...project, floorPlan: { ...project.floorPlan, [side]: value } });
      };
  }

  showBackground(): void {
    const { view } = this;
    const { floorPlan } = view.field.project;
    for (const side of SIDES)
      Object.assign(byId(`floor-${side}`), { value: floorPlan?.[side] ?? "", disabled: !floorPlan });
    this.showTiles();
    if (!floorPlan) return view.lay("floorPlan", null);
    if (this.decoded?.file !== floorPlan.image)
      this.decoded = { file: floorPlan.image, image: createImageBitmap(floorPlan.image) };
    this.decoded.image.then(
      (image) => {
        const height = (floorPlan.width * image.height) / image.width;
        if (view.field.project.floorPlan === floorPlan) view.lay("floorPlan", { ...floorPlan, image, height });
      },
      () => showFailure(new Error("The floor plan is not an image that this browser reads. Give a PNG or a JPEG.")),
    );
  }

  /** Null while the field has changed and its plan has not. */
  follow(plan: Plan | null): void {
    const { view } = this;
    const { field } = view;
    this.plan = plan;
    this.background.cancel();
    view.lay("shading", null);
    byId("shading").disabled = field.sensorCount > LARGEST_SHADED || field.scenario.detections !== undefined;
    if (!plan || !byId("shading").checked || byId("shading").disabled) return;
    const { left, bottom, right, top } = view.bounds;
    const side = 1.1 * (Math.max(right - left, top - bottom) || 100);
    const box = { left: (left + right - side) / 2, bottom: (bottom + top - side) / 2, width: side, height: side };
    this.background.call("shade", field.project, plan, box, SHADE_CELLS).then(
      (image) => view.lay("shading", { ...box, image }),
      () => undefined,
    );
  }

  /** The map library is not even loaded until the user asks. */
  private showTiles(): void {
    const { view } = this;
    byId("tiles").disabled = view.field.project.origin === null;
    const isOn = byId("tiles").checked && !byId("tiles").disabled;
    say("credit", isOn ? byId("tile-credit").value : "");
    if (isOn) this.tiles ??= import("../map/tiles").then(({ Tiles }) => new Tiles(view));
    this.tiles?.then((tiles) => tiles.show(isOn ? byId("tile-url").value : null)).catch(showFailure);
  }
}
