import type { Graph } from "./graph";

/** The path of fewest hops from any start to the first goal met, in breadth-first order. Empty if there is none. */
export function shortestPath(graph: Graph, starts: Iterable<number>, isGoal: (node: number) => boolean): number[] {
  const cameFrom = new Map<number, number>();
  for (const start of starts) cameFrom.set(start, -1);
  // A Map's iterator goes on to the keys added meanwhile, which makes it a queue.
  for (const node of cameFrom.keys()) {
    if (isGoal(node)) {
      const path: number[] = [];
      for (let step = node; step >= 0; step = cameFrom.get(step) ?? -1) path.push(step);
      return path.reverse();
    }
    for (const other of graph.links[node]) if (!cameFrom.has(other)) cameFrom.set(other, node);
  }
  return [];
}
