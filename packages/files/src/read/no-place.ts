// A receiver with no fix reports 0 degrees north and 0 degrees east, which is open sea.

/** Meshtastic blurs a place for privacy, and so moves (0, 0) by up to 0.21 degrees. */
const NEAR = 0.25;
const AWAY = 1;

export function isNearZero(lon: number, lat: number): boolean {
  return Math.abs(lon) < NEAR && Math.abs(lat) < NEAR;
}

/** A made-up field may lie around (0, 0). Only beside a place such as this is a place near (0, 0) a stray. */
export function isAwayFromZero(lon: number, lat: number): boolean {
  return Math.abs(lat) <= 90 && Math.max(Math.abs(lon), Math.abs(lat)) > AWAY;
}
