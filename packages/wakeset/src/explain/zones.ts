// The coverage of each named area or zone, as planned and with less range.
import type { Section, Shading } from "@wakeset/files";
import type { Labels } from "@wakeset/files/labels";
import { areaOf, asGiven, crossingsAt, extentOf, type Places, type Plan, type Problem } from "@wakeset/model";
import { rowsUpTo } from "@wakeset/reference";
import { percentage, shadingOf, shareOf } from "./area";
import { Installation, withRanges } from "./installation";
import { figure, length } from "./words";

const RANGE_SCALE = 0.9;
const MOST_ZONES = 200;
/** Finding the area of each target tests each pair of the two, up to this many. Beyond that, no purpose names an area. */
const MOST_TESTS = 1e8;

export interface Zones {
  names: string[];
  /** The zone of each target or, for a table of nodes, of each node. */
  ofRow: (string | undefined)[];
}

/** Areas are zones if they have names. Otherwise the rows' own key `zone` says. */
export function zonesOf(labels: Labels): Zones {
  const { problem, scenario, isOfNodes } = labels;
  const group = isOfNodes ? problem.sensors : problem.targets;
  const ofRow = rowsUpTo(group.count).map((row) => String(labels.keyOf({ group, row }, "zone") ?? "") || undefined);
  const named = problem.areas.flatMap((rings, at) =>
    scenario.areas?.[at].id === undefined ? [] : { rings: rings.map(asGiven), id: `${scenario.areas[at].id}` },
  );
  const { x, y } = group.places ? asGiven(group.places) : { x: [], y: [] };
  if (named.length * x.length <= MOST_TESTS)
    for (const { rings, id } of named) {
      const [[left, right], [bottom, top]] = [extentOf(rings[0].x), extentOf(rings[0].y)];
      for (let row = 0; row < x.length; row++)
        if (
          x[row] >= left &&
          x[row] <= right &&
          y[row] >= bottom &&
          y[row] <= top &&
          crossingsAt(rings, y[row]).filter((at) => at < x[row]).length % 2
        )
          ofRow[row] = id;
    }
  return { names: [...new Set(ofRow)].filter((name) => name !== undefined), ofRow };
}

/** The area of a polygon without its holes. Places in degrees are points in 3D on the ellipsoid, so the area comes from the projections onto the three coordinate planes. */
function surfaceOf(rings: Places[]): number {
  const [outline, ...holes] = rings.map(({ x, y, z, globe }) => {
    const axes = globe && z ? [x, y, z] : [x, y, x.map(() => 0)];
    const projections = axes.map((own, at) => areaOf([{ x: own, y: axes[(at + 1) % 3] }], false));
    return Math.hypot(...projections);
  });
  return Math.max(
    0,
    holes.reduce((rest, hole) => rest - hole, outline),
  );
}

/** In km², hectares or m² where the unit is known. */
function sizeOf({ metresPerUnit }: Problem, size: number): string {
  const metres = size * (metresPerUnit ?? 1) ** 2;
  const [value, unit] =
    metresPerUnit === null
      ? [size, "units²"]
      : metres >= 1e6
        ? [metres / 1e6, "km²"]
        : metres >= 1e4
          ? [metres / 1e4, "ha"]
          : [metres, "m²"];
  return `${figure(Number(value.toPrecision(3)))} ${unit}`;
}

/** The whole comes last. Each row has its name, its size, and its covered share in each of the `shadings`. */
function rowsOfAreas({ problem, scenario }: Labels, shadings: Shading[]): string[][] {
  const all = rowsUpTo(problem.areas.length);
  const nameOf = (area: number): string => `${scenario.areas?.[area].id ?? "Unnamed"}`;
  const names = [...new Set(all.map(nameOf))];
  const rowOf = (name: string, areas: number[]): string[] => {
    const size = areas.reduce((sum, at) => sum + surfaceOf(problem.areas[at]), 0);
    const shares = shadings.map(({ probability, ends, required }) => {
      const own = Float64Array.from(areas.flatMap((at) => [...probability.subarray(ends[at - 1] ?? 0, ends[at])]));
      return own.length > 0 ? percentage(shareOf({ probability: own, required })) : "too small to tell";
    });
    return [name, sizeOf(problem, size), ...shares];
  };
  const parts = names.length > 1 && names.length <= MOST_ZONES ? names : [];
  return [
    ...parts.map((name) =>
      rowOf(
        name,
        all.filter((at) => nameOf(at) === name),
      ),
    ),
    rowOf(names.length === 1 && names[0] !== "Unnamed" ? names[0] : "The whole area", all),
  ];
}

