import { type Column, type Outcome, type Problem, SENSE, valueAt } from "@wakeset/model";

/** Costs of up to six decimals are counted exactly, in millionths. */
const PARTS = 1e6;
/** With more decimals, plans are told apart down to this share of the least cost. */
const FINEST = 1e-7;

/** The greatest common divisor in millionths; NaN if a cost has more decimals. */
function commonDivisor(column: Column, divisor: number): number {
  const costs = typeof column === "number" ? [column] : column;
  for (let row = 0; row < costs.length && !Number.isNaN(divisor); row++) {
    if (row > 0 && costs[row] === costs[row - 1]) continue;
    let parts = Math.round(costs[row] * PARTS);
    if (parts / PARTS !== costs[row] || (parts > Number.MAX_SAFE_INTEGER && !Number.isInteger(costs[row]))) return NaN;
    // So large a whole number has no exact count of millionths, but is a multiple of 1.
    if (parts > Number.MAX_SAFE_INTEGER) parts = PARTS;
    while (parts > 0) [divisor, parts] = [parts, divisor % parts];
  }
  return divisor;
}

function sum(costs: Float64Array): number {
  return costs.reduce((total, cost) => total + cost, 0);
}

function leastAboveZero(column: Column): number {
  let least = Infinity;
  for (const cost of typeof column === "number" ? [column] : column) if (cost > 0 && cost < least) least = cost;
  return least;
}

/**
 * The sensors' and sinks' costs in the solvers' *units*. Where all costs are multiples of one grain, that is the unit: sums are
 * then exact, and a bound can be rounded up to a whole number.
 */
export class Prices {
  readonly isWhole: boolean;
  readonly cost: Column;
  readonly relayCost: Column;
  /** By sink, and empty unless they cost. */
  readonly sinkCost: Float64Array;
  /** A bound this near to a cost proves it. Tied to the cheapest sensor, so that a dear one can hide no other. */
  readonly slack: number;
  private readonly parts: number;
  private readonly sensorCount: number;

  constructor(
    { cost, relayCost, count }: Pick<Problem["sensors"], "cost" | "relayCost" | "count">,
    sinkCost: Float64Array = new Float64Array(),
  ) {
    const parts = commonDivisor(cost, commonDivisor(sinkCost, relayCost === cost ? 0 : commonDivisor(relayCost, 0)));
    const total = sum(sinkCost) + (typeof cost === "number" ? cost * count : sum(cost));
    this.sensorCount = count;
    this.isWhole = (total * PARTS) / parts < Number.MAX_SAFE_INTEGER;
    this.parts = this.isWhole ? parts : PARTS;
    this.cost = this.inUnits(cost);
    this.relayCost = relayCost === cost ? this.cost : this.inUnits(relayCost);
    this.sinkCost = this.inUnits(sinkCost) as Float64Array;
    this.slack = this.isWhole ? 0.5 : FINEST * Math.min(1e12, ...[cost, relayCost, sinkCost].map(leastAboveZero));
  }

  static of({ sensors, network }: Problem): Prices {
    return new Prices(sensors, network.sinkCost ?? undefined);
  }

  static ofWeights({ weight, count }: Problem["targets"]): Prices {
    return new Prices({ cost: weight, relayCost: weight, count });
  }

  private inUnits(column: Column): Column {
    const convert = (cost: number): number => Math.round((cost * PARTS) / this.parts);
    return this.parts === PARTS ? column : typeof column === "number" ? convert(column) : column.map(convert);
  }

  toUnits(amount: number): number {
    return (amount * PARTS) / this.parts;
  }

  budgetInUnits(budget: number): number {
    return this.isWhole ? Math.floor(this.toUnits(budget) * (1 + 1e-15)) : budget;
  }

  /** 0.3, not 0.30000000000000004. */
  fromUnits(units: number): number {
    return this.parts === PARTS ? units : (units * this.parts) / PARTS;
  }

  unitsOf({ rows, roles, nextNodes, sinks }: Outcome): number {
    let units = 0;
    for (let i = 0; i < rows.length; i++) units += valueAt(roles[i] === SENSE ? this.cost : this.relayCost, rows[i]);
    if (this.sinkCost.length === 0) return units;
    const inUse = sinks ?? new Set(nextNodes.map((node) => node - this.sensorCount));
    for (const sink of inUse) if (sink >= 0) units += this.sinkCost[sink];
    return units;
  }
}
