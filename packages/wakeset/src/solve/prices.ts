import { type Column, type Outcome, type Problem, SENSE, valueAt } from "@wakeset/model";

/** Costs of up to six decimals are counted exactly, in millionths. */
const PARTS = 1e6;

/** The greatest common divisor in millionths; NaN if a cost has more decimals. */
function commonDivisor(column: Column, divisor: number): number {
  const costs = typeof column === "number" ? [column] : column;
  for (let row = 0; row < costs.length && !Number.isNaN(divisor); row++) {
    if (row > 0 && costs[row] === costs[row - 1]) continue;
    let parts = Math.round(costs[row] * PARTS);
    if (parts / PARTS !== costs[row] || parts > Number.MAX_SAFE_INTEGER) return NaN;
    while (parts > 0) [divisor, parts] = [parts, divisor % parts];
  }
  return divisor;
}

/** The sensors' costs. Where all are multiples of one grain, so is every plan's, and a bound can be rounded up to it. */
export class Prices {
  /** 0 where there is none, or it would drown in rounding. */
  readonly grain: number;
  private readonly parts: number;

  constructor(private readonly sensors: Problem["sensors"]) {
    const { cost, relayCost, count } = sensors;
    const parts = commonDivisor(cost, relayCost === cost ? 0 : commonDivisor(relayCost, 0));
    const total = typeof cost === "number" ? cost * count : cost.reduce((sum, next) => sum + next, 0);
    this.parts = (total * PARTS) / parts < 1e12 ? parts : 0;
    this.grain = this.parts / PARTS;
  }

  /** Takes the rounding error out of a sum of costs: 0.3, not 0.30000000000000004. */
  tidy(cost: number): number {
    return this.grain > 0 ? (Math.round(cost / this.grain) * this.parts) / PARTS : cost;
  }

  costOf({ rows, roles }: Pick<Outcome, "rows" | "roles">): number {
    let cost = 0;
    for (let i = 0; i < rows.length; i++)
      cost += valueAt(roles[i] === SENSE ? this.sensors.cost : this.sensors.relayCost, rows[i]);
    return this.tidy(cost);
  }
}
