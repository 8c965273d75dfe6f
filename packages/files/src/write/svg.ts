import { asksOnlyForSinks, counted, lengthUnit, type Plan, type Problem, showCount, valueAt } from "@wakeset/model";
import { drawBackdrop, SHORTFALL } from "./backdrop";
import { entriesOf, type Entry, locate } from "./entries";
import { Frame } from "./frame";
import { coloursOf, GATEWAY_COLOURS } from "./gateway-colours";
import { drawMarks, drawShade, type MarkKind, type Pixel, pointText, thinned } from "./marks";
import { label, svgPage } from "./page";
import type { Shading } from "./site";

const WIDTH = 1000;
const MARGIN = 24;
const TITLE_HEIGHT = 44;
const LEGEND_HEIGHT = 84;
/** Beyond these, marks lose their tooltips, and sleeping sensors become a shade. */
const MOST_TITLED = 2000;
const MOST_SLEEPING_DOTS = 12_000;
const MOST_LABELLED = 60;
/** Keeps a gateway's name readable among its nodes. */
const HALO = ' stroke="#fff" stroke-width="3" stroke-linejoin="round" paint-order="stroke"';
const ROUTE_PAINT = 'stroke="#7b8794"';

type Placed = Entry & { at: Pixel };

function kindOf({ role, covered, new: isNew }: Entry): MarkKind {
  return covered === false ? "uncovered" : isNew === false ? "owned" : role;
}

function titleOf({ id, role, next, probability, reason, load, gateway, hops = 0, new: isNew }: Entry): string {
  if (load !== undefined) return `${id}: sink for ${showCount(load)}${isNew === false ? ", owned" : ""}`;
  if (gateway !== undefined) return `${id}: ${role}, next hop ${next}, ${counted(hops, "hop")} to ${gateway}`;
  return role === "target"
    ? `target ${id}: p = ${probability?.toFixed(3)}${reason ? `, ${reason}` : ""}`
    : `${id}: ${role}${next ? `, next hop ${next}` : ""}`;
}

function* sleepingPixels({ sensors }: Problem, frame: Frame, awake: Placed[]): Generator<Pixel> {
  const isAwake = new Set(awake.map(({ row }) => row));
  for (let row = 0; row < sensors.count; row++)
    if (!isAwake.has(row)) yield frame.pixelOf({ group: sensors, row }) ?? [0, 0];
}

/** Of a table of nodes: the rows of those that the plan does not serve. */
function leftOutOf(problem: Problem): number[] {
  const { count, force } = problem.sensors;
  return asksOnlyForSinks(problem) ? [...Array(count).keys()].filter((row) => valueAt(force, row) < 0) : [];
}

function drawRoutes(problem: Problem, frame: Frame, awake: Placed[], radius: number): string {
  const hops = awake.flatMap(({ at, next }) => {
    const to = next ? frame.pixelOf(locate(problem, next)) : null;
    return to && Math.hypot(to[0] - at[0], to[1] - at[1]) > 4 * Math.min(1.5, 3 / radius)
      ? [`M${pointText(at, radius > 2)} ${pointText(to, radius > 2)}`]
      : [];
  });
  return hops.length > 0
    ? `<path class="routes" ${ROUTE_PAINT} stroke-width="${radius > 2 ? 1 : 0.4}" d="${hops.join("")}"/>\n`
    : "";
}

function drawField(problem: Problem, frame: Frame, entries: Entry[]): string {
  // The shading stands for the points that fill an area.
  const shown = problem.areas.length > 0 ? entries.filter(({ covered }) => !covered) : entries;
  const placed = shown.flatMap((entry) => [frame.pixelOf(entry)].flatMap((at) => (at ? [{ ...entry, at }] : [])));
  const awake = placed.filter(({ group }) => group === problem.sensors);
  const radius =
    Math.round(Math.max(1.2, Math.min(5, 0.16 * Math.sqrt((WIDTH * frame.height) / (placed.length + 1)))) * 10) / 10;
  const named = placed.length > MOST_LABELLED ? placed.filter(({ role }) => role !== "target") : placed;
  const labelled = named.length > MOST_LABELLED ? named.filter(({ load }) => load !== undefined) : named;
  const sleeping = sleepingPixels(problem, frame, awake);
  const colours = coloursOf(placed.filter(({ load }) => load));
  const isTitled = placed.length <= MOST_TITLED;
  const layer = (kind: MarkKind, size: number): string => {
    const all = placed.filter((entry) => kindOf(entry) === kind);
    const marks = isTitled
      ? all.map((mark) => ({ ...mark, title: titleOf(mark) }))
      : thinned(all, kind === "target" && all.length > 10_000 ? 14 : 7);
    const ofColour = (colour?: string): Placed[] =>
      marks.filter(({ gateway }) => colours.get(gateway ?? "") === colour);
    return [undefined, ...GATEWAY_COLOURS].map((colour) => drawMarks(kind, ofColour(colour), size, colour)).join("");
  };
  // Thousands of lines to a few gateways would hide the nodes, whose colours say as much.
  const routed = isTitled ? awake : colours.size > 0 && problem.network.maxHops === 1 ? [] : thinned(awake, 7);
  const leftOut = leftOutOf(problem).map((row) => ({
    at: frame.pixelOf({ group: problem.sensors, row }) ?? [0, 0],
    title: `${problem.sensors.ids.at(row)}: left out`,
  }));
  return [
    problem.sensors.count > MOST_SLEEPING_DOTS
      ? drawShade(sleeping, 10, WIDTH, frame.height)
      : drawMarks(
          "asleep",
          Array.from(sleeping, (at) => ({ at })),
          radius,
        ),
    drawRoutes(problem, frame, routed, radius),
    layer("target", radius),
    layer("sense", colours.size > 0 ? Math.max(radius, 2.5) : radius),
    layer("relay", Math.max(radius, 1.8)),
    layer("uncovered", 5),
    drawMarks("uncovered", leftOut.length > MOST_TITLED ? thinned(leftOut, 7) : leftOut, 5),
    layer("owned", Math.max(radius, 4)),
    layer("sink", Math.max(radius, 4)),
    ...(labelled.length > MOST_LABELLED ? [] : labelled).map(({ at: [x, y], id, load }) =>
      label(
        Math.round(x > WIDTH - 120 ? x - 9 : x + 9),
        Math.round(load === undefined ? y - 6 : y + 18),
        id.slice(0, 24) + (load === undefined ? "" : ` (${showCount(load)})`),
        ` font-size="11"${x > WIDTH - 120 ? ' text-anchor="end"' : ""}${load === undefined ? "" : HALO}`,
      ),
    ),
  ].join("");
}

