// A plan's sensors and gateways as they would stand in a scenario that may differ from the one it was made for.
import {
  ANY_HEADING,
  type Column,
  Ids,
  isAimed,
  isOwned,
  type Places,
  type Plan,
  type Problem,
  ScenarioError,
  show,
  valueAt,
} from "@wakeset/model";
import { fewestHops, forEachPair, gainsFrom, neighbourFinder, rowsUpTo } from "@wakeset/reference";
import { type Losses, lossesIn, type Mesh } from "./dependents";
import { estimateLinks, linksAmong } from "./links";

/** A target is covered when its gains fall short of its need by no more than this, as in the verifier. */
const TOLERANCE = 1e-9;

const MOST_LINKS = 2e6;

function scaled(column: Column, factor: number): Column {
  return typeof column === "number" ? column * factor : column.map((value) => value * factor);
}

/** Multiplies every distance at which a sensor detects, and every radio range. Measurements stay. */
export function withRanges(problem: Problem, scale: number): Problem {
  const { sensors, curve, network } = problem;
  return {
    ...problem,
    sensors: {
      ...sensors,
      range: scaled(sensors.range, scale),
      alpha: scaled(sensors.alpha, 1 / scale),
      radioRange: scaled(sensors.radioRange, scale),
    },
    curve: typeof curve === "string" ? curve : { ...curve, distances: curve.distances.map((at) => at * scale) },
    radioRange: problem.radioRange * scale,
    network: { ...network, sinkRange: network.sinkRange?.map((range) => range * scale) ?? null },
  };
}

function placesAt({ x, y, z, globe, flat, onGround }: Places, rows: number[]): Places {
  const pick = (values: Float64Array): Float64Array => Float64Array.from(rows, (row) => values[row]);
  return {
    ...{ x: pick(x), y: pick(y), z: z && pick(z) },
    globe: globe && { lon: pick(globe.lon), lat: pick(globe.lat), height: globe.height && pick(globe.height) },
    flat: flat && { x: pick(flat.x), y: pick(flat.y) },
    onGround: onGround && Float64Array.from(rows.flatMap((row) => [...onGround.subarray(3 * row, 3 * row + 3)])),
  };
}

/** Leaves out the candidate sinks that the plan does not buy. */
function withSinksOf(problem: Problem, plan: Pick<Plan, "active" | "sinks">): Problem {
  const { sensors, sinks, network, links } = problem;
  if (!network.sinkCost) return problem;
  const bought = new Set(plan.sinks?.map(({ id }) => id) ?? plan.active.map(({ next }) => next));
  const rows = rowsUpTo(sinks.count).filter((row) => isOwned(problem, row) || bought.has(sinks.ids.at(row)));
  const nodes = new Map(rows.map((row, at) => [sensors.count + row, sensors.count + at]));
  const ends = links?.map((node) => (node < sensors.count ? node : (nodes.get(node) ?? -1)));
  const ids = new Ids(
    rows.length,
    rows.map((row) => sinks.ids.at(row)),
  );
  const { sinkRange } = network;
  return {
    ...problem,
    sinks: { count: rows.length, ids, places: sinks.places && placesAt(sinks.places, rows) },
    links: ends?.filter((node, end) => node >= 0 && ends[end ^ 1] >= 0) ?? null,
    network: {
      ...network,
      ...{ sinkCost: null, sinkCapacity: null },
      sinkRange: sinkRange && Float64Array.from(rows, (row) => sinkRange[row]),
    },
  };
}

function rowsOf({ sensors }: Problem, { active }: Pick<Plan, "active">): number[] {
  const isListed = new Uint8Array(sensors.count);
  return active.map(({ id }, at) => {
    const row = sensors.ids.rowOf(id);
    if (row >= 0 && isListed[row]++ === 0) return row;
    throw new ScenarioError(
      row < 0
        ? `The plan's sensor ${show(id)} is not in the scenario. Give the sites that the plan was made for; to take one away, set its force to off.`
        : `The plan lists the sensor ${show(id)} twice. Give a plan as solve saved it.`,
      { code: row < 0 ? "not-found" : "duplicate-id", path: ["active", at, "id"] },
    );
  });
}

/** The plan's headings come before the scenario's. */
function withHeadingsOf(problem: Problem, { active }: Pick<Plan, "active">, rows: number[]): Problem {
  const { sensors } = problem;
  if (sensors.fov === 360) return problem;
  const heading = Float64Array.from({ length: sensors.count }, (_, row) => valueAt(sensors.heading, row));
  active.forEach(({ id, role, heading: own }, at) => {
    if (own === undefined && role === "sense" && isAimed(problem, rows[at]))
      throw new ScenarioError(
        `The scenario leaves the heading of ${show(id)} to the plan, which gives it none. Give a heading in degrees, or solve again.`,
        { code: "missing", path: ["active", at, "heading"], option: "heading" },
      );
    heading[rows[at]] = own ?? heading[rows[at]];
  });
  return { ...problem, sensors: { ...sensors, heading: heading.map((own) => (own === ANY_HEADING ? 0 : own)) } };
}

