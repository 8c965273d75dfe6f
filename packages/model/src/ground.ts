import { unpackElevations } from "./elevations";
import { codeFor, type Path, ScenarioError, show, showPath } from "./errors";
import { checkKeys, isRecord } from "./keys";
import { checkCount, LIMITS } from "./limits";
import { asGiven, earthCentred } from "./places";
import { type Column, type Places, type Terrain, valueAt } from "./problem";
import type { Rows } from "./rows";
import { badNumber, obeys, RULES } from "./rules";
import type { Ground } from "./scenario";

/** In metres for a frequency of 1 MHz. */
export const WAVELENGTH = 299.792458;
const SETTINGS = { height: 2, targetHeight: 0, frequency: Infinity, step: 1 };

function fault(path: Path, value: unknown, wanted: string): ScenarioError {
  return new ScenarioError(`ground: ${showPath(path)} is ${show(value)}. Give ${wanted}.`, {
    code: codeFor(value),
    path: ["ground", ...path],
  });
}

function isNumbers(value: unknown, length: number): value is number[] {
  return Array.isArray(value) && value.length === length && value.every(Number.isFinite);
}

function readElevations({ columns, rows, elevations: given, step = 1 }: Ground): Float32Array {
  for (const [key, count] of Object.entries({ columns, rows }))
    if (!Number.isInteger(count) || count < 2) throw fault([key], count, "a whole number from 2 up");
  checkCount("cells of ground", columns * rows, LIMITS.cells);
  // The core takes them two at a time.
  const elevations = new Float32Array(2 * Math.ceil((columns * rows) / 2));
  const count = typeof given === "string" ? unpackElevations(given, step, elevations) : given?.length;
  if (count !== columns * rows) throw fault(["elevations"], given, `${columns} × ${rows} of them`);
  for (let cell = 0; cell < count; cell++) {
    const value = typeof given === "string" ? elevations[cell] : (given[cell] ?? NaN);
    if (typeof value !== "number" || Math.abs(value) > 1e5)
      throw fault(["elevations", cell], value, "metres, or null for no value");
    elevations[cell] = value;
  }
  return elevations;
}

export function readGround(value: unknown, metresPerUnit: number): Terrain {
  if (!isRecord(value))
    throw new ScenarioError(`ground is ${show(value)}. Give an object with box, columns, rows and elevations.`, {
      code: "invalid",
      path: ["ground"],
    });
  checkKeys(
    "key of ground",
    value,
    ["box", "columns", "rows", "elevations", "warp", "blocks", ...Object.keys(SETTINGS)],
    ["ground"],
  );
  const ground = value as unknown as Ground;
  const {
    box,
    columns,
    rows,
    blocks = "both",
    warp = [0, 0, columns - 1, 0, 0, rows - 1, columns - 1, rows - 1],
  } = ground;
  const [height, targetHeight, frequency] = (Object.keys(SETTINGS) as (keyof typeof SETTINGS)[]).map((key) => {
    if (ground[key] !== undefined && !obeys(ground[key], RULES[key]))
      throw badNumber("ground", ["ground"], key, ground[key]);
    return ground[key] ?? SETTINGS[key];
  });
  if (!isNumbers(box, 4) || !(box[0] < box[2] && box[1] < box[3]))
    throw fault(["box"], box, "[west, south, east, north]");
  if (!["sensing", "radio", "both"].includes(blocks)) throw fault(["blocks"], blocks, "sensing, radio or both");
  const elevations = readElevations(ground);
  const side = Math.sqrt(warp?.length / 2);
  if (!(Number.isInteger(side) && side > 1 && isNumbers(warp, 2 * side * side)))
    throw fault(["warp"], warp, "a column and a row for each point of a square lattice");
  const [blocksSensing, blocksRadio] = [blocks !== "radio", blocks !== "sensing"];
  return {
    box,
    columns,
    rows,
    elevations,
    warp,
    height,
    targetHeight,
    wavelength: WAVELENGTH / frequency,
    blocksSensing,
    blocksRadio,
    metresPerUnit,
  };
}

/** The four points of a lattice around a place, each with its weight. */
function corners(column: number, row: number, columns: number, rows: number): [index: number, weight: number][] {
  const [i, j] = [
    [column, columns],
    [row, rows],
  ].map(([at, count]) => Math.max(0, Math.min(count - 2, Math.floor(at))));
  const [u, v, at] = [column - i, row - j, j * columns + i];
  return [
    [at, (1 - u) * (1 - v)],
    [at + 1, u * (1 - v)],
    [at + columns, (1 - u) * v],
    [at + columns + 1, u * v],
  ];
}

/** A place's column, row and elevation. The last is NaN off the grid, or on a cell with no value. */
export function groundAt(
  { box, warp, columns, rows, elevations }: Terrain,
  x: number,
  y: number,
): [number, number, number] {
  const side = Math.sqrt(warp.length / 2);
  const around = corners(
    ((side - 1) * (x - box[0])) / (box[2] - box[0]),
    ((side - 1) * (y - box[1])) / (box[3] - box[1]),
    side,
    side,
  );
  const exact = [0, 1].map((axis) => around.reduce((sum, [index, weight]) => sum + weight * warp[2 * index + axis], 0));
  // The outermost cells reach half a cell past their centres.
  const [column, row] = [columns, rows].map((count, axis) => Math.max(0, Math.min(count - 1, exact[axis])));
  const isOn = Math.max(Math.abs(column - exact[0]), Math.abs(row - exact[1])) <= 0.5;
  if (!isOn || Number.isNaN(elevations[Math.round(row) * columns + Math.round(column)])) return [column, row, NaN];
  let [sum, total] = [0, 0];
  for (const [index, weight] of corners(column, row, columns, rows))
    if (!Number.isNaN(elevations[index])) [sum, total] = [sum + weight * elevations[index], total + weight];
  return [column, row, sum / total];
}

/** The places, at these heights in metres above the ground. */
export function standOn(ground: Terrain, places: Places, heights: Column): Places {
  const { x, y, globe } = places;
  const { x: across, y: down } = asGiven(places);
  const onGround = new Float64Array(3 * across.length);
  const middle = (ground.box[0] + ground.box[2]) / 2;
  const z = across.map((east, row) => {
    const [column, line, elevation] = groundAt(
      ground,
      globe ? east - 360 * Math.round((east - middle) / 360) : east,
      down[row],
    );
    onGround.set([column, line, elevation + valueAt(heights, row)], 3 * row);
    return onGround[3 * row + 2] / ground.metresPerUnit;
  });
  return { ...(globe ? earthCentred(across, down, z) : { x, y, z, globe }), onGround };
}

export function placesOnGround(ground: Terrain, rows: Rows, places: Places | null): Places | null {
  if (rows.has("z")) {
    const row = Array.from(rows.values("z") ?? []).findIndex((z) => typeof z === "number");
    throw new ScenarioError(
      `${rows.place(row)} has a z, and the scenario has ground. Give its height above the ground in place of z.`,
      { code: "conflict", path: rows.path(row, "z") },
    );
  }
  const stood =
    places &&
    standOn(ground, places, rows.column("height", rows.key === "targets" ? ground.targetHeight : ground.height));
  const stray = stood?.z?.findIndex(Number.isNaN) ?? -1;
  if (stray >= 0)
    throw new ScenarioError(
      `${rows.place(stray)} lies off the ground's grid, or on a cell with no value. Check its place, or give ground that covers it.`,
      { code: "out-of-range", path: [rows.key, stray] },
    );
  return stood;
}
