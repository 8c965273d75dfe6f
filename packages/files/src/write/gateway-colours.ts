import type { Pixel } from "./marks";

/** Paul Tol's muted colours, which the colour-blind can tell apart. */
export const GATEWAY_COLOURS = [
  "#332288",
  "#cc6677",
  "#117733",
  "#88ccee",
  "#882255",
  "#ddcc77",
  "#44aa99",
  "#aa4499",
  "#999933",
];
/** A gateway's colour is compared with those of this many earlier gateways, which bounds the time for a large plan. */
const MOST_COMPARED = 300;

/** Gives each gateway the colour whose nearest other gateway is furthest away, so that neighbours differ. */
export function coloursOf(gateways: { id: string; at: Pixel }[]): Map<string, string> {
  const fromTop = [...gateways].sort((a, b) => a.at[1] - b.at[1]);
  const chosen: number[] = [];
  fromTop.forEach(({ at: [x, y] }, index) => {
    const nearest = GATEWAY_COLOURS.map(() => Infinity);
    for (let other = Math.max(0, index - MOST_COMPARED); other < index; other++) {
      const [otherX, otherY] = fromTop[other].at;
      nearest[chosen[other]] = Math.min(nearest[chosen[other]], (x - otherX) ** 2 + (y - otherY) ** 2);
    }
    chosen.push(nearest.indexOf(Math.max(...nearest)));
  });
  return new Map(fromTop.map(({ id }, index) => [id, GATEWAY_COLOURS[chosen[index]]]));
}