export type Failures = Losses & { detected: number[][] };

/** The plan's own routes play no part: a sensor is connected if any route through the plan's sensors is within the limits. */
export class Installation {
  /** With the plan's headings, and only the sinks that exist. */
  readonly problem: Problem;
  /** The row of each sensor in the plan. */
  readonly rows: number[];
  /** The rows of those that have a route, and of those among them that sense. */
  readonly connected: number[];
  readonly sensing: number[];
  /** The plan's entries for the connected sensors. */
  readonly active: Plan["active"];
  private readonly hops: Int32Array | null;
  private knownGains?: Float64Array;

  constructor(whole: Problem, plan: Pick<Plan, "active" | "sinks">) {
    const rows = (this.rows = rowsOf(whole, plan));
    this.problem = withHeadingsOf(withSinksOf(whole, plan), plan, rows);
    const isLive = (row: number): boolean => valueAt(whole.sensors.force, row) >= 0;
    this.hops = whole.sinks.count > 0 ? fewestHops(this.problem, rows.filter(isLive)) : null;
    this.connected = rows.filter((row) => this.isConnected(row));
    this.active = plan.active.filter((_, at) => this.isConnected(rows[at]));
    this.sensing = rows.filter((row, at) => plan.active[at].role === "sense" && this.isConnected(row));
  }

  isConnected(row: number): boolean {
    const { hops, problem } = this;
    return hops ? hops[row] > 0 && hops[row] <= problem.network.maxHops : valueAt(problem.sensors.force, row) >= 0;
  }

  /** By target. */
  get gains(): Float64Array {
    return (this.knownGains ??= gainsFrom(this.problem, this.sensing, rowsUpTo(this.problem.targets.count)));
  }

  isCovered(target: number): boolean {
    return this.gains[target] >= this.needOf(target) - TOLERANCE && this.gains[target] > 0;
  }

  /** The share of the weight of some targets that is covered. It is 1 if they weigh nothing. */
  coveredShare(targets = rowsUpTo(this.problem.targets.count)): number {
    const weightOf = (rows: number[]): number =>
      rows.reduce((sum, target) => sum + valueAt(this.problem.targets.weight, target), 0);
    const whole = weightOf(targets);
    return whole > 0 ? weightOf(targets.filter((target) => this.isCovered(target))) / whole : 1;
  }

  /** The losses are those of the `connected` sensors, followed by the problem's sinks. `detected` has the covered targets that each sensor detects. */
  failures(): Failures {
    const { problem, connected, hops } = this;
    const { sensors, targets, sinks, network } = problem;
    const nodeOf = new Int32Array(sensors.count);
    connected.forEach((row, node) => (nodeOf[row] = node));
    const covered = rowsUpTo(targets.count).filter((target) => this.isCovered(target));
    const detects = connected.map((): Mesh["detects"][number] => ({ targets: [], gains: [] }));
    const slackOf = (target: number): number => Math.min(TOLERANCE, this.needOf(target) / 2);
    const surplus = new Float64Array(targets.count).map((_, target) => slackOf(target) - this.needOf(target));
    forEachPair(problem, this.sensing, covered, (sensor, target, gain) => {
      // A certain detection's gain is infinite, and the need is as good.
      const capped = Math.min(gain, this.needOf(target));
      detects[nodeOf[sensor]].targets.push(target);
      detects[nodeOf[sensor]].gains.push(capped);
      surplus[target] += capped;
    });
    const ofSinks = rowsUpTo(sinks.count);
    const losses = lossesIn({
      ...{ sensorCount: connected.length, maxHops: network.maxHops, detects, surplus },
      neighbours: this.neighbours(nodeOf),
      forwards: [...connected.map((row) => !network.leaves?.[row]), ...ofSinks.map(() => true)],
      hops: [...connected.map((row) => hops?.[row] ?? 1), ...ofSinks.map(() => 0)],
    });
    return { ...losses, detected: detects.map((own) => own.targets) };
  }

  private needOf(target: number): number {
    return -Math.log1p(-valueAt(this.problem.targets.epsilon, target));
  }

  private neighbours(nodeOf: Int32Array): number[][] {
    const { problem, connected } = this;
    const { sensors, sinks } = problem;
    if (sinks.count === 0) return connected.map(() => []);
    const lists = linksAmong(problem, connected).map((rows) => rows.map((row) => nodeOf[row]));
    const heardBy = neighbourFinder(problem, connected);
    for (let sink = 0; sink < sinks.count; sink++) {
      const heard = heardBy(sensors.count + sink).map((row) => nodeOf[row]);
      for (const node of heard) lists[node].push(lists.length);
      lists.push(heard);
    }
    return lists;
  }
}

/** Null for a network with so many links that examining them could take longer than solving did. */
export function failuresIfFew(installed: Installation): Failures | null {
  return estimateLinks(installed.problem, installed.connected) > MOST_LINKS ? null : installed.failures();
}
