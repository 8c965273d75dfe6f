import { type Outcome, type Problem, REASONS, RELAY, ScenarioError, SENSE, showCount } from "@wakeset/model";
import { type Prospect, prospectsOf } from "../field/prospects";
import { neighbourFinder, routableSensors, sinkNodes } from "../field/radio";
import { forEachPair, gainsFrom, liveSensors, needOf, rowsUpTo } from "../field/sensing";

const MOST_EDGES = 20_000_000;

export interface SensingEdge {
  sensor: number;
  gain: number;
}

/** The paper's flow graph, written out. Sensors with no route are left out, and targets with no cover need nothing. */
export interface Graph {
  sensorCount: number;
  /** Nodes from `sensorCount` on. Where the scenario has none, there is one that hears every sensor. */
  sinks: number[];
  /** By node, rising. */
  links: number[][];
  /** By target. Gains are capped at the need. */
  needs: number[];
  sensing: SensingEdge[][];
  prospects: Prospect[];
}

/** What an algorithm decides. The sensing sensors are among the awake ones. */
export interface Choice {
  awake: Set<number>;
  sensing: Set<number>;
}

export function buildGraph(problem: Problem): Graph {
  const sensorCount = problem.sensors.count;
  const usable = routableSensors(problem);
  const targets = rowsUpTo(problem.targets.count);
  let edgeCount = 0;
  const countEdges = (count: number): void => {
    if ((edgeCount += count) <= MOST_EDGES) return;
    throw new ScenarioError(
      `The reference solvers write out every edge, and this field has over ${showCount(MOST_EDGES)}. Use "search" or "fast".`,
      { code: "too-large", option: "algorithm" },
    );
  };
  // Counted first, so that a field with too many is refused before anything is spent on them.
  forEachPair(problem, liveSensors(problem), targets, () => countEdges(1));
  const prospects = prospectsOf(problem, targets, () => usable);
  const needs = targets.map((target) => (prospects[target].reason ? 0 : needOf(problem, target)));
  const sensing = targets.map((): SensingEdge[] => []);
  forEachPair(problem, usable, targets, (sensor, target, gain) => {
    sensing[target].push({ sensor, gain: Math.min(gain, needs[target]) });
  });
  for (const edges of sensing) edges.sort((a, b) => a.sensor - b.sensor);

  const sinks = problem.sinks.count > 0 ? sinkNodes(problem) : [sensorCount];
  const nodes = [...usable, ...sinks];
  const neighboursOf =
    problem.sinks.count > 0
      ? neighbourFinder(problem, nodes)
      : (node: number): number[] => (node < sensorCount ? sinks : usable);
  const links = rowsUpTo(sensorCount + sinks.length).map((): number[] => []);
  for (const node of nodes) {
    links[node] = neighboursOf(node)
      .filter((other) => other !== node)
      .sort((a, b) => a - b);
    countEdges(links[node].length);
  }
  return { sensorCount, sinks, links, needs, sensing, prospects };
}

/** Routes of fewest hops; of equal ones, the hop that came first in the input. */
function nextHops(graph: Graph, awake: Set<number>): Map<number, number> {
  const next = new Map<number, number>();
  for (let level = graph.sinks; level.length > 0;) {
    const reached: number[] = [];
    for (const node of level) {
      for (const sensor of graph.links[node]) {
        if (!awake.has(sensor) || next.has(sensor)) continue;
        next.set(sensor, node);
        reached.push(sensor);
      }
    }
    level = reached.sort((a, b) => a - b);
  }
  return next;
}

export function outcomeOf(problem: Problem, graph: Graph, { awake, sensing }: Choice): Outcome {
  const rows = Int32Array.from(awake).sort();
  const next = nextHops(graph, awake);
  return {
    rows,
    roles: Uint8Array.from(rows, (sensor) => (sensing.has(sensor) ? SENSE : RELAY)),
    nextNodes: rows.map((sensor) => (problem.sinks.count > 0 ? (next.get(sensor) ?? -1) : -1)),
    gains: gainsFrom(problem, [...sensing], rowsUpTo(problem.targets.count)),
    reasons: Uint8Array.from(graph.prospects, ({ reason }) => REASONS.indexOf(reason)),
    bestGains: Float64Array.from(graph.prospects, ({ bestGain }) => bestGain),
    lowerBound: null,
    isOptimal: false,
  };
}
