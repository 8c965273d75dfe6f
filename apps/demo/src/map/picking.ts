// Finds what lies under the pointer.
import { squaredDistanceToSegment } from "ol/coordinate.js";
import type { Drawing } from "../site/shapes";
import type { Item } from "../site/site";
import type { Geometry } from "./geometry";
import { isShown, type Scene } from "./scene";

const REACH_PIXELS = matchMedia("(pointer: coarse)").matches ? 20 : 12;

/** The nearest item within reach. Gateways come first, and sleeping sensors give way to the rest. */
export function itemAt(geometry: Geometry, scene: Scene, [atX, atY]: number[], resolution: number): Item | undefined {
  const reach = (REACH_PIXELS * resolution) ** 2;
  let [best, least]: [Item | undefined, number] = [undefined, Infinity];
  for (const kind of ["sink", "target", "sensor"] as const) {
    const { x, y } = geometry.points[kind];
    for (let row = 0; row < x.length; row++) {
      const square = (x[row] - atX) ** 2 + (y[row] - atY) ** 2;
      if (!(square < reach) || !isShown(scene, { kind, row })) continue;
      const sleeps =
        kind === "sensor" && !scene.positions[row] && !scene.site.hasFailed(row) && !scene.toTakeDown?.includes(row);
      const weighted = kind === "sink" ? square / 4 : sleeps ? 4 * square + reach / 4 : square;
      if (weighted < least) [best, least] = [{ kind, row }, weighted];
    }
  }
  return best;
}

/** The last wall, or else the last outline, that passes within reach. */
export function shapeAt(geometry: Geometry, point: number[], resolution: number): Drawing | undefined {
  const isNear = ({ shape, points }: Drawing): boolean => {
    const corners = [...points, ...(shape === "wall" ? [] : [points[0]])].map((place) => geometry.pointAt(place));
    return corners
      .slice(1)
      .some((to, at) => squaredDistanceToSegment(point, [corners[at], to]) <= ((REACH_PIXELS * resolution) / 1.5) ** 2);
  };
  return geometry.site.shapes.filter(isNear).at(-1);
}
