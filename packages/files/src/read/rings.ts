import { crossingsAt, extentOf, type Flat } from "@wakeset/model";
import { boxOf } from "../box";

/** Positive for a ring that runs anticlockwise. */
export function signedArea({ x, y }: Flat): number {
  let sum = 0;
  for (let i = 0, j = x.length - 1; i < x.length; j = i++)
    sum += (x[j] - x[0]) * (y[i] - y[0]) - (x[i] - x[0]) * (y[j] - y[0]);
  return sum / 2;
}

/** The ring with its first corner again at its end. */
export function closed(ring: Flat): Flat {
  const { x, y } = ring;
  return x[0] === x.at(-1) && y[0] === y.at(-1)
    ? ring
    : { x: Float64Array.from([...x, x[0]]), y: Float64Array.from([...y, y[0]]) };
}

/** Whether a point is inside an outline and outside its holes. */
export function contains(rings: Flat[], x: number, y: number): boolean {
  return crossingsAt(rings, y).filter((at) => at < x).length % 2 === 1;
}

/** A corner would not do, since a hole may touch its outline there. */
function pointInside(ring: Flat): [number, number] {
  const [bottom, top] = extentOf(ring.y);
  const [enters, leaves] = crossingsAt([ring], (bottom + top) / 2);
  return [(enters + leaves) / 2, (bottom + top) / 2];
}

/** Makes polygons of rings that come in any order. Each hole goes to the smallest outline around it, and one that has none is an outline. */
export function nestRings<Ring extends Flat>(rings: Ring[], isHole: (ring: Ring) => boolean): Ring[][] {
  const polygons = rings.filter((ring) => !isHole(ring)).map((ring) => [ring]);
  const rising = polygons
    .map((polygon) => ({ polygon, size: Math.abs(signedArea(polygon[0])), box: boxOf(polygon) }))
    .sort((a, b) => a.size - b.size);
  for (const hole of rings.filter(isHole)) {
    const [[x, y], holeSize] = [pointInside(hole), Math.abs(signedArea(hole))];
    const around = rising.find(
      ({ polygon, size, box }) =>
        size > holeSize &&
        x > box.left &&
        x < box.right &&
        y > box.bottom &&
        y < box.top &&
        contains([polygon[0]], x, y),
    );
    if (around) around.polygon.push(hole);
    else polygons.push([hole]);
  }
  return polygons;
}
