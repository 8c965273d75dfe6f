import type { Editor } from "../editor";
import type { Item, Point } from "../project/field";
import type { Tip } from "./tip";
import type { MapView } from "./view";

/** A press that moves less than this is a click. */
const STILL_PIXELS = 4;

/** Mouse, pen and touch: point, click, drag, pan, pinch and wheel. */
export function watchPointer(view: MapView, tip: Tip, editor: Editor): void {
  const { canvas, camera } = view;
  const pressed = new Map<number, Point>();
  let held: Item | null = null;
  let travel = 0;
  let isFirstTap = false;
  const pixelOf = ({ offsetX, offsetY }: MouseEvent): Point => [offsetX, offsetY];
  const apart = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

  canvas.onpointerdown = (event): void => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, pixelOf(event));
    held = pressed.size === 1 ? view.itemAt(pixelOf(event)) : null;
    travel = pressed.size === 1 ? 0 : Infinity;
    isFirstTap = event.pointerType === "touch" && (held?.kind !== tip.item?.kind || held?.row !== tip.item?.row);
    tip.pointAt(held);
  };
  canvas.onpointermove = (event): void => {
    const [before, now] = [pressed.get(event.pointerId), pixelOf(event)];
    if (!before) {
      const item = view.itemAt(now);
      if (item?.kind !== tip.item?.kind || item?.row !== tip.item?.row) tip.pointAt(item);
      return;
    }
    const other = [...pressed.values()].find((pixel) => pixel !== before);
    pressed.set(event.pointerId, now);
    if ((travel += apart(before, now)) < STILL_PIXELS) return;
    if (other) camera.zoom((apart(now, other) + 1) / (apart(before, other) + 1), other);
    else if (held && editor.drags(held)) editor.move(held, camera.pointAt(now), false);
    else camera.pan(now[0] - before[0], now[1] - before[1]);
    tip.pointAt(null);
    view.moved();
  };
  canvas.onpointerup = (event): void => {
    if (!pressed.delete(event.pointerId)) return;
    const point = camera.pointAt(pixelOf(event));
    if (travel < STILL_PIXELS) editor.click(held, point, isFirstTap);
    else if (held && editor.drags(held)) editor.move(held, point, true);
  };
  canvas.onpointercancel = ({ pointerId }): void => void pressed.delete(pointerId);
  canvas.onpointerleave = ({ pointerType }): void => void (pointerType === "mouse" && tip.pointAt(null));
  canvas.onwheel = (event): void => {
    event.preventDefault();
    camera.zoom(Math.exp(-event.deltaY * (event.deltaMode === 0 ? 0.002 : 0.05)), pixelOf(event));
    tip.pointAt(null);
    view.moved();
  };
}