const FIELD_LEGEND: [MarkKind, string][] = [
  ["sense", "sensing"],
  ["relay", "relaying"],
  ["asleep", "asleep"],
  ["sink", "sink"],
  ["target", "covered target"],
  ["uncovered", "uncovered target"],
];
const NODES_LEGEND: [MarkKind, string][] = [
  ["sink", "new gateway"],
  ["owned", "owned gateway"],
  ["uncovered", "left out"],
  ["sense", "node, in the colour of its gateway"],
];

function drawLegend(problem: Problem, plan: Plan, entries: Entry[]): string {
  const isOfNodes = asksOnlyForSinks(problem);
  const names = isOfNodes ? NODES_LEGEND : FIELD_LEGEND;
  const countOf = (kind: MarkKind): number => {
    if (kind === "asleep") return problem.sensors.count - plan.active.length;
    if (isOfNodes && kind === "uncovered") return leftOutOf(problem).length;
    return entries.filter((entry) => (isOfNodes || entry.role !== "sink" ? kindOf(entry) : "sink") === kind).length;
  };
  const swatch = (x: number, y: number, colour: string, name: string): string =>
    `<path stroke="${colour}" opacity=".35" stroke-width="14" d="M${x - 7} ${y}h14"/>${label(x + 16, y + 5, name)}`;
  const isArea = problem.areas.length > 0;
  const items = names.map(([kind, name], index) => {
    const count = countOf(kind);
    const [x, y] = [MARGIN + 8 + 220 * (index % 3), 24 + 28 * Math.floor(index / 3)];
    if (isArea && kind === "target") return swatch(x, y, "hsl(160 60% 40%)", "covered");
    return (
      drawMarks(kind, [{ at: [x, y] }], kind === "sink" || kind === "owned" ? 4 : 5) +
      label(x + 16, y + 5, `${name} (${showCount(count)})`)
    );
  });
  return `${items.join("")}<path ${ROUTE_PAINT} d="M684 24h20"/>${label(712, 29, "route")}${isArea ? swatch(694, 52, SHORTFALL, "falls short") : ""}\n`;
}

/** A bar of 1, 2 or 5 times a power of ten. */
function drawScale({ pixelsPerUnit }: Frame, { metresPerUnit }: Problem): string {
  const longest = 160 / pixelsPerUnit;
  const power = 10 ** Math.floor(Math.log10(longest));
  const length = Number((power * ([5, 2].find((step) => step * power <= longest) ?? 1)).toPrecision(1));
  const unit = metresPerUnit === null ? "units" : lengthUnit(metresPerUnit);
  const text = unit === "m" && length >= 1000 ? `${length / 1000} km` : `${length} ${unit}`;
  const bar = `<path class="scale" stroke="#1f2933" stroke-width="1.5" d="M${WIDTH - MARGIN} 46v8h${-Math.round(length * pixelsPerUnit)}v-8"/>`;
  return bar + label(WIDTH - MARGIN, 36, text, ' text-anchor="end"');
}

export function planAsSvg(problem: Problem, plan: Plan, shading: Shading | null): string {
  const frame = new Frame(problem, WIDTH, MARGIN);
  const entries = entriesOf(problem, plan);
  const height = TITLE_HEIGHT + frame.height + LEGEND_HEIGHT;
  const [awake, sink] = asksOnlyForSinks(problem) ? ["nodes", "gateway"] : ["sensors awake", "sink"];
  const title = `${showCount(plan.active.length)} of ${showCount(problem.sensors.count)} ${awake}${plan.sinks ? `, on ${counted(plan.sinks.length, sink)}` : ""}: ${plan.status}, cost ${Number(plan.cost.toPrecision(10))}`;
  return svgPage(WIDTH, height, title, [
    `<g transform="translate(0 ${TITLE_HEIGHT})">\n${drawBackdrop(problem, frame, entries, shading)}${drawField(problem, frame, entries)}</g>`,
    `<g class="legend" transform="translate(0 ${TITLE_HEIGHT + frame.height})">\n${drawLegend(problem, plan, entries)}${drawScale(frame, problem)}</g>`,
  ]);
}
