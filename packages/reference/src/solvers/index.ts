import type { Outcome, Problem } from "@wakeset/model";
import { type Augmentation, Flow } from "./flow";
import { buildGraph, outcomeOf } from "./graph";
import { type Entry, findPath, type Trace, UNITS } from "./mvmfa";
import { type ReferenceAlgorithm, SOLVERS } from "./table";

export async function solveByReference(problem: Problem, algorithm: ReferenceAlgorithm): Promise<Outcome> {
  const graph = buildGraph(problem);
  return outcomeOf(problem, graph, await SOLVERS[algorithm](graph));
}

/** For one path, a trace keeps the last so many entries that FindPath took, and the first so many that still wait. */
const MOST_TAKEN = 12;
const MOST_WAITING = 5;

export type TracedEntry = Pick<Entry, "node" | "target" | "flow" | "count">;

interface TracedPath extends Augmentation {
  taken: TracedEntry[];
  takenCount: number;
  waiting: TracedEntry[];
}

/** Entries for nodes that are closed would only be passed over. */
function firstWaiting({ taken, queue }: Trace): Entry[] {
  const closed = new Set(taken.map(({ node }) => node));
  const waiting: Entry[] = [];
  for (let entry; waiting.length < MOST_WAITING && (entry = queue?.pop());)
    if (!closed.has(entry.node)) waiting.push(entry);
  return waiting;
}

/** MVMFA's augmenting paths, in order. Without sinks, each ends at a node that stands for none. */
export function* traceMvmfa(problem: Problem): Generator<TracedPath> {
  const trace: Trace = { taken: [] };
  const traced = (entry: Entry): TracedEntry => ({ ...entry, flow: entry.flow / UNITS });
  for (const path of new Flow(buildGraph(problem)).augmentAlong((state) => findPath(state, trace))) {
    const taken = trace.taken.slice(-MOST_TAKEN).map(traced);
    yield { ...path, taken, takenCount: trace.taken.length, waiting: firstWaiting(trace).map(traced) };
  }
}
