import type { Box } from "../box";
import type { Pixel } from "./marks";
import { HALO, label, widthOf } from "./page";

const FONT_SIZE = 12;
const [BADGE_RADIUS, MARK_RADIUS] = [13, 6];

function boxAround([x, y]: Pixel, radius: number): Box {
  return { left: x - radius, right: x + radius, top: y - radius, bottom: y + radius };
}

function overlaps(a: Box, b: Box): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

/** Each name takes the first corner of its mark where it covers no other name, mark or badge, and stays on the map. */
export function drawNames(names: { at: Pixel; text: string }[], badges: Pixel[], mapWidth: number): string {
  const taken = [
    ...badges.map((at) => boxAround(at, BADGE_RADIUS)),
    ...names.map(({ at }) => boxAround(at, MARK_RADIUS)),
  ];
  const drawn = names.map(({ at: [x, y], text }) => {
    const width = widthOf(text, FONT_SIZE);
    const corners = [x + 9, x - 9 - width]
      .filter((left) => left >= 0 && left + width <= mapWidth)
      .flatMap((left) =>
        [y - 6, y + 16].map((bottom) => ({ left, right: left + width, top: bottom - FONT_SIZE, bottom })),
      );
    const box = corners.find((corner) => !taken.some((other) => overlaps(corner, other))) ?? corners[0];
    taken.push(box);
    const isLeft = box.left < x;
    const style = ` font-size="${FONT_SIZE}"${isLeft ? ' text-anchor="end"' : ""}${HALO}`;
    return label(Math.round(isLeft ? box.right : box.left), Math.round(box.bottom), text, style);
  });
  return drawn.join("");
}
