// Whether a target is covered is exact. Scores use *levels* of 2^-24, rounded up, so that a sensor with no loss is spare.
import { PENALTY_OF_SHORT } from "../parameters";

export const WHOLE: i32 = 1 << 24;
/** A whole share that is lacking comes to a penalty of 256. */
export const PENALTY_SHIFT = 16;

/** Adding this leaves the nearest level in a double's low bits. */
const LEVEL_ROUNDER: f64 = 402653184.0;
/** Half a level, less half of a share's last bit: it makes the nearest level the next one up. */
const UPWARD: f64 = 0.5 / 16777216.0 - 0.5 / 17592186044416.0;

/** With a whole share to spare no one sensor matters, so levels go no lower. */
export function levelOf(amount: f64): i32 {
  return i32(max<i64>(-WHOLE, reinterpret<i64>(amount + UPWARD + LEVEL_ROUNDER) - reinterpret<i64>(LEVEL_ROUNDER)));
}

export function penalty(level: i32): i32 {
  return select((level >> PENALTY_SHIFT) + PENALTY_OF_SHORT, 0, level > 0);
}
