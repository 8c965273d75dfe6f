import { type Places, type Problem, valueAt } from "@wakeset/model";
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

export function linkTest(problem: Problem): (a: number, b: number) => boolean {
  if (!problem.links) {
    const { sensors, sinks } = problem;
    const isWalled = wallTest(problem.walls, true);
    const rangeOf = (node: number): number =>
      node < sensors.count ? valueAt(sensors.radioRange, node) : problem.radioRange;
    const rowOf = (node: number): [Places | null, number] =>
      node < sensors.count ? [sensors.places, node] : [sinks.places, node - sensors.count];
    return (a, b) =>
      distance(pointOf(problem, a), pointOf(problem, b)) < Math.min(rangeOf(a), rangeOf(b)) &&
      !(problem.walls && isWalled(...rowOf(a), ...rowOf(b)));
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
  const areLinked = linkTest(problem);
  const space = new Space(among, nodePlaces(problem), problem.radioRange);
  return (node) => {
    const slots = space.found.subarray(0, space.within(...pointOf(problem, node), problem.radioRange));
    return Array.from(slots, (slot) => space.rows[slot]).filter((other) => areLinked(node, other));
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

/** Marks the nodes that a sink reaches. It works by slots, which lie in spatial order. */
function floodByDistance(problem: Problem, nodes: number[], isReached: Uint8Array): void {
  const space = new Space(nodes, nodePlaces(problem), problem.radioRange);
  const { points, rows, found, distances } = space;
  const areLinked = problem.walls || typeof problem.sensors.radioRange !== "number" ? linkTest(problem) : null;
  const isSeen = new Uint8Array(rows.length);
  const pending: number[] = [];
  for (let slot = 0; slot < rows.length; slot++) {
    if (rows[slot] < problem.sensors.count) continue;
    isSeen[slot] = 1;
    pending.push(slot);
  }
  for (let slot, unseen = nodes.length - pending.length; unseen > 0 && (slot = pending.pop()) !== undefined;) {
    const count = space.within(
      points[3 * slot],
      points[3 * slot + 1],
      points[3 * slot + 2],
      problem.radioRange,
      isSeen,
    );
    for (let i = 0; i < count; i++) {
      if (areLinked ? !areLinked(rows[slot], rows[found[i]]) : !(distances[i] < problem.radioRange)) continue;
      isSeen[found[i]] = isReached[rows[found[i]]] = 1;
      pending.push(found[i]);
      unseen--;
    }
  }
}

/** Those of the sensors that would have a route if just they were awake. */
export function routableSensors(problem: Problem, live = liveSensors(problem)): number[] {
  if (problem.sinks.count === 0) return live;
  const isReached = new Uint8Array(problem.sensors.count + problem.sinks.count);
  if (problem.links) {
    const neighboursOf = neighbourFinder(problem, live);
    const reached = new Set(sinkNodes(problem));
    for (const node of reached) for (const sensor of neighboursOf(node)) reached.add(sensor);
    for (const node of reached) isReached[node] = 1;
  } else {
    floodByDistance(problem, live.concat(sinkNodes(problem)), isReached);
  }
  return live.filter((sensor) => isReached[sensor]);
}
