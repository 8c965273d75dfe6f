import { NONE } from "./roster";

/** The limits that routes must keep to. A *root* is a node at which routes end: a sink, or a sensor that is held. */
export interface RouteLimits {
  maxHops: number;
  /** A root's own number of hops to its sink. */
  depthOf(root: number): number;
  /** Where sinks have a capacity: a root's sink, and how many of these routes a sink can take. */
  capacity: { sinkOf(root: number): number; roomAt(sink: number): number } | null;
}

/** The roots at which the routes end, and their lengths. Routes that run into a loop end at `NONE`. */
interface Trace {
  ends: Int32Array;
  hops: Int32Array;
  /** One node of each loop. */
  loops: number[];
}

const UNSEEN = -2;
const ON_PATH = -3;

export function traceRoutes(next: Int32Array): Trace {
  const ends = new Int32Array(next.length).fill(UNSEEN);
  const hops = new Int32Array(next.length);
  const loops: number[] = [];
  const path: number[] = [];
  for (let first = 0; first < next.length; first++) {
    let node = first;
    for (; ends[node] === UNSEEN && next[node] !== NONE; node = next[node]) ends[path[path.push(node) - 1]] = ON_PATH;
    if (ends[node] === UNSEEN) ends[node] = node;
    if (ends[node] === ON_PATH) loops.push(node);
    const end = ends[node] === ON_PATH ? NONE : ends[node];
    for (let below; (below = path.pop()) !== undefined;) {
      ends[below] = end;
      hops[below] = hops[next[below]] + 1;
    }
  }
  return { ends, hops, loops };
}

/** The nodes whose routes are too long, or that add to an overfull sink which their fresh routes avoid. */
function nodesOverLimits(next: Int32Array, now: Trace, fresh: Trace, limits: RouteLimits): number[] {
  const { maxHops, capacity } = limits;
  if (maxHops === Infinity && !capacity) return [];
  const routed: number[] = [];
  for (let node = 0; node < next.length; node++) if (next[node] !== NONE) routed.push(node);
  const tooLong = routed.filter((node) => now.hops[node] + limits.depthOf(now.ends[node]) > maxHops);
  if (tooLong.length > 0 || !capacity) return tooLong;
  const sinkIn = ({ ends }: Trace, node: number): number => capacity.sinkOf(ends[node]);
  const loads = new Map<number, number>();
  for (const node of routed) loads.set(sinkIn(now, node), (loads.get(sinkIn(now, node)) ?? 0) + 1);
  return routed.filter((node) => {
    const sink = sinkIn(now, node);
    const load = loads.get(sink) ?? 0;
    if (load <= capacity.roomAt(sink) || sink === sinkIn(fresh, node)) return false;
    loads.set(sink, load - 1);
    return true;
  });
}

/**
 * Merges the engine's `fresh` next hops, which are valid, with the `earlier` ones, so that a route changes only where
 * it must. An earlier hop must be `NONE` unless it is a link to a node that can still forward. Roots and sleeping nodes
 * have the fresh hop `NONE`.
 */
export function keepRoutes(fresh: Int32Array, earlier: Int32Array, limits: RouteLimits): Int32Array {
  const next = fresh.map((hop, node) => (hop === NONE || earlier[node] === NONE ? hop : earlier[node]));
  if (next.every((hop, node) => hop === fresh[node])) return next;
  const freshTrace = traceRoutes(fresh);
  // Every round gives at least one more node its fresh hop, so at worst the rounds end with the fresh routes.
  for (;;) {
    const trace = traceRoutes(next);
    for (const entry of trace.loops) {
      let nearest = entry;
      for (let node = next[entry]; node !== entry && trace.ends[node] === NONE; node = next[node])
        if (freshTrace.hops[node] < freshTrace.hops[nearest]) nearest = node;
      // Each node that takes its fresh hop is marked as routed, so that no later loop is followed through it.
      for (let node = nearest; trace.ends[node] === NONE; node = fresh[node]) {
        next[node] = fresh[node];
        trace.ends[node] = freshTrace.ends[node];
      }
    }
    if (trace.loops.length > 0) continue;
    const faulty = nodesOverLimits(next, trace, freshTrace, limits);
    if (faulty.length === 0) return next;
    for (const first of faulty)
      for (let node = first; fresh[node] !== NONE; node = fresh[node]) next[node] = fresh[node];
  }
}
