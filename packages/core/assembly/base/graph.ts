import { accumulate, blank, copyInto, Ints, zeros } from "./arrays";
import { Pause } from "./pauses";

const EDGES_AT_ONCE = 4096;

/** A growable edge list: edge i joins `ends[2i]` and `ends[2i + 1]`. */
@final
export class Edges {
  ends: Ints;
  count: i32 = 0;

  constructor(expected: i32) {
    this.ends = blank<i32>(2 * expected + 2);
  }

  add(a: i32, b: i32): void {
    const at = 2 * this.count++;
    if (at + 2 > this.ends.length) this.ends = copyInto<i32>(blank<i32>(2 * at + 4), this.ends);
    this.ends[at] = a;
    this.ends[at + 1] = b;
  }
}

/**
 * Adjacency lists in compressed form: the neighbours of v are `to[start[v]]` up to, but excluding, `to[start[v + 1]]`.
 */
@final
export class Graph {
  constructor(
    readonly start: Ints,
    readonly to: Ints,
  ) {}

  /** Builds an undirected graph, dropping self-loops and duplicate edges. */
  static of(nodeCount: i32, edges: Edges): Graph {
    const ends = edges.ends;
    const start = zeros<i32>(nodeCount + 1);
    const to = blank<i32>(2 * edges.count);
    for (let i = 0; i < 2 * edges.count; i++) start[ends[i]]++;
    accumulate(start);
    for (let i = 2 * edges.count - 1; i >= 0; Pause.after(EDGES_AT_ONCE))
      for (const last = max(0, i - EDGES_AT_ONCE); i >= last; i--) to[--start[ends[i]]] = ends[i ^ 1];

    const listedBy = zeros<i32>(nodeCount);
    let kept = 0;
    for (let v = 0; v < nodeCount; v++) {
      const first = start[v];
      Pause.after(start[v + 1] - first);
      start[v] = kept;
      listedBy[v] = v + 1;
      for (let e = first; e < start[v + 1]; e++) {
        if (listedBy[to[e]] == v + 1) continue;
        listedBy[to[e]] = v + 1;
        to[kept++] = to[e];
      }
    }
    start[nodeCount] = kept;
    return new Graph(start, to);
  }
}
