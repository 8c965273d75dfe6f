// Finds what each single failure would cost a plan, for all its sensors and sinks at once.
import { Tree } from "./tree";

/** The connected sensors of a plan, followed by its sinks. */
export interface Mesh {
  sensorCount: number;
  neighbours: number[][];
  /** Whether other sensors may send through a node. */
  forwards: boolean[];
  /** The fewest hops to a sink, which is 0 for a sink. */
  hops: number[];
  maxHops: number;
  /** For each sensor: the covered targets that it detects, and its gain for each. */
  detects: { targets: number[]; gains: number[] }[];
  /** By target: how much gain it can lose and stay covered. */
  surplus: Float64Array;
}

/** By node: how many covered targets, and how many other sensors' routes, would be lost if it alone failed. */
export interface Losses {
  targets: Int32Array;
  routes: Int32Array;
}

/** A node's ancestors are those that all its routes pass. They are the cut vertices of a depth-first search. */
function dominatorsOfAllRoutes({ sensorCount, neighbours, forwards }: Mesh): Tree {
  const root = neighbours.length;
  const sinks = [...neighbours.keys()].slice(sensorCount);
  const [found, low, above, tried] = [0, 1, 2, 3].map(() => new Int32Array(root + 1));
  const met: number[] = [];
  found[root] = low[root] = 1;
  for (const path = [root]; path.length > 0;) {
    const node = path[path.length - 1];
    const other = (node === root ? sinks : neighbours[node])[tried[node]++];
    if (other === undefined) {
      path.pop();
      low[above[node]] = Math.min(low[above[node]], node === root ? Infinity : low[node]);
    } else if (found[other] > 0) {
      low[node] = Math.min(low[node], found[other]);
    } else if (forwards[other]) {
      found[other] = 1 + met.push(other);
      low[other] = other >= sensorCount ? found[root] : found[other];
      above[other] = node;
      path.push(other);
    }
  }
  const tree = new Tree(root + 1, root);
  for (const node of met) tree.add(node, low[node] >= found[above[node]] ? above[node] : tree.parent[above[node]]);
  neighbours.forEach((own, leaf) => {
    if (!forwards[leaf])
      tree.add(
        leaf,
        commonAncestorOf(
          tree,
          own.filter((other) => forwards[other]),
        ),
      );
  });
  return tree;
}

/** A node's ancestors are those that all its shortest routes pass. */
function dominatorsOfShortestRoutes({ neighbours, forwards, hops }: Mesh): Tree {
  const tree = new Tree(neighbours.length + 1, neighbours.length);
  for (const node of [...hops.keys()].sort((a, b) => hops[a] - hops[b])) {
    const onward = neighbours[node].filter((other) => forwards[other] && hops[other] < hops[node]);
    tree.add(node, commonAncestorOf(tree, onward));
  }
  return tree;
}

function commonAncestorOf(tree: Tree, nodes: number[]): number {
  return nodes.reduce((ancestor, node) => tree.commonAncestor(ancestor, node), nodes[0] ?? tree.root);
}

/**
 * With no hop limit, a failure cuts off exactly its subtree. In preorder, the sensors of a target that lie in one
 * subtree are a run. So the failures that lose the target are the ancestors of its shortest runs that exceed its surplus.
 */
function lossesWithoutLimit(mesh: Mesh): Losses {
  const { sensorCount, detects, surplus } = mesh;
  const tree = dominatorsOfAllRoutes(mesh);
  const { order, first } = tree.preorder();
  const detectors = new Map<number, { nodes: number[]; gains: number[] }>();
  for (const node of order)
    detects[node]?.targets.forEach((target, at) => {
      const own = detectors.get(target) ?? { nodes: [], gains: [] };
      if (own.nodes.push(node) === 1) detectors.set(target, own);
      own.gains.push(detects[node].gains[at]);
    });
  const marks = new Int32Array(tree.root + 1);
  for (const [target, { nodes, gains }] of detectors) {
    const lowest: number[] = [];
    for (let from = 0, to = 0, sum = 0; to < nodes.length; to++)
      for (sum += gains[to]; from <= to && sum > surplus[target]; sum -= gains[from++])
        lowest.push(tree.commonAncestor(nodes[from], nodes[to]));
    // Each path up to the root counts once, however many of them meet.
    lowest
      .sort((a, b) => first[a] - first[b])
      .forEach((node, at) => {
        marks[node]++;
        if (at > 0) marks[tree.commonAncestor(lowest[at - 1], node)]--;
      });
  }
  const isSensor = (node: number): number => Number(node < sensorCount);
  const below = tree.sumUp(marks.map((_, node) => isSensor(node)));
  return { targets: tree.sumUp(marks), routes: below.map((count, node) => count - isSensor(node)) };
}

/** Of the sensors whose shortest routes all pass a failed node: those whose detour is over the hop limit. */
function withoutDetour({ neighbours, forwards, hops, maxHops }: Mesh, failed: number, affected: Int32Array): number[] {
  const waiting = new Set(affected);
  const byHops = new Map<number, number[]>();
  const offer = (node: number, count: number): unknown => byHops.get(count)?.push(node) ?? byHops.set(count, [node]);
  for (const node of affected)
    for (const other of neighbours[node])
      if (forwards[other] && other !== failed && !waiting.has(other)) offer(node, hops[other] + 1);
  for (let count = hops[failed] + 1; count <= maxHops && byHops.size > 0; byHops.delete(count++))
    for (const node of byHops.get(count) ?? [])
      if (waiting.delete(node) && forwards[node])
        for (const other of neighbours[node]) if (waiting.has(other)) offer(other, count + 1);
  return [...waiting];
}

/** Each sensor is looked at once for each of its ancestors, which are fewer than the hop limit. */
function lossesWithinLimit(mesh: Mesh): Losses {
  const { detects, surplus, neighbours } = mesh;
  const { order, first, size } = dominatorsOfShortestRoutes(mesh).preorder();
  const [targets, routes] = [0, 1].map(() => new Int32Array(neighbours.length));
  const taken = new Float64Array(surplus.length);
  for (const failed of neighbours.keys()) {
    const affected = order.subarray(first[failed] + 1, first[failed] + size[failed]);
    const stranded = affected.length > 0 ? withoutDetour(mesh, failed, affected) : [];
    const silent = [failed, ...stranded].flatMap((node) => detects[node] ?? []);
    routes[failed] = stranded.length;
    for (const own of silent) own.targets.forEach((target, at) => (taken[target] += own.gains[at]));
    for (const own of silent)
      for (const target of own.targets) {
        if (taken[target] > surplus[target]) targets[failed]++;
        taken[target] = 0;
      }
  }
  return { targets, routes };
}

export function lossesIn(mesh: Mesh): Losses {
  const hasSinks = mesh.neighbours.length > mesh.sensorCount;
  return hasSinks && mesh.maxHops >= mesh.sensorCount ? lossesWithoutLimit(mesh) : lossesWithinLimit(mesh);
}
