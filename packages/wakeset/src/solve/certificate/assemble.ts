// Combines the lemmas of a solve as the core combines their bounds. See `State.freeBound` and `MissedBound` there.
import { LemmaKind } from "@wakeset/core/wire";
import { type Certificate, type Problem, valueAt } from "@wakeset/model";
import type { Evidence, Logged } from "../../core/evidence";
import type { Request } from "../../core/request";
import { type Context, decode, isOfSinks } from "./decode";
import { best, boundOf, compact, derived, type Draft, eachTimes, type Use, writeOut } from "./draft";
import { lemmaForProblem } from "./relaxed-table";

const isFirstPass = ({ kind }: Logged): boolean => kind === LemmaKind.firstPass;

/**
 * Groups the lemmas that share nodes, so that each group bounds one cluster. The solver logs the first pass only for a
 * cluster whose bound no wave has raised, so that lemma stands alone.
 */
function byCluster(lemmas: Logged[]): Logged[][] {
  const parent = lemmas.map((_, index) => index);
  const rootOf = (index: number): number => {
    while (parent[index] !== index) index = parent[index] = parent[parent[index]];
    return index;
  };
  const lemmaOf = new Map<number, number>();
  lemmas.forEach(({ nodes }, index) => {
    for (let at = 0; at < nodes.length; at += 3) {
      parent[rootOf(lemmaOf.get(nodes[at]) ?? index)] = rootOf(index);
      lemmaOf.set(nodes[at], index);
    }
  });
  const clusters = lemmas.map((): Logged[] => []);
  lemmas.forEach((lemma, index) => clusters[rootOf(index)].push(lemma));
  return clusters
    .filter((cluster) => cluster.length > 0)
    .map((cluster) => (cluster.some(isFirstPass) ? cluster.filter(isFirstPass) : cluster));
}

function nodesOf(lemmas: Draft[]): number[] {
  return [...new Set(lemmas.flatMap(({ objective }) => objective.nodes))].sort((a, b) => a - b);
}

function largest(values: Iterable<number>): number {
  let most = 0;
  for (const value of values) most = Math.max(most, value);
  return most;
}

class Assembler implements Context {
  readonly hasWholeCosts: boolean;
  readonly origin: Context["origin"];
  /** A lemma on the cost of each cluster's cover: of targets by sensors, and of targets and forced sensors by sinks. */
  private readonly covers: Draft[] = [];
  private readonly reaches: Draft[] = [];
  private readonly paidSinks: number[];
  private counts?: Map<number, Draft>;
  private sinkCount?: Draft;

  constructor(
    readonly problem: Problem,
    private readonly prices: Request["prices"],
    private readonly evidence: Evidence,
  ) {
    this.hasWholeCosts = prices.isWhole;
    this.paidSinks = [...prices.sinkCost.keys()]
      .filter((sink) => prices.sinkCost[sink] > 0)
      .map((sink) => problem.sensors.count + sink);
    const { table } = evidence;
    this.origin = table?.cover.origin;
    let [clusters, unit] = [byCluster((table?.evidence ?? evidence).covers), table?.unit ?? 1];
    if (table?.rows) {
      const [lemma, own] = lemmaForProblem(table, table.rows, clusters.flat());
      [clusters, unit] = [[[lemma]], own];
    }
    for (const cluster of clusters)
      (isOfSinks(cluster[0], this) ? this.reaches : this.covers).push(this.clusterLemma(cluster, unit));
  }

  /** The lemmas whose sum bounds the cost of all but the forced sensors. */
  ofCost(): Use[] {
    const sinkCost = this.sinkCost();
    const apart = eachTimes([...this.covers, sinkCost], 1);
    const { bestWave } = this.evidence;
    const joint: Use[] = [...this.ofWave(1), [sinkCost, bestWave[0]?.sinkDiscount ?? 0]];
    return boundOf(joint) > boundOf(apart) ? joint : apart;
  }

  ofWave(multiplier: number): Use[] {
    return this.evidence.bestWave.map((lemma) => [decode(lemma, this), multiplier]);
  }

  fewestSensors(node: number): Draft | undefined {
    this.counts ??= new Map(
      this.covers.flatMap((cover) => {
        const count = this.countOf([cover]);
        return cover.objective.nodes.map((own): [number, Draft] => [own, count]);
      }),
    );
    return this.counts.get(node);
  }

