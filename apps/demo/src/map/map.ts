// The map: its view, and what the pointer and the keyboard do on it.
import { computed, effect, untracked } from "@preact/signals";
import ScaleLine from "ol/control/ScaleLine.js";
import { buffer, containsCoordinate, createEmpty, equals, extend, getHeight, getWidth, isEmpty } from "ol/extent.js";
import { defaults } from "ol/interaction/defaults.js";
import PointerInteraction from "ol/interaction/Pointer.js";
import OlMap from "ol/Map.js";
import Projection from "ol/proj/Projection.js";
import View from "ol/View.js";
import type { Kind } from "../project/project";
import { eraserOf, type Point } from "../site/shapes";
import type { Item } from "../site/site";
import { add, edit, move, remove, toggleFailure } from "../state/editing";
import { isRead, opening, project, site } from "../state/store";
import { chosen, chosenItem, geometry, keepSketch, scene, sketch, tool } from "../state/view";
import { dragged, makeLayers, pictureExtent, viewport } from "./layers";
import { itemAt, shapeAt } from "./picking";
import { notableRows } from "./scene";
import { enableSketching } from "./sketching";

/** A sensor that is put on a wall stands this many pixels off it. */
const CLEARANCE_PIXELS = 5;
/** Marks are drawn this share of the view beyond each of its edges, so that a short pan finds them there. */
const VIEW_MARGIN = 0.2;
const [PAN_PIXELS, NUDGE_PIXELS] = [50, 10];
const ARROWS: Partial<Record<string, Point>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const VISITS: Partial<Record<string, Kind>> = { t: "target", s: "sensor", g: "sink" };

/** 0 for degrees, and otherwise the metres in the unit of the plane. */
const unitOfMap = computed((): number =>
  site.value?.reading.isInDegrees ? 0 : (site.value?.scenario.metresPerUnit ?? 1),
);

/** Changes when the site is another, or lies elsewhere. Edits and most settings leave it as it is. */
const siteKey = computed((): string => {
  const { files, random, settings, edits } = project.value;
  return JSON.stringify([
    opening.value,
    random,
    files.map(({ id, slot, layer, columns }) => [id, slot, layer, columns]),
    edits.filter((edit) => edit.type === "draw" && edit.name).length,
    settings.crs,
    pictureExtent.value,
    unitOfMap.value,
  ]);
});

function viewFor(metres: number): View {
  const projection =
    metres === 0
      ? "EPSG:3857"
      : new Projection({ code: "plane", units: "m", getPointResolution: (resolution): number => resolution * metres });
  return new View({
    projection,
    center: [0, 0],
    resolution: 1,
    minResolution: 1e-5,
    maxResolution: 1e6,
    multiWorld: true,
    enableRotation: false,
  });
}

export class FieldMap {
  private readonly map = new OlMap({
    layers: makeLayers(),
    controls: [new ScaleLine()],
    interactions: defaults({ doubleClickZoom: false, keyboard: false, pinchRotate: false, altShiftDragRotate: false }),
  });
  private readonly addCorner = enableSketching(this.map);
  /** Until the user moves the view, it is fitted again whenever the map changes size. */
  private isFitted = true;
  /** After a click, the cross in the middle is not where the user is drawing. */
  private followsPointer = false;

  constructor() {
    const { map } = this;
    let fittedKey = "";
    effect(() => map.setView(viewFor(unitOfMap.value)));
    effect(() => {
      if (!isRead.value || siteKey.value === fittedKey) return;
      fittedKey = siteKey.value;
      // The view for a new unit may be made after this effect has run.
      queueMicrotask(() => untracked(() => this.fit()));
    });
    map.on("moveend", () => this.noteViewport());
    map.on("change:size", () => this.isFitted && this.fit());
    for (const gesture of ["pointerdown", "wheel", "keydown"])
      map.getViewport()?.addEventListener(gesture, () => (this.isFitted = false));
    map.on("click", ({ coordinate }) => {
      this.followsPointer = true;
      this.press(coordinate);
      // On a phone, the chosen item's card is below the map.
      requestAnimationFrame(() => document.getElementById("inspector")?.scrollIntoView({ block: "nearest" }));
    });
    map.on(
      "pointermove",
      ({ coordinate, dragging }) =>
        dragging ||
        map
          .getViewport()
          ?.classList.toggle(
            "pointing",
            ["select", "move", "remove"].includes(tool.value) && this.itemAt(coordinate) !== undefined,
          ),
    );
    map.addInteraction(this.dragger());
  }

  attach(element: HTMLElement): void {
    this.map.setTarget(element);
  }

  fit(): void {
    const extent = extend(
      extend(createEmpty(), geometry.value?.extent ?? createEmpty()),
      pictureExtent.value ?? createEmpty(),
    );
    const side = isEmpty(extent) ? 0 : Math.max(getWidth(extent), getHeight(extent));
    const usual = 2 * Number(project.value.settings.range) || 100;
    const box = isEmpty(extent) ? [0, 0, 2 * usual, 2 * usual] : side === 0 ? buffer(extent, usual) : extent;
    const isNarrow = (this.map.getSize()?.[0] ?? 0) < 600;
    this.view.fit(box, { padding: isNarrow ? [46, 18, 40, 18] : [36, 64, 62, 40] });
    this.isFitted = true;
    this.noteViewport();
  }

