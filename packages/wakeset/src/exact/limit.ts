import { oneOf, type Row, STEPS } from "./rows";

export function atMost(variables: number[], weights: number[], most: number): Row[] {
  return variables.length > 0 ? [{ variables, weights: weights.map((weight) => -weight), least: -most }] : [];
}

/** A limit on a sum over the variables that are 1: on their cost under a budget, or on the weight of the waived targets. */
export class Limit {
  readonly variables: number[];

  constructor(
    variables: number[],
    readonly amountOf: (variable: number) => number,
    readonly most: number,
    private readonly isWhole: boolean,
  ) {
    this.variables = variables.filter((variable) => amountOf(variable) > 0);
  }

  /** The amounts are rounded down to coarse steps, which loses no plan. */
  rows(): Row[] {
    const isExact = this.isWhole && this.most <= STEPS;
    const stepsOf = (variable: number): number =>
      Math.min(2 * STEPS, Math.floor(this.amountOf(variable) * (isExact ? 1 : STEPS / Math.max(0, this.most))));
    const counted = this.variables.filter((variable) => stepsOf(variable) > 0);
    return atMost(counted, counted.map(stepsOf), isExact ? this.most : STEPS);
  }

  /** A row against a solution that keeps the limit only by that rounding. */
  roundingCuts(values: Float64Array): Row[] {
    const taken = this.variables.filter((variable) => values[variable] > 0.5);
    const isOver = taken.reduce((sum, variable) => sum + this.amountOf(variable), 0) > this.most;
    return isOver ? atMost(taken, oneOf(taken).weights, taken.length - 1) : [];
  }
}
