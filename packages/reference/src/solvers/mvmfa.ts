import Queue from "tinyqueue";
import { type Flow, maximiseFlow, type Path } from "./flow";
import type { Choice, Graph, SensingEdge } from "./graph";

/** Flows are compared in whole units of 2^-30, so that the last bits of exp and log do not decide a tie. */
export const UNITS = 2 ** 30;

export interface Entry {
  node: number;
  /** The bottleneck so far, and the sleeping sensors on the way. */
  flow: number;
  count: number;
  predecessor: Entry | null;
  /** Where the path began, and whether this node sleeps: these settle ties. */
  target: number;
  edge: SensingEdge;
  isAsleep: number;
}

/** The larger ρ = flow / count first, which puts count 0 before all others; then the larger flow; then input order. */
function compare(a: Entry, b: Entry): number {
  return (
    b.flow * a.count - a.flow * b.count ||
    b.flow - a.flow ||
    a.target - b.target ||
    a.edge.sensor - b.edge.sensor ||
    a.isAsleep - b.isAsleep ||
    a.node - b.node ||
    (a.predecessor?.node ?? -1) - (b.predecessor?.node ?? -1)
  );
}

/** What one search did: each entry that closed a node, and its queue as it was left. */
export interface Trace {
  taken: Entry[];
  queue?: Queue<Entry>;
}

/** The paper's FindPath: best first from the source, closing each node when it is first taken, until a sink is. */
export function findPath(state: Flow, trace?: Trace): Path | null {
  const { graph } = state;
  const queue = new Queue<Entry>([], compare);
  const closed = new Uint8Array(graph.links.length);
  if (trace) Object.assign(trace, { taken: [], queue });

  // The source and the targets have count 0, so they are taken first.
  state.residual.forEach((residual, target) => {
    for (const edge of state.openEdges(target)) {
      const flow = Math.max(1, Math.round(Math.min(residual, edge.gain) * UNITS));
      const isAsleep = Number(state.isAsleep(edge.sensor));
      queue.push({ node: edge.sensor, flow, count: isAsleep, predecessor: null, target, edge, isAsleep });
    }
  });

  for (let entry = queue.pop(); entry; entry = queue.pop()) {
    if (closed[entry.node]) continue;
    closed[entry.node] = 1;
    trace?.taken.push(entry);
    const { flow, count, target, edge } = entry;
    if (entry.node >= graph.sensorCount) return { target, edge, nodes: nodesUpTo(entry) };
    for (const node of graph.links[entry.node]) {
      if (closed[node]) continue;
      const isAsleep = Number(state.isAsleep(node));
      queue.push({ node, flow, count: count + isAsleep, predecessor: entry, target, edge, isAsleep });
    }
  }
  return null;
}

function nodesUpTo(last: Entry): number[] {
  const nodes: number[] = [];
  for (let entry: Entry | null = last; entry; entry = entry.predecessor) nodes.push(entry.node);
  return nodes.reverse();
}

export function mvmfa(graph: Graph): Choice {
  return maximiseFlow(graph, findPath);
}
