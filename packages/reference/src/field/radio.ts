import { type Places, type Problem, valueAt } from "@wakeset/model";
import { isBehindGround } from "./ground";
import { liveSensors, rowsUpTo } from "./sensing";
import { wallTest } from "./sight";
import { distance, type Point, pointAt, Space } from "./space";

/** Nodes are the sensors' rows, followed by the sinks. */
export function sinkNodes({ sensors, sinks }: Problem): number[] {
  return rowsUpTo(sinks.count).map((sink) => sensors.count + sink);
}

function pointOf({ sensors, sinks }: Problem, node: number): Point {
  return node < sensors.count ? pointAt(sensors.places, node) : pointAt(sinks.places, node - sensors.count);
}

function measuredNeighbours(problem: Problem, links: Int32Array): number[][] {
  const neighbours = rowsUpTo(problem.sensors.count + problem.sinks.count).map((): number[] => []);
  links.forEach((node, end) => neighbours[node].push(links[end ^ 1]));
  return neighbours;
}

/** The distance within which two nodes are linked, if nothing stands between them. */
function linkRange({ sensors, radioRange, network }: Problem, a: number, b: number): number {
  if (network.sinkRange && Math.max(a, b) >= sensors.count)
    return Math.min(a, b) < sensors.count ? network.sinkRange[Math.max(a, b) - sensors.count] : 0;
  return Math.min(
    a < sensors.count ? valueAt(sensors.radioRange, a) : radioRange,
    b < sensors.count ? valueAt(sensors.radioRange, b) : radioRange,
  );
}

function longestRange({ radioRange, network }: Problem): number {
  return network.sinkRange?.reduce((most, range) => Math.max(most, range), radioRange) ?? radioRange;
}

export function linkTest(problem: Problem): (a: number, b: number) => boolean {
  if (!problem.links) {
    const { sensors, sinks } = problem;
    const isWalled = wallTest(problem.walls, true);
    const rowOf = (node: number): [Places | null, number] =>
      node < sensors.count ? [sensors.places, node] : [sinks.places, node - sensors.count];
    return (a, b) =>
      distance(pointOf(problem, a), pointOf(problem, b)) < linkRange(problem, a, b) &&
      !(problem.walls && isWalled(...rowOf(a), ...rowOf(b))) &&
      !(problem.ground && isBehindGround(problem.ground, true, ...rowOf(a), ...rowOf(b)));
  }
  const neighbours = measuredNeighbours(problem, problem.links);
  return (a, b) => neighbours[a].includes(b);
}

/** Gives a node's neighbours among some nodes. */
export function neighbourFinder(problem: Problem, among: number[]): (node: number) => number[] {
  if (problem.links) {
    const neighbours = measuredNeighbours(problem, problem.links);
    const offered = new Set(among);
    return (node) => [...new Set(neighbours[node])].filter((other) => offered.has(other));
  }
  const areLinked = problem.walls || problem.ground ? linkTest(problem) : null;
  const radius = longestRange(problem);
  const space = new Space(among, nodePlaces(problem), radius);
  const { rows, found, distances } = space;
  return (node) => {
    const neighbours: number[] = [];
    const count = space.within(...pointOf(problem, node), radius);
    for (let i = 0; i < count; i++) {
      const other = rows[found[i]];
      if (areLinked ? areLinked(node, other) : distances[i] < linkRange(problem, node, other)) neighbours.push(other);
    }
    return neighbours;
  };
}

function nodePlaces({ sensors, sinks }: Problem): Places {
  const join = (axis: "x" | "y" | "z"): Float64Array => {
    const values = new Float64Array(sensors.count + sinks.count);
    values.set(sensors.places?.[axis] ?? []);
    values.set(sinks.places?.[axis] ?? [], sensors.count);
    return values;
  };
  return { x: join("x"), y: join("y"), z: sensors.places?.z ? join("z") : null, globe: null };
}

/** Gives those of some sensors that have just met a node for the last time that they must, and never one twice. */
function newNeighbourFinder(problem: Problem, sensors: number[], meetings = 1): (node: number) => number[] {
  const met = new Int32Array(problem.sensors.count);
  if (problem.links) {
    const neighboursOf = neighbourFinder(problem, sensors);
    return (node) => neighboursOf(node).filter((other) => ++met[other] === meetings);
  }
  const space = new Space(sensors, nodePlaces(problem), problem.radioRange);
  const { rows, found, distances } = space;
  const { sinkRange } = problem.network;
  const areLinked =
    problem.walls || problem.ground || typeof problem.sensors.radioRange !== "number" ? linkTest(problem) : null;
  const isSeen = new Uint8Array(rows.length);
  let unseen = rows.length;
  return (node) => {
    const neighbours: number[] = [];
    const radius = sinkRange?.[node - problem.sensors.count] ?? problem.radioRange;
    const count = unseen > 0 ? space.within(...pointOf(problem, node), radius, isSeen) : 0;
    for (let i = 0; i < count; i++) {
      if (areLinked ? !areLinked(node, rows[found[i]]) : !(distances[i] < radius)) continue;
      if (++met[rows[found[i]]] < meetings) continue;
      isSeen[found[i]] = 1;
      neighbours.push(rows[found[i]]);
    }
    unseen -= neighbours.length;
    return neighbours;
  };
}

/** Each sensor's fewest hops to a sink if just these were awake, whatever the hop limit. 0 where it has no route. */
export function fewestHops(problem: Problem, live = liveSensors(problem)): Int32Array {
  const hops = new Int32Array(problem.sensors.count + problem.sinks.count);
  const newNeighboursOf = newNeighbourFinder(problem, live);
  const queue = sinkNodes(problem);
  for (const node of queue) {
    for (const sensor of problem.network.leaves?.[node] ? [] : newNeighboursOf(node)) {
      hops[sensor] = hops[node] + 1;
      queue.push(sensor);
    }
  }
  return hops;
}

/** Those of the sensors that are linked to at least `minSinks` of some sinks, which are given as nodes. */
export function linkedToEnough(problem: Problem, sensors: number[], sinks: number[]): number[] {
  const newNeighboursOf = newNeighbourFinder(problem, sensors, problem.network.minSinks ?? 1);
  const hasEnough = new Uint8Array(problem.sensors.count);
  for (const sink of sinks) for (const sensor of newNeighboursOf(sink)) hasEnough[sensor] = 1;
  return sensors.filter((sensor) => hasEnough[sensor]);
}

/** Those of the sensors that would have a route within the hop limit, and enough sinks, if just they were awake. */
export function routableSensors(problem: Problem, live = liveSensors(problem)): number[] {
  if (problem.sinks.count === 0) return live;
  if (problem.network.maxHops === 1) return linkedToEnough(problem, live, sinkNodes(problem));
  const hops = fewestHops(problem, live);
  return live.filter((sensor) => hops[sensor] > 0 && hops[sensor] <= problem.network.maxHops);
}
