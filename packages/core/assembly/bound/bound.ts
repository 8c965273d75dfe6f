import { blank, Floats, Ints, zeros } from "../base/arrays";
import { Field } from "../field/field";
import { Patch } from "../patch/patch";
import { Clusters } from "./clusters";
import { Knapsack } from "./knapsack";
import { Pricing } from "./pricing";
import { routeBound } from "./route-bound";

/** Allows for rounding in a sum of bills. */
const SAFETY: f64 = 1 - 1e-11;
/** By now the steps are too small to matter. */
const LAST_ROUND = 20_000;

/** The proved lower bound: the forced sensors, plus each cluster's cover, plus relays that belong to no cluster. */
@final
export class Bound {
  readonly ofCluster: Floats;
  private readonly rounds: Ints;
  private readonly prices: Floats;
  private readonly knapsack: Knapsack = new Knapsack();
  private forcedCost: f64 = 0;
  private ofRoutes: f64 = 0;

  constructor(
    private readonly field: Field,
    private readonly clusters: Clusters,
  ) {
    this.ofCluster = zeros<f64>(clusters.count);
    this.rounds = zeros<i32>(clusters.count);
    this.prices = blank<f64>(clusters.pairsBefore[clusters.count]);
    for (let i = 0; i < field.forced.size; i++) this.forcedCost += field.cost(field.forced.at(i));
  }

  get total(): f64 {
    let total = this.forcedCost + this.ofRoutes;
    for (let cluster = 0; cluster < this.clusters.count; cluster++) total += this.ofCluster[cluster];
    return total;
  }

  /** Whether a bound leaves no room for anything cheaper than this cost. */
  meets(bound: f64, cost: f64): bool {
    return cost - bound <= this.field.slack;
  }

  private roundUp(bound: f64): f64 {
    return this.field.wholeCosts ? ceil(bound * SAFETY) : bound * SAFETY;
  }

  /** The patch must be the whole cluster. */
  open(cluster: i32, patch: Patch): Pricing {
    const pricing = new Pricing(patch, this.knapsack, this.prices, this.clusters.pairsBefore[cluster]);
    if (this.rounds[cluster] == 0) pricing.splitByShares();
    return pricing;
  }

  canRise(cluster: i32): bool {
    return this.rounds[cluster] < LAST_ROUND;
  }

  raise(cluster: i32, pricing: Pricing): void {
    this.ofCluster[cluster] = max(this.ofCluster[cluster], this.roundUp(pricing.sell()));
    const round = this.rounds[cluster]++;
    if (!pricing.reprice(3.0 / f64(6 + round))) this.rounds[cluster] = LAST_ROUND;
  }

  raiseForRoutes(workLimit: i64): void {
    this.ofRoutes = max(this.ofRoutes, this.roundUp(routeBound(this.field, this.clusters, workLimit)));
  }
}
