import type { Field, Item, Point } from "../field";
import { byId } from "../page";
import { Camera } from "./camera";
import { Painter } from "./paint";
import { type Scene, sceneOfPlan } from "./scene";

/** A scene that takes longer than this is moved as a picture, and painted again once the view is at rest. */
const SLOW_PAINT_MS = 12;
const REST_MS = 140;
const REACH_PIXELS = 11;

function contextOf(canvas: HTMLCanvasElement, { width, height }: Camera): CanvasRenderingContext2D {
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  [canvas.width, canvas.height] = [width, height].map((side) => Math.max(1, Math.round(side * devicePixelRatio)));
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}

export class MapView {
  readonly canvas = byId<HTMLCanvasElement>("map");
  readonly camera = new Camera();
  scene: Scene;
  private focus: { item: Item; detectors: Item[] } | null = null;
  private readonly picture = document.createElement("canvas");
  private pictureCamera = new Camera();
  private isStale = true;
  private isSlow = false;
  private frame = 0;
  private restTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(public field: Field) {
    this.scene = sceneOfPlan(field, { active: [], targets: [] });
    new ResizeObserver(() => {
      const { clientWidth: width, clientHeight: height } = this.canvas;
      const isNewWidth = width !== this.camera.width;
      Object.assign(this.camera, { width, height });
      if (isNewWidth) this.fit();
      else this.show(this.scene);
    }).observe(this.canvas);
  }

  open(field: Field): void {
    this.field = field;
    this.scene = sceneOfPlan(field, { active: [], targets: [] });
    this.fit();
  }

  fit(): void {
    this.camera.fit(Object.values(this.field.places));
    this.show(this.scene);
  }

  show(scene: Scene): void {
    this.scene = scene;
    this.isStale = true;
    this.requestFrame();
  }

  highlight(item: Item | null, detectors: Item[] = []): void {
    this.focus = item && { item, detectors };
    this.requestFrame();
  }

  /** After the camera or an item has moved. */
  moved(): void {
    if (!this.isSlow) return this.show(this.scene);
    clearTimeout(this.restTimer);
    this.restTimer = setTimeout(() => this.show(this.scene), REST_MS);
    this.requestFrame();
  }

  /** The nearest item within reach. Sleeping sensors give way to the rest, and a crowded map offers less. */
  itemAt(pixel: Point): Item | null {
    const { camera, field, scene } = this;
    const [atX, atY] = camera.pointAt(pixel);
    const crowding = camera.spacing * camera.pixelsPerUnit;
    let best: Item | null = null;
    let least = (REACH_PIXELS / camera.pixelsPerUnit) ** 2;
    for (const kind of ["sink", "target", "sensor"] as const) {
      const { x, y } = field.places[kind];
      for (let row = 0; row < x.length; row++) {
        let square = (x[row] - atX) ** 2 + (y[row] - atY) ** 2;
        if (
          !(square < least) ||
          (crowding < 8 && kind !== "sink" && !(kind === "target" && scene.targets[row]?.reason))
        )
          continue;
        if (kind === "sensor" && !scene.awake.has(row)) square *= 4;
        if (square < least) [best, least] = [{ kind, row }, kind === "sink" ? square / 4 : square];
      }
    }
    return best;
  }

  private requestFrame(): void {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      this.draw();
    });
  }

  private draw(): void {
    const { camera, field, picture } = this;
    const context = contextOf(this.canvas, camera);
    const began = performance.now();
    if (this.isStale) {
      new Painter(contextOf(picture, camera), camera, field).paintScene(this.scene);
      this.pictureCamera = camera.copy();
    }
    const { width, height, pixelsPerUnit } = this.pictureCamera;
    const stretch = camera.pixelsPerUnit / pixelsPerUnit;
    context.drawImage(
      picture,
      ...camera.pixelOf(this.pictureCamera.pointAt([0, 0])),
      width * stretch,
      height * stretch,
    );
    if (this.isStale) this.isSlow = performance.now() - began > SLOW_PAINT_MS;
    this.isStale = false;
    if (this.focus) new Painter(context, camera, field).paintFocus(this.focus.item, this.focus.detectors);
    this.showScale();
  }

  private showScale(): void {
    const { pixelsPerUnit } = this.camera;
    const length = 10 ** Math.floor(Math.log10(200 / pixelsPerUnit));
    const shown = Number((length * ([5, 2].find((step) => step * length * pixelsPerUnit < 160) ?? 1)).toPrecision(1));
    byId("scale").textContent = `${shown} ${this.field.isInMetres ? "m" : "units"}`;
    byId("scale").style.width = `${shown * pixelsPerUnit}px`;
  }
}
