// Combines the lemmas of a solve as the core combines their bounds. See `State.freeBound` and `MissedBound` there.
import { LemmaKind } from "@wakeset/core/wire";
import { type Certificate, type Problem, valueAt } from "@wakeset/model";
import type { Evidence, Logged } from "../../core/evidence";
import type { Request } from "../../core/request";
import { type Context, decode, isOfSinks } from "./decode";
import { boundOf, compact, derived, type Draft, eachTimes, type Use, writeOut } from "./draft";

/** Groups the lemmas that share nodes. Each group is about one cluster. */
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
  return clusters.filter((cluster) => cluster.length > 0);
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
    for (const cluster of byCluster(evidence.covers))
      (isOfSinks(cluster[0], problem) ? this.reaches : this.covers).push(this.clusterLemma(cluster));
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
    const { sensors, network } = this.problem;
    const objective = { nodes: this.paidSinks, awake: 1, sensing: 0 };
    const ofReach = derived(objective, eachTimes(this.reaches, 1 / largest(this.prices.sinkCost)));
    if (!network.sinkCapacity) return (this.sinkCount = ofReach);
    const room = network.sinkCapacity.map((capacity) => Math.min(capacity, sensors.count));
    const capacity = 1 / Math.max(1, largest(this.paidSinks.map((node) => room[node - sensors.count])));
    const sensing = this.countOf(this.covers);
    let unserved = sensing.bound;
    for (let row = 0; row < sensors.count; row++) unserved += Number(valueAt(sensors.force, row) > 0);
    room.forEach((own, sink) => (unserved -= this.prices.sinkCost[sink] > 0 ? 0 : own));
    const ofRoom = derived(objective, [[sensing, capacity]], { capacity }, unserved * capacity);
    return (this.sinkCount = ofRoom.bound > ofReach.bound ? ofRoom : ofReach);
  }

  private sinkCost(): Draft {
    const costs = this.paidSinks.map((node) => this.costOf(node));
    const objective = { nodes: this.paidSinks, awake: compact(costs), sensing: 0 };
    const ofReach = eachTimes(this.reaches, 1);
    if (costs.length === 0) return derived(objective, []);
    const ofCount: Use[] = [[this.fewestSinks(), costs.reduce((least, cost) => Math.min(least, cost))]];
    return derived(objective, boundOf(ofCount) > boundOf(ofReach) ? ofCount : ofReach);
  }

  /** The number of sensors that sense in some clusters. */
  private countOf(covers: Draft[]): Draft {
    const nodes = nodesOf(covers);
    const dearest = largest(nodes.map((node) => this.costOf(node)));
    return derived({ nodes, awake: 0, sensing: 1 }, eachTimes(covers, 1 / (dearest || 1)));
  }

  /** The solver logs the first pass only for a cluster whose bound no wave has raised. */
  private clusterLemma(cluster: Logged[]): Draft {
    const firstPass = cluster.find(({ kind }) => kind === LemmaKind.firstPass);
    const parts = (firstPass ? [firstPass] : cluster).map((lemma) => decode(lemma, this));
    if (parts.length === 1) return parts[0];
    const nodes = nodesOf(parts);
    const costs = compact(nodes.map((node) => this.costOf(node)));
    const objective = isOfSinks(cluster[0], this.problem) ? { awake: costs, sensing: 0 } : { awake: 0, sensing: costs };
    return derived({ nodes, ...objective }, eachTimes(parts, 1));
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
  // With a share to cover, the lemmas on covers may be about targets that a plan can do without. They then prove less.
  return { ...head, ...writeOut(assembler.ofCost(), {}) };
}
