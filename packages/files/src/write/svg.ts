import { counted, type Plan, type Problem, showCount, valueAt } from "@wakeset/model";
import { type Labels, MOST_NUMBERED } from "../labels";
import { drawBackdrop, outlineOf } from "./backdrop";
import { badgeStyles, drawBadge, drawBadges } from "./badges";
import { type Entry, locate } from "./entries";
import { Frame } from "./frame";
import { coloursOf, GATEWAY_COLOURS } from "./gateway-colours";
import { drawLegend, type LegendItem, lineItem } from "./legend";
import { drawMarks, drawShade, type MarkKind, type Pixel, pointText, thinned } from "./marks";
import { drawNames } from "./names";
import type { Picture } from "./options";
import { shortened, svgPage } from "./page";
import type { Shading } from "./site";

const WIDTH = 1000;
const MARGIN = 24;
const TITLE_HEIGHT = 44;
/** Beyond these, marks lose their tooltips, and unused sensors become a shade. */
const MOST_TITLED = 2000;
const MOST_UNUSED_DOTS = 12_000;
const MOST_LABELLED = 60;
const ROUTE_PAINT = 'stroke="#616e7c"';

type Placed = Entry & { at: Pixel };

function kindOf({ role, covered, new: isNew }: Entry): MarkKind {
  return covered === false ? "uncovered" : role === "sink" && isNew === false ? "owned" : role;
}

function tooltipOf({ isCertain }: Labels, entry: Entry): string {
  const { id, role, next, probability, covered, reason, load, gateway, hops = 0, new: isNew } = entry;
  if (load !== undefined) return `${id}: sink for ${showCount(load)}${isNew === false ? ", owned" : ""}`;
  if (gateway !== undefined) return `${id}: ${role}, next hop ${next}, ${counted(hops, "hop")} to ${gateway}`;
  if (role !== "target") return next ? `${id}: ${role}, next hop ${next}` : id;
  const outcome = isCertain ? (covered ? "covered" : "not covered") : `p = ${probability?.toFixed(3)}`;
  return `target ${id}: ${outcome}${reason ? `, ${reason}` : ""}`;
}

function drawRoutes(problem: Problem, frame: Frame, awake: Placed[], radius: number): string {
  const hops = awake.flatMap(({ at, next }) => {
    const to = next ? frame.pixelOf(locate(problem, next)) : null;
    return to && Math.hypot(to[0] - at[0], to[1] - at[1]) > 4 * Math.min(1.5, 3 / radius)
      ? [`M${pointText(at, radius > 2)} ${pointText(to, radius > 2)}`]
      : [];
  });
  return hops.length > 0
    ? `<path class="routes" ${ROUTE_PAINT} stroke-width="${radius <= 2 ? 0.4 : hops.length > MOST_LABELLED ? 0.8 : 1.5}" d="${hops.join("")}"/>\n`
    : "";
}

/** Draws a plan's marks. Each layer that draws something adds its item to the legend, so the legend has nothing else. */
class Field {
  readonly legend: LegendItem[] = [];
  private readonly placed: Placed[];
  /** Those that get a numbered badge, and the others. */
  private readonly numbered: Placed[];
  private readonly plain: Placed[];
  private readonly radius: number;
  private readonly colours: Map<string, string>;

  constructor(
    private readonly labels: Labels,
    private readonly frame: Frame,
    entries: Entry[],
    isNumbered: boolean,
  ) {
    const { areas, budget, coverShare } = labels.problem;
    // The shading stands for the points that fill an area. Only those that fail the plan are marked.
    const isShown = ({ role, covered }: Entry): boolean =>
      role !== "target" || areas.length === 0 || (!covered && (budget ?? coverShare) === null);
    const placed = (this.placed = entries.filter(isShown).flatMap((entry) => {
      const at = frame.pixelOf(entry);
      return at ? { ...entry, at } : [];
    }));
    const all = placed.filter(({ id, role }) => isNumbered && role !== "target" && labels.numberOf(id));
    const sinks = all.filter(({ role }) => role === "sink");
    this.numbered = [all, sinks].find(({ length }) => length <= MOST_NUMBERED) ?? [];
    const hasBadge = new Set(this.numbered);
    this.plain = placed.filter((entry) => !hasBadge.has(entry));
    const spread = 0.16 * Math.sqrt((WIDTH * frame.height) / (placed.length + 1));
    this.radius = Math.round(Math.max(1.2, Math.min(5, spread)) * 10) / 10;
    this.colours = coloursOf(placed.filter(({ load }) => load));
  }

