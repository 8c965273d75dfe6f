import { nodeId, type Plan, type Scenario, validate, valueAt } from "@wakeset/model";
import { linkTest, sinkNodes } from "../../../reference/src/field/radio";
import { forEachPair, liveSensors, needOf, rowsUpTo } from "../../../reference/src/field/sensing";

/** A small scenario written out in full, to judge any choice of sensors without the solvers. */
export class Judge {
  readonly problem;
  readonly rows;
  readonly gains;
  readonly neighbours;
  readonly coverable;

  constructor(scenario: Scenario) {
    const problem = (this.problem = validate(scenario));
    const live = liveSensors(problem);
    const targets = rowsUpTo(problem.targets.count);
    const areLinked = problem.sinks.count > 0 ? linkTest(problem) : () => false;
    this.rows = rowsUpTo(problem.sensors.count);
    this.gains = targets.map(() => this.rows.map(() => 0));
    forEachPair(problem, live, targets, (sensor, target, gain) => (this.gains[target][sensor] = gain));
    this.neighbours = [...this.rows, ...sinkNodes(problem)].map((node) =>
      live.filter((other) => other !== node && areLinked(node, other)),
    );
    const routable = this.routed(live);
    this.coverable = targets.filter((target) => this.covers(routable, target));
  }

  routed(awake: number[], sinks = sinkNodes(this.problem)) {
    if (this.problem.sinks.count === 0) return awake;
    const reached = new Set(sinks);
    const { maxHops, leaves } = this.problem.network;
    for (let hops = 0, level = [...reached]; hops < maxHops && level.length > 0; hops++) {
      const heard = level.flatMap((node) => (leaves?.[node] ? [] : this.neighbours[node]));
      level = heard.filter((other) => awake.includes(other) && !reached.has(other) && reached.add(other));
    }
    return awake.filter((sensor) => reached.has(sensor));
  }

  /** The least that the sinks cost over all ways to share these sensors among them. Infinity if none gives each a route. */
  sinkCost(awake: number[]) {
    const { sensors, sinks, network } = this.problem;
    if (!(network.minSinks > 1) || sinks.count === 0) return this.sharingCost(awake, 0, rowsUpTo(sinks.count));
    const costs = rowsUpTo(2 ** sinks.count).map((bits) => {
      const open = rowsUpTo(sinks.count).filter((sink) => (bits >> sink) & 1);
      const hearing = (row) => open.filter((sink) => this.neighbours[sensors.count + sink].includes(row)).length;
      const isValid =
        awake.every((row) => hearing(row) >= network.minSinks) && this.sharingCost(awake, 0, open) < Infinity;
      return isValid ? open.reduce((sum, sink) => sum + (network.sinkCost?.[sink] ?? 0), 0) : Infinity;
    });
    return Math.min(...costs);
  }

  /** The same for the sinks from `sink` on, of which only the `open` ones may be used, and with one sink for each sensor. */
  private sharingCost(awake: number[], sink: number, open: number[]) {
    const { sensors, sinks, network } = this.problem;
    if (!network.sinkCost && !network.sinkCapacity) return this.isConnected(awake) ? 0 : Infinity;
    if (awake.length === 0 || sinks.count === 0) return 0;
    let least = Infinity;
    for (let bits = 0; sink < sinks.count && bits < (open.includes(sink) ? 2 ** awake.length : 1); bits++) {
      const [own, rest] = [1, 0].map((bit) => awake.filter((_, i) => ((bits >> i) & 1) === bit));
      if (own.length > (network.sinkCapacity?.[sink] ?? Infinity) || (sink === sinks.count - 1 && rest.length))
        continue;
      if (this.routed(own, [sensors.count + sink]).length < own.length) continue;
      least = Math.min(least, (own.length && (network.sinkCost?.[sink] ?? 0)) + this.sharingCost(rest, sink + 1, open));
    }
    return least;
  }

  private covers(sensing: number[], target: number) {
    return sensing.reduce((sum, sensor) => sum + this.gains[target][sensor], 0) >= needOf(this.problem, target) - 1e-9;
  }

  private allowsSensing(sensing: number[]) {
    const obeys = (row) => [0, sensing.includes(row) ? 1 : -1].includes(valueAt(this.problem.sensors.force, row));
    return this.rows.every(obeys) && this.coverable.every((target) => this.covers(sensing, target));
  }

  private isConnected(awake: number[]) {
    return this.routed(awake).length === awake.length;
  }

  /** Infinity where a forced sensor has no route. */
  optimum() {
    const { cost, relayCost } = this.problem.sensors;
    const subsets = rowsUpTo(2 ** this.rows.length).map((bits) => this.rows.filter((row) => (bits >> row) & 1));
    const sums = (column) => subsets.map((rows) => rows.reduce((sum, row) => sum + valueAt(column, row), 0));
    const [asSensing, asRelays] = [sums(cost), sums(relayCost)];
    const suffices = subsets.map((rows) => this.allowsSensing(rows));
    let least = Infinity;
    subsets.forEach((rows, awake) => {
      if (!suffices[awake] || !this.isConnected(rows)) return;
      for (let sensing = awake; ; sensing = (sensing - 1) & awake) {
        if (suffices[sensing]) least = Math.min(least, asSensing[sensing] + asRelays[awake ^ sensing]);
        if (sensing === 0) break;
      }
    });
    return least;
  }

  /** The awake sensors of positive cost that could sleep, or only relay for less. */
  needless(plan: Plan) {
    const { ids, cost, relayCost } = this.problem.sensors;
    const awake = plan.active.map(({ id }) => ids.rowOf(id));
    const sensing = awake.filter((_, index) => plan.active[index].role === "sense");
    return awake.filter((row) => {
      const price = valueAt(sensing.includes(row) ? cost : relayCost, row);
      if (price === 0 || !this.allowsSensing(sensing.filter((other) => other !== row))) return false;
      return price > valueAt(relayCost, row) || this.isConnected(awake.filter((other) => other !== row));
    });
  }

  /** The same problem with no places: every pair and link as a measurement. */
  asTables(scenario: Scenario & { sensors: object[]; targets: object[] }): Scenario {
    const name = (node) => nodeId(this.problem, node);
    const placeless = ({ x, y, z, lon, lat, ...rest }) => rest;
    return {
      epsilon: scenario.epsilon,
      sinks: scenario.sinks.map(placeless),
      sensors: scenario.sensors.map(placeless),
      targets: scenario.targets.map(placeless),
      detections: this.gains.flatMap((gains, target) =>
        gains.map((gain, row) => ({
          sensor: name(row),
          target: this.problem.targets.ids.at(target),
          p: -Math.expm1(-gain),
        })),
      ),
      links: this.neighbours.flatMap((others, node) => others.map((other) => [name(node), name(other)] as const)),
    };
  }
}
