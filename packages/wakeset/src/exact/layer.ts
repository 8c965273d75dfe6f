import type { Steps } from "@wakeset/model";
import type { Tables } from "../core/answer";
import { coveringRow, type Need, oneOf, type Row, unlessWaived, waived } from "./rows";
import { flatMap, forEach } from "./steps";
import type { Variables } from "./variables";

/** The number k if any k of these shares meet the demand and no k - 1 do, and otherwise null. */
function quorumOf(shares: Float64Array, demand: number): number | null {
  const count = Math.ceil(demand / shares[0]);
  return count <= shares.length && shares.every((share) => Math.ceil(demand / share) === count) ? count : null;
}

/** How many of its strongest shares it takes to meet a need. */
export function fewestFor({ demand, shares }: Need): number {
  let left = demand;
  return 1 + [...shares].sort((a, b) => b - a).findIndex((share) => (left -= share) <= 0);
}

/** A set of awake sensors, with one route each or two, and the targets that it must cover or back up. */
export class Layer {
  readonly needs: Need[] = [];
  /** The waiver of each target that has a need, by its row. */
  readonly waivers = new Map<number, number>();

  /** Its own copy of the variables begins at `offset`. */
  constructor(
    readonly variables: Variables,
    readonly offset: number,
    readonly survives: boolean,
  ) {}

  *addNeeds(tables: Tables, mayWaive: boolean): Steps {
    for (const [target, demand] of (this.survives ? tables.backupDemands : tables.demands).entries()) {
      if (demand <= 0) continue;
      const row = tables.targetRows[target];
      const waiver = mayWaive ? this.offset + this.variables.waiver(row) : null;
      const [first, end] = [tables.pairEnds[target - 1] ?? 0, tables.pairEnds[target]];
      const quorum = quorumOf(tables.pairShares.subarray(first, end), demand);
      // To survive a failure, a target with a quorum needs one sensor more. Any other target gets one need for each of
      // its sensors, in which that sensor has failed.
      for (const failed of this.survives && !quorum ? new Set(tables.pairSensors.subarray(first, end)) : [-1]) {
        const isCount = quorum !== null;
        const need: Need = {
          target: row,
          failed,
          demand: isCount ? quorum + Number(this.survives) : demand,
          isCount,
          sensors: [],
          variables: [],
          shares: [],
          waiver,
        };
        for (let pair = first; pair < end; pair++)
          if (tables.pairSensors[pair] !== failed) this.addPair(need, tables, pair);
        if (need.demand > 0) this.needs.push(need);
        if (need.demand > 0 && waiver !== null) this.waivers.set(row, waiver);
        yield;
      }
    }
  }

  private addPair(need: Need, { pairSensors, pairHeadings, pairShares }: Tables, pair: number): void {
    const variable = this.variables.view(pairSensors[pair], pairHeadings[pair]);
    const share = need.isCount ? 1 : pairShares[pair];
    if (variable === null) {
      need.demand -= share;
    } else {
      need.sensors.push(pairSensors[pair]);
      need.variables.push(this.offset + variable);
      need.shares.push(share);
    }
  }

  awake(sensor: number): number {
    return this.offset + sensor;
  }

  /** Every need is met, by at least as many sensors as its strongest would take. */
  coveringRows(): Steps<Row[]> {
    return flatMap(this.needs, (need) => {
      if (need.isCount) return [unlessWaived(need, { ...oneOf(need.variables), least: need.demand })];
      const fewest = fewestFor(need);
      const counting = fewest > 1 ? [unlessWaived(need, { ...oneOf(need.variables), least: fewest })] : [];
      return [coveringRow(need, () => true, []), ...counting];
    });
  }

  /** A sensor takes one view, if it is awake. Only the views in these needs matter, which may be another layer's. */
  *viewRows(needs: Need[]): Steps<Row[]> {
    const { count } = this.variables;
    const viewsOf = new Map<number, Set<number>>();
    yield* forEach(needs, ({ sensors, variables }) =>
      sensors.forEach((sensor, i) =>
        viewsOf.set(sensor, (viewsOf.get(sensor) ?? new Set<number>()).add(this.offset + (variables[i] % count))),
      ),
    );
    return yield* flatMap(viewsOf, ([sensor, views]) => {
      if (views.has(this.awake(sensor))) return [];
      const atMostOne = { variables: [...views], weights: [...views].map(() => -1), least: -1 };
      if (this.variables.isForced(sensor)) return [atMostOne];
      return [{ variables: [this.awake(sensor), ...views], weights: [1, ...atMostOne.weights], least: 0 }];
    });
  }

  /** Rows against a solution that meets a need only by the rounding of its shares. */
  roundingCuts(values: Float64Array): Steps<Row[]> {
    return flatMap(this.needs, (need) => {
      const left = need.variables.reduce(
        (rest, variable, i) => rest - Math.round(values[variable]) * need.shares[i],
        need.demand,
      );
      const unused = need.variables.filter((variable) => values[variable] < 0.5);
      return left > 0 && waived(need, values) < 0.5 ? [unlessWaived(need, oneOf(unused))] : [];
    });
  }
}