  draw(): string {
    const { labels, radius, colours, placed } = this;
    const { noun, sinkNoun, isOfNodes } = labels;
    const has = (kind: MarkKind): boolean => placed.some((entry) => kindOf(entry) === kind);
    const sensing = isOfNodes ? `${noun}, coloured by gateway` : has("relay") ? "sensing" : noun;
    const badges = this.drawBadges();
    const sensors = [
      this.layer("sense", sensing, colours.size > 0 ? Math.max(radius, 2.5) : radius),
      this.layer("relay", "relaying", Math.max(radius, 1.8)),
    ];
    const sinks = [
      this.layer("owned", "owned gateway", Math.max(radius, 4)),
      this.layer("sink", `${has("owned") ? "new " : ""}${sinkNoun}`, Math.max(radius, 4)),
    ];
    const covered = this.layer("target", "covered target", radius);
    const uncovered = this.layer(
      "uncovered",
      labels.problem.areas.length > 0 ? "uncovered point" : "uncovered target",
      5,
    );
    const unused = this.drawUnused();
    const [under, over] = isOfNodes ? ["", unused] : [unused, ""];
    return [under, this.drawRoutes(), covered, ...sensors, uncovered, over, ...sinks, badges, this.drawNames()].join(
      "",
    );
  }

  private note(kind: MarkKind, name: string, count: number, colour?: string): void {
    const size = kind === "sink" || kind === "owned" ? 4 : 5;
    if (count > 0)
      this.legend.push({
        text: `${name} (${showCount(count)})`,
        draw: (at) => drawMarks(kind, [{ at }], size, colour),
      });
  }

  private layer(kind: MarkKind, name: string, size: number): string {
    const all = this.plain.filter((entry) => kindOf(entry) === kind);
    this.note(kind, name, all.length);
    const marks =
      this.placed.length <= MOST_TITLED
        ? all.map((mark) => ({ ...mark, title: tooltipOf(this.labels, mark) }))
        : thinned(all, kind === "target" && all.length > 10_000 ? 14 : 7);
    const ofColour = (colour?: string): Placed[] =>
      marks.filter(({ gateway }) => this.colours.get(gateway ?? "") === colour);
    return [undefined, ...GATEWAY_COLOURS].map((colour) => drawMarks(kind, ofColour(colour), size, colour)).join("");
  }

  private drawBadges(): string {
    const { labels, numbered } = this;
    const styleOf = badgeStyles(labels, numbered);
    const badges = numbered.map((entry) => ({
      ...{ at: entry.at, text: labels.numberOf(entry.id) as string },
      ...{ title: tooltipOf(labels, entry), style: styleOf(entry) },
    }));
    for (const [name, style] of new Map(badges.map((badge) => [badge.style.name, badge.style]))) {
      const { length } = badges.filter((badge) => badge.style.name === name);
      this.legend.push({ text: `${shortened(name, 40)} (${length})`, draw: (at) => drawBadge(at, 9, style) });
    }
    return drawBadges(badges, [WIDTH, this.frame.height], this.legend);
  }

