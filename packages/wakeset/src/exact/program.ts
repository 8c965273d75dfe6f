import { BACKED_UP, MET, type Outcome, type Problem, SENSE, type Steps, valueAt } from "@wakeset/model";
import type { Prices } from "../base/prices";
import type { Tables } from "../core/answer";
import type { Request } from "../core/request";
import { Layer } from "./layer";
import { atMost, Limit } from "./limit";
import { oneOf, type Row } from "./rows";
import { flatMap } from "./steps";
import { Variables } from "./variables";

/** What is minimised: the cost with at most so much weight waived, or the waived weight within a budget, which may be infinite. */
export type Objective = { of: "cost"; mostWaived: number } | { of: "weight"; budget: number };

/** The weights of the targets, in whole units where they have a common divisor. */
export type Weights = Pick<Prices, "cost" | "isWhole" | "slack">;

type Pricing = Pick<Request, "prices"> & { weights: Weights };

/** The weight of the covers and backups that a plan lacks, among those that the tables ask for. */
export function shortfallOf({ marks }: Outcome, tables: Tables, weights: Weights): number {
  const lacks = (wanted: Float64Array, mark: number): number =>
    wanted.reduce((sum, demand, target) => {
      const row = tables.targetRows[target];
      return demand > 0 && (marks?.[row] ?? mark) < mark ? sum + valueAt(weights.cost, row) : sum;
    }, 0);
  return lacks(tables.demands, MET) + lacks(tables.backupDemands, BACKED_UP);
}

/**
 * Every question as one 0–1 program. As a rule it has one layer. Where a plan must survive but not every target gets a
 * backup, the first layer covers the targets on any routes, and a second, which is part of it, backs them up on two.
 */
export class Program {
  readonly variableCount: number;
  /** The part of the objective that no variable has. */
  readonly constant: number;
  /** Whether the objective's values are whole numbers, and how near a bound must come to prove one. */
  readonly grain: { isWhole: boolean; slack: number };
  private readonly limit: Limit | null;

  private constructor(
    readonly problem: Problem,
    private readonly request: Pricing,
    readonly tables: Tables,
    private readonly objective: Objective,
    readonly variables: Variables,
    readonly layers: Layer[],
  ) {
    this.variableCount = layers.length * variables.count;
    const forcedCost = variables.forced.reduce((sum, sensor) => sum + valueAt(request.prices.cost, sensor), 0);
    this.constant = objective.of === "cost" ? forcedCost : 0;
    this.grain = objective.of === "cost" ? request.prices : request.weights;
    this.limit = this.limitOf(forcedCost);
  }

  static *of(problem: Problem, request: Pricing, tables: Tables, objective: Objective): Steps<Program> {
    const variables = yield* Variables.of(problem, request.prices, tables);
    const mayWaive = objective.of !== "cost" || objective.mostWaived > 0 || problem.coverShare !== null;
    const isPartly = mayWaive || tables.backupDemands.some((demand, target) => demand < tables.demands[target]);
    const survivals = !problem.survives ? [false] : isPartly ? [false, true] : [true];
    const layers = survivals.map((survives, i) => new Layer(variables, i * variables.count, survives));
    for (const layer of layers) yield* layer.addNeeds(tables, mayWaive);
    return new Program(problem, request, tables, objective, variables, layers);
  }

  private limitOf(forcedCost: number): Limit | null {
    const { objective, variables, request } = this;
    if (objective.of === "cost")
      return new Limit(this.waivers, (waiver) => this.weightOf(waiver), objective.mostWaived, request.weights.isWhole);
    if (objective.budget === Infinity) return null;
    const all = Array.from({ length: variables.count }, (_, variable) => variable);
    const costOf = (variable: number): number => variables.costOf(variable);
    return new Limit(all, costOf, objective.budget - forcedCost, request.prices.isWhole);
  }

  private get waivers(): number[] {
    return this.layers.flatMap(({ waivers }) => [...waivers.values()]);
  }

  costOf(variable: number): number {
    const { variables, objective } = this;
    if (objective.of === "weight") return this.weightOf(variable);
    return variable < variables.count ? variables.costOf(variable) : 0;
  }

  /** The weight of a waiver's target, and 0 for any other variable. */
  weightOf(variable: number): number {
    const target = (variable % this.variables.count) - this.variables.waiver(0);
    return target < 0 ? 0 : valueAt(this.request.weights.cost, target);
  }

  /** The objective of a plan; infinite if it waives more than it may. */
  valueOf(outcome: Outcome): number {
    const { objective } = this;
    if (objective.of !== "cost")
      return this.valuesOf(outcome).reduce((sum, value, i) => sum + (value && this.costOf(i)), 0);
    return shortfallOf(outcome, this.tables, this.request.weights) > objective.mostWaived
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
  *firstRows(): Steps<Row[]> {
    return [
      yield* this.ofLayers((layer) => layer.coveringRows()),
      ...Object.values(yield* this.ruleRows()),
      this.separatorRows(),
      this.limit?.rows() ?? [],
    ].flat();
  }

  /** The rows that involve no rounding, by their kind. A written model has them as they are. */
  *ruleRows(): Steps<Record<string, Row[]>> {
    const { layers, variables } = this;
    return {
      view: yield* this.ofLayers((layer, i) => layer.viewRows(layers.slice(i).flatMap(({ needs }) => needs))),
      network: variables.routes ? yield* variables.routes.rows((sensor) => variables.isForced(sensor)) : [],
      subset: this.nestingRows(),
      group: yield* this.groupRows(),
    };
  }

  private *ofLayers(rowsOf: (layer: Layer, index: number) => Steps<Row[]>): Steps<Row[]> {
    const rows = [];
    for (const [index, layer] of this.layers.entries()) rows.push(yield* rowsOf(layer, index));
    return rows.flat();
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

  private groupRows(): Steps<Row[]> {
    return flatMap(this.problem.quotas, ({ rows: members, most }) => {
      const free = members.filter((sensor) => !this.variables.isForced(sensor));
      return atMost(free, oneOf(free).weights, most - members.length + free.length);
    });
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

  /** Rows against a solution that keeps the limit or meets a need only by rounding. */
  *roundingCuts(values: Float64Array): Steps<Row[]> {
    const cuts = this.limit?.roundingCuts(values) ?? [];
    if (cuts.length > 0) return cuts;
    return yield* this.ofLayers((layer) => layer.roundingCuts(values));
  }
}
