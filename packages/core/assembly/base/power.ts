/** For a base above 0. `Math.pow` is a little more exact, and would add 5 kB of tables to the module. */
export function power(base: f64, exponent: f64): f64 {
  return Math.exp(exponent * Math.log(base));
}
