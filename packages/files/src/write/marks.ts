export type Pixel = [number, number];
export type MarkKind = "asleep" | "sense" | "relay" | "sink" | "owned" | "target" | "uncovered";

function tenths(value: number): number {
  return Math.round(value * 10) / 10;
}

export function escapeXml(text: string): string {
  // XML has no way to write most control characters or half a surrogate pair.
  return text
    .replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd");
}

interface Style {
  /** The path of one mark of radius r, from its centre. */
  shape: (r: number) => string;
  /** `colour` replaces the usual one, for the kinds that can be coloured by their gateway. */
  paint: (r: number, colour?: string) => string;
}

const dot = (usual: string, size: number): Style => ({
  shape: () => "h0",
  paint: (r, colour = usual) => `stroke="${colour}" stroke-width="${tenths(2 * r * size)}" stroke-linecap="round"`,
});

function outline(corners: number[], r: number): string {
  const [x, y, ...rest] = corners.map((step) => tenths(step * r));
  return `m${x} ${y} ${rest.join(" ")}z`;
}

/** Okabe and Ito's colours, which the colour-blind can tell apart. Shapes differ too. */
const STYLES: Record<MarkKind, Style> = {
  asleep: dot("#c5cad1", 0.5),
  sense: dot("#0072b2", 1),
  relay: {
    shape: () => "h.01",
    paint: (r, colour = "#e69f00") => `stroke="${colour}" stroke-width="${tenths(1.8 * r)}" stroke-linecap="square"`,
  },
  target: {
    shape: (r) => outline([0, -1.5, 1.5, 1.5, -1.5, 1.5, -1.5, -1.5], r),
    paint: (r) => `stroke="#009e73" stroke-width="${tenths(Math.max(0.6, r / 3))}"`,
  },
  uncovered: {
    shape: (r) => `m${-r} ${-r}l${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}`,
    paint: (r) => `stroke="#d55e00" stroke-width="${tenths(r / 1.8)}"`,
  },
  sink: { shape: (r) => outline([0, -2.2, 2, 3.5, -4, 0], r), paint: () => 'fill="#111" stroke="#fff"' },
  owned: {
    shape: (r) => outline([0, -2.2, 2, 3.5, -4, 0], r),
    paint: () => 'fill="#fff" stroke="#111" stroke-width="2"',
  },
};

/** Keeps the first item in each square of the picture, since marks on top of each other add only bytes. */
export function thinned<Item extends { at: Pixel }>(items: Item[], square: number): Item[] {
  const taken = new Set<number>();
  return items.filter(
    ({ at: [x, y] }) => taken.size < taken.add(Math.floor(x / square) * 65536 + Math.floor(y / square)).size,
  );
}

export function pointText([x, y]: Pixel, isFine: boolean): string {
  return isFine ? `${tenths(x)} ${tenths(y)}` : `${Math.round(x)} ${Math.round(y)}`;
}

/** Marks with a title are elements of their own. The others share one path. */
export function drawMarks(
  kind: MarkKind,
  marks: { at: Pixel; title?: string }[],
  radius: number,
  colour?: string,
): string {
  if (marks.length === 0) return "";
  const { shape, paint } = STYLES[kind];
  const outlineText = shape(radius);
  const pathOf = (at: Pixel): string => `M${pointText(at, radius > 2)}${outlineText}`;
  const titled = marks.flatMap(({ at, title }) =>
    title === undefined ? [] : [`<path d="${pathOf(at)}"><title>${escapeXml(title)}</title></path>`],
  );
  const plain = marks.flatMap(({ at, title }) => (title === undefined ? [pathOf(at)] : [])).join("");
  return `<g class="${kind}" ${paint(radius, colour)}>${plain && `<path d="${plain}"/>`}${titled.join("")}</g>\n`;
}

/** Shades each square that holds any of the points, row by row in runs. */
export function drawShade(points: Iterable<Pixel>, square: number, width: number, height: number): string {
  const columns = Math.ceil(width / square) + 1;
  const isShaded = new Uint8Array(columns * Math.ceil(height / square + 1));
  for (const [x, y] of points) isShaded[Math.floor(y / square) * columns + Math.floor(x / square)] = 1;
  let path = "";
  for (let start = isShaded.indexOf(1); start >= 0;) {
    const end = isShaded.indexOf(0, start);
    path += `M${(start % columns) * square} ${(Math.floor(start / columns) + 0.5) * square}h${(end - start) * square}`;
    start = isShaded.indexOf(1, end);
  }
  return `<path class="asleep" stroke="#eceef1" stroke-width="${square}" shape-rendering="crispEdges" d="${path}"/>\n`;
}
