// Whether a target is covered is decided exactly, but scores use fixed-point *levels*, in units of 2^-24 of a target's
// need. Levels are rounded up, so that a sensor whose loss is 0 is certain to be redundant.
import { PENALTY_OF_SHORT } from "../parameters";

export const WHOLE: i32 = 1 << 24;
/** Scales a level to a penalty: an unmet demand of one whole share gives a penalty of 256. */
export const PENALTY_SHIFT = 16;

/** 1.5 × 2^28. Adding it to a double rounds the value to the nearest level, and leaves that level in the low bits. */
const LEVEL_ROUNDER: f64 = 402653184.0;
/** Half a level, minus half of a share's last bit (2^-44). Adding it turns rounding to nearest into rounding up. */
const UPWARD: f64 = 0.5 / 16777216.0 - 0.5 / 17592186044416.0;

/** Converts an amount to levels, clamped at `-WHOLE`: with a surplus of a whole share, no single sensor matters. */
export function levelOf(amount: f64): i32 {
  return i32(max<i64>(-WHOLE, reinterpret<i64>(amount + UPWARD + LEVEL_ROUNDER) - reinterpret<i64>(LEVEL_ROUNDER)));
}

export function penalty(level: i32): i32 {
  return select((level >> PENALTY_SHIFT) + PENALTY_OF_SHORT, 0, level > 0);
}
