// Whether a target is covered is decided exactly, but scores use fixed-point *levels*, in units of 2^-24 of a target's
// need. Levels are rounded up, so that a sensor whose removal adds no penalty is certain to be redundant.
import { PENALTY_OF_SHORT } from "../parameters";

export const WHOLE: i32 = 1 << 24;
/** Scales a level to a penalty: a wholly unmet need adds 256 to the fixed `PENALTY_OF_SHORT`. */
export const PENALTY_SHIFT = 16;

/** 1.5 × 2^28. Adding it to a double rounds the value to the nearest level, and leaves that level in the low bits. */
const LEVEL_ROUNDER: f64 = 402653184.0;
/** 2^-25 - 2^-45. Shares are multiples of 2^-44, so adding this turns rounding to nearest into rounding up. */
const UPWARD: f64 = 0.5 / 16777216.0 - 0.5 / 17592186044416.0;

/**
 * Converts a share or an unmet demand, each a fraction of the need, to levels. The amount must be at most 2. A negative
 * amount is a surplus, and is clamped at `-WHOLE`, because no single sensor matters beyond that.
 */
export function levelOf(amount: f64): i32 {
  return i32(max<i64>(-WHOLE, reinterpret<i64>(amount + UPWARD + LEVEL_ROUNDER) - reinterpret<i64>(LEVEL_ROUNDER)));
}

export function penalty(level: i32): i32 {
  return select((level >> PENALTY_SHIFT) + PENALTY_OF_SHORT, 0, level > 0);
}
