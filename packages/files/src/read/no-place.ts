// A receiver with no fix reports 0 degrees north and 0 degrees east, which is open sea. A register writes easting 0, northing 0.
import type { Flat } from "@wakeset/model";
import { type Box, boxOf } from "../box";

/** Meshtastic blurs a place for privacy, and so moves (0, 0) by up to 0.21 degrees. */
const NEAR = 0.25;
const AWAY = 1;
/** A box that a plane's origin is this many of its sizes away from does not plausibly reach it. */
const FAR = 2;

export function isNearZero(lon: number, lat: number): boolean {
  return Math.abs(lon) < NEAR && Math.abs(lat) < NEAR;
}

/** A made-up field may lie around (0, 0). Only beside a place such as this is a place near (0, 0) a stray. */
export function isAwayFromZero(lon: number, lat: number): boolean {
  return Math.abs(lat) <= 90 && Math.max(Math.abs(lon), Math.abs(lat)) > AWAY;
}

export function sizeOf({ left, right, bottom, top }: Box): number {
  return Math.max(right - left, top - bottom);
}

export function isFarFromOrigin(box: Box): boolean {
  return Math.max(box.left, -box.right, box.bottom, -box.top) > FAR * sizeOf(box);
}

/** The positions of the places at exactly (0, 0), if the others lie far from there. NaN is no place. */
export function straysOnPlane({ x, y }: Flat): number[] {
  if (!x.includes(0)) return [];
  const rows = [...x.keys()].filter((row) => x[row] === 0 && y[row] === 0);
  const isElsewhere = (_: number, row: number): boolean =>
    (x[row] !== 0 || y[row] !== 0) && !Number.isNaN(x[row] + y[row]);
  const others = { x: x.filter(isElsewhere), y: y.filter(isElsewhere) };
  return others.x.length > 1 && isFarFromOrigin(boxOf([others])) ? rows : [];
}