  zoom(steps: number): void {
    this.isFitted = false;
    this.view.adjustZoom(steps);
  }

  /** Chooses an item, and brings it into view. */
  visit(item: Item): void {
    const point = geometry.value?.pointOf(item);
    chosen.value = site.value?.referenceTo(item);
    if (
      point &&
      Number.isFinite(point[0]) &&
      !containsCoordinate(buffer(this.view.calculateExtent(), -20 * this.resolution), point)
    )
      this.view.setCenter(point);
  }

  /** Returns false for a key that does nothing here. */
  pressKey(key: string, isShifted: boolean): boolean {
    const [item, field, arrow, kind] = [chosenItem.value, site.value, ARROWS[key], VISITS[key.toLowerCase()]];
    const movesItem = item && isShifted && ["select", "move"].includes(tool.value);
    const step = (pixels: number): number[] => arrow?.map((sign) => sign * pixels * this.resolution) ?? [];
    this.isFitted = false;
    if (arrow) this.followsPointer = false;
    if (arrow && movesItem)
      this.move(item, geometry.value?.pointOf(item).map((value, axis) => value + step(NUDGE_PIXELS)[axis]) ?? []);
    else if (arrow) this.view.adjustCenter(step(isShifted ? NUDGE_PIXELS : PAN_PIXELS));
    else if (kind) this.visitNext(kind);
    else if (["+", "=", "-"].includes(key)) this.zoom(key === "-" ? -1 : 1);
    else if (key === "0") this.fit();
    else if (key === "Enter" && tool.value === "select" && field && item?.kind === "sensor")
      toggleFailure(field, item.row);
    else if (key === "Enter" && this.followsPointer && sketch.value) keepSketch();
    else if (key === "Enter" || key === " ") this.pressAtCentre();
    else if (key.toLowerCase() === "f" && sketch.value?.canFinish) sketch.value.finish();
    else if (key === "Backspace" && sketch.value) sketch.value.undo();
    else if ((key === "Delete" || key === "Backspace") && field && item) remove(field, item);
    // A shape that is kept can be undone, and one that is dropped is gone.
    else if (key === "Escape" && sketch.value?.canFinish) keepSketch();
    else if (key === "Escape" && sketch.value) sketch.value.cancel();
    else if (key === "Escape") [chosen.value, tool.value] = [undefined, "select"];
    else return false;
    return true;
  }

  private get view(): View {
    return this.map.getView();
  }

  private get resolution(): number {
    return this.view.getResolution() ?? 1;
  }

  private get clearance(): number {
    return geometry.value?.inPlaceUnits(CLEARANCE_PIXELS * this.resolution) ?? 0;
  }

  private noteViewport(): void {
    const [seen, { resolution }] = [this.view.calculateExtent(), this];
    const extent = buffer(seen, VIEW_MARGIN * Math.max(getWidth(seen), getHeight(seen)));
    const last = viewport.peek();
    if (last?.resolution !== resolution || !equals(last.extent, extent)) viewport.value = { extent, resolution };
  }

  private itemAt(point: number[]): Item | undefined {
    return geometry.value && scene.value && itemAt(geometry.value, scene.value, point, this.resolution);
  }

  private visitNext(kind: Kind): void {
    const rows = scene.value ? notableRows(scene.value, kind) : [];
    const row = rows.find((other) => chosenItem.value?.kind !== kind || other > chosenItem.value.row) ?? rows.at(0);
    if (row !== undefined) this.visit({ kind, row });
  }

  private pressAtCentre(): void {
    const centre = this.view.getCenter() ?? [0, 0];
    this.followsPointer = false;
    this.addCorner(centre);
    this.press(centre);
  }

  private press(point: number[]): void {
    const [places, held, item] = [geometry.value, tool.value, this.itemAt(point)];
    if (!places) return;
    if (held === "sensor" || held === "target" || held === "sink")
      add(places.site, held, places.placeAt(point), this.clearance);
    else if (held === "select" || held === "move") chosen.value = item && places.site.referenceTo(item);
    else if (held === "remove") {
      const shape = shapeAt(places, point, this.resolution);
      // A grid has a point beside every line, so the line comes first.
      if (item && !(shape && places.site.isGrid(item))) remove(places.site, item);
      else if (shape) edit(eraserOf(shape));
    }
  }

  private move(item: Item, to: number[]): void {
    const places = geometry.value;
    if (places) move(places.site, item, places.placeAt(to), this.clearance, Boolean(scene.value?.positions[item.row]));
  }

  /** Where gateways are given, they can be dragged at any time. The rest need the tool, so that panning moves nothing. */
  private dragger(): PointerInteraction {
    return new PointerInteraction({
      handleDownEvent: ({ coordinate }): boolean => {
        const item = tool.value === "move" || tool.value === "select" ? this.itemAt(coordinate) : undefined;
        if (!item || (tool.value === "select" && (item.kind !== "sink" || site.value?.scenario.sinkCost !== undefined)))
          return false;
        chosen.value = site.value?.referenceTo(item);
        return true;
      },
      handleDragEvent: ({ coordinate }): void => void (dragged.value = coordinate as Point),
      handleUpEvent: (): boolean => {
        if (dragged.value && chosenItem.value) this.move(chosenItem.value, dragged.value);
        dragged.value = undefined;
        return false;
      },
    });
  }
}
