import { BACKED_UP, MET, type Outcome, type Problem, SENSE, valueAt } from "@wakeset/model";
import type { Prices } from "../base/prices";
import type { Tables } from "../core/answer";
import type { Request } from "../core/request";
import { Layer } from "./layer";
import { oneOf, type Row, STEPS } from "./rows";
import { Variables } from "./variables";

/** What is minimised: the cost with at most so many targets waived, the number waived, or with a budget their weight. */
export type Objective = { of: "cost"; mostWaived: number } | { of: "waivers" } | { of: "weight"; budget: number };

/** The weights of the targets, in whole units where they have a common divisor. */
export type Weights = Pick<Prices, "cost" | "isWhole" | "slack">;

function atMost(variables: number[], weights: number[], most: number): Row[] {
  return variables.length > 0 ? [{ variables, weights: weights.map((weight) => -weight), least: -most }] : [];
}

/**
 * Every question as one 0–1 program. As a rule it has one layer. Where a plan must survive but not every target gets a
 * backup, the first layer covers the targets on any routes, and a second, which is part of it, backs them up on two.
 */
export class Program {
  readonly variables: Variables;
  readonly layers: Layer[];
  readonly variableCount: number;
  /** The part of the objective that no variable has. */
  readonly constant: number;
  /** Whether the objective's values are whole numbers, and how near a bound must come to prove one. */
  readonly grain: { isWhole: boolean; slack: number };
  private readonly funds: number | null;

  constructor(
    readonly problem: Problem,
    private readonly request: Pick<Request, "prices"> & { weights: Weights },
    readonly tables: Tables,
    private readonly objective: Objective,
  ) {
    const variables = (this.variables = new Variables(problem, request.prices, tables));
    const mayWaive = objective.of !== "cost" || objective.mostWaived > 0;
    const isPartly = mayWaive || tables.backupDemands.some((demand, target) => demand < tables.demands[target]);
    const survivals = !problem.survives ? [false] : isPartly ? [false, true] : [true];
    this.layers = survivals.map((survives, i) => new Layer(variables, i * variables.count, survives, tables, mayWaive));
    this.variableCount = this.layers.length * variables.count;
    const forcedCost = variables.forced.reduce((sum, sensor) => sum + valueAt(request.prices.cost, sensor), 0);
    this.constant = objective.of === "cost" ? forcedCost : 0;
    this.funds = objective.of === "weight" ? objective.budget - forcedCost : null;
    this.grain = { cost: request.prices, weight: request.weights, waivers: { isWhole: true, slack: 0.5 } }[
      objective.of
    ];
  }

  private get waivers(): number[] {
    return this.layers.flatMap(({ waivers }) => [...waivers.values()]);
  }

  costOf(variable: number): number {
    const { variables, objective } = this;
    if (objective.of === "cost") return variable < variables.count ? variables.costOf(variable) : 0;
    const target = (variable % variables.count) - variables.waiver(0);
    return target < 0 ? 0 : objective.of === "weight" ? valueAt(this.request.weights.cost, target) : 1;
  }

  /** How many covers and backups a plan lacks that some plan without groups or headings to choose would have. */
  static shortfallOf({ marks }: Outcome, { targetRows, demands, backupDemands }: Tables): number {
    const lacks = (wanted: Float64Array, mark: number): number =>
      wanted.filter((demand, target) => demand > 0 && (marks?.[targetRows[target]] ?? mark) < mark).length;
    return lacks(demands, MET) + lacks(backupDemands, BACKED_UP);
  }

  /** The objective of a plan; infinite if it waives more than it may. */
  valueOf(outcome: Outcome): number {
    const { objective } = this;
    if (objective.of !== "cost")
      return this.valuesOf(outcome).reduce((sum, value, i) => sum + (value && this.costOf(i)), 0);
    return Program.shortfallOf(outcome, this.tables) > objective.mostWaived
      ? Infinity
      : this.request.prices.unitsOf(outcome);
  }

