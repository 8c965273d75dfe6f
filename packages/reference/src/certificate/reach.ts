// What forced sensors and targets ask of the sinks, given the hop limit.
import { ASLEEP, type Demand, type Facts, NO_DEMAND, SENSING } from "./facts";

export class Reach {
  /** The sinks within the hop limit of each sensor that has been asked about. */
  private readonly sinksNear = new Map<number, number[]>();
  /** By node, and 0 between uses. */
  private readonly gainOf: Float64Array;
  private readonly maskOf: Int32Array;

  constructor(private readonly facts: Facts) {
    this.gainOf = new Float64Array(facts.root);
    this.maskOf = new Int32Array(facts.root);
  }

  /** A sensor that must be awake needs sinks in use within the hop limit. */
  ofSensor(sensor: number): Demand {
    return this.facts.lowest[sensor] === ASLEEP ? NO_DEMAND : this.demandOf([sensor], [1], 1);
  }

  /** For a target that must be covered, a sink gains as much as all the target's sensors that can reach the sink. */
  ofTarget(target: number): Demand {
    const waiver = this.facts.firstWaiver + target;
    const { nodes, gains, need } = this.facts.coverOf(target);
    // The waiver is the last of the nodes.
    return this.facts.highest[waiver] === SENSING ? NO_DEMAND : this.demandOf(nodes.slice(0, -1), gains, need);
  }

  private demandOf(sensors: number[], gains: number[], need: number): Demand {
    const { facts, gainOf } = this;
    if (facts.problem.sinks.count === 0) return NO_DEMAND;
    const unknown = sensors.filter((sensor) => !this.sinksNear.has(sensor));
    for (let first = 0; first < unknown.length; first += 32) this.findSinksNear(unknown.slice(first, first + 32));
    const nodes: number[] = [];
    sensors.forEach((sensor, i) => {
      const sinks = gains[i] > 0 ? (this.sinksNear.get(sensor) ?? []) : [];
      facts.spend(sinks.length);
      for (const sink of sinks) {
        if (gainOf[sink] === 0) nodes.push(sink);
        gainOf[sink] += gains[i];
      }
    });
    // Each sensor has `minSinks` sinks, so the need is met that many times over, and by no sink more than once.
    const capped = nodes.map((sink) => Math.min(gainOf[sink], need) * (1 + 1e-9));
    for (const sink of nodes) gainOf[sink] = 0;
    return { nodes, gains: capped, need: need * (facts.problem.network.minSinks ?? 1), survives: false };
  }

  /** Searches breadth first from up to 32 sensors at once. Bit i of a node's mask is set once sensor i has reached it. */
  private findSinksNear(sensors: number[]): void {
    const { facts, maskOf } = this;
    const met = [...sensors];
    let frontier = sensors.map((sensor, bit) => [sensor, (maskOf[sensor] = 1 << bit)]);
    for (let hops = 0; hops < facts.problem.network.maxHops && frontier.length > 0; hops++) {
      const changed = new Set<number>();
      for (const [node, mask] of frontier) {
        const parents = facts.parentsOf(node);
        facts.spend(10 + parents.length);
        for (let i = 0; i < parents.length; i++) {
          const parent = parents[i];
          if ((mask & ~maskOf[parent]) === 0) continue;
          if (maskOf[parent] === 0) met.push(parent);
          if (!facts.isSink(parent)) changed.add(parent);
          maskOf[parent] |= mask;
        }
      }
      frontier = Array.from(changed, (node) => [node, maskOf[node]]);
    }
    const sinks = met.filter((node) => facts.isSink(node));
    sensors.forEach((sensor, bit) => {
      const near = sinks.filter((sink) => (maskOf[sink] >>> bit) & 1);
      facts.hold(near.length);
      this.sinksNear.set(sensor, near);
    });
    for (const node of met) maskOf[node] = 0;
  }
}
