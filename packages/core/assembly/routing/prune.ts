import { blank, Ints, zeros } from "../base/arrays";
import { Edges, Graph } from "../base/graph";
import { List } from "../base/lists";
import { Pause } from "../base/pauses";
import { ASLEEP, RELAY, Selection } from "../coverage/selection";
import { Subnet } from "./subnet";

/**
 * One depth-first pass from the sinks. When the search finishes a spare node (one that no target needs), the node is
 * put to sleep unless some subtree depends on it for a route. The subtrees of a removed node then depend on the
 * ancestors that their back edges reach, so those ancestors are kept. Returns whether any node was removed.
 *
 * A pass that removes nothing is exactly Tarjan's test for cut vertices, and so proves that nothing can be removed.
 */
function prunePass(selection: Selection, graph: Graph, firstSpare: i32, spare: List): bool {
  const count = firstSpare + spare.size;
  const mark = markArena();
  const depth = zeros<i32>(count);
  const lowestDepth = blank<i32>(count);
  const nextEdge = blank<i32>(count);
  const isNeeded = zeros<u8>(count);
  const path = new List(count);
  let removed = false;

  path.push(0);
  depth[0] = lowestDepth[0] = 1;
  nextEdge[0] = 0;
  while (path.size > 0) {
    const vertex = path.at(path.size - 1);
    if (nextEdge[vertex] < graph.start[vertex + 1]) {
      const other = graph.to[nextEdge[vertex]++];
      if (other >= firstSpare && selection.role[spare.at(other - firstSpare)] == ASLEEP) continue;
      if (depth[other]) {
        lowestDepth[vertex] = min(lowestDepth[vertex], depth[other]);
      } else {
        path.push(other);
        depth[other] = lowestDepth[other] = path.size;
        nextEdge[other] = graph.start[other];
      }
      continue;
    }
    path.pop();
    Pause.after(50);
    if (path.size == 0) break;
    if (vertex >= firstSpare && !isNeeded[vertex] && selection.isSpare(spare.at(vertex - firstSpare))) {
      selection.assign(spare.at(vertex - firstSpare), ASLEEP);
      removed = true;
      keepAnchors(graph, vertex, depth, lowestDepth, path, isNeeded);
    } else {
      const parent = path.at(path.size - 1);
      if (lowestDepth[vertex] >= depth[parent]) isNeeded[parent] = 1;
      lowestDepth[parent] = min(lowestDepth[parent], lowestDepth[vertex]);
    }
  }
  rewindArena(mark);
  return removed;
}

function keepAnchors(
  graph: Graph,
  removed: i32,
  depth: Ints,
  lowestDepth: Ints,
  path: List,
  isNeeded: StaticArray<u8>,
): void {
  for (let e = graph.start[removed]; e < graph.start[removed + 1]; e++) {
    const child = graph.to[e];
    if (depth[child] == depth[removed] + 1 && lowestDepth[child] <= path.size)
      isNeeded[path.at(lowestDepth[child] - 1)] = 1;
  }
  // The removed vertex must not make any ancestor count as needed later.
  lowestDepth[removed] = i32.MAX_VALUE;
}

/**
 * Puts to sleep every sensor that is needed neither by a target nor to keep the network connected. A sensor that only
 * its routes need becomes a relay, if that is cheaper than sensing.
 */
export function prune(selection: Selection): void {
  const mark = markArena();
  const subnet = Subnet.awakeIn(selection);
  const radio = subnet.radio;
  const spare = new List(subnet.nodes.size);
  for (let member = 0; member < subnet.nodes.size; member++) {
    if (!selection.isSpare(subnet.nodes.at(member))) continue;
    spare.push(member);
    radio.claim(member);
  }

  if (spare.size > 0) {
    // Contract each connected component of needed nodes to one vertex. The graph's size then depends mostly on the
    // number of spare nodes.
    subnet.splitIntoPieces();
    const vertexOf = subnet.pieceOf;
    const firstSpare = subnet.pieceCount;
    const edges = new Edges(4 * spare.size);
    for (let i = 0; i < spare.size; i++) vertexOf[spare.at(i)] = firstSpare + i;
    for (let i = 0; i < spare.size; i++) {
      Pause.after(50);
      for (let k = radio.neighbours(spare.at(i)) - 1; k >= 0; k--) {
        if (vertexOf[radio.found[k]] < firstSpare + i) edges.add(firstSpare + i, vertexOf[radio.found[k]]);
      }
      spare.items[i] = subnet.nodes.at(spare.at(i));
    }
    const graph = Graph.of(firstSpare + spare.size, edges);
    while (prunePass(selection, graph, firstSpare, spare));
  }

  for (let i = 0; i < spare.size; i++) {
    const node = spare.at(i);
    if (selection.isSpare(node) && selection.field.relayCost(node) < selection.field.cost(node))
      selection.assign(node, RELAY);
  }
  rewindArena(mark);
}
