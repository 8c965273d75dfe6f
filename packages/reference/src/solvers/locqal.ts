import { TOLERANCE } from "../field/sensing";
import type { Choice, Graph } from "./graph";

/** Guha and Khuller's greedy rule: from the sinks, wake the neighbour that reaches the most sensors not yet reached. */
function connectedDominatingSet({ links, sinks, sensorCount }: Graph): Set<number> {
  const backbone = new Set<number>();
  const reached = new Set<number>();
  const unreachedAround = links.map((neighbours) => neighbours.length);
  const reachFrom = (centre: number): void => {
    for (const node of [centre, ...links[centre]]) {
      if (reached.has(node)) continue;
      reached.add(node);
      for (const other of links[node]) unreachedAround[other]--;
    }
  };
  sinks.forEach(reachFrom);
  while (true) {
    let best = sensorCount;
    for (const node of reached) if (unreachedAround[node] > unreachedAround[best]) best = node;
    if (best === sensorCount) return backbone;
    backbone.add(best);
    reachFrom(best);
  }
}

/** LoCQAL (Zorbas and Razafindralambo, 2013) with static sensors, as the MVMFA paper describes it. */
export function locqal(graph: Graph): Choice {
  const awake = connectedDominatingSet(graph);
  const sensing = new Set<number>();
  graph.needs.forEach((need, target) => {
    // Those already awake first, as they cost nothing; then the strongest.
    const edges = [...graph.sensing[target]].sort(
      (a, b) => Number(awake.has(b.sensor)) - Number(awake.has(a.sensor)) || b.gain - a.gain,
    );
    let left = need;
    for (const { sensor, gain } of edges) {
      if (left <= TOLERANCE) break;
      left -= gain;
      awake.add(sensor);
      sensing.add(sensor);
    }
  });
  return { awake, sensing };
}
