import { crossingsAt, earthCentred, extentOf, type Place, type Places, type Problem, valueAt } from "@wakeset/model";
import type { Labels } from "../labels";
import type { Entry } from "./entries";
import type { Frame } from "./frame";
import { type LegendItem, lineItem, patchItem } from "./legend";
import { pointText } from "./marks";
import { dataUrlOf, type Picture } from "./options";
import { HALO, label, shortened, widthOf } from "./page";
import { drawRelief } from "./relief";
import { MOST_VIEWS, type Shading, viewOf } from "./site";

const SHADES = 10;
const SHORTFALL = "#ff5000";
const HATCH =
  '<pattern id="hatch" width="9" height="9" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><path stroke="#3e4c59" stroke-opacity=".6" stroke-width="1.6" d="M4 0v9"/></pattern>';

/** A picture must stay readable under the tint. */
function opacityOf(isFaint: boolean): number {
  return isFaint ? 0.18 : 0.35;
}

/** What falls short is orange where all of it was to be covered. Elsewhere only what is detected at all is tinted. */
function drawShading(
  frame: Frame,
  { places, probability, required, spacing }: Shading,
  problem: Problem,
  isFaint: boolean,
): string {
  const runs = Array.from({ length: SHADES + 2 }, () => "");
  const side = spacing * frame.pixelsPerUnit;
  const shadeAt = (i: number): number =>
    problem.areas.length > 0 && probability[i] < required - 1e-9 ? SHADES + 1 : Math.floor(SHADES * probability[i]);
  const pixels = frame.pixelsOf(places);
  for (let start = 0, end = 1; start < pixels.length; start = end++) {
    const [x, y] = pixels[start];
    const isNext = (i: number): boolean => Math.hypot(pixels[i][0] - x - (i - start) * side, pixels[i][1] - y) < 0.3;
    while (end < pixels.length && shadeAt(end) === shadeAt(start) && isNext(end)) end++;
    runs[shadeAt(start)] += `M${pointText([x - side / 2, y], true)}h${((end - start) * side + 0.4).toFixed(1)}`;
  }
  const paths = runs.map((path, shade) => {
    const [colour, title] =
      shade > SHADES ? [SHORTFALL, "falls short"] : [`hsl(160 60% ${80 - 4 * shade}%)`, `p from ${shade / SHADES}`];
    return path && shade > 0
      ? `<path stroke="${colour}" opacity="${shade > SHADES ? 0.45 : opacityOf(isFaint)}" d="${path}"><title>${title}</title></path>`
      : "";
  });
  return `<g class="shading" stroke-width="${(side + 0.4).toFixed(1)}">${paths.join("")}</g>\n`;
}

/** An arrow for each sensing sensor that does not see all around. */
function arrowsOf({ sensors }: Problem, frame: Frame, sensing: Entry[]): string {
  const arrows = sensing.map((entry) => {
    const at = valueAt(sensors.fov, entry.row) < 360 ? frame.pixelOf(entry) : null;
    const heading = entry.heading ?? valueAt(sensors.heading, entry.row);
    const step = (turn: number, length: number): string => {
      const angle = ((heading + turn) * Math.PI) / 180;
      return pointText([length * Math.sin(angle), -length * Math.cos(angle)], true);
    };
    return at ? `M${pointText(at, true)}l${step(0, 42)}m${step(150, 9)}l${step(-30, 9)} ${step(210, 9)}` : "";
  });
  return arrows.join("");
}

function placesOf({ sensors }: Problem, points: readonly Place[]): Places {
  const x = Float64Array.from(points, (point) => point.lon ?? point.x ?? 0);
  const y = Float64Array.from(points, (point) => point.lat ?? point.y ?? 0);
  return sensors.places?.globe ? earthCentred(x, y, null) : { x, y, z: null, globe: null };
}

/** A picture's top left, top right, bottom left and bottom right corners. */
export function outlineOf(problem: Problem, { box: [left, bottom, right, top] }: Picture): Places {
  return placesOf(
    problem,
    [top, bottom].flatMap((y) => [left, right].map((x) => ({ x, y }))),
  );
}

function drawPicture(problem: Problem, frame: Frame, picture: Picture): string {
  const [corner, across, down] = frame.pixelsOf(outlineOf(problem, picture));
  const [width, height] = [across, down].map(([x, y]) => Math.hypot(x - corner[0], y - corner[1]));
  const axes = [across, down].flatMap((end, at) =>
    end.map((value, axis) => (value - corner[axis]) / [width, height][at]),
  );
  const matrix = [...axes, ...corner].map((value) => Number(value.toFixed(5))).join(" ");
  return `<image class="picture" width="${width.toFixed(1)}" height="${height.toFixed(1)}" preserveAspectRatio="none" transform="matrix(${matrix})" href="${dataUrlOf(picture)}"/>\n`;
}

