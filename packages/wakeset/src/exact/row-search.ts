import type { Steps } from "@wakeset/model";
import { randomFractions } from "../base/random";
import type { Row } from "./rows";

/** What breaking a row at all counts for, beside how far it is broken. */
const BREACH = 0.5;

function penalty(lack: number): number {
  return lack > 1e-9 ? lack + BREACH : 0;
}

/**
 * A local search for 0–1 values that meet the rows known so far within a budget. Such values are either a better
 * plan or the source of new cuts, and each found here spares HiGHS a whole solve.
 */
export class RowSearch {
  readonly values: Float64Array;
  private readonly rows: Row[] = [];
  private readonly lack: number[] = [];
  /** Grows while a row stays broken. */
  private readonly urgency: number[] = [];
  private readonly broken = new Set<number>();
  private readonly chosen = new Set<number>();
  private readonly termsOf = new Map<number, { rows: number[]; weights: number[] }>();
  private readonly flippedAt: Int32Array;
  private readonly random = randomFractions(1);
  private cost = 0;
  private step = 8;
  private work = 0;

  constructor(
    variableCount: number,
    private readonly costOf: (variable: number) => number,
  ) {
    this.values = new Float64Array(variableCount);
    this.flippedAt = new Int32Array(variableCount);
  }

  *add(rows: Row[]): Steps {
    for (const row of rows) {
      const index = this.rows.push(row) - 1;
      this.urgency.push(1);
      this.lack.push(row.least);
      this.shift(index, 0);
      row.variables.forEach((variable, i) => {
        const terms = this.termsOf.get(variable) ?? { rows: [], weights: [] };
        this.termsOf.set(variable, terms);
        terms.rows.push(index);
        terms.weights.push(row.weights[i]);
        this.shift(index, row.weights[i] * this.values[variable]);
      });
      yield;
    }
  }

  *moveTo(values: Float64Array): Steps {
    for (const variable of this.termsOf.keys())
      if (values[variable] !== this.values[variable]) yield this.flip(variable);
  }

  /** Whether it has found such values, within about this many looks at a term. */
  seek(budget: number, patience: number): boolean {
    for (this.work = 0; this.work < patience; this.step++) {
      while (this.cost > budget && this.chosen.size > 0) {
        if (this.work >= patience) return false;
        this.flipBest(this.chosen);
      }
      const broken = [...this.broken];
      if (broken.length === 0) return true;
      for (const row of broken) this.urgency[row]++;
      const { variables, weights } = this.rows[broken[Math.floor(this.random() * broken.length)]];
      this.flipBest(variables.filter((variable, i) => weights[i] > 0 !== this.values[variable] > 0));
      this.work += 20 + broken.length;
    }
    return false;
  }

  private shift(row: number, change: number): void {
    if (penalty((this.lack[row] -= change)) > 0) this.broken.add(row);
    else this.broken.delete(row);
  }

  private flip(variable: number): void {
    const sign = 1 - 2 * this.values[variable];
    const terms = this.termsOf.get(variable);
    terms?.rows.forEach((row, i) => this.shift(row, sign * terms.weights[i]));
    this.values[variable] += sign;
    this.cost += sign * this.costOf(variable);
    this.flippedAt[variable] = this.step;
    if (sign > 0) this.chosen.add(variable);
    else this.chosen.delete(variable);
  }

  private harmOf(variable: number): number {
    const sign = 1 - 2 * this.values[variable];
    const { rows, weights } = this.termsOf.get(variable) ?? { rows: [], weights: [] };
    let harm = 0;
    for (let i = 0; i < rows.length; i++) {
      const lack = this.lack[rows[i]];
      harm += this.urgency[rows[i]] * (penalty(lack - sign * weights[i]) - penalty(lack));
    }
    this.work += rows.length;
    return harm / (this.costOf(variable) + 1e-100);
  }

  /** One that has just changed is taken last, and ties go to the one left alone the longest. */
  private flipBest(variables: Iterable<number>): void {
    let best = -1;
    let leastHarm = Infinity;
    for (const variable of variables) {
      const harm = this.flippedAt[variable] > this.step - 3 ? Number.MAX_VALUE : this.harmOf(variable);
      if (harm < leastHarm || (harm === leastHarm && this.flippedAt[variable] < this.flippedAt[best])) {
        best = variable;
        leastHarm = harm;
      }
    }
    if (best >= 0) this.flip(best);
  }
}