  /** The number of sinks that have a cost, from their reach or from their capacities. */
  fewestSinks(): Draft {
    if (this.sinkCount) return this.sinkCount;
    const objective = { nodes: this.paidSinks, awake: 1, sensing: 0 };
    const ofReach = derived(objective, eachTimes(this.reaches, 1 / largest(this.prices.sinkCost)));
    return (this.sinkCount = best(
      ofReach,
      this.ofRoom(objective, () => 1),
    ));
  }

  private sinkCost(): Draft {
    const costs = this.paidSinks.map((node) => this.costOf(node));
    const objective = { nodes: this.paidSinks, awake: compact(costs), sensing: 0 };
    if (costs.length === 0) return derived(objective, []);
    return best(
      derived(objective, eachTimes(this.reaches, 1)),
      derived(objective, [[this.fewestSinks(), costs.reduce((least, cost) => Math.min(least, cost))]]),
      this.ofRoom(objective, (node) => this.costOf(node)),
    );
  }

  /** What sinks with room for all awake sensors cost, if the last could be bought in part. Its rate is the multiplier. */
  private ofRoom(objective: Draft["objective"], costOf: (node: number) => number): Draft {
    const { sensors, network } = this.problem;
    const capacities = network.sinkCapacity;
    if (!capacities) return derived(objective, []);
    const roomOf = (node: number): number => Math.min(capacities[node - sensors.count], sensors.count);
    const rateOf = (node: number): number => costOf(node) / roomOf(node);
    const sensing = this.countOf(this.covers);
    let [unserved, bound, capacity] = [sensing.bound, 0, 0];
    for (let row = 0; row < sensors.count; row++) unserved += Number(valueAt(sensors.force, row) > 0);
    capacities.forEach((_, sink) => (unserved -= this.prices.sinkCost[sink] > 0 ? 0 : roomOf(sensors.count + sink)));
    for (const node of this.paidSinks.filter(roomOf).sort((a, b) => rateOf(a) - rateOf(b))) {
      if (unserved <= 0) break;
      capacity = rateOf(node);
      bound += capacity * Math.min(unserved, roomOf(node));
      unserved -= roomOf(node);
    }
    return derived(objective, [[sensing, capacity]], { capacity }, bound);
  }

  /** The number of sensors that sense in some clusters. */
  private countOf(covers: Draft[]): Draft {
    const nodes = nodesOf(covers);
    const dearest = largest(nodes.map((node) => this.costOf(node)));
    return derived({ nodes, awake: 0, sensing: 1 }, eachTimes(covers, 1 / (dearest || 1)));
  }

  /** The cluster's lemmas count costs in `unit`. Their sum is rounded up in that unit, and then put in the scenario's. */
  private clusterLemma(cluster: Logged[], unit: number): Draft {
    const parts = cluster.map((lemma) => decode(lemma, this));
    const nodes = nodesOf(parts);
    const costsIn = (own: number): Draft["objective"] => {
      const costs = compact(nodes.map((node) => this.costOf(node) / own));
      return isOfSinks(cluster[0], this) ? { nodes, awake: costs, sensing: 0 } : { nodes, awake: 0, sensing: costs };
    };
    const sum = parts.length === 1 ? parts[0] : derived(costsIn(unit), eachTimes(parts, 1));
    return unit === 1 ? sum : derived(costsIn(1), [[sum, unit]]);
  }

  private costOf(node: number): number {
    const { count } = this.problem.sensors;
    return node < count ? valueAt(this.prices.cost, node) : this.prices.sinkCost[node - count];
  }
}

export function assemble(problem: Problem, { prices, weights }: Request, evidence: Evidence): Certificate {
  const assembler = new Assembler(problem, prices, evidence);
  const price = evidence.bestWave[0]?.price ?? 0;
  const head = { version: 1, costUnit: prices.fromUnits(1), weightUnit: weights.fromUnits(1) } as const;
  if (problem.budget !== null)
    return {
      ...head,
      ...(price > 0 ? writeOut(assembler.ofWave(1 / price), { budget: 1 / price }) : writeOut([], {})),
    };
  if (price > 0) return { ...head, ...writeOut(assembler.ofWave(1), { coverShare: price }) };
  return { ...head, ...writeOut(assembler.ofCost(), {}) };
}
