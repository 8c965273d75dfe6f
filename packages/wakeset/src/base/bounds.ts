/** The share of a value by which its bound may be on the wrong side through rounding alone. */
const ROUNDING = 1e-9;

/** A bound that a valid answer beats is a fault of ours. It must never be cut down to look like a proof. */
export function checkBound(least: number, most: number, slack = 0): void {
  if (least > most + ROUNDING * Math.abs(most) + slack) {
    throw new Error(
      `wakeset contradicted itself: a bound and an answer came out as ${least} > ${most}. This is a fault in wakeset, so please report it with the scenario. Another seed, or the algorithm "fast", may get round it.`,
    );
  }
}
