import { type Outcome, type Problem, RELAY, SENSE, valueAt } from "@wakeset/model";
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
  demand: number;
  sensors: number[];
  shares: number[];
}

/** Shares are rounded up to multiples of one over this, which loses no plan. `roundingCuts` takes back what it lets in. */
const STEPS = 4096;

function needsIn(
  { demands, pairEnds, pairSensors, pairShares }: Tables,
  isForced: (sensor: number) => boolean,
): Need[] {
  const needs = Array.from(demands, (demand, target) => {
    const need: Need = { demand, sensors: [], shares: [] };
    for (let pair = target > 0 ? pairEnds[target - 1] : 0; pair < pairEnds[target]; pair++) {
      if (isForced(pairSensors[pair])) {
        need.demand -= pairShares[pair];
      } else {
        need.sensors.push(pairSensors[pair]);
        need.shares.push(pairShares[pair]);
      }
    }
    return need;
  });
  return needs.filter(({ demand }) => demand > 0);
}

/**
 * The problem as 0–1 variables. Variable s says that sensor s is awake. Where relaying is cheaper than sensing,
 * variable sensorCount + s says that it senses too. Forced sensors are a constant and have none.
 */
export class Program {
  readonly sensorCount: number;
  readonly needs: Need[];
  readonly forced: number[] = [];
  forcedCost = 0;

  constructor(
    private readonly sensors: Problem["sensors"],
    private readonly prices: Prices,
    tables: Tables,
  ) {
    this.sensorCount = sensors.count;
    this.needs = needsIn(tables, (sensor) => this.isForced(sensor));
    for (let sensor = 0; sensor < sensors.count; sensor++) {
      if (!this.isForced(sensor)) continue;
      this.forced.push(sensor);
      this.forcedCost += valueAt(prices.cost, sensor);
    }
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
    const sensor = variable % this.sensorCount;
    const relayCost = valueAt(this.prices.relayCost, sensor);
    return variable === sensor ? relayCost : valueAt(this.prices.cost, sensor) - relayCost;
  }

  /** The need is met by those of its sensors that are picked, or else one of the `others` is awake. */
  coveringRow({ demand, sensors, shares }: Need, isPicked: (sensor: number) => boolean, others: number[]): Row {
    const row: Row = { variables: [...others], weights: others.map(() => 1), least: 1 };
    sensors.forEach((sensor, i) => {
      if (!isPicked(sensor)) return;
      row.variables.push(this.senses(sensor));
      row.weights.push(Math.min(1, Math.floor((STEPS * shares[i]) / demand + 1) / STEPS));
    });
    return row;
  }

  /** Every need is met, by at least as many sensors as its strongest would take; and who senses is awake. */
  coveringRows(): Row[] {
    const rows: Row[] = [];
    for (const need of this.needs) {
      const row = this.coveringRow(need, () => true, []);
      let left = need.demand;
      const fewest = 1 + [...need.shares].sort((a, b) => b - a).findIndex((share) => (left -= share) <= 0);
      rows.push(row);
      if (fewest > 1) rows.push({ ...row, weights: row.weights.map(() => 1), least: fewest });
    }
    for (const sensor of new Set(this.needs.flatMap(({ sensors }) => sensors))) {
      if (this.senses(sensor) !== sensor)
        rows.push({ variables: [sensor, this.senses(sensor)], weights: [1, -1], least: 0 });
    }
    return rows;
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
    return this.needs.flatMap(({ demand, sensors, shares }) => {
      const unused = sensors.map((sensor) => this.senses(sensor)).filter((variable) => values[variable] < 0.5);
      const left = sensors.reduce(
        (rest, sensor, i) => rest - Math.round(values[this.senses(sensor)]) * shares[i],
        demand,
      );
      return left > 0 ? [{ variables: unused, weights: unused.map(() => 1), least: 1 }] : [];
    });
  }

  valuesOf({ rows, roles }: Outcome): Float64Array {
    const values = new Float64Array(2 * this.sensorCount);
    rows.forEach((sensor, i) => {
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
