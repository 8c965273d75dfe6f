import { words } from "@wakeset/library/explain";
import type { Plan } from "@wakeset/library";
import type { Item } from "../project/field";
import { byId } from "../page";
import { Background } from "../work/background";
import type { MapView } from "./view";

const MOST_DETECTORS = 8;

/** Says what is pointed at. A target's detectors are worked out in the background, once for each plan. */
export class Tip {
  item: Item | null = null;
  private plan: Plan | null = null;
  private isInspected = false;
  private readonly background = new Background();

  constructor(private readonly view: MapView) {}

  /** Null while the field has changed and its plan has not. */
  follow(plan: Plan | null): void {
    this.plan = plan;
    this.isInspected = false;
    this.pointAt(this.item);
  }

  pointAt(item: Item | null): void {
    this.item = item;
    this.view.highlight(item);
    this.view.canvas.classList.toggle("pointing", item !== null);
    byId("tip").hidden = item === null;
    if (!item) return;
    this.place(item, this.describe(item));
    if (item.kind === "target" && this.view.scene.targets.length > 0) this.addDetectors(item).catch(() => undefined);
  }

  private describe(item: Item): string {
    const { field, scene } = this.view;
    const id = field.idOf(item);
    if (item.kind === "sink") return `Gateway ${id}\nDrag to move it.`;
    if (item.kind === "target") {
      const result = scene.targets[item.row];
      if (Number.isNaN(result?.probability)) return `Target ${id}, covered in every shift`;
      return `Target ${id}${result ? `, p = ${result.probability.toFixed(3)}` : ""}${result?.reason ? `\n${words.whyUncovered(result)}` : ""}`;
    }
    const press = matchMedia("(hover: none)").matches ? "Tap again" : "Click";
    if (field.hasFailed(item.row)) return `Sensor ${id}, failed\n${press} to revive it.`;
    const awake = scene.awake.get(item.row);
    const role = !awake ? "asleep" : awake.role === "sense" ? "sensing" : "relaying";
    return `Sensor ${id}, ${role}\n${awake?.next ? `Next hop: ${awake.next}\n` : ""}${press} to fail it.`;
  }

  private async addDetectors(item: Item): Promise<void> {
    const { plan, view } = this;
    if (!plan) return;
    if (!this.isInspected) this.background.call("inspect", view.field.scenario, plan).catch(() => undefined);
    this.isInspected = true;
    const detectors = (await this.background.call("detectorsOf", item.row)).slice(0, MOST_DETECTORS);
    if (item !== this.item || plan !== this.plan) return;
    view.highlight(
      item,
      detectors.map(({ sensor }) => view.field.nodeOf(sensor)),
    );
    this.place(
      item,
      [
        this.describe(item),
        ...detectors.map(({ sensor, p }) => `sensor ${sensor} detects it with ${p.toFixed(3)}`),
      ].join("\n"),
    );
  }

  private place(item: Item, text: string): void {
    const { camera, field } = this.view;
    const [across, down] = camera.pixelOf(field.pointOf(item));
    const tip = byId("tip");
    tip.textContent = text;
    tip.style.left = `${Math.max(4, Math.min(across + 30, camera.width - tip.offsetWidth - 4))}px`;
    tip.style.top = `${down > camera.height / 2 ? down - tip.offsetHeight - 34 : down + 34}px`;
  }
}