  /** The sites that the plan does not use or, of a table of nodes, the nodes that it does not serve. */
  private drawUnused(): string {
    const { labels, frame } = this;
    const { problem, isOfNodes, isSiting, annotations } = labels;
    const group = problem.sensors;
    // The grid of sites in an outline is no list that anyone chose from.
    if (annotations.numberSites) return "";
    const isUsed = new Uint8Array(group.count);
    for (const entry of this.placed.filter((own) => own.group === group)) {
      let { row } = entry;
      while (!labels.isFirstAtSite({ group, row })) row--;
      isUsed[row] = 1;
    }
    const marks: { at: Pixel; title?: string }[] = [];
    for (let row = 0; row < group.count; row++)
      if (!isUsed[row] && labels.isFirstAtSite({ group, row }) && (isOfNodes || valueAt(group.force, row) >= 0))
        marks.push({
          at: frame.pixelOf({ group, row }) ?? [0, 0],
          ...(isOfNodes && { title: `${group.ids.at(row)}: left out` }),
        });
    // The usual light grey would vanish on shading.
    const colour = problem.ground || problem.areas.length + problem.chains.length > 0 ? "#52606d" : undefined;
    this.note(
      isOfNodes ? "uncovered" : "asleep",
      isOfNodes ? "left out" : isSiting ? "site not used" : "asleep",
      marks.length,
      colour,
    );
    if (isOfNodes) return drawMarks("uncovered", marks.length > MOST_TITLED ? thinned(marks, 7) : marks, 5);
    if (marks.length <= MOST_UNUSED_DOTS) return drawMarks("asleep", marks, this.radius, colour);
    return drawShade(
      marks.map(({ at }) => at),
      10,
      WIDTH,
      frame.height,
    );
  }

  private drawRoutes(): string {
    const { placed, colours, frame, radius } = this;
    const { problem } = this.labels;
    const awake = placed.filter(({ group }) => group === problem.sensors);
    // Thousands of lines to a few gateways would hide the nodes, whose colours say as much.
    const isStar = colours.size > 0 && problem.network.maxHops === 1;
    const routes = drawRoutes(
      problem,
      frame,
      placed.length <= MOST_TITLED ? awake : isStar ? [] : thinned(awake, 7),
      radius,
    );
    if (routes) this.legend.push(lineItem("route", ROUTE_PAINT));
    return routes;
  }

  /** Names as many kinds of mark as there is room for: all, or all but the targets, or only the gateways. */
  private drawNames(): string {
    const { labels, plain } = this;
    const sites = plain.filter(({ role }) => role !== "target");
    const choices = [
      labels.problem.areas.length > 0 ? sites : plain,
      sites,
      sites.filter(({ load }) => load !== undefined),
    ];
    const named = choices.find(({ length }) => length + this.numbered.length <= MOST_LABELLED) ?? [];
    const textOf = (entry: Placed): string =>
      shortened(labels.siteOf(entry), 24) + (entry.load === undefined ? "" : ` (${showCount(entry.load)})`);
    return drawNames(
      named.map((entry) => ({ at: entry.at, text: textOf(entry) })),
      this.numbered.map(({ at }) => at),
      WIDTH,
    );
  }
}

function titleOf(labels: Labels, { active, sinks, status, cost }: Plan): string {
  const { problem, isSiting, isOfNodes, sinkNoun } = labels;
  const share = `${showCount(active.length)} of ${labels.counted(problem.sensors.count)}`;
  const sensors = isSiting ? labels.counted(active.length) : isOfNodes ? share : `${share} awake`;
  return `${sensors}${sinks ? `, on ${counted(sinks.length, sinkNoun)}` : ""}: ${status}, cost ${labels.money(cost)}`;
}

/** In a report, the map has no heading of its own, and its sites are numbered as in the lists. */
export function planAsSvg(
  labels: Labels,
  plan: Plan,
  entries: Entry[],
  { shading, picture, isInReport = false }: { shading: Shading | null; picture?: Picture; isInReport?: boolean },
): string {
  const { problem } = labels;
  const frame = new Frame(problem, WIDTH, MARGIN, picture && outlineOf(problem, picture));
  const backdrop = drawBackdrop(labels, frame, entries, shading, picture);
  const field = new Field(labels, frame, entries, isInReport || Boolean(labels.annotations.numberSites));
  const marks = field.draw();
  const legend = drawLegend([...field.legend, ...backdrop.legend], frame, problem, [MARGIN, WIDTH - MARGIN]);
  const top = isInReport ? 0 : TITLE_HEIGHT;
  const layers = [
    `<g transform="translate(0 ${top})">\n${backdrop.svg}${marks}</g>`,
    `<g class="legend" transform="translate(0 ${top + frame.height})">\n${legend.svg}</g>`,
  ];
  return svgPage(WIDTH, top + frame.height + legend.height, titleOf(labels, plan), layers, !isInReport);
}
