import type { Problem } from "@wakeset/model";
import { liveSensors, rowsUpTo } from "./sensing";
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
  if (!problem.links) return (a, b) => distance(pointOf(problem, a), pointOf(problem, b)) < problem.radioRange;
  const neighbours = measuredNeighbours(problem, problem.links);
  return (a, b) => neighbours[a].includes(b);
}

/** Gives a node's neighbours among some nodes. With `once`, none is given twice, which is all that a flood needs. */
export function neighbourFinder(problem: Problem, among: number[], once: boolean): (node: number) => number[] {
  if (problem.links) {
    const neighbours = measuredNeighbours(problem, problem.links);
    const offered = new Set(among);
    return (node) =>
      [...new Set(neighbours[node])].filter((other) => (once ? offered.delete(other) : offered.has(other)));
  }
  const space = new Space(among, (node) => pointOf(problem, node), problem.radioRange);
  return (node) => {
    const centre = pointOf(problem, node);
    const found: number[] = [];
    for (const cell of space.cellsAround(centre, problem.radioRange)) {
      let kept = 0;
      for (const other of cell) {
        const isLinked = distance(centre, pointOf(problem, other)) < problem.radioRange;
        if (isLinked) found.push(other);
        if (!isLinked || !once) cell[kept++] = other;
      }
      cell.length = kept;
    }
    return found;
  };
}

/** The live sensors that would have a route if all were awake, rising. */
export function routableSensors(problem: Problem): number[] {
  const live = liveSensors(problem);
  if (problem.sinks.count === 0) return live;
  const neighboursOf = neighbourFinder(problem, live, true);
  const isReached = new Uint8Array(problem.sensors.count);
  const queue = sinkNodes(problem);
  for (const node of queue) {
    for (const sensor of neighboursOf(node)) {
      isReached[sensor] = 1;
      queue.push(sensor);
    }
  }
  return live.filter((sensor) => isReached[sensor]);
}