/** Where there are several named areas, each name stands in its largest part, in the middle of the widest span at half its height. */
function drawAreaNames({ problem, scenario }: Labels, frame: Frame): string {
  const best = new Map<string, { x: number; y: number; span: number }>();
  scenario.areas?.forEach(({ id }, at) => {
    if (id === undefined) return;
    const rings = problem.areas[at].map((ring) => {
      const pixels = frame.pixelsOf(ring);
      return { x: Float64Array.from(pixels, ([x]) => x), y: Float64Array.from(pixels, ([, y]) => y) };
    });
    const y = extentOf(rings[0].y).reduce((low, high) => (low + high) / 2);
    const crossings = crossingsAt(rings, y);
    for (let i = 1; i < crossings.length; i += 2) {
      const span = crossings[i] - crossings[i - 1];
      if (span > (best.get(`${id}`)?.span ?? 0)) best.set(`${id}`, { x: crossings[i] - span / 2, y, span });
    }
  });
  const style = ` font-size="17" font-style="italic" text-anchor="middle"${HALO}`;
  const names = [...best].map(([id, { x, y, span }]) => {
    const text = shortened(id, 30);
    return best.size > 1 && widthOf(text, 17) < 1.2 * span ? label(Math.round(x), Math.round(y), text, style) : "";
  });
  return names.join("");
}

function legendOfShading(
  { problem, isCertain }: Labels,
  { probability, required }: Shading,
  isFaint: boolean,
): LegendItem[] {
  const patch = (text: string, colour: string, opacity = opacityOf(isFaint)): LegendItem =>
    patchItem(text, `fill="${colour}" opacity="${opacity}"`);
  const isArea = problem.areas.length > 0;
  return [
    patch(isArea ? "covered" : isCertain ? "in view" : "in view, darker where surer", "hsl(160 60% 40%)"),
    ...(isArea && probability.some((p) => p < required - 1e-9) ? [patch("not covered", SHORTFALL, 0.45)] : []),
  ];
}

/** What lies under the marks: the relief, a picture, the shading of probability, areas, zones, ranges and views, and walls. */
export function drawBackdrop(
  labels: Labels,
  frame: Frame,
  entries: Entry[],
  shading: Shading | null,
  picture?: Picture,
): { svg: string; legend: LegendItem[] } {
  const { problem, annotations } = labels;
  const legend = shading ? legendOfShading(labels, shading, Boolean(picture)) : [];
  const pathOf = (line: Places): string =>
    `M${frame
      .pixelsOf(line)
      .map((at) => pointText(at, true))
      .join(" ")}`;
  const ringsOf = (rings: Places[]): string => rings.map((ring) => `${pathOf(ring)}z`).join("");
  const layer = (name: string, paint: string, path: string, meaning?: string, item = lineItem): string => {
    if (path && meaning) legend.push(item(meaning, paint));
    return path && `<path class="${name}" ${paint} d="${path}"/>\n`;
  };
  const sensing = entries.filter(({ role }) => role === "sense");
  const few = sensing.length > MOST_VIEWS || labels.isOfNodes ? [] : sensing;
  // A view's outline would pass through walls and hills, where the shading shows the truth.
  const views = problem.ground || problem.chains.length > 0 ? [] : few.flatMap((entry) => viewOf(problem, entry) ?? []);
  const zones = (annotations.excluded ?? []).map(({ rings }) => ringsOf(rings.map((ring) => placesOf(problem, ring))));
  const zonePaint = 'fill="url(#hatch)" fill-rule="evenodd" stroke="#3e4c59" stroke-width="1.2"';
  // A solid outline across a doorway would look like a wall.
  const dashes = problem.chains.length > 0 ? ' stroke-dasharray="3 6"' : "";
  const drawn = [
    picture ? drawPicture(problem, frame, picture) : drawRelief(problem, frame),
    shading ? drawShading(frame, shading, problem, Boolean(picture)) : "",
    layer("areas", `stroke="#00704f" stroke-width="1.5"${dashes}`, ringsOf(problem.areas.flat())),
    zones.length > 0 ? HATCH : "",
    ...zones.map((path, at) => layer("excluded", zonePaint, path, at === 0 ? "excluded zone" : undefined, patchItem)),
    layer(
      "views",
      'fill="#0072b2" fill-opacity=".05" stroke="#0072b2" stroke-opacity=".25"',
      views.map(pathOf).join(""),
      "range",
      patchItem,
    ),
    layer(
      "walls",
      'stroke="#323f4b" stroke-width="2.5" stroke-linejoin="round"',
      problem.chains.map(pathOf).join(""),
      "wall",
    ),
    layer("headings", 'stroke="#0072b2" stroke-width="2.5" stroke-linecap="round"', arrowsOf(problem, frame, few)),
    drawAreaNames(labels, frame),
  ].join("");
  return { svg: drawn && `<svg height="${frame.height}">${drawn}</svg>\n`, legend };
}
