import { type Problem, type Steps, valueAt } from "@wakeset/model";
import type { Request } from "../../core/request";
import { fewestFor, type Layer } from "../layer";
import type { Program } from "../program";
import { Draft, type Term, termsOf } from "./draft";
import { Flows } from "./flows";
import type { Column, LinearModel } from "./linear-model";
import { Names } from "./names";

function questionOf({ budget, coverShare, survives }: Problem): string {
  if (budget !== null) return `the most weight that a budget of ${budget} can cover`;
  if (coverShare !== null) return `the cheapest plan that covers a share of ${coverShare} of the weight`;
  return `the cheapest plan that covers the targets${survives ? " after any one failure" : ""}`;
}

/** The program of `exact` as one complete model: with nothing rounded, and with no cuts left to add. */
export class Formulation {
  private readonly problem: Problem;
  private readonly names: Names;
  private readonly draft: Draft;
  /** The sensors that see a target or have a link. The others are off or have no route, unless they are forced on. */
  private readonly isUseful: Uint8Array;
  private readonly coverable: number[];
  private readonly flows: Flows[];

  /** `mostMissed` is the weight of coverable targets that a plan with `coverShare` may miss, in the weights' units. */
  constructor(
    private readonly program: Program,
    private readonly request: Request,
    private readonly mostMissed: number,
  ) {
    const { problem, tables } = program;
    this.problem = problem;
    this.names = new Names(problem, this.program.variables);
    this.draft = new Draft(this.program.variableCount, (variable) => this.describe(variable));
    this.isUseful = new Uint8Array(problem.sensors.count + problem.sinks.count);
    for (const node of tables.pairSensors.subarray(0, tables.pairEnds.at(-1) ?? 0)) this.isUseful[node] = 1;
    for (const node of tables.linkEnds ?? []) this.isUseful[node] = 1;
    this.coverable = [...tables.targetRows.filter((_, target) => tables.demands[target] > 0).sort()];
    // Routes that are layered by depth cannot run in a loop, so their own rows are complete.
    const { routes } = this.program.variables;
    this.flows = this.program.layers.flatMap((layer) =>
      routes && !routes.isLayered ? new Flows(this.draft, this.names, routes, layer) : [],
    );
  }

  /** About how many coefficients the flows will have. */
  get flowTerms(): number {
    return this.flows.reduce((sum, { termCount }) => sum + termCount, 0);
  }

  /** In the scenario's own figures. A forced sensor has a variable too, as not every solver reads a constant. */
  private costOf(variable: number): number {
    const { variables } = this.program;
    if (variables.isFixed(variable)) return valueAt(this.problem.sensors.cost, variable);
    return variable < variables.count ? this.request.prices.fromUnits(variables.costOf(variable)) : 0;
  }

  private weightOf(variable: number): number {
    return this.request.weights.fromUnits(this.program.weightOf(variable));
  }

  private describe(variable: number): Column | null {
    const { variables } = this.program;
    const own = variable % variables.count;
    if (own < variables.sensorCount && !this.isUseful[own] && !variables.isForced(own)) return null;
    return {
      name: this.names.variable(variable),
      kind: variables.isFixed(own) ? "fixed" : "binary",
      worth: this.problem.budget === null ? this.costOf(variable) : this.weightOf(variable),
    };
  }

  private *addNeeds({ needs, offset }: Layer): Steps {
    const { draft, names } = this;
    for (const need of needs) {
      yield;
      const { demand, variables, shares, waiver, target, failed } = need;
      const subject = `${names.targets.of(target)}${failed < 0 ? "" : `.${names.node(failed)}`}`;
      const add = (kind: string, terms: Term[], least: number): void => {
        const name = `${names.prefix(offset)}${kind}.${subject}`;
        if (waiver === null) draft.add(name, terms, ">=", least);
        else draft.add(name, [...terms, [waiver, -least]], ">=", 0);
      };
      if (need.isCount) {
        add("detect", termsOf(variables), demand);
        continue;
      }
      add(
        "detect",
        variables.map((variable, i) => [variable, Math.min(1, shares[i] / demand)]),
        1,
      );
      if (fewestFor(need) > 1) add("count", termsOf(variables), fewestFor(need));
    }
  }

  private addLimit(): void {
    const { budget, coverShare } = this.problem;
    const { draft, program } = this;
    const { prices, weights } = this.request;
    const covers = this.coverable.map((target) => program.variables.waiver(target));
    if (budget !== null) {
      for (const cover of covers) draft.include(cover);
      const terms = Array.from({ length: program.variables.count }, (_, own): Term => [own, this.costOf(own)]);
      draft.add("budget", terms, "<=", prices.fromUnits(prices.budgetInUnits(budget)));
    } else if (coverShare !== null) {
      const wanted = covers.reduce((sum, cover) => sum + program.weightOf(cover), 0) - this.mostMissed;
      draft.add(
        "share",
        covers.map((cover) => [cover, this.weightOf(cover)]),
        ">=",
        weights.fromUnits(wanted),
      );
    }
  }

  *build(): Steps<LinearModel> {
    const { draft, problem, program } = this;
    for (const sensor of program.variables.forced) draft.include(sensor);
    for (const layer of program.layers) yield* this.addNeeds(layer);
    this.addLimit();
    for (const [kind, rows] of Object.entries(yield* program.ruleRows())) yield* draft.addRows(kind, rows);
    for (const flows of this.flows) yield* flows.add();
    // Some solvers cannot read a model that has no constraint.
    if (draft.constraints.length === 0) draft.add("nothing", termsOf([draft.addVariable("one", "fixed")]), "=", 1);
    const leftOut = problem.targets.count - this.coverable.length;
    return {
      comments: [
        `Written by wakeset: ${questionOf(problem)}.`,
        ...(leftOut > 0
          ? [`Targets that no plan can cover are left out: ${leftOut} of ${problem.targets.count}.`]
          : []),
        ...this.names.legend(),
      ],
      objective: problem.budget === null ? { name: "cost", isMaximised: false } : { name: "weight", isMaximised: true },
      columns: draft.columns,
      constraints: draft.constraints,
    };
  }
}
