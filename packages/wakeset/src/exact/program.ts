import { BACKED_UP, type Column, MET, type Outcome, type Problem, RELAY, SENSE, valueAt } from "@wakeset/model";
import type { Prices } from "../base/prices";
import type { Tables } from "../core/answer";

/** The weighted sum of these variables is at least `least`. */
export interface Row {
  variables: number[];
  weights: number[];
  least: number;
}

/** What a target still needs after the forced sensors, and the shares of the others. */
export interface Need {
  target: number;
  demand: number;
  sensors: number[];
  shares: number[];
}

/** Shares are rounded up to multiples of one over this, which loses no plan. `roundingCuts` takes back what it lets in. */
const STEPS = 4096;

/** What a question adds to the cheapest plan. */
export interface Terms {
  /** In units of cost. */
  budget: number | null;
  /** What it costs to waive the target of a row, if any may be. With a budget the sensors then cost nothing. */
  waiverCost: Column | null;
}

/** With `survives`, a target has a need without each of its sensors in turn. */
function needsIn(tables: Tables, survives: boolean, isForced: (sensor: number) => boolean): Need[] {
  const { targetRows, demands, pairEnds, pairSensors, pairShares } = tables;
  const needs = [...demands].flatMap((demand, target) => {
    const first = target > 0 ? pairEnds[target - 1] : 0;
    const failures = survives ? [...pairSensors.subarray(first, pairEnds[target])] : [-1];
    return failures.map((failed) => {
      const need: Need = { target: targetRows[target], demand, sensors: [], shares: [] };
      for (let pair = first; pair < pairEnds[target]; pair++) {
        if (pairSensors[pair] === failed) continue;
        if (isForced(pairSensors[pair])) {
          need.demand -= pairShares[pair];
        } else {
          need.sensors.push(pairSensors[pair]);
          need.shares.push(pairShares[pair]);
        }
      }
      return need;
    });
  });
  return needs.filter(({ demand }) => demand > 0);
}

/**
 * The problem as 0–1 variables. Variable s says that sensor s is awake. Where relaying is cheaper than sensing,
 * variable sensorCount + s says that it senses too. Forced sensors are a constant and have none. Where targets may be
 * waived, a variable for each follows.
 */
export class Program {
  readonly sensorCount: number;
  readonly variableCount: number;
  readonly needs: Need[];
  readonly forced: number[] = [];
  /** The part of the objective that no variable has. */
  readonly constant: number;
  private readonly sensors: Problem["sensors"];
  private readonly funds: number | null;

  constructor(
    readonly problem: Problem,
    private readonly prices: Prices,
    tables: Tables,
    private readonly terms: Terms,
  ) {
    this.sensors = problem.sensors;
    this.sensorCount = this.sensors.count;
    this.variableCount = 2 * this.sensorCount + (terms.waiverCost === null ? 0 : problem.targets.count);
    this.needs = needsIn(tables, problem.survives, (sensor) => this.isForced(sensor));
    for (let sensor = 0; sensor < this.sensorCount; sensor++) if (this.isForced(sensor)) this.forced.push(sensor);
    const forcedCost = this.forced.reduce((sum, sensor) => sum + valueAt(prices.cost, sensor), 0);
    this.constant = terms.budget === null ? forcedCost : 0;
    this.funds = terms.budget === null ? null : terms.budget - forcedCost;
  }

  /** The objective of a plan. */
  valueOf(outcome: Outcome): number {
    const values = this.valuesOf(outcome);
    return values.reduce((sum, value, variable) => sum + (value && this.costOf(variable)), this.constant);
  }

  /** How far these values waive a need. */
  waived({ target }: Need, values: Float64Array): number {
    return values[2 * this.sensorCount + target] ?? 0;
  }

  /** Lets a need's row hold only while its target is not waived. */
  unlessWaived({ target }: Need, row: Row): Row {
    if (this.terms.waiverCost === null) return row;
    return {
      ...row,
      variables: [...row.variables, 2 * this.sensorCount + target],
      weights: [...row.weights, row.least],
    };
  }

  isForced(sensor: number): boolean {
    return valueAt(this.sensors.force, sensor) > 0;
  }

  senses(sensor: number): number {
    return valueAt(this.prices.relayCost, sensor) < valueAt(this.prices.cost, sensor)
      ? this.sensorCount + sensor
      : sensor;
  }

  costOf(variable: number): number {
    if (variable >= 2 * this.sensorCount) return valueAt(this.terms.waiverCost ?? 0, variable - 2 * this.sensorCount);
    return this.funds === null ? this.priceOf(variable) : 0;
  }

  private priceOf(variable: number): number {
    const sensor = variable % this.sensorCount;
    const relayCost = valueAt(this.prices.relayCost, sensor);
    return variable === sensor ? relayCost : valueAt(this.prices.cost, sensor) - relayCost;
  }