/** The same for targets or nodes, in each of the installations. */
function rowsOfZones({ isOfNodes, noun }: Labels, { names, ofRow }: Zones, installations: Installation[]): string[][] {
  const all = rowsUpTo(ofRow.length);
  const rowOf = (name: string, rows: number[]): string[] => [
    name,
    figure(rows.length),
    ...installations.map((installed) => {
      const { length: count } = rows.filter((row) =>
        isOfNodes ? installed.isConnected(row) : installed.isCovered(row),
      );
      return `${figure(count)} (${percentage(count / rows.length)})`;
    }),
  ];
  const parts = names.length > 0 && names.length <= MOST_ZONES ? [...new Set(ofRow)] : [];
  const zoned = parts.map((name) =>
    rowOf(
      name ?? "No zone",
      all.filter((row) => ofRow[row] === name),
    ),
  );
  return [...zoned, rowOf(`All ${isOfNodes ? `${noun}s` : "targets"}`, all)];
}

/** The table of coverage, and the whole's shares as planned and, unless all is measured, with less range. */
export function coverageIn(
  labels: Labels,
  plan: Plan,
  installed: Installation,
  zones: Zones,
  shading: Shading | null,
): { section: Section; shares: string[] } {
  const { problem, isOfNodes } = labels;
  const scaled = [
    problem.targets.count > 0 && !problem.detections && "sensing",
    problem.sinks.count > 0 && !problem.links && "radio",
  ].filter(Boolean);
  const weaker = scaled.length > 0 ? [new Installation(withRanges(problem, RANGE_SCALE), plan)] : [];
  const isArea = problem.areas.length > 0 && Boolean(shading?.probability.length);
  const shadings = isArea
    ? [shading, ...weaker.map((own) => shadingOf(own.problem, { ...plan, active: own.active }))]
    : [];
  const rows = isArea ? rowsOfAreas(labels, shadings as Shading[]) : rowsOfZones(labels, zones, [installed, ...weaker]);
  const cutOff = weaker
    .map(({ connected }) => installed.connected.length - connected.length)
    .find((count) => count > 0 && !isOfNodes);
  const text = [
    shading &&
      isArea &&
      `Coverage is measured on a grid of ${length(Number(shading.spacing.toPrecision(2)), problem)}.`,
    isArea &&
      rows.length > 1 &&
      problem.areas.some((rings) => rings.length > 1) &&
      "An area's size and coverage leave out its holes, and any other listed area that lies inside it.",
    weaker.length > 0 &&
      `The last column shows the same plan if every ${scaled.join(" and ")} range is 10% shorter than assumed.`,
    cutOff && `In that case ${labels.counted(cutOff)} would have no route to a ${labels.sinkNoun}, and add nothing.`,
    weaker.length > 0 &&
      isOfNodes &&
      `A ${labels.noun} counts if it can still reach one gateway${problem.network.sinkCapacity ? ", full or not" : ""}.`,
  ];
  const [whole] = rows.slice(-1);
  const header = [
    isArea ? "Area" : "Zone",
    isArea ? "Size" : isOfNodes ? "Number" : "Targets",
    isOfNodes ? "Served" : "Covered",
    "With 10% less range",
  ];
  const table = rows.length > 1 ? { header, rows: rows.slice(0, -1), total: whole } : { header, rows };
  const shares = whole.slice(2).map((cell) => /[\d.]+%/.exec(cell)?.[0] ?? cell);
  return { section: { title: "Coverage", text: text.filter(Boolean).join(" "), table }, shares };
}
