// Numbered marks for the sites of a plan, which the lists refer to.
import type { Labels } from "../labels";
import type { Entry } from "./entries";
import type { LegendItem } from "./legend";
import { escapeXml, type Pixel, pointText } from "./marks";

/** For the kinds of device. Each is dark enough for white digits, and the colour-blind can tell them apart. */
const DEVICE_COLOURS = ["#0072b2", "#882255", "#117733", "#332288", "#8a5a00", "#52606d"];

export interface BadgeStyle {
  /** For the legend. */
  name: string;
  fill: string;
  ink: string;
  isSquare: boolean;
}

/** Returns the style of each entry. A kind of device has the same colour in every plan, unless the catalogue has more kinds than there are colours. */
export function badgeStyles(labels: Labels, entries: Entry[]): (entry: Entry) => BadgeStyle {
  const used = [...new Set(entries.flatMap(({ device }) => device ?? []))];
  const offered = labels.annotations.devices?.map(({ name }) => name) ?? [];
  const devices = offered.length <= DEVICE_COLOURS.length ? [...new Set([...offered, ...used])] : used;
  const hasOwned = entries.some((entry) => entry.role === "sink" && entry.new === false);
  const hasRelays = entries.some(({ role }) => role === "relay");
  const styleOf = ({ role, device, new: isNew }: Entry): BadgeStyle => {
    const fill = device === undefined ? undefined : DEVICE_COLOURS[devices.indexOf(device) % DEVICE_COLOURS.length];
    if (role === "relay") return { name: "relay", fill: "#e69f00", ink: "#111", isSquare: true };
    if (role === "sense")
      return {
        name: device ?? (hasRelays ? "sensing" : labels.noun),
        fill: fill ?? (used.length > 0 ? "#111" : DEVICE_COLOURS[0]),
        ink: "#fff",
        isSquare: false,
      };
    if (isNew === false) return { name: "owned gateway", fill: "#fff", ink: "#111", isSquare: true };
    return {
      name: device ?? `${hasOwned ? "new " : ""}${labels.sinkNoun}`,
      fill: fill ?? "#111",
      ink: "#fff",
      isSquare: true,
    };
  };
  return (entry) => {
    const style = styleOf(entry);
    if (entry.role === "sink" || !entry.new) return style;
    return {
      ...style,
      name: `${style.name}, to install`,
      fill: "#fff",
      ink: entry.role === "relay" ? style.ink : style.fill,
    };
  };
}

export function drawBadge(
  [x, y]: Pixel,
  radius: number,
  { fill, ink, isSquare }: BadgeStyle,
  text = "",
  title = "",
): string {
  const size = Math.round(radius * ([1.25, 1.08][text.length - 1] ?? 0.86));
  const [left, top] = pointText([x - radius, y - radius], true).split(" ");
  const shape = `<rect x="${left}" y="${top}" width="${2 * radius}" height="${2 * radius}" rx="${isSquare ? 3 : radius}" fill="${fill}" stroke="${fill === "#fff" ? ink : "#fff"}" stroke-width="1.5"/>`;
  const digits = `<text x="${x.toFixed(1)}" y="${(y + 0.36 * size).toFixed(1)}" fill="${ink}" font-size="${size}" font-weight="600" text-anchor="middle">${text}</text>`;
  return text ? `<g class="badge"><title>${escapeXml(title)}</title>${shape}${digits}</g>\n` : shape;
}

/** The nearest place around a site at which its badge covers no other. */
function freePlace([x, y]: Pixel, gap: number, taken: Pixel[], isInside: (at: Pixel) => boolean): Pixel {
  const near = taken.filter(([otherX, otherY]) => Math.hypot(otherX - x, otherY - y) < 8 * gap);
  for (let ring = 0; ring < 7; ring++)
    for (let step = 0, steps = Math.max(1, 8 * ring); step < steps; step++) {
      const angle = (2 * Math.PI * step) / steps;
      const at: Pixel = [x + ring * gap * Math.sin(angle), y - ring * gap * Math.cos(angle)];
      if (isInside(at) && near.every(([otherX, otherY]) => Math.hypot(otherX - at[0], otherY - at[1]) >= gap))
        return at;
    }
  return [x, y];
}

/** A badge stands on its site. One that would cover another stands aside, with a line to its site. */
export function drawBadges(
  badges: { at: Pixel; text: string; title: string; style: BadgeStyle }[],
  [width, height]: Pixel,
  legend: LegendItem[],
): string {
  const radius = badges.length > 150 ? 11 : badges.length > 60 ? 13 : 15;
  const isInside = ([x, y]: Pixel): boolean => Math.min(x, y, width - x, height - y) >= radius;
  const taken: Pixel[] = [];
  const moved: { from: string; to: string }[] = [];
  const drawn = badges.map(({ at, text, title, style }) => {
    const place = freePlace(at, 2 * radius + 1, taken, isInside);
    taken.push(place);
    if (`${place}` !== `${at}`) moved.push({ from: pointText(at, true), to: pointText(place, true) });
    return drawBadge(place, radius, style, text, title);
  });
  if (moved.length === 0) return drawn.join("");
  legend.push({ text: "true place of a number that stands aside", draw: (at) => drawDots([pointText(at, true)]) });
  const leaders = `<path stroke="#1f2933" stroke-width="2.5" d="${moved.map(({ from, to }) => `M${from}L${to}`).join("")}"/>\n`;
  // The dots are drawn last, because a displaced badge's site often lies under another badge.
  return leaders + drawn.join("") + drawDots(moved.map(({ from }) => from));
}

function drawDots(points: string[]): string {
  const path = points.map((point) => `M${point}h0`).join("");
  return `<g stroke-linecap="round"><path stroke="#fff" stroke-width="10" d="${path}"/><path stroke="#1f2933" stroke-width="7" d="${path}"/></g>\n`;
}
