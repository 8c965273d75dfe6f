// What the checker knows about a scenario. All of it is worked out from the scenario, and none taken from the certificate.
import { type Problem, valueAt } from "@wakeset/model";
import { soleRelays } from "../field/failures";
import { fewestHops, neighbourFinder, routableSensors, sinkNodes } from "../field/radio";
import { forEachPair, needOf, rowsUpTo, TOLERANCE } from "../field/sensing";
import { ROUNDING } from "../verify/targets";
import { Refusal } from "./form";
import { type Need, suffices } from "./knapsack";

/** A node's states. A sink is awake if it is in use or free, and a waiver senses if its target is left uncovered. */
export const [ASLEEP, AWAKE, SENSING] = [0, 1, 2];

/** Some nodes that can serve a target or a sensor, what each gains for it, and how much it needs. */
export interface Demand extends Need {
  nodes: number[];
  gains: number[];
}

const NO_DEMAND: Demand = { nodes: [], gains: [], need: 0, survives: false };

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
  /** The sinks within the hop limit of each sensor that has been asked about. */
  private readonly sinksNear = new Map<number, number[]>();
  private readonly parents: (number[] | undefined)[];
  private readonly usable: number[];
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
      this.spend(20);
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

  /** What a target asks of the nodes that sense. Its need is 0 if no plan can cover it. */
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
    this.spend(20 * linked.length);
    return (this.parents[node] = freeSinks.length >= (minSinks ?? 1) ? freeSinks : linked);
  }

  /** What a forced sensor asks of the sinks: that `minSinks` of those within the hop limit are in use. */
  sinksForSensor(sensor: number): Demand {
    if (this.lowest[sensor] === ASLEEP || this.problem.sinks.count === 0) return NO_DEMAND;
    return this.reachOf({ nodes: [sensor], gains: [1], need: 1, survives: false });
  }

  /** What a target asks of the sinks. Each gains as much for it as all of its sensors within that sink's hop limit. */
  sinksForTarget(target: number): Demand {
    const waiver = this.firstWaiver + target;
    if (this.highest[waiver] === SENSING || this.problem.sinks.count === 0) return NO_DEMAND;
    const cover = this.coverOf(target);
    return this.reachOf({ ...cover, nodes: cover.nodes.filter((node) => node !== waiver) });
  }

  private reachOf({ nodes, gains, need }: Demand): Demand {
    const unknown = nodes.filter((sensor) => !this.sinksNear.has(sensor));
    for (let first = 0; first < unknown.length; first += 32) this.findSinksNear(unknown.slice(first, first + 32));
    const gainOf = new Map<number, number>();
    nodes.forEach((sensor, i) => {
      const sinks = this.sinksNear.get(sensor) ?? [];
      this.spend(5 * sinks.length);
      for (const sink of sinks) gainOf.set(sink, (gainOf.get(sink) ?? 0) + gains[i]);
    });
    // Each sensor has `minSinks` sinks, so the need is met that many times over, and by no sink more than once.
    const capped = Array.from(gainOf.values(), (gain) => Math.min(gain, need) * (1 + 1e-9));
    return {
      nodes: [...gainOf.keys()],
      gains: capped,
      need: need * (this.problem.network.minSinks ?? 1),
      survives: false,
    };
  }

  /** Searches breadth first from up to 32 sensors at once. Bit i of a node's mask is set once sensor i has reached it. */
  private findSinksNear(sensors: number[]): void {
    const masks = new Int32Array(this.firstWaiver);
    const sinks = new Set<number>();
    let frontier = sensors.map((sensor, bit) => [sensor, (masks[sensor] = 1 << bit)]);
    this.spend(masks.length / 16);
    for (let hops = 0; hops < this.problem.network.maxHops && frontier.length > 0; hops++) {
      const changed = new Set<number>();
      for (const [node, mask] of frontier) {
        const parents = this.parentsOf(node);
        this.spend(10 + parents.length);
        for (let i = 0; i < parents.length; i++) {
          if ((mask & ~masks[parents[i]]) === 0) continue;
          masks[parents[i]] |= mask;
          (this.isSink(parents[i]) ? sinks : changed).add(parents[i]);
        }
      }
      frontier = Array.from(changed, (node) => [node, masks[node]]);
    }
    const met = [...sinks];
    sensors.forEach((sensor, bit) =>
      this.sinksNear.set(
        sensor,
        met.filter((sink) => (masks[sink] >>> bit) & 1),
      ),
    );
  }
}
