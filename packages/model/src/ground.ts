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

/**
 * Interpolates between the four points of a lattice around a place, and leaves out those with no value. Point i has the
 * value `values[stride * i + offset]`.
 */
function interpolate(
  values: ArrayLike<number>,
  stride: number,
  offset: number,
  column: number,
  row: number,
  columns: number,
  rows: number,
): number {
  const left = Math.max(0, Math.min(columns - 2, Math.floor(column)));
  const top = Math.max(0, Math.min(rows - 2, Math.floor(row)));
  let sum = 0;
  let total = 0;
  for (let corner = 0; corner < 4; corner++) {
    const value = values[stride * ((top + (corner >> 1)) * columns + left + (corner & 1)) + offset];
    const weight = (corner & 1 ? column - left : 1 - (column - left)) * (corner >> 1 ? row - top : 1 - (row - top));
    if (Number.isNaN(value)) continue;
    sum += weight * value;
    total += weight;
  }
  // A warp has no gaps, so its weights add up to 1 but for rounding.
  return stride > 1 ? sum : sum / total;
}

/** A place's column, row and elevation. The last is NaN off the grid, or on a cell with no value. */
export function groundAt(
  { box, warp, columns, rows, elevations }: Terrain,
  x: number,
  y: number,
): [number, number, number] {
  const side = Math.sqrt(warp.length / 2);
  const across = ((side - 1) * (x - box[0])) / (box[2] - box[0]);
  const down = ((side - 1) * (y - box[1])) / (box[3] - box[1]);
  const exactColumn = interpolate(warp, 2, 0, across, down, side, side);
  const exactRow = interpolate(warp, 2, 1, across, down, side, side);
  // The outermost cells reach half a cell past their centres.
  const column = Math.max(0, Math.min(columns - 1, exactColumn));
  const row = Math.max(0, Math.min(rows - 1, exactRow));
  const isOn = Math.max(Math.abs(column - exactColumn), Math.abs(row - exactRow)) <= 0.5;
  if (!isOn || Number.isNaN(elevations[Math.round(row) * columns + Math.round(column)])) return [column, row, NaN];
  return [column, row, interpolate(elevations, 1, 0, column, row, columns, rows)];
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
    onGround[3 * row] = column;
    onGround[3 * row + 1] = line;
    onGround[3 * row + 2] = elevation + valueAt(heights, row);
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
