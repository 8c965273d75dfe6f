import type { Steps } from "@wakeset/model";
import { forEach } from "./steps";

const FLOOR = 1e-6;

/** A set of vertices that every route from some others must pass. */
export interface Separator {
  vertices: number[];
  /** Whether a vertex is in the separator or behind it, seen from the sinks. */
  isBehind: (vertex: number) => boolean;
}

/**
 * Finds light separators by maximum flow, where a vertex carries as much as it is taken. Vertex v is split into
 * an entry 2v and an exit 2v + 1. Flow runs only through vertices that are taken at all, which are few.
 */
export class Separators {
  private readonly root: number;
  private readonly away: number[][];
  private capacity: Float64Array = new Float64Array(0);
  private readonly through = new Map<number, number>();
  /** For each node, the flow that each neighbour sends to it. */
  private readonly inflow = new Map<number, Map<number, number>>();

  private constructor(private readonly toward: number[][]) {
    this.root = toward.length;
    this.away = Array.from({ length: this.root + 1 }, (): number[] => []);
  }

  /** `toward` has each vertex's possible next hops, where one past the last vertex is the root. */
  static *of(toward: number[][]): Steps<Separators> {
    const separators = new Separators(toward);
    yield* forEach(toward.entries(), ([vertex, hops]) => hops.forEach((hop) => separators.away[hop].push(vertex)));
    return separators;
  }

  /** The separator nearest to the sources, if less than `wanted` can flow from them to the sinks. */
  find(capacity: Float64Array, sources: number[], wanted: number): Separator | null {
    this.capacity = capacity;
    this.through.clear();
    this.inflow.clear();
    for (let flow = 0; flow < wanted - 1e-3;) {
      const { cameFrom, end } = this.explore(sources);
      if (end < 0) return this.tighten(cameFrom);
      flow += this.augment(cameFrom, end);
    }
    return null;
  }

  private room(from: number, to: number): number {
    const through = this.through.get(from >> 1) ?? 0;
    if (from >> 1 === to >> 1) return from < to ? this.capacity[from >> 1] - through : through;
    return from & 1 ? Infinity : (this.inflow.get(from >> 1)?.get(to >> 1) ?? 0);
  }

  private explore(sources: number[]): { cameFrom: Map<number, number>; end: number } {
    const cameFrom = new Map(sources.map((vertex) => [2 * vertex, -1]));
    for (const from of cameFrom.keys()) {
      const node = from >> 1;
      if (node === this.root) return { cameFrom, end: from };
      const visit = (to: number): void => {
        if (!cameFrom.has(to) && this.room(from, to) > FLOOR) cameFrom.set(to, from);
      };
      visit(from ^ 1);
      if (from & 1) for (const other of this.toward[node]) visit(2 * other);
      else for (const other of this.inflow.get(node)?.keys() ?? []) visit(2 * other + 1);
    }
    return { cameFrom, end: -1 };
  }

  private augment(cameFrom: Map<number, number>, end: number): number {
    const steps: [number, number][] = [];
    for (let to = end, from = cameFrom.get(to) ?? -1; from >= 0; to = from, from = cameFrom.get(to) ?? -1)
      steps.push([from, to]);
    const amount = steps.reduce((least, [from, to]) => Math.min(least, this.room(from, to)), Infinity);
    const add = (totals: Map<number, number>, key: number, change: number): unknown =>
      totals.set(key, (totals.get(key) ?? 0) + change);
    for (const [from, to] of steps) {
      const [receiver, sender] = from & 1 ? [to >> 1, from >> 1] : [from >> 1, to >> 1];
      if (!this.inflow.has(receiver)) this.inflow.set(receiver, new Map());
      if (receiver === sender) add(this.through, sender, from < to ? amount : -amount);
      else add(this.inflow.get(receiver) ?? new Map(), sender, from & 1 ? amount : -amount);
    }
    return amount;
  }

  /** Keeps of the cut only the vertices that the root can reach without crossing it. */
  private tighten(reached: Map<number, number>): Separator {
    const isInFront = new Uint8Array(this.root + 1).fill(1, this.root);
    const queue = [this.root];
    const vertices = new Set<number>();
    for (const node of queue) {
      for (const other of this.away[node]) {
        if (isInFront[other]) continue;
        if (reached.has(2 * other)) {
          vertices.add(other);
        } else {
          isInFront[other] = 1;
          queue.push(other);
        }
      }
    }
    return { vertices: [...vertices], isBehind: (vertex) => !isInFront[vertex] };
  }
}
