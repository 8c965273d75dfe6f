// Two classic problems on weighted graphs, as scenarios. Each edge becomes a sensor that costs the edge's weight.
import type { Scenario } from "wakeset";
import { fieldOf } from "./fields";

interface Edge {
  id: string;
  ends: [number, number];
  cost: number;
}

/** Random sites, their distances from one corner, and an edge from each to its nearest `degree` predecessors. */
function graphOf(count: number, degree: number): { toCorner: number[]; edges: Edge[] } {
  const { x, y } = fieldOf(count, { side: 100 }).sensors;
  const sites = Array.from({ length: count }, (_, site) => site);
  const length = (a: number, b: number): number => 1 + Math.round(Math.hypot(x[a] - x[b], y[a] - y[b]));
  const edges = sites.flatMap((site) =>
    sites
      .slice(0, site)
      .map((other): Edge => ({ id: `${other}-${site}`, ends: [other, site], cost: length(site, other) }))
      .sort((a, b) => a.cost - b.cost)
      .slice(0, degree),
  );
  return { toCorner: sites.map((site) => 1 + Math.round(Math.hypot(x[site], y[site]))), edges };
}

function linksOf(edges: Edge[]): [string, string][] {
  return edges.flatMap(({ id, ends }) => ends.map((site): [string, string] => [id, `${site}`]));
}

/** The cheapest spanning tree in which each branch from the corner has at most five sites. */
export function capacitatedTree(count: number): Scenario {
  const { toCorner, edges } = graphOf(count, 15);
  return {
    targets: [],
    detections: [],
    sinkCost: 1,
    sinkCapacity: 9,
    sinks: toCorner.map((cost, site) => ({ id: `g${site}`, cost })),
    sensors: [
      ...toCorner.map((_, site) => ({ id: `${site}`, cost: 0, force: "on" as const })),
      ...edges.map(({ id, cost }) => ({ id, cost })),
    ],
    links: [...toCorner.map((_, site): [string, string] => [`g${site}`, `${site}`]), ...linksOf(edges)],
  };
}

/** The tree of at most five edges in depth that collects the most prizes within a budget. Every third site has a prize. */
export function prizeTree(count: number): Scenario {
  const { toCorner, edges } = graphOf(count, 3);
  const targets = toCorner.flatMap((seed, site) => (site % 3 ? [] : [{ id: `${site}`, weight: 1 + (seed % 20) }]));
  return {
    epsilon: 0.9,
    budget: count,
    maxHops: 11,
    sinks: [{ id: "root" }],
    sensors: [
      ...toCorner.map((_, site) => ({ id: `${site}`, cost: 0 })),
      ...edges.map(({ id, cost }) => ({ id, cost })),
    ],
    targets,
    detections: targets.map(({ id }) => ({ sensor: id, target: id, p: 1 })),
    links: [["root", "0"], ...linksOf(edges)],
  };
}
