import { forEachRow, limitOn, type Problem, RELAY, SENSE, type Steps, valueAt } from "@wakeset/model";
import type { Prices } from "../base/prices";
import type { Tables } from "../core/answer";
import type { Start } from "../core/request";
import { Routes } from "./routes";

interface View {
  sensor: number;
  heading: number;
}

/**
 * Numbers the 0–1 variables. Variable s says that sensor s is awake. Each view follows, where taking it is more than
 * being awake: because relaying is cheaper, or the sensor is aimed. Then come those of the routes, and last a waiver for each target.
 */
export class Variables {
  readonly sensorCount: number;
  /** Null where no routes are needed, or the links are too many. */
  routes: Routes | null = null;
  readonly forced: number[] = [];
  private readonly views: View[] = [];
  /** Each sensor's views by heading, which is NaN where it is not aimed. */
  private readonly viewsOf = new Map<number, Map<number, number>>();

  private constructor(
    private readonly problem: Problem,
    private readonly prices: Prices,
  ) {
    this.sensorCount = problem.sensors.count;
    for (let sensor = 0; sensor < this.sensorCount; sensor++) if (this.isForced(sensor)) this.forced.push(sensor);
  }

  static *of(problem: Problem, prices: Prices, tables: Tables): Steps<Variables> {
    const { pairSensors, pairHeadings, pairEnds, linkEnds } = tables;
    const variables = new Variables(problem, prices);
    yield* forEachRow(pairEnds.at(-1) ?? 0, (pair) => variables.addView(pairSensors[pair], pairHeadings[pair]));
    if (problem.sinks.count > 0 && linkEnds)
      variables.routes = yield* Routes.of(problem, linkEnds, variables.waiver(0));
    return variables;
  }

  private addView(sensor: number, heading: number): void {
    if (Number.isNaN(heading) && this.sensingCost(sensor) === 0) return;
    const own = this.viewsOf.get(sensor) ?? new Map<number, number>();
    if (!own.has(heading)) own.set(heading, this.sensorCount + this.views.push({ sensor, heading }) - 1);
    this.viewsOf.set(sensor, own);
  }

  get count(): number {
    return this.waiver(this.problem.targets.count);
  }

  isForced(sensor: number): boolean {
    return valueAt(this.problem.sensors.force, sensor) > 0;
  }

  /** The variable that says that a sensor senses this way. Null where it always does. */
  view(sensor: number, heading: number): number | null {
    return this.viewsOf.get(sensor)?.get(heading) ?? (this.isForced(sensor) ? null : sensor);
  }

  viewAt(variable: number): View | undefined {
    return this.views[variable - this.sensorCount];
  }

  /** A forced sensor's variable is in no row, and counts as 1. */
  isFixed(variable: number): boolean {
    return variable < this.sensorCount && this.isForced(variable);
  }

  valueOf(variable: number, values: Float64Array, offset = 0): number {
    return this.isFixed(variable) ? 1 : values[offset + variable];
  }

  waiver(target: number): number {
    return this.sensorCount + this.views.length + (this.routes?.variableCount ?? 0) + target;
  }

  private sensingCost(sensor: number): number {
    return this.isForced(sensor) ? 0 : valueAt(this.prices.cost, sensor) - valueAt(this.prices.relayCost, sensor);
  }

  /** What a variable adds to the plan's cost. The forced sensors are a constant. */
  costOf(variable: number): number {
    if (variable < this.sensorCount) return this.isForced(variable) ? 0 : valueAt(this.prices.relayCost, variable);
    const view = this.viewAt(variable);
    if (view) return this.sensingCost(view.sensor);
    if (!this.routes || variable >= this.waiver(0)) return 0;
    return this.prices.sinkCost[this.routes.vertexOf(variable).node - this.sensorCount] ?? 0;
  }

  /** With `onlyRouted`, the sensors that these values give no route sleep. */
  rolesOf(values: Float64Array, onlyRouted: boolean): Start {
    const { routes } = this;
    const roles = new Uint8Array(this.sensorCount + this.problem.sinks.count);
    const headings = new Float64Array(this.sensorCount);
    for (let sensor = 0; sensor < this.sensorCount; sensor++) {
      const isRelay = this.viewsOf.has(sensor) || this.sensingCost(sensor) > 0;
      if (values[sensor] > 0.5 || this.isForced(sensor)) roles[sensor] = isRelay ? RELAY : SENSE;
    }
    this.views.forEach(({ sensor, heading }, view) => {
      if (values[this.sensorCount + view] > 0.5) [roles[sensor], headings[sensor]] = [SENSE, heading];
    });
    const nextNodes = limitOn(this.problem) ? new Int32Array(roles.length).fill(-1) : null;
    if (!routes || !(nextNodes || onlyRouted)) return { roles, headings, nextNodes };
    const hops = routes.nextHops((vertex) => this.valueOf(routes.variableOf(vertex), values) > 0.5);
    for (const [node, hop] of hops) {
      if (node >= this.sensorCount) roles[node] = SENSE;
      if (nextNodes) nextNodes[node] = hop;
    }
    return { roles: roles.map((role, node) => (!onlyRouted || hops.has(node) ? role : 0)), headings, nextNodes };
  }
}
