// Drawing a wall, an outline or a line to measure, corner by corner.
import { effect } from "@preact/signals";
import Collection from "ol/Collection.js";
import Feature from "ol/Feature.js";
import LineString from "ol/geom/LineString.js";
import Polygon from "ol/geom/Polygon.js";
import Draw from "ol/interaction/Draw.js";
import Snap from "ol/interaction/Snap.js";
import type OlMap from "ol/Map.js";
import { Circle, Fill, Stroke, Style } from "ol/style.js";
import type { Shape } from "../project/project";
import { isSamePlace } from "../site/shapes";
import { edit } from "../state/editing";
import { notice, opening } from "../state/store";
import { geometry, keepSketch, measured, sketch, tool } from "../state/view";
import { paletteFor } from "./palette";

const SNAP_PIXELS = 8;
const { sketch: COLOUR } = paletteFor(false);
const STYLE = new Style({
  stroke: new Stroke({ color: COLOUR, width: 3 }),
  fill: new Fill({ color: `${COLOUR}22` }),
  image: new Circle({ radius: 5, fill: new Fill({ color: COLOUR }) }),
});

function cornersOf(feature: Feature): number[][] {
  const shape = feature.getGeometry();
  return shape instanceof Polygon ? shape.getCoordinates()[0].slice(0, -1) : (shape as LineString).getCoordinates();
}

function keep(shape: Shape, corners: number[][]): void {
  const places = corners.flatMap((corner) => geometry.value?.placeAt(corner) ?? []);
  const points = places.filter((place, at) => !isSamePlace(place, places[at - 1]));
  const isSound = shape === "wall" ? points.length >= 2 : new Polygon([[...corners, corners[0]]]).getArea() > 0;
  if (isSound) edit({ type: "draw", shape, points });
  else
    notice.value = {
      text:
        shape === "wall"
          ? "A wall needs two different corners."
          : "An area needs three corners that are not in one line.",
      isError: true,
    };
}

function measure([from, to]: number[][]): void {
  const places = geometry.value;
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]) / (places?.stretch ?? 1);
  measured.value = length * (places?.site.scenario.metresPerUnit ?? 1) || undefined;
}

function drawerOf(shape: Shape | "ruler"): Draw {
  const isLine = shape === "wall" || shape === "ruler";
  const draw = new Draw({
    type: isLine ? "LineString" : "Polygon",
    maxPoints: shape === "ruler" ? 2 : undefined,
    style: STYLE,
    snapTolerance: SNAP_PIXELS,
    freehandCondition: (): boolean => false,
  });
  const actions = {
    finish: (): void => void draw.finishDrawing(),
    undo: (): void => draw.removeLastPoint(),
    cancel: (): void => draw.abortDrawing(),
  };
  let isDrawing = false;
  draw.on("drawstart", ({ feature }) => {
    isDrawing = true;
    const report = (): void => {
      // The last point follows the pointer, and is no corner yet.
      const corners = Math.max(1, cornersOf(feature).length - 1);
      if (isDrawing && corners !== sketch.peek()?.corners)
        sketch.value = { ...actions, corners, canFinish: corners >= (isLine ? 2 : 3) };
    };
    feature.on("change", report);
    report();
  });
  draw.on(["drawend", "drawabort"], () => {
    isDrawing = false;
    sketch.value = undefined;
  });
  draw.on("drawend", ({ feature }) =>
    shape === "ruler" ? measure(cornersOf(feature)) : keep(shape, cornersOf(feature)),
  );
  return draw;
}

/** Gives the map a drawing interaction while a tool needs one. Returns what adds a corner from the keyboard. */
export function enableSketching(map: OlMap): (corner: number[]) => void {
  const standing = new Collection<Feature>();
  let draw: Draw | undefined;
  effect(() => {
    const [shape, openedAs] = [tool.value, opening.value];
    if (shape !== "wall" && shape !== "area" && shape !== "sites" && shape !== "zone" && shape !== "ruler")
      return undefined;
    const interactions = [(draw = drawerOf(shape)), new Snap({ features: standing, pixelTolerance: SNAP_PIXELS })];
    for (const interaction of interactions) map.addInteraction(interaction);
    const stopFollowing = effect(() => {
      const places = geometry.value;
      standing.clear();
      standing.extend(
        places?.site.shapes.map(
          ({ points }) => new Feature(new LineString(points.map((place) => places.pointAt(place)))),
        ) ?? [],
      );
    });
    return (): void => {
      // Taking another tool keeps what was drawn so far.
      if (opening.peek() === openedAs) keepSketch();
      stopFollowing();
      for (const interaction of interactions) map.removeInteraction(interaction);
      draw = measured.value = undefined;
    };
  });
  return (corner): void => draw?.appendCoordinates([corner]);
}
