// Cells with no value: finding those that a file does not declare, and dealing with those that clipping leaves.
import { counted, type Flat, showCount } from "@wakeset/model";
import type { Warn } from "../read/text";
import { gdalArgument, type Raster, type Window } from "./raster";

/** No place on earth is further from sea level, in metres. */
const DEEPEST = 12_000;
/** Numbers that programs write for a cell with no value. */
const MARKERS = [-99999, -32768, -32767, -9999, -9998, -8888, -999, 9999, 32767, 65535];
/** A marker is a true elevation if another one is within this many metres of it, as on a sea bed at -999 m. */
const MARKER_GAP = 100;
/** Along an outline, elevations are carried this many cells at most. That reaches the tip of a corner of 3 degrees. */
const LONGEST_CARRY = 20;
const HULL_CORNERS = 32;

/** A column and a row of a window. */
export type Cell = [number, number];

/** Sets the stored numbers that stand for no value to NaN. An elevation in metres is `factor` times one, plus `offset`. */
export function clearMarkers(
  { name, noData }: Raster,
  stored: Float32Array,
  factor: number,
  offset: number,
  warn: Warn,
): void {
  const declared = Math.fround(noData ?? NaN);
  const suspects = new Map<number, number>();
  let [least, most, zeros, wild, example] = [Infinity, -Infinity, 0, 0, 0];
  for (let cell = 0; cell < stored.length; cell++) {
    const value = stored[cell];
    if (value === declared || !Number.isFinite(value)) stored[cell] = NaN;
    else if (!(Math.abs(value * factor + offset) < DEEPEST)) [stored[cell], example, wild] = [NaN, value, wild + 1];
    else if (value === 0) zeros++;
    else if ((value <= -999 || value >= 9999) && MARKERS.includes(value))
      suspects.set(value, (suspects.get(value) ?? 0) + 1);
    else {
      if (value < least) least = value;
      if (value > most) most = value;
    }
  }
  const isApart = (value: number): boolean => Math.max(least - value, value - most) * Math.abs(factor) > MARKER_GAP;
  const remedy = (value: number): string => `gdal_translate -a_nodata ${value} ${gdalArgument(name)} converted.tif`;
  const markers = [...suspects].filter(([value]) => isApart(value) && (value < 0 || least <= most));
  for (const [marker] of markers) for (let at = 0; (at = stored.indexOf(marker, at)) >= 0;) stored[at] = NaN;
  for (const [value, count] of wild > 0 ? [...markers, [example, wild]] : markers)
    warn(
      `${name}: the elevation ${value} is taken to mean no value (${counted(count, "cell")}), although the file does not say so. To declare it: ${remedy(value)}`,
      { code: "suspicious-value" },
    );
  // Zero is also the sea, so it is kept.
  if (zeros > 0 && least < most && isApart(0))
    warn(
      `${name}: ${counted(zeros, "cell")} of elevation 0 lie over ${showCount(MARKER_GAP)} m from all others, and are taken as ground. If 0 means no value, declare it: ${remedy(0)}`,
      { code: "suspicious-value" },
    );
}

function neighboursOf(cell: number, { columns, rows }: Window): number[] {
  const [column, row] = [cell % columns, Math.floor(cell / columns)];
  const cells: number[] = [];
  for (let down = Math.max(0, row - 1); down <= Math.min(rows - 1, row + 1); down++)
    for (let across = Math.max(0, column - 1); across <= Math.min(columns - 1, column + 1); across++)
      cells.push(down * columns + across);
  return cells;
}

/** An empty cell's elevation as its neighbours suggest it, or NaN. With `followsSlope`, the slope towards it goes on. */
function estimateAt(cell: number, elevations: Float32Array, window: Window, followsSlope: boolean): number {
  const known = neighboursOf(cell, window).filter((other) => !Number.isNaN(elevations[other]));
  const continued = (followsSlope ? known : [])
    .filter((other) => neighboursOf(other, window).includes(2 * other - cell))
    .map((other) => 2 * elevations[other] - elevations[2 * other - cell])
    .filter(Number.isFinite);
  const values = continued.length > 0 ? continued : known.map((other) => elevations[other]);
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/**
 * Clipping a raster to an outline drops each cell whose centre is outside, although part of it may be inside. This fills
 * the empty cells along the rings, working outwards. The first of them continue the slope, since a level rim would hide
 * the points on it.
 */
export function fillAlong(rings: Cell[][], elevations: Float32Array, window: Window): void {
  const empty = new Set<number>();
  for (const ring of rings)
    for (const [index, [column, row]] of ring.entries()) {
      const [nextColumn, nextRow] = ring[(index + 1) % ring.length];
      const steps = Math.min(window.columns + window.rows, Math.ceil(Math.hypot(nextColumn - column, nextRow - row)));
      for (let step = 0; step < steps; step++) {
        const across = Math.round(column + ((nextColumn - column) * step) / steps);
        const down = Math.round(row + ((nextRow - row) * step) / steps);
        if (!(across >= 0 && across < window.columns && down >= 0 && down < window.rows)) continue;
        for (const cell of neighboursOf(down * window.columns + across, window))
          if (Number.isNaN(elevations[cell])) empty.add(cell);
      }
    }
  for (let round = 0; round < LONGEST_CARRY && empty.size > 0; round++) {
    const estimates = Array.from(empty, (cell) => [cell, estimateAt(cell, elevations, window, round === 0)]);
    for (const [cell, value] of estimates) if (!Number.isNaN(value) && empty.delete(cell)) elevations[cell] = value;
  }
}

/** The outermost places in evenly spread directions, in order. They nearly make the convex hull. */
export function outermostOf(places: Flat[]): [number, number][] {
  return Array.from({ length: HULL_CORNERS }, (_, turn) => {
    const [east, north] = [Math.cos, Math.sin].map((part) => part((2 * Math.PI * turn) / HULL_CORNERS));
    let [furthest, place]: [number, [number, number]] = [-Infinity, [0, 0]];
    for (const { x, y } of places)
      for (let row = 0; row < x.length; row++)
        if (x[row] * east + y[row] * north > furthest)
          [furthest, place] = [x[row] * east + y[row] * north, [x[row], y[row]]];
    return place;
  });
}

/** Counts the cells with no value that a convex polygon touches. No line between two places crosses any other. */
export function countVoidsWithin(hull: Cell[], elevations: Float32Array, { columns, rows }: Window): number {
  let count = 0;
  for (let row = 0; row < rows; row++) {
    // The hull's edges, cut to the height of this row.
    const ends = hull.flatMap(([column, top], index) => {
      const [nextColumn, bottom] = hull[(index + 1) % hull.length];
      if (Math.min(top, bottom) > row + 0.5 || Math.max(top, bottom) < row - 0.5) return [];
      const shares = top === bottom ? [0, 1] : [-0.5, 0.5].map((edge) => (row + edge - top) / (bottom - top));
      return shares.map((share) => Math.round(column + (nextColumn - column) * Math.max(0, Math.min(1, share))));
    });
    const last = Math.min(columns - 1, Math.max(...ends));
    for (let column = Math.max(0, Math.min(...ends)); column <= last; column++)
      if (Number.isNaN(elevations[row * columns + column])) count++;
  }
  return count;
}