  /** The need is met by those of its sensors that are picked, or else one of the `others` is awake. */
  coveringRow(need: Need, isPicked: (sensor: number) => boolean, others: number[]): Row {
    const { demand, sensors, shares } = need;
    const row: Row = { variables: [...others], weights: others.map(() => 1), least: 1 };
    sensors.forEach((sensor, i) => {
      if (!isPicked(sensor)) return;
      row.variables.push(this.senses(sensor));
      row.weights.push(Math.min(1, Math.floor((STEPS * shares[i]) / demand + 1) / STEPS));
    });
    return this.unlessWaived(need, row);
  }

  /** Every need is met, by at least as many sensors as its strongest would take; and who senses is awake. */
  coveringRows(): Row[] {
    const rows: Row[] = [];
    for (const need of this.needs) {
      let left = need.demand;
      const fewest = 1 + [...need.shares].sort((a, b) => b - a).findIndex((share) => (left -= share) <= 0);
      const variables = need.sensors.map((sensor) => this.senses(sensor));
      rows.push(this.coveringRow(need, () => true, []));
      if (fewest > 1) rows.push(this.unlessWaived(need, { variables, weights: variables.map(() => 1), least: fewest }));
    }
    for (const sensor of new Set(this.needs.flatMap(({ sensors }) => sensors))) {
      if (this.senses(sensor) !== sensor)
        rows.push({ variables: [sensor, this.senses(sensor)], weights: [1, -1], least: 0 });
    }
    return rows;
  }

  /** The quotas and the budget, whose prices are rounded down to coarse steps. */
  limitRows(): Row[] {
    const atMost = (variables: number[], weights: number[], most: number): Row[] =>
      variables.length > 0 ? [{ variables, weights: weights.map((weight) => -weight), least: -most }] : [];
    const rows = this.problem.quotas.flatMap(({ rows: members, most }) => {
      const free = members.filter((sensor) => !this.isForced(sensor));
      return atMost(
        free,
        free.map(() => 1),
        most - members.length + free.length,
      );
    });
    const { funds } = this;
    if (funds === null) return rows;
    const scale = this.prices.isWhole && funds <= STEPS ? 1 : STEPS / funds;
    const stepsOf = (variable: number): number => Math.min(2 * STEPS, Math.floor(this.priceOf(variable) * scale));
    const paid = this.paidVariables().filter((variable) => stepsOf(variable) > 0);
    return rows.concat(atMost(paid, paid.map(stepsOf), scale === 1 ? funds : STEPS));
  }

  private paidVariables(): number[] {
    const all = Array.from({ length: 2 * this.sensorCount }, (_, variable) => variable);
    return all.filter((variable) => !this.isForced(variable % this.sensorCount) && this.priceOf(variable) > 0);
  }

  /** The rows that the search's bound rested on. */
  separatorRows(separators: Int32Array): Row[] {
    const rows: Row[] = [];
    for (let first = 0, end; (end = separators.indexOf(-1, first)) >= 0; first = end + 1) {
      const variables = [...separators.subarray(first, end)];
      if (!variables.some((sensor) => this.isForced(sensor)))
        rows.push({ variables, weights: variables.map(() => 1), least: 1 });
    }
    return rows;
  }

  /** Rows against a solution that meets a need only within the solver's tolerance. */
  roundingCuts(values: Float64Array): Row[] {
    const bought = this.funds === null ? [] : this.paidVariables().filter((variable) => values[variable] > 0.5);
    if (bought.reduce((sum, variable) => sum + this.priceOf(variable), 0) > (this.funds ?? 0))
      return [{ variables: bought, weights: bought.map(() => -1), least: 1 - bought.length }];
    return this.needs.flatMap((need) => {
      const { demand, sensors, shares } = need;
      const unused = sensors.map((sensor) => this.senses(sensor)).filter((variable) => values[variable] < 0.5);
      const left = sensors.reduce(
        (rest, sensor, i) => rest - Math.round(values[this.senses(sensor)]) * shares[i],
        demand,
      );
      return left > 0 && this.waived(need, values) < 0.5
        ? [this.unlessWaived(need, { variables: unused, weights: unused.map(() => 1), least: 1 })]
        : [];
    });
  }

  valuesOf({ rows, roles, marks }: Outcome): Float64Array {
    const values = new Float64Array(this.variableCount);
    for (const { target } of this.terms.waiverCost === null ? [] : this.needs)
      values[2 * this.sensorCount + target] = Number(marks?.[target] !== (this.problem.survives ? BACKED_UP : MET));
    rows.forEach((sensor, i) => {
      if (this.isForced(sensor)) return;
      values[sensor] = 1;
      if (roles[i] === SENSE) values[this.senses(sensor)] = 1;
    });
    return values;
  }

  rolesOf(values: Float64Array): Uint8Array {
    return Uint8Array.from({ length: this.sensorCount }, (_, sensor) =>
      values[this.senses(sensor)] > 0.5 ? SENSE : values[sensor] > 0.5 ? RELAY : 0,
    );
  }
}
