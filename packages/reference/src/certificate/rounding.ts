// Arithmetic that is rounded toward negative infinity. To round a sum or a product up, negate it twice.

/** A number at least one unit in the last place below a value. */
function below(value: number): number {
  return value * (value > 0 ? 1 - Number.EPSILON : 1 + Number.EPSILON);
}

/** At most a + b, and exactly that if it is a floating-point number. */
export function sumDown(a: number, b: number): number {
  const sum = a + b;
  return sum - a === b && sum - b === a ? sum : below(sum);
}

export function sumUp(a: number, b: number): number {
  return -sumDown(-a, -b);
}

/** At most a × b, also where that is too small for full precision. */
export function productDown(a: number, b: number): number {
  return Math.abs(a) === 1 || b === 0 ? a * b : below(a * b) - Number.MIN_VALUE;
}
