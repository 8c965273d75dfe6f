import type { Steps } from "@wakeset/model";
import type { Row } from "../rows";
import { forEach } from "../steps";
import type { Column, Constraint } from "./linear-model";

export type Term = [variable: number, weight: number];

export function termsOf(variables: number[], weight = 1): Term[] {
  return variables.map((variable) => [variable, weight]);
}

/** Collects the constraints of a model. A variable of the program gets a column when it is first used. */
export class Draft {
  readonly columns: Column[] = [];
  readonly constraints: Constraint[] = [];
  private readonly positions: number[];

  /** `describe` gives the column of one of the program's variables, or null if that variable is always 0. */
  constructor(
    variableCount: number,
    private readonly describe: (variable: number) => Column | null,
  ) {
    this.positions = new Array<number>(variableCount).fill(NaN);
  }

  /** Returns the position of a variable's column, or -1 if it has none. */
  include(variable: number): number {
    if (Number.isNaN(this.positions[variable])) {
      const column = this.describe(variable);
      this.positions[variable] = column ? this.columns.push(column) - 1 : -1;
    }
    return this.positions[variable];
  }

  /** Returns the number of a variable that the program does not have. */
  addVariable(name: string, kind: Column["kind"]): number {
    return this.positions.push(this.columns.push({ name, kind, worth: 0 }) - 1) - 1;
  }

  /** A constraint that is left with no variable must hold, and is dropped. */
  add(name: string, terms: Term[], sense: Constraint["sense"], limit: number): void {
    const kept = terms.filter(([variable, weight]) => weight !== 0 && this.include(variable) >= 0);
    if (kept.length === 0) return;
    const variables = kept.map(([variable]) => this.include(variable));
    this.constraints.push({ name, variables, weights: kept.map(([, weight]) => weight), sense, limit });
  }

  /** Adds rows of the program, numbered from 0. */
  addRows(kind: string, rows: Row[]): Steps {
    return forEach(rows.entries(), ([index, { variables, weights, least }]) => {
      const sign = weights.every((weight) => weight < 0) ? -1 : 1;
      const terms = variables.map((variable, i): Term => [variable, sign * weights[i]]);
      this.add(`${kind}.${index}`, terms, sign > 0 ? ">=" : "<=", sign * least);
    });
  }
}
