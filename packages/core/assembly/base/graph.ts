import { accumulate, blank, copyInto, Ints, zeros } from "./arrays";

/** Edges as they are collected: edge i joins `ends[2i]` and `ends[2i + 1]`. */
@final
export class Edges {
  ends: Ints;
  count: i32 = 0;

  constructor(expected: i32) {
    this.ends = blank<i32>(2 * expected + 2);
  }

  add(a: i32, b: i32): void {
    this.makeRoom(1);
    this.addIf(true, a, b);
  }

  @inline makeRoom(more: i32): void {
    const needed = 2 * (this.count + more);
    if (needed > this.ends.length) this.ends = copyInto<i32>(blank<i32>(2 * needed), this.ends);
  }

  /** Has no branch to guess wrong, but needs room for the edge either way. */
  @inline addIf(isWanted: bool, a: i32, b: i32): void {
    this.ends[2 * this.count] = a;
    this.ends[2 * this.count + 1] = b;
    this.count += i32(isWanted);
  }
}

/** The neighbours of v are `to[start[v]]` up to `to[start[v + 1]]`. */
@final
export class Graph {
  constructor(
    readonly start: Ints,
    readonly to: Ints,
  ) {}

  /** Undirected, without loops or repeats. */
  static of(nodeCount: i32, edges: Edges): Graph {
    const ends = edges.ends;
    const start = zeros<i32>(nodeCount + 1);
    const to = blank<i32>(2 * edges.count);
    for (let i = 0; i < 2 * edges.count; i++) start[ends[i]]++;
    accumulate(start);
    for (let i = 2 * edges.count - 1; i >= 0; i--) to[--start[ends[i]]] = ends[i ^ 1];

    const listedBy = zeros<i32>(nodeCount);
    let kept = 0;
    for (let v = 0; v < nodeCount; v++) {
      const first = start[v];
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
