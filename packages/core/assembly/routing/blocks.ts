import { copyOf, filled, Ints, zeros } from "../base/arrays";
import { Edges, Graph } from "../base/graph";
import { List } from "../base/lists";
import { Field, SINK } from "../field/field";
import { sparseCertificate } from "./certificate";
import { Network } from "./network";
import { Subnet } from "./subnet";

/** In a list of links, this endpoint stands for all the sinks. */
export const ANY_SINK = -1;

/**
 * The blocks (biconnected components) of the graph formed by a list of links, with all sinks merged into one root
 * vertex. An endpoint numbered `nodeCount` or higher is an auxiliary vertex that corresponds to no node of the field.
 */
@final
export class Blocks {
  private readonly network: Network;
  private readonly vertexOf: Ints;
  private readonly endOf: List;

  /** Every endpoint in `links` must be less than `endCount`. */
  constructor(field: Field, links: Edges, endCount: i32) {
    const vertexOf = filled<i32>(endCount, -1);
    const endOf = new List(2 * links.count);
    for (let i = 0; i < 2 * links.count; i++) {
      const end = links.ends[i];
      if (end == ANY_SINK || vertexOf[end] >= 0 || (end < field.nodeCount && field.kind[end] == SINK)) continue;
      vertexOf[end] = endOf.size;
      endOf.push(end);
    }
    const edges = new Edges(links.count);
    edges.count = links.count;
    for (let i = 0; i < 2 * links.count; i++) {
      const end = links.ends[i];
      edges.ends[i] = end == ANY_SINK || vertexOf[end] < 0 ? endOf.size : vertexOf[end];
    }
    const network = new Network(Graph.of(endOf.size + 1, edges), 0);
    network.findCutsOfEveryPiece();
    this.network = network;
    this.vertexOf = vertexOf;
    this.endOf = endOf;
  }

  static among(field: Field, nodes: List): Blocks {
    return new Blocks(field, sparseCertificate(new Subnet(field, nodes)), field.nodeCount);
  }

  /** Whether a sensor still has a route to a sink after any one other sensor fails. */
  @inline hasTwoRoutes(node: i32): bool {
    const vertex = this.vertexOf[node];
    return vertex >= 0 && this.network.head[vertex] == this.endOf.size;
  }

  /**
   * Appends to `summary` a much smaller graph with the same connectivity between the nodes that the caller keeps: a
   * single failure separates the same kept nodes in both graphs. Each block becomes a cycle, and each chain of degree-2
   * vertices becomes one link.
   *
   * `numberOf` gives each kept node its vertex number in the summary, and is negative for other nodes. Any further
   * vertices that the summary needs are numbered from `count`. Returns the new vertex count.
   */
  summarise(numberOf: Ints, count: i32, summary: Edges): i32 {
    const root = this.endOf.size;
    const number = filled<i32>(root + 1, ANY_SINK);
    const isShown = zeros<u8>(root + 1);
    for (let vertex = 0; vertex < root; vertex++)
      if (this.endOf.at(vertex) < numberOf.length) number[vertex] = numberOf[this.endOf.at(vertex)];
    const graph = this.cyclesThrough(number);
    for (let vertex = 0; vertex < root; vertex++) {
      const first = graph.start[vertex];
      const degree = graph.start[vertex + 1] - first;
      const isInChain = degree == 2 && graph.to[first] != root && graph.to[first + 1] != root;
      if (number[vertex] < 0 && degree > 0 && !isInChain) number[vertex] = count++;
      isShown[vertex] = u8(number[vertex] >= 0);
    }
    isShown[root] = 1;
    for (let vertex = 0; vertex < root; vertex++) {
      for (let e = graph.start[vertex]; e < graph.start[vertex + 1] && isShown[vertex]; e++) {
        let far = graph.to[e];
        for (let behind = vertex; !isShown[far];) {
          const ahead = graph.to[graph.start[far]] + graph.to[graph.start[far] + 1] - behind;
          behind = far;
          far = ahead;
        }
        if (far > vertex) summary.add(number[vertex], number[far]);
      }
    }
    return count;
  }

  /** Builds a graph with one cycle for each block, through the block's cut vertices and its numbered vertices. */
  private cyclesThrough(number: Ints): Graph {
    const network = this.network;
    const last = copyOf<i32>(network.head);
    const edges = new Edges(0);
    for (let vertex = 0; vertex < number.length; vertex++) {
      if (network.head[vertex] == vertex || (number[vertex] < 0 && network.hanging[vertex] == 0)) continue;
      edges.add(last[network.block[vertex]], vertex);
      last[network.block[vertex]] = vertex;
    }
    for (let block = 0; block < number.length; block++)
      if (last[block] != network.head[block]) edges.add(last[block], network.head[block]);
    return Graph.of(number.length, edges);
  }
}
