import {
  counted,
  type Flat,
  type Ground,
  option,
  packElevations,
  type Places,
  type Problem,
  ScenarioError,
  showCount,
  stepsFor,
} from "@wakeset/model";
import { type Box, boxOf } from "../box";
import type { Account } from "../read/account";
import { nameOf, type Projector, type System, systemNamed, WGS84 } from "../read/systems";
import type { Warn } from "../read/text";
import type { Mosaic } from "./mosaic";
import { cellAt, checkCells, cornerAt, nearestTurn, overlapOf, type Window } from "./raster";
import { type Cell, countVoidsWithin, fillAlong, outermostOf } from "./voids";

/** The cells that are kept around the field, and the share of its size besides, so that a node can be moved a little. */
const [MARGIN_CELLS, MARGIN_SHARE] = [2, 0.03];
/** Between two systems, the warp has a point at least every so many metres, which keeps it within a few centimetres. */
const WARP_METRES = 1500;
const MOST_WARP_SIDE = 129;
/** A raster that was clipped to an outline may end this many cells short of it. */
const CLIPPED_CELLS = 2;

type ToCell = (x: number, y: number) => Cell;

function cellFinder(mosaic: Mosaic, own: System | null, projector: Projector, warn: Warn): ToCell {
  const { name, system, transform, extent } = mosaic;
  if (system === null && own !== null)
    warn(
      `${name} names no system, so it is taken to be in ${nameOf(own)}, as the places are. If it is not, give ${option("crs")} or a .prj beside it.`,
      { code: "assumed" },
    );
  if (system !== null && own === null)
    throw new ScenarioError(
      `${name} is in ${nameOf(system)}, and the places are x and y of no known system. Name theirs with ${option("crs")}.`,
      { code: "unknown-system" },
    );
  // A raster may count its longitudes from 0 to 360.
  const [middle] = cornerAt(transform, extent.left + extent.columns / 2, extent.top + extent.rows / 2);
  const isInDegrees =
    system !== null && projector.isGeographic(system) && Math.abs(extent.columns * transform[1]) < 350;
  const inRaster: ToCell = (x, y) => cellAt(transform, isInDegrees ? nearestTurn(x, middle) : x, y);
  if (system === null || own === null || system === own) return inRaster;
  const [from, to] = [own, system].map((either) => projector.converter(either));
  return (x, y) => inRaster(...to.fromDegrees(...from.toDegrees(x, y)));
}

/** The nodes' places and the areas' rings, in the numbers that the scenario gives. */
function givenPlaces({ sensors, targets, sinks, areas }: Problem): { places: Flat[]; rings: Flat[] } {
  const rings: Places[] = areas.flat();
  const all = [...[sensors, targets, sinks].flatMap(({ places }) => places ?? []), ...rings];
  const first = all.find(({ globe }) => globe?.lon.length)?.globe?.lon[0] ?? 0;
  const places = all.map(({ x, y, globe }) =>
    globe ? { x: globe.lon.map((lon) => nearestTurn(lon, first)), y: globe.lat } : { x, y },
  );
  return { places, rings: places.slice(all.length - rings.length) };
}

/** The field's box, with its margin. */
function boxAround(places: Flat[], toCell: ToCell, step: number): Box {
  const { left, right, bottom, top } = boxOf(places);
  const [here, east, north] = [
    [0, 0],
    [step, 0],
    [0, step],
  ].map(([dx, dy]) => toCell(left + dx, bottom + dy));
  const [wide, high] = [east, north].map(
    ([column, row]) => (MARGIN_CELLS * step) / Math.hypot(column - here[0], row - here[1]),
  );
  const [across, down] = [wide + MARGIN_SHARE * (right - left), high + MARGIN_SHARE * (top - bottom)];
  return { left: left - across, right: right + across, bottom: bottom - down, top: top + down };
}

/** The cells around some points, up to `overhang` cells past the mosaic. */
function windowOver(mosaic: Mosaic, cells: Cell[], overhang: number): Window {
  const [[left, columns], [top, rows]] = [0, 1].map((axis) => {
    const first = Math.floor(Math.min(...cells.map((cell) => cell[axis])));
    return [first, Math.ceil(Math.max(...cells.map((cell) => cell[axis]))) + 1 - first];
  });
  const { extent } = mosaic;
  const window = overlapOf(
    { left, top, columns, rows },
    {
      left: extent.left - overhang,
      top: extent.top - overhang,
      columns: extent.columns + 2 * overhang,
      rows: extent.rows + 2 * overhang,
    },
  );
  if (!window || window.columns < 2 || window.rows < 2 || mosaic.namesOfTiles(window, true).length === 0)
    throw new ScenarioError(
      `${mosaic.name} covers none of the field. Check that it is the right file, and that both are in the systems that they name. ${option("crs")} names the system of a file that has none.`,
      { code: "out-of-range" },
    );
  checkCells(mosaic.name, window.columns * window.rows);
  return window;
}

