import { Floats } from "../base/arrays";

// The gain of a sensing pair is -ln(1 - exp(-decay)), where decay is alpha times distance. This file computes two gains
// at a time with SIMD, using Taylor series that are accurate to rounding error on their reduced ranges.

/** The gain of a detection with probability 1. It exceeds any need. */
export const CERTAIN_GAIN: f64 = 709;
/** 1.5 × 2^52. Adding it to a small double rounds the value to an integer, and leaves that integer in the low bits. */
const ROUNDER: f64 = 6755399441055744.0;
/** ln 2 as a sum of two parts. The first has few enough bits to be multiplied by an exponent without rounding. */
const LN2_HIGH: f64 = 0.693145751953125;
const LN2_LOW: f64 = 1.4286068203094173e-6;

// The coefficients of the series, lowest order first. They are kept in memory because WebAssembly engines rebuild a
// constant vector at each use.
// prettier-ignore
const EXP_SERIES = memory.data<f64>([
  1, 0.5, 1.0 / 6.0, 1.0 / 24.0, 1.0 / 120.0, 1.0 / 720.0, 1.0 / 5040.0, 1.0 / 40320.0,
  1.0 / 362880.0, 1.0 / 3628800.0, 1.0 / 39916800.0, 1.0 / 479001600.0, 1.0 / 6227020800.0,
]);
// prettier-ignore
const ATANH_SERIES = memory.data<f64>([
  2, 2.0 / 3.0, 2.0 / 5.0, 2.0 / 7.0, 2.0 / 9.0, 2.0 / 11.0, 2.0 / 13.0, 2.0 / 15.0, 2.0 / 17.0, 2.0 / 19.0,
]);

function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

function twoTerms(series: usize, x: v128): v128 {
  return multiplyAdd(v128.load64_splat(series + 8), x, v128.load64_splat(series));
}

/** Evaluates four terms by Estrin's scheme, whose operations can run in parallel, unlike those of Horner's rule. */
function fourTerms(series: usize, x: v128, x2: v128): v128 {
  return multiplyAdd(inline.always(twoTerms(series + 16, x)), x2, inline.always(twoTerms(series, x)));
}

/** 1 - exp(-decay), without cancellation near 0. */
function missProbability(decay: v128): v128 {
  const x = f64x2.neg(f64x2.pmin(decay, f64x2.splat(700)));
  const rounded = multiplyAdd(x, f64x2.splat(Math.LOG2E), f64x2.splat(ROUNDER));
  const power = f64x2.sub(rounded, f64x2.splat(ROUNDER));
  const r = f64x2.sub(f64x2.sub(x, f64x2.mul(power, f64x2.splat(LN2_HIGH))), f64x2.mul(power, f64x2.splat(LN2_LOW)));
  const r2 = f64x2.mul(r, r);
  const r4 = f64x2.mul(r2, r2);
  let sum = multiplyAdd(v128.load64_splat(EXP_SERIES + 96), r4, inline.always(fourTerms(EXP_SERIES + 64, r, r2)));
  sum = multiplyAdd(sum, r4, inline.always(fourTerms(EXP_SERIES + 32, r, r2)));
  sum = multiplyAdd(sum, r4, inline.always(fourTerms(EXP_SERIES, r, r2)));
  const scale = i64x2.add(i64x2.shl(rounded, 52), f64x2.splat(1));
  return f64x2.sub(f64x2.sub(f64x2.splat(1), scale), f64x2.mul(scale, f64x2.mul(sum, r)));
}

/** -ln(x), using ln m = 2 atanh((m - 1) / (m + 1)) for a mantissa m near 1. At 0 it gives about `CERTAIN_GAIN`. */
function negatedLog(x: v128): v128 {
  const one = f64x2.splat(1);
  const exponent = i64x2.shr_u(i64x2.add(x, i64x2.sub(one, f64x2.splat(Math.SQRT1_2))), 52);
  const mantissa = i64x2.add(i64x2.sub(x, i64x2.shl(exponent, 52)), one);
  const power = f64x2.sub(v128.or(exponent, f64x2.splat(ROUNDER)), f64x2.splat(ROUNDER + 1023));
  const s = f64x2.div(f64x2.sub(mantissa, one), f64x2.add(mantissa, one));
  const s2 = f64x2.mul(s, s);
  const s4 = f64x2.mul(s2, s2);
  const s8 = f64x2.mul(s4, s4);
  let sum = multiplyAdd(
    inline.always(twoTerms(ATANH_SERIES + 64, s2)),
    s8,
    inline.always(fourTerms(ATANH_SERIES + 32, s2, s4)),
  );
  sum = multiplyAdd(sum, s8, inline.always(fourTerms(ATANH_SERIES, s2, s4)));
  return f64x2.sub(f64x2.mul(power, f64x2.splat(-Math.LN2)), f64x2.mul(sum, s));
}

/** Converts decays to gains in place. If `count` is odd, the array needs one spare element at the end. */
export function decaysToGains(values: Floats, count: i32): void {
  if (!ASC_FEATURE_SIMD) {
    // Built only by the benchmark, to measure what SIMD is worth.
    for (let i = 0; i < count; i++) values[i] = min(CERTAIN_GAIN, -Math.log(-Math.expm1(-values[i])));
  } else {
    const first = changetype<usize>(values);
    const end = first + (usize(count) << 3);
    // Two short loops let the CPU overlap more iterations than one long loop would.
    for (let at = first; at < end; at += 16) v128.store(at, inline.always(missProbability(v128.load(at))));
    for (let at = first; at < end; at += 16) v128.store(at, inline.always(negatedLog(v128.load(at))));
  }
}