  valuesOf(outcome: Outcome): Float64Array {
    const { rows, roles, marks, headings, hasTwoRoutes } = outcome;
    const { routes } = this.variables;
    const values = new Float64Array(this.variableCount);
    for (const variable of routes?.verticesOf(outcome).map((vertex) => routes.variableOf(vertex)) ?? [])
      if (!this.variables.isFixed(variable)) values[variable] = 1;
    for (const { offset, waivers, survives } of this.layers) {
      for (const [target, waiver] of waivers)
        values[waiver] = Number((marks?.[target] ?? MET) < (survives ? BACKED_UP : MET));
      rows.forEach((sensor, i) => {
        if (offset > 0 && !hasTwoRoutes?.[i]) return;
        const view = roles[i] === SENSE ? this.variables.view(sensor, headings?.[i] ?? NaN) : null;
        if (!this.variables.isForced(sensor)) values[offset + sensor] = 1;
        if (view !== null) values[offset + view] = 1;
      });
    }
    return values;
  }

  /** All but the cuts of the routes, which are too many, and are added as they are broken. */
  firstRows(): Row[] {
    const { objective, waivers } = this;
    return [
      ...this.layers.flatMap((layer) => layer.coveringRows()),
      ...this.layers.flatMap((layer, i) => layer.viewRows(this.layers.slice(i).flatMap(({ needs }) => needs))),
      ...(this.variables.routes?.rows((sensor) => this.variables.isForced(sensor)) ?? []),
      ...this.separatorRows(),
      ...this.nestingRows(),
      ...this.groupRows(),
      ...this.budgetRows(),
      ...(objective.of === "cost" ? atMost(waivers, oneOf(waivers).weights, objective.mostWaived) : []),
    ];
  }

  /** The second layer is part of the first. */
  private nestingRows(): Row[] {
    const { count } = this.variables;
    const length = this.layers.length > 1 ? this.variables.waiver(0) : 0;
    return Array.from({ length }, (_, variable) => ({
      variables: [variable, count + variable],
      weights: [1, -1],
      least: 0,
    }));
  }

  private groupRows(): Row[] {
    return this.problem.quotas.flatMap(({ rows: members, most }) => {
      const free = members.filter((sensor) => !this.variables.isForced(sensor));
      return atMost(free, oneOf(free).weights, most - members.length + free.length);
    });
  }

  /** The costs are rounded down to coarse steps. */
  private budgetRows(): Row[] {
    const { funds } = this;
    if (funds === null) return [];
    const isExact = this.request.prices.isWhole && funds <= STEPS;
    const stepsOf = (variable: number): number =>
      Math.min(2 * STEPS, Math.floor(this.variables.costOf(variable) * (isExact ? 1 : STEPS / Math.max(0, funds))));
    const paid = this.paidVariables().filter((variable) => stepsOf(variable) > 0);
    return atMost(paid, paid.map(stepsOf), isExact ? funds : STEPS);
  }

  private paidVariables(): number[] {
    return Array.from({ length: this.variables.count }, (_, i) => i).filter(
      (variable) => this.variables.costOf(variable) > 0,
    );
  }

  /** The rows that the search's bound rested on. */
  private separatorRows(): Row[] {
    const { separators } = this.tables;
    const rows: Row[] = [];
    for (let first = 0, end; (end = separators.indexOf(-1, first)) >= 0; first = end + 1) {
      const sensors = [...separators.subarray(first, end)];
      if (sensors.every((node) => node < this.variables.sensorCount && !this.variables.isForced(node)))
        rows.push(oneOf(sensors));
    }
    return rows;
  }

  /** Rows against a solution that keeps the budget or meets a need only by rounding. */
  roundingCuts(values: Float64Array): Row[] {
    const bought = this.funds === null ? [] : this.paidVariables().filter((variable) => values[variable] > 0.5);
    if (bought.reduce((sum, variable) => sum + this.variables.costOf(variable), 0) > (this.funds ?? 0))
      return atMost(bought, oneOf(bought).weights, bought.length - 1);
    return this.layers.flatMap((layer) => layer.roundingCuts(values));
  }
}
