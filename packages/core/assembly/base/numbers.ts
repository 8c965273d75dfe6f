/** 2^52. Adding it to a smaller non-negative integer leaves that integer in the double's low bits. */
const WHOLE_BITS: f64 = 4503599627370496.0;

/**
 * The integer part of a non-negative number. A cast would check for overflow, which takes longer than this function.
 */
export function wholePartOf(offset: f64): i64 {
  return reinterpret<i64>(floor(offset) + WHOLE_BITS) - reinterpret<i64>(WHOLE_BITS);
}

/** `base` must be positive. `Math.pow` is slightly more accurate, but would add 5 kB of tables to the module. */
export function power(base: f64, exponent: f64): f64 {
  return Math.exp(exponent * Math.log(base));
}
