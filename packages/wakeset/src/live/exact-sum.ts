/** Costs of up to six decimals are counted in millionths, as `solve` counts them. */
const PARTS = 1e6;
/** Other costs are counted in binary fractions this fine. */
const FINE_PARTS = 2 ** 256;

/** A sum of costs that accumulates no rounding error, however often costs are added and taken away. */
export class ExactSum {
  private millionths = 0n;
  private fineParts = 0n;

  add(cost: number): void {
    const millionths = Math.round(cost * PARTS * Math.sign(cost)) * Math.sign(cost);
    if (millionths / PARTS === cost) this.millionths += BigInt(millionths);
    else this.fineParts += BigInt(Math.trunc(cost * FINE_PARTS));
  }

  get value(): number {
    return Number(this.millionths) / PARTS + Number(this.fineParts) / FINE_PARTS;
  }
}
