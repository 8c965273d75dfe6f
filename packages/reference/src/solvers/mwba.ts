import { type Flow, maximiseFlow, type Path } from "./flow";
import type { Choice, Graph } from "./graph";
import { shortestPath } from "./shortest";

/** Edmonds and Karp's rule: the path of fewest edges, whoever is awake. */
function findShortestPath(state: Flow): Path | null {
  const open = state.residual.flatMap((_, target) => state.openEdges(target).map((edge) => ({ target, edge })));
  const starts = open.map(({ edge }) => edge.sensor);
  const nodes = shortestPath(state.graph, starts, (node) => node >= state.graph.sensorCount);
  return nodes.length > 0 ? { ...open[starts.indexOf(nodes[0])], nodes } : null;
}

/** MWBA (Chen, Li and Lai, 2013) with all weights 1, as the MVMFA paper describes it. */
export function mwba(graph: Graph): Choice {
  return maximiseFlow(graph, findShortestPath);
}
