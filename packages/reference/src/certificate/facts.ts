// What the checker knows about a scenario. All of it is worked out from the scenario, and none taken from the certificate.
import { type Problem, valueAt } from "@wakeset/model";
import { soleRelays } from "../field/failures";
import { fewestHops, neighbourFinder, routableSensors, sinkNodes } from "../field/radio";
import { forEachPair, needOf, rowsUpTo, TOLERANCE } from "../field/sensing";
import { ROUNDING } from "../verify/targets";
import { Refusal } from "./form";
import { type Need, suffices } from "./knapsack";

/** The most pairs and links that the checker keeps in memory. */
const MOST_HELD = 100_000_000;

/** A node's states. A sink is awake if it is in use or free, and a waiver senses if its target is left uncovered. */
export const [ASLEEP, AWAKE, SENSING] = [0, 1, 2];

/** Some nodes that can serve a target or a sensor, what each gains for it, and how much it needs. */
export interface Demand extends Need {
  nodes: number[];
  gains: number[];
}

export const NO_DEMAND: Demand = { nodes: [], gains: [], need: 0, survives: false };

export class Facts {
  readonly firstWaiver: number;
  /** A further node, at which every route ends. */
  readonly root: number;
  /** Each node's lowest and highest possible state. A split narrows them while its sides are checked. */
  readonly lowest: Uint8Array;
  readonly highest: Uint8Array;
  /** Where the hop limit is above 1: each sensor's fewest hops to a sink if all usable sensors were awake. Else 0. */
  readonly depths: Int32Array;
  /** Those of the targets that no plan can cover. */
  readonly uncoverable = new Set<number>();
  private readonly covers = new Map<number, Demand>();
  private readonly parents: (number[] | undefined)[];
  private readonly usable: number[];
  private held = 0;
  private neighboursOf?: (node: number) => number[];

  /** Only `targets` can be asked about. The checker gives up after `workLeft` steps. */
  constructor(
    readonly problem: Problem,
    targets: number[],
    private workLeft: number,
  ) {
    const { sensors, sinks, network } = problem;
    this.firstWaiver = sensors.count + sinks.count;
    this.root = this.firstWaiver + problem.targets.count;
    this.parents = new Array<undefined>(this.root).fill(undefined);
    this.lowest = new Uint8Array(this.root + 1).fill(AWAKE, this.root);
    this.highest = new Uint8Array(this.root + 1).fill(AWAKE, sensors.count);
    this.highest.fill(this.hasWaivers ? SENSING : ASLEEP, this.firstWaiver, this.root);
    for (const sink of sinkNodes(problem)) if (this.isFreeSink(sink)) this.lowest[sink] = AWAKE;
    for (let row = 0; row < sensors.count; row++) if (valueAt(sensors.force, row) > 0) this.lowest[row] = SENSING;
    this.usable = this.findUsable();
    for (const sensor of this.usable) this.highest[sensor] = SENSING;
    this.depths = new Int32Array(this.root + 1);
    if (network.maxHops > 1 && network.maxHops < Infinity) this.depths.set(fewestHops(problem, this.usable));
    this.findCovers(this.hasWaivers ? rowsUpTo(problem.targets.count) : targets);
  }

  /** Whether a plan may leave out targets that it could cover. */
  private get hasWaivers(): boolean {
    return this.problem.budget !== null || this.problem.coverShare !== null;
  }

  spend(work: number): void {
    if ((this.workLeft -= work) < 0) throw new Refusal("the certificate would take too long to check");
  }

  /** Counts some pairs or links that have been found and are kept. */
  hold(count: number): void {
    this.spend(20 * count);
    if ((this.held += count) > MOST_HELD) throw new Refusal("the certificate would take too much memory to check");
  }

  /** The sensors that can have their routes, less those whose group is full of forced sensors. */
  private findUsable(): number[] {
    const routable = routableSensors(this.problem);
    const hasOneRoute = this.problem.survives ? soleRelays(this.problem, routable) : null;
    const isForced = (row: number): boolean => this.lowest[row] === SENSING;
    const fullGroups = this.problem.quotas.filter(({ rows, most }) => rows.filter(isForced).length >= most);
    const barred = new Set(fullGroups.flatMap(({ rows }) => rows));
    return routable.filter((row) => isForced(row) || !(hasOneRoute?.has(row) || barred.has(row)));
  }

  private findCovers(targets: number[]): void {
    const { problem, covers } = this;
    const { survives } = problem;
    for (const target of targets)
      covers.set(target, { nodes: [], gains: [], need: Math.max(0, needOf(problem, target) - TOLERANCE), survives });
    forEachPair(problem, this.usable, targets, (sensor, target, gain) => {
      const { nodes, gains, need } = this.coverOf(target);
      this.hold(1);
      nodes.push(sensor);
      gains.push(Math.min(gain, need + TOLERANCE));
    });
    for (const [target, cover] of covers) {
      const { nodes, gains, need } = cover;
      // Where rounding leaves a doubt, a target need not be covered, but may be.
      const doubt = 2 * ROUNDING + 4 * Number.EPSILON * nodes.length * need;
      if (!suffices(gains, need - doubt, survives)) this.uncoverable.add(target);
      cover.need = suffices(gains, need + doubt, survives) ? need - doubt : 0;
      nodes.push(this.firstWaiver + target);
      gains.push(need);
    }
  }

  /** What a target asks of its sensors and, last in the list, its waiver. Its need is 0 if no plan can cover it. */
  coverOf(target: number): Demand {
    return this.covers.get(target) ?? NO_DEMAND;
  }

  isSink(node: number): boolean {
    return node >= this.problem.sensors.count && node < this.firstWaiver;
  }

  private isFreeSink(node: number): boolean {
    return this.isSink(node) && !this.problem.network.sinkCost?.[node - this.problem.sensors.count];
  }

  /** The nodes that can be next on a shortest route from a node. */
  parentsOf(node: number): number[] {
    const { problem } = this;
    const { leaves, maxHops, minSinks } = problem.network;
    if (node >= problem.sensors.count || problem.sinks.count === 0) return [this.root];
    if (this.parents[node]) return this.parents[node];
    const forwards = (row: number): boolean => !leaves?.[row] && maxHops > 1 && this.depths[row] < maxHops;
    this.neighboursOf ??= neighbourFinder(problem, this.usable.filter(forwards).concat(sinkNodes(problem)));
    const linked = this.neighboursOf(node);
    const freeSinks = linked.filter((other) => this.isFreeSink(other));
    this.hold(linked.length);
    return (this.parents[node] = freeSinks.length >= (minSinks ?? 1) ? freeSinks : linked);
  }
}
