/** Adding this to a whole number below it leaves that number in a double's low bits. */
const WHOLE_BITS: f64 = 4503599627370496.0;

/** For an offset from 0 up. A cast would check for overflow, which takes longer than all the rest. */
export function wholePartOf(offset: f64): i64 {
  return reinterpret<i64>(floor(offset) + WHOLE_BITS) - reinterpret<i64>(WHOLE_BITS);
}

/** For a base above 0. `Math.pow` is a little more exact, and would add 5 kB of tables to the module. */
export function power(base: f64, exponent: f64): f64 {
  return Math.exp(exponent * Math.log(base));
}