function warnOfUnits({ metresPerUnit }: Problem, mosaic: Mosaic, projector: Projector, warn: Warn): void {
  const { system } = mosaic;
  const ofGrid = system === null || projector.isGeographic(system) ? 1 : (projector.planeOf(system).metres ?? 1);
  if (metresPerUnit === null)
    warn("The unit of x and y is unknown. Beside the ground's elevations it is taken to be metres.", {
      code: "assumed",
    });
  mosaic.warnOfUnknownUnit(
    ofGrid !== 1 ? "its grid is not in metres" : (metresPerUnit ?? 1) !== 1 ? "the places are not in metres" : null,
  );
}

function accountOf(mosaic: Mosaic, window: Window, elevations: Float32Array): Account {
  const { name, system, extent, units } = mosaic;
  const { columns, rows } = overlapOf(window, extent) ?? window;
  const [used, unused] = [mosaic.namesOfTiles(window, true), [...mosaic.namesOfTiles(window, false), ...mosaic.unused]];
  let [lowest, highest] = [Infinity, -Infinity];
  for (let cell = 0; cell < elevations.length; cell++) {
    if (elevations[cell] < lowest) lowest = elevations[cell];
    if (elevations[cell] > highest) highest = elevations[cell];
  }
  const converted = units.filter((unit) => unit !== "m").join(" and ");
  const text = [
    `ground: ${showCount(columns)} × ${showCount(rows)} of the ${showCount(extent.columns)} × ${showCount(extent.rows)} cells of ${name}`,
    system && `Places in ${nameOf(system)}`,
    lowest <= highest &&
      `Elevations from ${showCount(Math.round(lowest))} to ${showCount(Math.round(highest))} m${converted && `, converted from ${converted}`}`,
    unused.length > 0 && `Not used: ${unused.length > 3 ? counted(unused.length, "raster") : unused.join(", ")}`,
  ];
  return {
    table: "ground",
    file: mosaic.file,
    layers: used.length + unused.length > 1 ? used : [],
    unusedLayers: unused,
    rows,
    unusedRows: extent.rows - rows,
    columns: {},
    unusedColumns: [],
    system: system && nameOf(system),
    unit: "m",
    text: `${text.filter(Boolean).join(". ")}.`,
  };
}

/** Reads the part of a mosaic that a field needs. Its cells stay as they are, and the warp leads to them from the field's own system. */
export async function groundUnder(
  problem: Problem,
  mosaic: Mosaic,
  projector: Projector,
  warn: Warn,
): Promise<{ ground: Ground; account: Account }> {
  const { name, system } = mosaic;
  const { places, rings } = givenPlaces(problem);
  if (!places.some(({ x }) => x.length > 0))
    throw new ScenarioError(
      `${name} is ground, but the scenario has no places to stand on it. Leave ${option("ground")} out.`,
      { code: "conflict" },
    );
  const isOnGlobe = [problem.sensors, problem.targets].some((group) => group.places?.globe);
  const own = isOnGlobe ? WGS84 : systemNamed(problem.crs ?? undefined);
  const toCell = cellFinder(mosaic, own, projector, warn);
  const [perMetre] = isOnGlobe ? stepsFor(1, 0) : [1 / (problem.metresPerUnit ?? 1)];
  warnOfUnits(problem, mosaic, projector, warn);
  const { left, right, bottom, top } = boxAround(places, toCell, perMetre);
  const span = Math.max(right - left, top - bottom) / perMetre;
  const side =
    system === null || system === own ? 2 : Math.min(MOST_WARP_SIDE, 2 + Math.floor(span / WARP_METRES)) || 2;
  const cells = Array.from({ length: side * side }, (_, point) =>
    toCell(
      left + ((right - left) * (point % side)) / (side - 1),
      bottom + ((top - bottom) * Math.floor(point / side)) / (side - 1),
    ),
  );
  const window = windowOver(mosaic, cells, rings.length > 0 ? CLIPPED_CELLS : 0);
  const inWindow = ([column, row]: Cell): Cell => [column - window.left, row - window.top];
  const elevations = await mosaic.read(window);
  const step = elevations.every((value) => !(value % 1)) ? 1 : 0.01;
  const outlines = rings.map(({ x, y }) => Array.from(x, (east, corner) => inWindow(toCell(east, y[corner]))));
  fillAlong(outlines, elevations, window);
  const hull = elevations.includes(NaN) ? outermostOf(places).map((place) => inWindow(toCell(...place))) : [];
  const voids = countVoidsWithin(hull, elevations, window);
  if (voids > 0)
    warn(
      `${name}: the ground has no value in ${counted(voids, "cell")} within the field, and blocks nothing there. If there may be hills, give ground that reaches there, or fill small gaps with gdal_fillnodata.py.`,
      { code: "approximate" },
    );
  const warp = cells.flatMap(inWindow).map((value) => Number(value.toFixed(9)));
  const { columns, rows } = window;
  return {
    ground: {
      box: [left, bottom, right, top],
      columns,
      rows,
      warp,
      step,
      elevations: packElevations(elevations, step),
    },
    account: accountOf(mosaic, window, elevations),
  };
}
